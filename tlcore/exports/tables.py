"""A line as rows of values, for the CSV files and the workbook. Text is `str`; numbers keep their type."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction

from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.reading.cells import clean
from tlcore.reading.references import Directory

Value = str | int | Fraction | float | None
Rows = list[list[Value]]


def with_unit(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def task_rows(problem: Problem, unit: str) -> Rows:
    """Headings first. The reader takes these rows back as the same tasks and arcs."""
    predecessors: dict[str, list[str]] = {task: [] for task in problem.by_id}
    for before, after in problem.arcs:
        predecessors[after].append(before)
    lists = ListWriter(problem)
    rows: Rows = [["id", "name", with_unit("time", unit), "predecessors", "uncertain", "allowed machines"]]
    for task in problem.tasks:
        allowed = " ".join(map(str, task.machines or ()))
        flag = "yes" if task.uncertain else "no"
        rows.append([task.id, task.name, task.time, lists.cell(predecessors[task.id]), flag, allowed])
    return rows if any(task.machines for task in problem.tasks) else [row[:-1] for row in rows]


def layout_rows(evaluation: Evaluation, unit: str) -> Rows:
    """The task list in the order of the line, with the place of each task. One that has none comes last."""
    headings, *rows = task_rows(evaluation.problem, unit)
    unplaced = dict(zip(evaluation.problem.by_id, rows, strict=True))
    placed = list(_placed(evaluation, unplaced))
    added = ["machine", "block", with_unit("start", unit), with_unit("tolerance", unit)]
    return [[*headings, *added], *placed, *([*row, *[None] * len(added)] for row in unplaced.values())]


def _placed(evaluation: Evaluation, unplaced: dict[str, list[Value]]) -> Iterator[list[Value]]:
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
