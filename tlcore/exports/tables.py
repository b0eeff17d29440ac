"""A line as rows of values, for the CSV files and the workbook. Text is `str`; numbers keep their type."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.problem import Problem
from tlcore.model.request import FIGURES, LABELS, Request
from tlcore.model.tasks import Task
from tlcore.reading import setting_sheets as words
from tlcore.reading.cells import clean
from tlcore.reading.headings.kinds import NOTE_MARK
from tlcore.reading.names import names_cell
from tlcore.reading.references import Directory
from tlcore.reading.tasks.traits import trait_heading

PRICE_HEADING, LIFE_HEADING = "Machine price", "Tool life (parts)"

CellValue = str | int | Fraction | float | None
TableRows = list[list[CellValue]]
PlaceCell = Callable[[MachineReport, BlockReport, Task], CellValue]


class Money(Fraction):
    """A cell that is shown as a price."""


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def as_number(text: str) -> CellValue:
    """An id such as "10" as a number, which sorts as one. "007" and "1.10" stay text."""
    return int(text) if re.fullmatch(r"0|[1-9][0-9]{0,10}", text) else text


def task_rows(problem: Problem, unit: str) -> TableRows:
    """Headings first. The reader takes these rows back as the same tasks and arcs."""
    tasks = problem.tasks
    predecessors: dict[str, list[str]] = {task: [] for task in problem.by_id}
    for before, after in problem.arcs:
        predecessors[after].append(before)
    lists = ListWriter(problem)
    columns: TableRows = [
        ["id", *(as_number(task.id) for task in tasks)],
        ["name", *(task.name for task in tasks)],
        [with_unit("time", unit), *(task.time for task in tasks)],
        ["predecessors", *(as_number(lists.cell(predecessors[task.id])) for task in tasks)],
        ["uncertain", *("yes" if task.uncertain else "no" for task in tasks)],
    ]
    if any(task.spread is not None for task in tasks):
        columns.append([with_unit("spread", unit), *(task.spread for task in tasks)])
    for trait in problem.traits:
        values = [task.traits.get(trait, "") for task in tasks]
        columns.append([trait_heading(trait, values), *map(as_number, values)])
    columns += machining_columns(problem)
    if any(task.machines for task in tasks):
        columns.append(["allowed machines", *(" ".join(map(str, task.machines or ())) for task in tasks)])
    columns += (
        [NOTE_MARK + each, *(as_number(t.notes.get(each, "")) for t in tasks)] for each in problem.notes
    )
    return list(map(list, zip(*columns, strict=True)))


def machining_columns(problem: Problem) -> TableRows:
    """Variants, feeds, own machines and tool lives, each headed, and only if some task has one."""
    tasks = problem.tasks
    columns: TableRows = []
    if problem.variants:
        columns.append(["Variants", *(names_cell(task.variants) for task in tasks)])
    if any(task.feed for task in tasks):
        columns.append(["Feed", *(task.feed for task in tasks)])
    if problem.own_machine_tasks:
        columns.append(["Own machine", *("yes" if task.own_machine else "no" for task in tasks)])
    if any(task.machine_cost is not None for task in tasks):
        columns.append([PRICE_HEADING, *(task.machine_cost and Money(task.machine_cost) for task in tasks)])
    if any(task.tool_life for task in tasks):
        columns.append([LIFE_HEADING, *(task.tool_life for task in tasks)])
    return columns


def settings_rows(problem: Problem, norm: str, unit: str) -> TableRows:
    rows: TableRows = [[*words.SETTINGS_HEADINGS]]
    used = {"sides": problem.sides is not None, "max_copies": problem.max_copies > 1}
    stations = {field: label for field, label in words.STATION_LABELS.items() if used[field]}
    prices = words.PRICE_LABELS if problem.has_prices else {}
    for field, label in (words.SETTING_LABELS | stations | prices).items():
        value = getattr(problem, field)
        if isinstance(value, bool):
            value = "yes" if value else "no"
        rows.append([label, value, unit if field in words.TIME_SETTINGS else ""])
    return [*rows, [words.MEASURE_LABEL, words.MEASURES[norm], ""]]


def request_rows(request: Request) -> TableRows:
    """They go on below the settings."""
    rows: TableRows = [
        [figure.label, value * figure.scale, figure.unit]
        for name, figure in FIGURES.items()
        if (value := getattr(request, name)) is not None
    ]
    rows += [[LABELS["currency"], request.currency]] * bool(request.currency)
    rows += ([words.SHARE_LABEL + name, share * 100, "%"] for name, share in request.shares)
    return rows


def rule_rows(problem: Problem) -> TableRows:
    lists = ListWriter(problem)
    rows: TableRows = [[*words.RULES_HEADINGS, *(words.LIMIT_HEADINGS if problem.limits else ())]]
    if any(limit.sets for limit in problem.limits):
        rows[0].append(words.SETS_HEADING)
    rows += (
        [words.LIMIT_LABELS[limit.per], "", limit.trait, limit.most, *map(names_cell, limit.sets)]
        for limit in problem.limits
    )
    rows += ([words.rule_label(rule.kind), lists.cell(rule.tasks)] for rule in problem.rules)
    return rows


def layout_rows(evaluation: Evaluation, unit: str, *, as_listed: bool = False) -> TableRows:
    """The task list with the place of each task: as it is listed, or in the order of the line, any unplaced last.

    The time stays as it is listed, so that the rows read back. Where a feed slows a task, its true time is added.
    """
    headings, *rows = task_rows(evaluation.problem, unit)
    listed = dict(zip(evaluation.problem.by_id, rows, strict=True))
    added = _place_columns(evaluation, unit)
    places: dict[str, list[CellValue]] = {}
    for machine, block, task in placed_tasks(evaluation):
        places.setdefault(task.id, [cell(machine, block, task) for cell in added.values()])
    order, nowhere = listed if as_listed else places | listed, [None] * len(added)
    return [[*headings, *added], *([*listed[task], *places.get(task, nowhere)] for task in order)]


def _place_columns(evaluation: Evaluation, unit: str) -> dict[str, PlaceCell]:
    columns: dict[str, PlaceCell] = {"machine": lambda machine, _, __: machine.number}
    if has_copies(evaluation):
        columns["Copies"] = lambda machine, _, __: machine.copies
    columns["block"] = lambda _, block, __: block.number
    columns[with_unit("start", unit)] = lambda _, block, __: block.start
    if has_slowed_tasks(evaluation):
        columns[with_unit("slowed to", unit)] = lambda _, __, task: task.time
    columns[with_unit("tolerance", unit)] = lambda _, __, task: evaluation.tolerances[task.id]
    columns[with_unit("save time", unit)] = lambda _, block, __: block.save_time
    return columns


def placed_tasks(evaluation: Evaluation) -> Iterator[tuple[MachineReport, BlockReport, Task]]:
    """Each task as it runs."""
    for machine in evaluation.machines:
        yield from ((machine, block, task) for block in machine.blocks for task in block.tasks)


def has_copies(evaluation: Evaluation) -> bool:
    return evaluation.layout.machines_used > evaluation.layout.stations_used


def has_slowed_tasks(evaluation: Evaluation) -> bool:
    listed = evaluation.problem.by_id
    return any(task.feed != listed[task.id].feed for _, _, task in placed_tasks(evaluation))


class ListWriter:
    """Writes a list of tasks in the plainest notation that the reader takes back unchanged."""

    def __init__(self, problem: Problem) -> None:
        self._cleaned = {task: clean(task) for task in problem.by_id}
        self._directory = Directory(self._cleaned.values(), [clean(task.name) for task in problem.tasks])

    def cell(self, tasks: Sequence[str]) -> str:
        ids = [self._cleaned[task] for task in tasks]
        for separator in ("; ",) if any(" " in task for task in ids) else (" ", "; "):
            if self._directory.parse(text := separator.join(ids)) == ids:
                return text
        return json.dumps(ids, ensure_ascii=False)
