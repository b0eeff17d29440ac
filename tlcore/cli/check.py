"""`tlcore check`: how a file is read."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.project import Project
from tlcore.cli import console, output_files
from tlcore.cli.answers import layout_json, number, request_json
from tlcore.cli.source import column_lines, notes_on, open_source, warnings_on
from tlcore.exports.csv_exports import tasks_csv
from tlcore.exports.tables import task_rows
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, show, show_time
from tlcore.model.summary import counted
from tlcore.reading import Reading, Structure
from tlcore.storage.json_text import present


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    source = open_source(arguments)
    if arguments.json:
        console.say_json(_document(source))
    else:
        console.say(*_lines(source))
    written = all(
        output_files.write(path, lambda: tasks_csv(_problem(source), source.unit, source.dialect))
        for path in paths.values()
    )
    return console.DONE if written else console.BAD_INPUT


def _problem(source: Project | Reading) -> Problem:
    """For its tasks and arcs alone."""
    return (
        source.problem if isinstance(source, Project) else Problem(source.tasks, source.arcs, MAX_TIME, 1, 1)
    )


def _document(source: Project | Reading) -> dict[str, Any]:
    line = source.problem if isinstance(source, Project) else source
    layout = source.running if isinstance(source, Project) else source.layout
    structure = Structure() if isinstance(source, Project) else source.structure
    return {
        "tasks": [
            {
                "id": task.id,
                "name": task.name,
                "time": number(task.time),
                "uncertain": task.uncertain,
                "spread": number(task.spread),
                "traits": dict(task.traits),
                "variants": task.variants,
                "feed": number(task.feed),
                "own_machine": task.own_machine,
                "machine_cost": number(task.machine_cost),
            }
            | present({"tool_life": number(task.tool_life), "notes": dict(task.notes) or None})
            for task in line.tasks
        ],
        "arcs": line.arcs,
        "notes": notes_on(source),
        "warnings": warnings_on(source),
        "unit": source.unit,
        "request": request_json(source.request),
        "columns": {column.label: column.role for column in structure.columns},
        "left_out": {
            "rows": [
                {"row": row.number, "text": row.text, "reason": row.reason}
                for row in structure.rows_left_out
                if not row.taken_back
            ],
            "columns": [{"column": each.label, "reason": each.reason} for each in structure.columns_left_out],
        },
        **layout_json(layout),
    }


def _lines(source: Project | Reading) -> Iterator[str]:
    problem = _problem(source)
    problem = problem.replace(tasks=[replace(task, notes={}) for task in problem.tasks])  # too wide to show
    rows = [
        [show(cell) if isinstance(cell, Fraction) else "" if cell is None else str(cell) for cell in row]
        for row in task_rows(problem, source.unit)
    ]
    yield from (*console.table(rows), "")
    if isinstance(source, Reading):
        yield from (*column_lines(source.structure), "")
    total = show_time(sum(task.time for task in problem.tasks), source.unit)
    uncertain = sum(task.uncertain for task in problem.tasks)
    yield (
        f"{counted(len(problem.tasks), 'task')} ({uncertain:,} uncertain), {counted(len(problem.arcs), 'link')}, "
        f"total time {total}."
    )
    warnings = warnings_on(source)
    yield from (f"Note: {note}" for note in notes_on(source) if note not in warnings)
    yield from (f"Warning: {warning}" for warning in warnings)
