"""What `solve` and `cheapest` share: running a search, then printing and writing what came of it."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from tlcore.analysis.asking.diagnosis import Advice
from tlcore.analysis.asking.store import Store, known_of
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project, Solved
from tlcore.cli import answers, console, output_files
from tlcore.exports.csv_exports import layout_csv, tasks_csv
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.quantities import show_radius
from tlcore.model.result import Result
from tlcore.storage.project_file import dump_project

_LEAST_DIAGNOSIS = 2.0  # seconds


@dataclass(frozen=True)
class Reply:
    result: Result  # of the question as it was asked
    design: Result  # the same layout, with what is proven about it with a free hand: for the files
    known: Known
    verdict: Sequence[str]
    findings: Sequence[Advice]
    fields: dict[str, Any] = field(default_factory=dict)  # further ones for the JSON


def search(project: Project, ask: Callable[[Store], Result]) -> tuple[Result, Known]:
    """With progress and Ctrl-C, from all that the project already holds."""
    with console.stoppable() as stop:
        store = Store(known_of(project), project.options.method, stop, partial(_show_progress, project.unit))
        result = ask(store)
    notes = (*result.notes, "Stopped with Ctrl-C.") if stop.is_set() else result.notes
    return replace(result, notes=notes), store.known


def _show_progress(unit: str, result: Result) -> None:
    if summary.is_about_cost(result):
        best, bound = (summary.show_cost(c) if c else "none" for c in (result.cost, result.cost_bound))
    else:
        best = "none" if result.radius is None else show_radius(result.radius, result.norm, unit)
        bound = "none" if result.bound is None else show_radius(result.bound, result.norm, unit, "up")
    console.progress(f"{result.seconds:.1f} s: best {best}, bound {bound}. Ctrl-C stops and keeps the best.")


def explained(
    project: Project, result: Result, known: Known, diagnose: Callable[[float, Store], list[Advice]]
) -> list[Advice]:
    if result.status != "infeasible":
        return []
    with console.stoppable() as stop:
        console.progress("Nothing fits. Looking for what would; Ctrl-C stops.")
        return diagnose(
            max(project.options.time_limit - result.seconds, _LEAST_DIAGNOSIS), Store(known, stop=stop)
        )


def present(
    arguments: Namespace, paths: dict[str, Path], project: Project, notes: Sequence[str], outcome: Reply
) -> int:
    result = outcome.result
    evaluation = evaluate(project.problem, result.layout) if result.layout else None
    solved = replace(project, solved=Solved(project.problem, outcome.design), known=outcome.known)
    # Files first: they must not depend on whoever reads the output.
    written = [
        output_files.write(path, partial(_export, kind, solved, outcome.design))
        for kind, path in _due(paths, result)
    ]
    if arguments.json:
        console.say_json(
            answers.result_json(result)
            | (answers.evaluation_json(evaluation) if evaluation else {})
            | {"unit": project.unit, "notes": [*notes, *result.notes]}
            | {"diagnosis": list(map(_finding_json, outcome.findings))}
            | outcome.fields
        )
    else:
        console.say(*_lines(outcome, evaluation, project.unit))
    if evaluation is None:
        return console.NO_LAYOUT
    return console.DONE if all(written) else console.BAD_INPUT


def _finding_json(finding: Advice) -> dict[str, Any]:
    remedies = [remedy.label for remedy in finding.remedies]
    return {"message": finding.message, "proven": finding.proven, "remedies": remedies}


def _lines(outcome: Reply, evaluation: Evaluation | None, unit: str) -> Iterator[str]:
    result = outcome.result
    if evaluation:
        yield from (*answers.layout_lines(evaluation, result.norm, unit), "")
        yield from answers.margin_lines(evaluation, result.norm, unit)
    yield from outcome.verdict
    found = [finding.message for finding in outcome.findings]
    yield from (
        each for each in (summary.solver_sentence(result), *result.notes) if each and each not in found
    )
    for finding in outcome.findings:
        yield finding.message
        yield from (f"  Remedy: {remedy.label}." for remedy in finding.remedies)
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
