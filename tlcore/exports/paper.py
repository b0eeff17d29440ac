"""Fitting tables and charts to a page, whatever the line."""

from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go

from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.layout import layout_figure
from tlcore.charts.overview import overview_figure
from tlcore.charts.style import FONT_SIZE, text_width
from tlcore.exports.tables import CellValue, Money, TableRows
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.quantities import show
from tlcore.model.summary import show_cost

UPRIGHT, SIDEWAYS = 700, 950  # pixels that fit both A4 and Letter
LONGEST_WORD = 32  # letters; a longer one, such as a web address, may be broken
_TABLE_FONT, _CELL_PADDING = 11, 14
_WIDER_FONT = 40  # pixels: labels are cut for the dashboard's font, which is narrower
_LEAST_PROSE = 110  # pixels for a column of sentences
_FRAME = 110  # pixels around the rows of a chart of heads, at most
_LEAST_ROW = 19  # pixels for a machine of one row
_SHEET, _SHEET_ROW = 600, 24  # pixels of a set-up sheet for its chart and table, and for a row of that


def cell_text(value: CellValue) -> str:
    if value is None or isinstance(value, str | int):
        return "" if value is None else str(value)
    return show_cost(value) if isinstance(value, Money) else show(value)


def within(width: int, rows: TableRows, keys: int = 1) -> list[TableRows]:
    """As many tables as it takes to break no word. Each begins with the first `keys` columns.

    A further table has only the rows that it adds something to.
    """
    needs = [_least_width(column) for column in zip(*rows, strict=True)]
    parts: list[list[int]] = [[*range(keys)]]
    for column in range(keys, len(needs)):
        if parts[-1][keys:] and sum(needs[each] for each in (*parts[-1], column)) > width:
            parts.append([*range(keys)])
        parts[-1].append(column)
    first, *further = ([[row[column] for column in part] for row in rows] for part in parts)
    return [first, *([row for row in table if any(map(cell_text, row[keys:]))] for table in further)]


def _least_width(column: tuple[CellValue, ...]) -> float:
    heading, *cells = map(cell_text, column)
    words = {word[:LONGEST_WORD] for text in cells for word in text.split()}
    widest = max((*map(text_width, words), *(1.1 * text_width(word) for word in heading.split())), default=0)
    prose = min(_LEAST_PROSE, max(map(text_width, set(cells)), default=0) / 2)
    return max(widest * _TABLE_FONT / FONT_SIZE, prose) + _CELL_PADDING


class Drawing(NamedTuple):
    figures: list[go.Figure]
    note: str = ""


def whole_line(evaluation: Evaluation, norm: str, unit: str, changes: Changes | None, height: int) -> Drawing:
    """Every machine, in as much detail as fits."""
    draw = partial(
        layout_figure,
        *(evaluation, norm, unit),
        changed=changes.built if changes else (),
        stands_for=changes.stands_for if changes else None,
        width=UPRIGHT - _WIDER_FONT,
        room=height - _FRAME,
    )
    most = (height - _FRAME) // _LEAST_ROW
    if len(evaluation.machines) > most:
        tightest = tightest_machines(evaluation, norm)[: max(1, most // 2)]
        overview = overview_figure(evaluation, norm, unit, tightest, clickable=False)
        figures = [overview, draw(machines=tightest, heads_only=True, tightest_lanes=True)]
        return Drawing(
            figures, "Below the whole line are the machines with least room, each by its tightest row."
        )
    for heads_only in (False, True):
        if (figure := draw(heads_only=heads_only)).layout.height <= height:
            return Drawing([figure])
    note = "Each machine is drawn by the side and variant with least room. Its set-up sheet has the others."
    return Drawing([draw(heads_only=True, tightest_lanes=True)], note)


def one_machine(
    evaluation: Evaluation, norm: str, unit: str, changes: Changes | None, number: int
) -> go.Figure:
    """Task by task, unless that would push its table off the page."""
    changed = changes.built if changes else ()
    draw = partial(
        layout_figure,
        evaluation,
        norm,
        unit,
        machines=[number],
        changed=changed,
        width=SIDEWAYS - _WIDER_FONT,
    )
    figure, blocks = draw(), evaluation.machines[number - 1].blocks
    table = _SHEET_ROW * sum(len(block.tasks) + 1 for block in blocks)
    return figure if figure.layout.height + table <= _SHEET else draw(heads_only=True)
