"""`tlcore evaluate`: what a given layout absorbs, and what it breaks."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.moves import moves_between
from tlcore.cli import answers, console
from tlcore.cli.layout_files import read_today
from tlcore.cli.outcome import search
from tlcore.cli.settings import layout_in, open_project
from tlcore.cli.source import open_source
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.quotation import Quotation
from tlcore.model.result import Result
from tlcore.reading import Reading


def run(arguments: Namespace) -> int:
    source = _with_today(open_source(arguments), arguments.today)
    layout = layout_in(source, arguments.layout)
    project, notes = open_project(arguments, source, required=["cycle_time"])
    evaluation = evaluate(project.problem, layout)
    best = search(project).design if arguments.compare else None
    if arguments.json:
        warnings = best.result.warnings if best else ()
        console.say_json(
            _document(project, evaluation, best.result if best else None) | {"notes": [*notes, *warnings]}
        )
    else:
        console.say(*_lines(project, evaluation), *(_comparison(project, layout, best) if best else ()))
    return console.DONE if evaluation.admissible else console.NO_LAYOUT


def _with_today(source: Project | Reading, path: str | None) -> Project | Reading:
    if path is None:
        return source
    if isinstance(source, Reading):
        return replace(source, layout=read_today(path, source.tasks))
    return replace(source, today=read_today(path, source.problem.tasks))


def _document(project: Project, evaluation: Evaluation, best: Result | None) -> dict[str, Any]:
    norm, layout = project.options.norm, evaluation.layout
    document = {
        "admissible": evaluation.admissible,
        "norm": norm,
        **answers.radius_json(evaluation.radius(norm)),
        **answers.layout_json(layout),
        **answers.evaluation_json(evaluation),
        **answers.quotation_json(Quotation(evaluation, project.request, project.unit)),
        "violations": [
            {"kind": v.kind, "message": v.message, "tasks": v.tasks} for v in evaluation.violations
        ],
        "unit": project.unit,
    }
    if best is None:
        return document
    moves = moves_between(layout, best.layout) if best.layout else []
    listed = [{"task": move.task, "from": move.source, "to": move.destination} for move in moves]
    return document | {"best": answers.result_json(best), "moves": listed}


def _lines(project: Project, evaluation: Evaluation) -> Iterator[str]:
    chosen, unit = project.options.norm, project.unit
    yield from (*answers.layout_lines(evaluation, chosen, unit), "")
    if evaluation.violations:
        yield "This layout is not admissible, so it absorbs no delay."
        yield from (f"  {summary.violation_text(each, evaluation, unit)}" for each in evaluation.violations)
    yield from answers.margin_lines(evaluation, chosen, unit)
    yield from Quotation(evaluation, project.request, unit).sentences()


def _comparison(project: Project, layout: Layout, best: Design) -> Iterator[str]:
    problem = project.problem
    machines, most = (
        summary.counted(problem.machines, "machine"),
        summary.counted(problem.max_tasks_per_block, "task"),
    )
    yield from ("", f"Solved, with {machines} and at most {most} per head:")
    yield from best.sentences(project.unit)
    if best.result.layout:
        moves = moves_between(layout, best.result.layout)
        yield from ("", f"{summary.counted(len(moves), 'task')} to move.")
        yield from (f"  {move.describe()}" for move in moves)
