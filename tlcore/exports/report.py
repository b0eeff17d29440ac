"""The report: one HTML file that needs nothing else, laid out for paper."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import plotly.graph_objects as go
from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import radius_text, settings_in_words
from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.analysis.what_if.weak_spots import tightest_machines
from tlcore.charts.layout import layout_figure
from tlcore.charts.style import CONFIG
from tlcore.charts.sweep import study_figure
from tlcore.exports.dossier import Dossier
from tlcore.exports.figures import machine_rows
from tlcore.exports.tables import (
    PRICE_HEADING,
    CellValue,
    TableRows,
    has_copies,
    machining_columns,
    with_unit,
)
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.quantities import show, show_time
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.tasks import RULE_WORDS

_WIDTH = 950  # pixels that fit both A4 and Letter, on their side
_HALF = _WIDTH // 2 - 5
_CURVES_HEIGHT = 430  # what the table of layouts leaves of page 2
_TALLEST_CURVE = 290
_ON_FIRST_PAGE = 10  # machines, at most
_LINE_HEIGHT = 450  # what page 1 leaves for its chart
_NOTE_HEIGHT = 35
_MOST_DRAWN = 40  # machines; more charts than this make the file slow to open
_PRICES = ("Cost", PRICE_HEADING)


class Card(NamedTuple):
    lead: str
    figure: str
    detail: str = ""


def report_html(project: Project) -> bytes:
    dossier = Dossier.of(project)
    project, evaluation, unit = dossier.project, dossier.evaluation, project.unit
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["cell"] = _cell
    template = environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8"))
    first_page = _first_page(dossier, evaluation) if evaluation else []
    charts = _charts(dossier, evaluation, first_page) if evaluation else {}
    page = template.render(
        name=project.name,
        today=date.today().isoformat(),
        dossier=dossier,
        cards=list(_cards(dossier)),
        facts=list(_facts(dossier)),
        left_out=evaluation and len(evaluation.machines) > len(first_page),
        machine_rows=evaluation and machine_rows(evaluation, dossier.result.norm, unit),
        settings=list(_settings(project.problem, unit)),
        rules=list(_rules(project.problem)),
        task_rows=_task_rows(project.problem, unit),
        charts={key: _sized(figure) for key, figure in charts.items()},
        plotly=get_plotlyjs() if charts else "",
        config=CONFIG | {"displayModeBar": False},
        width=_WIDTH,
        summary=summary,
    )
    return page.encode("utf-8", "replace")


def _cell(value: CellValue, heading: str) -> str:
    if value is None or isinstance(value, str | int):
        return "" if value is None else str(value)
    return summary.show_cost(value) if heading in _PRICES and not isinstance(value, float) else show(value)


def _cards(dossier: Dossier) -> Iterator[Card]:
    evaluation, result, unit = dossier.evaluation, dossier.result, dossier.project.unit
    for norm in summary.leading_norms(result.norm, dossier.project.problem):
        if evaluation is None or (radius := evaluation.radius(norm)) is None:
            continue
        if radius == math.inf:
            yield Card(summary.MEASURE_NAMES[norm], "Unlimited", summary.radius_sentence(radius, norm, unit))
        else:
            lead, figure = summary.promise(radius, norm, unit)
            symbol = "" if norm == "spread" else f" ({NORM_SYMBOLS[norm]})"
            yield Card(lead, figure + symbol, summary.binding_sentence(evaluation, norm, unit))
    yield Card(dossier.design.question, dossier.design.title, dossier.design.proof(unit))


def _facts(dossier: Dossier) -> Iterator[Card]:
    problem, evaluation, unit = dossier.project.problem, dossier.evaluation, dossier.project.unit
    if evaluation:
        yield Card("Machines", f"{evaluation.layout.machines_used:,}")
        if has_copies(evaluation):
            yield Card("Stations", f"{evaluation.layout.stations_used:,}")
        yield Card("Heads", f"{evaluation.heads:,}")
        if dossier.changes:
            yield Card(
                "Of these, new" if dossier.changes_are_heads else "Changes", f"{len(dossier.changes.built):,}"
            )
        if problem.has_prices:
            yield Card("Cost", summary.show_cost(evaluation.cost))
    yield Card("Cycle time", show_time(problem.cycle_time, unit))
    if rate := parts_per_hour(problem.cycle_time, unit):
        yield Card("Parts per hour", show(rate, "down", places=1))
    for norm in summary.background_norms(dossier.result.norm, problem):
        if evaluation:
            yield Card(summary.MEASURE_NAMES[norm], radius_text(evaluation, norm, unit))


def _settings(problem: Problem, unit: str) -> Iterator[tuple[str, str]]:
    uncertain = sum(task.uncertain for task in problem.tasks)
    yield "Tasks", f"{len(problem.tasks):,}, of which {uncertain:,} uncertain"
    yield from settings_in_words(problem, unit)


def _rules(problem: Problem) -> Iterator[str]:
    """A sentence for each kind, however many rules it has."""
    yield from (limit.describe() for limit in problem.limits)
    groups = defaultdict(list)
    for rule in problem.rules:
        groups[RULE_WORDS[rule.kind]].append(f"({', '.join(rule.tasks)})")
    for task in problem.tasks:
        if task.machines:
            groups[f"may only go to machine {' or '.join(map(str, task.machines))}"].append(task.id)
    yield from (f"Tasks that {words}: {', '.join(tasks)}" for words, tasks in groups.items())


def _task_rows(problem: Problem, unit: str) -> TableRows:
    before = defaultdict(list)
    for first, second in problem.arcs:
        before[second].append(first)
    late = with_unit("Spread", unit) if problem.has_spreads else "Uncertain"
    rows: TableRows = [["Task", "Name", with_unit("Time", unit), late, "After"]]
    for task in problem.tasks:
        mark = (task.spread if problem.has_spreads else "yes") if task.uncertain else None
        rows.append([task.id, task.name, task.time, mark, summary.listed(before[task.id], most=12)])
    further = machining_columns(problem)
    return [[*row, *(column[number] for column in further)] for number, row in enumerate(rows)]


def _drawing(dossier: Dossier, evaluation: Evaluation, machines: list[int], *, heads_only: bool) -> go.Figure:
    norm, unit, changed = dossier.result.norm, dossier.project.unit, dossier.built
    return layout_figure(
        evaluation, norm, unit, machines=machines, changed=changed, heads_only=heads_only, width=_WIDTH
    )


def _first_page(dossier: Dossier, evaluation: Evaluation) -> list[int]:
    """The machines that there is room for, below the notes. One with several sides takes more."""
    machines = tightest_machines(evaluation, dossier.result.norm)[:_ON_FIRST_PAGE]
    room = _LINE_HEIGHT - _NOTE_HEIGHT * len(dossier.notes)
    while machines[1:] and _drawing(dossier, evaluation, machines, heads_only=True).layout.height > room:
        machines.pop()
    return machines


def _charts(dossier: Dossier, evaluation: Evaluation, first_page: list[int]) -> dict[str, go.Figure]:
    """By the name of their place in the template."""
    unit, draw = dossier.project.unit, partial(_drawing, dossier, evaluation)
    charts = {"line": draw(first_page, heads_only=True)}
    height = _TALLEST_CURVE if len(dossier.curves) + bool(dossier.work()) <= 2 else _CURVES_HEIGHT // 2
    charts |= {
        curve.title: _half_page(study_figure(curve, unit, width=_HALF), height) for curve in dossier.curves
    }
    if evaluation.layout.stations_used <= _MOST_DRAWN:
        used = (machine.number for machine in evaluation.machines if machine.blocks)
        charts |= {f"Machine {number}": draw([number], heads_only=False) for number in used}
    return charts


def _half_page(figure: go.Figure, height: int) -> go.Figure:
    """Two side by side, and two rows of them below the table of layouts."""
    if any(trace.type == "heatmap" for trace in figure.data):
        return figure
    title = {"font": {"size": 11}, "standoff": 6}
    return figure.update_layout(
        width=_HALF,
        height=height,
        margin={"t": 26, "r": 34, "b": 36},
        xaxis_title=title,
        yaxis_title=title,
    )


def _sized(figure: go.Figure) -> dict[str, Any]:
    """Paper has one width, whatever the window."""
    return figure.update_layout(width=figure.layout.width or _WIDTH).to_plotly_json()
