"""`tlcore solve`: the best layout, or why nothing fits."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from tlcore.analysis.diagnosis import Finding, diagnose
from tlcore.cli import answers, console, output_files
from tlcore.cli.settings import open_project
from tlcore.exports.csv_exports import layout_csv, tasks_csv
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.project import Project, Solved
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.model.summary import sentences
from tlcore.solvers.api import solve
from tlcore.storage.project_file import dump_project

_LEAST_DIAGNOSIS = 2.0  # seconds


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    result = solve_project(project)
    evaluation = evaluate(project.problem, result.layout) if result.layout else None
    findings = _diagnose(project, result) if result.status == "infeasible" else []
    # Files first: they must not depend on whoever reads the output.
    written = [
        output_files.write(path, partial(_export, kind, project, result))
        for kind, path in _due(paths, result)
    ]
    if arguments.json:
        console.say_json(
            answers.result_json(result)
            | (answers.evaluation_json(evaluation) if evaluation else {})
            | {"unit": project.unit, "notes": [*notes, *result.notes]}
            | {"diagnosis": [{"message": finding.message, "proven": finding.proven} for finding in findings]}
        )
    else:
        console.say(*_lines(project, result, evaluation, findings))
    if evaluation is None:
        return console.NO_LAYOUT
    return console.DONE if all(written) else console.BAD_INPUT


def solve_project(project: Project) -> Result:
    """With progress and Ctrl-C. A layout that the project already holds is the start."""
    options = project.options
    with console.stoppable() as stop:
        result = solve(
            project.problem,
            options.norm,
            options.method,
            options.time_limit,
            start=project.solved_layout,
            on_progress=partial(_show_progress, project.unit),
            stop=stop,
        )
    return replace(result, notes=(*result.notes, "Stopped with Ctrl-C.")) if stop.is_set() else result


def _show_progress(unit: str, result: Result) -> None:
    best = "none" if result.radius is None else show_radius(result.radius, result.norm, unit)
    bound = "none" if result.bound is None else show_radius(result.bound, result.norm, unit, "up")
    console.progress(f"{result.seconds:.1f} s: best {best}, bound {bound}. Ctrl-C stops and keeps the best.")


def _diagnose(project: Project, result: Result) -> list[Finding]:
    seconds = max(project.options.time_limit - result.seconds, _LEAST_DIAGNOSIS)
    with console.stoppable() as stop:
        console.progress("Nothing fits. Looking for what would; Ctrl-C stops.")
        return diagnose(project.problem, seconds, stop=stop, unit=project.unit)


def _lines(
    project: Project, result: Result, evaluation: Evaluation | None, findings: Sequence[Finding]
) -> Iterator[str]:
    if evaluation:
        yield from (*answers.layout_lines(evaluation, result.norm, project.unit), "")
    yield from sentences(evaluation, result, project.unit)
    yield from (finding.message for finding in findings)
    if result.status == "unknown":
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

        return report_html(replace(project, solved=Solved(problem, result)))
    if kind == "workbook":
        from tlcore.exports.workbook_export import workbook_xlsx

        return workbook_xlsx(replace(project, solved=Solved(problem, result)))
    if kind == "lp":
        from tlcore.solvers.export import lp_text

        return lp_text(problem, result.norm).encode()
    if kind == "project":
        return dump_project(replace(project, solved=Solved(problem, result)))
    return (
        layout_csv(problem, result.layout, unit)
        if kind == "layout_csv" and result.layout
        else tasks_csv(problem, unit)
    )
