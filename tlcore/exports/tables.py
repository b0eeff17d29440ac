"""A line as rows of values, for the CSV files and the workbook. Text is `str`; numbers keep their type."""

import json
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.reading import setting_sheets as words
from tlcore.reading.cells import clean
from tlcore.reading.references import Directory
from tlcore.reading.tasks.traits import trait_heading

CellValue = str | int | Fraction | float | None
TableRows = list[list[CellValue]]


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
    if any(task.machines for task in tasks):
        columns.append(["allowed machines", *(" ".join(map(str, task.machines or ())) for task in tasks)])
    return list(map(list, zip(*columns, strict=True)))


def settings_rows(problem: Problem, norm: str, unit: str) -> TableRows:
    rows: TableRows = [[*words.SETTINGS_HEADINGS]]
    for field, label in (words.SETTING_LABELS | (words.PRICE_LABELS if problem.has_prices else {})).items():
        value = getattr(problem, field)
        if isinstance(value, bool):
            value = "yes" if value else "no"
        rows.append([label, value, unit if field in words.TIME_SETTINGS else ""])
    return [*rows, [words.MEASURE_LABEL, words.MEASURES[norm], ""]]


def rule_rows(problem: Problem) -> TableRows:
    lists = ListWriter(problem)
    rows: TableRows = [[*words.RULES_HEADINGS, *(words.LIMIT_HEADINGS if problem.limits else ())]]
    rows += ([words.LIMIT_LABELS[limit.per], "", limit.trait, limit.most] for limit in problem.limits)
    rows += ([words.rule_label(rule.kind), lists.cell(rule.tasks)] for rule in problem.rules)
    return rows


def layout_rows(evaluation: Evaluation, unit: str) -> TableRows:
    """The task list in the order of the line, with the place of each task. One that has none comes last."""
    headings, *rows = task_rows(evaluation.problem, unit)
    unplaced = dict(zip(evaluation.problem.by_id, rows, strict=True))
    placed = list(_placed(evaluation, unplaced))
    added = ["machine", "block", with_unit("start", unit), with_unit("tolerance", unit)]
    return [[*headings, *added], *placed, *([*row, *[None] * len(added)] for row in unplaced.values())]


def _placed(evaluation: Evaluation, unplaced: dict[str, list[CellValue]]) -> Iterator[list[CellValue]]:
    for machine in evaluation.machines:
        for block in machine.blocks:
            for task in block.tasks:
                if row := unplaced.pop(task.id, None):
                    yield [*row, machine.number, block.number, block.start, evaluation.tolerances[task.id]]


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
