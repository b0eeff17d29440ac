"""What `solve` and `cheapest` share: running a search, then printing and writing what came of it."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from tlcore.analysis.asking.answering import advise, answer
from tlcore.analysis.asking.diagnosis import Advice
from tlcore.analysis.asking.recording import with_solved
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Goal
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project, known_of
from tlcore.cli import answers, console, output_files
from tlcore.exports.cards import quotation_of
from tlcore.exports.csv_exports import layout_csv, tasks_csv
from tlcore.model import summary
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.solvers.milp.caution import caution
from tlcore.storage.project_file import dump_project

_LEAST_DIAGNOSIS = 2.0  # seconds


@dataclass(frozen=True)
class Reply:
    design: Design
    known: Known
    advice: Sequence[Advice] = ()
    work: Sequence[str] = ()  # lines on the heads to build and to retire
    fields: dict[str, Any] = field(default_factory=dict)  # further ones for the JSON


def solver_for(project: Project, stop: Event) -> Solver:
    """Says at once if the chosen method is not worth waiting for."""
    if beyond := caution(project.options.method, project.problem, project.options.norm):
        console.warn(beyond)
    return Solver(known_of(project), project.options.method, stop)


def search(project: Project, goal: Goal = MOST_MARGIN) -> Reply:
    """With progress and Ctrl-C, from all that the project already holds."""
    options = project.options
    with console.stoppable() as stop:
        solver = solver_for(project, stop)
        solver.on_progress = partial(_show_progress, project.unit)
        design = answer(solver, project.problem, options.norm, options.time_limit, goal).in_order_of(
            project.today
        )
    if stop.is_set():
        design = replace(
            design, result=replace(design.result, notes=(*design.result.notes, "Stopped with Ctrl-C."))
        )
    return Reply(design, solver.known)


def explained(project: Project, reply: Reply) -> Reply:
    """If nothing fits, with what would."""
    design, result = reply.design, reply.design.result
    if result.status != "infeasible":
        return reply
    with console.stoppable() as stop:
        console.progress("Nothing fits. Looking for what would; Ctrl-C stops.")
        solver = Solver(reply.known, stop=stop, warnings=list(result.warnings))
        seconds = max(project.options.time_limit - result.seconds, _LEAST_DIAGNOSIS)
        advice = advise(solver, design, seconds, project.unit)
    design = replace(design, result=replace(result, warnings=tuple(solver.warnings)))
    return replace(reply, design=design, advice=advice)


def _show_progress(unit: str, result: Result) -> None:
    if result.cost_bound is not None:
        best, bound = (summary.show_cost(c) if c else "none" for c in (result.cost, result.cost_bound))
    else:
        best = "none" if result.radius is None else show_radius(result.radius, result.norm, unit)
        bound = "none" if result.bound is None else show_radius(result.bound, result.norm, unit, "up")
    console.progress(f"{result.seconds:.1f} s: best {best}, bound {bound}. Ctrl-C stops and keeps the best.")


def present(
    arguments: Namespace, paths: dict[str, Path], project: Project, notes: Sequence[str], reply: Reply
) -> int:
    design, result, evaluation = reply.design, reply.design.result, reply.design.evaluation
    asking = replace(project, asked=project.question.asking(design.goal, result.norm))
    solved = with_solved(asking, design, reply.known)
    # Files first: they must not depend on whoever reads the output.
    written = [
        output_files.write(path, partial(_export, kind, solved, result)) for kind, path in _due(paths, result)
    ]
    if arguments.json:
        console.say_json(
            answers.result_json(result)
            | (answers.evaluation_json(evaluation) if evaluation else {})
            | (
                answers.quotation_json(
                    quotation_of(design, evaluation, project.request, project.unit, project.aside)
                )
                if evaluation
                else {}
            )
            | {"unit": project.unit, "notes": [*notes, *result.warnings, *design.notes]}
            | {"diagnosis": list(map(_advice_json, reply.advice))}
            | reply.fields
        )
    else:
        console.say(*_lines(reply, project))
    if evaluation is None:
        return console.NO_LAYOUT
    return console.DONE if all(written) else console.BAD_INPUT


def _advice_json(advice: Advice) -> dict[str, Any]:
    remedies = [remedy.label for remedy in advice.remedies]
    return {"message": advice.message, "proven": advice.proven, "remedies": remedies}


def _lines(reply: Reply, project: Project) -> Iterator[str]:
    design, result, unit = reply.design, reply.design.result, project.unit
    if evaluation := design.evaluation:
        yield from (*answers.layout_lines(evaluation, result.norm, unit), "")
        yield from answers.margin_lines(evaluation, result.norm, unit, design.goal)
        yield from quotation_of(design, evaluation, project.request, unit, project.aside).sentences()
    yield from (f"{design.title}. {design.proof(unit)}", *reply.work)
    advised = [each.message for each in reply.advice]
    remarks = (summary.solver_sentence(result), *result.warnings, *design.notes)
    yield from (each for each in remarks if each and each not in advised)
    for each in reply.advice:
        yield each.message
        yield from (f"  Remedy: {remedy.label}." for remedy in each.remedies)
    if result.status == "unknown" and not result.warnings:
        yield "Try a longer --time-limit, more --machines or a longer --cycle-time."


def _due(paths: dict[str, Path], result: Result) -> Iterator[tuple[str, Path]]:
    for kind, path in paths.items():
        if result.layout is None and kind in ("report", "workbook", "layout_csv"):
            console.warn(f"{path} was not written, as there is no layout.")
        else:
            yield kind, path


def _export(kind: str, project: Project, result: Result) -> bytes:
    """The heavier writers load only when they are asked for."""
    problem, unit = project.problem, project.unit
    if kind == "report":
        from tlcore.exports.report import report_html

        return report_html(project)
    if kind == "workbook":
        from tlcore.exports.workbook_export import workbook_xlsx

        return workbook_xlsx(project)
    if kind == "lp":
        from tlcore.solvers.api import lp_text

        return lp_text(problem, result.norm).encode()
    if kind == "project":
        return dump_project(project)
    return (
        layout_csv(problem, result.layout, unit, project.dialect)
        if kind == "layout_csv" and result.layout
        else tasks_csv(problem, unit, project.dialect)
    )
