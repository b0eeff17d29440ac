"""`tlcore solve --max-changes`: the best that a few new heads can make of today's line."""

from dataclasses import replace
from functools import partial
from typing import Any

from tlcore.analysis.asking.diagnosis import diagnose_changes
from tlcore.analysis.asking.rebuilding import changes_sentence, chosen_for_changes, without_needless_changes
from tlcore.analysis.asking.store import Store
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.project import Project
from tlcore.cli.arguments import parse
from tlcore.cli.outcome import Reply, explained, search
from tlcore.cli.settings import layout_in
from tlcore.cli.source import open_source
from tlcore.model.changes import changes_between
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout, Place
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact
from tlcore.model.result import Result
from tlcore.model.summary import work_count, work_list


def with_today(project: Project, path: str | None) -> Project:
    if path is None:
        return project
    try:
        today = layout_in(open_source(parse(["check", "--", path])))
    except InputError as error:
        raise InputError(*(f"--today: {message}" for message in error.messages)) from None
    if not today.places.keys() & project.problem.by_id.keys():
        raise InputError(
            f"--today is {quoted(path)}, which has none of these tasks. Give a layout of this part."
        )
    return replace(project, today=today)


def outcome(project: Project, text: str) -> Reply:
    problem, norm, unit, today = project.problem, project.options.norm, project.unit, project.today
    most = exact(text, "--max-changes")
    if most.denominator != 1 or most < 0:
        raise InputError(f"--max-changes is {quoted(text)}. Give a whole number from 0.")
    if today is None:
        raise InputError(
            '--max-changes needs today\'s layout, and the file has none. Add "machine" and "block" columns,'
            " or give --today with a project or an exported layout."
        )
    rebuild, seconds = Rebuild(today, int(most)), project.options.time_limit

    def ask(store: Store) -> Result:
        result = store.solve(problem, norm, seconds, rebuild)
        return without_needless_changes(problem, today, result, seconds - result.seconds, store)

    result, known = search(project, ask)
    findings = explained(project, result, known, partial(diagnose_changes, problem, today, unit=unit))
    design = chosen_for_changes(known, problem, result, rebuild.most, unit)
    verdict = changes_sentence(result, rebuild.most, unit)
    return with_work(Reply(result, design, known, [verdict], findings), problem, today)


def with_work(outcome: Reply, problem: Problem, today: Layout) -> Reply:
    """With the heads to build and to retire."""
    if (layout := outcome.result.layout) is None:
        return replace(outcome, fields={"changes": None})
    changes = changes_between(problem, today, layout)
    steps = (f"  {step}" for step in work_list(problem, changes, layout))
    listed = {"built": _heads(layout, changes.built), "retired": _heads(changes.today, changes.retired)}
    return replace(
        outcome, verdict=[*outcome.verdict, f"{work_count(changes)}.", *steps], fields={"changes": listed}
    )


def _heads(layout: Layout, places: tuple[Place, ...]) -> list[dict[str, Any]]:
    return [
        {"machine": machine, "block": block, "tasks": layout.machines[machine - 1][block - 1]}
        for machine, block in places
    ]
