"""Changing today's line: the cap of `--max-changes`, and the list of work."""

from dataclasses import replace
from typing import Any

from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.goals import FewChanges
from tlcore.analysis.known.project import Project
from tlcore.cli.outcome import Reply
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout, Place
from tlcore.model.purchases import work_summary
from tlcore.model.quantities import exact
from tlcore.model.work import work_list


def few_changes(project: Project, text: str) -> FewChanges:
    most = exact(text, "--max-changes")
    if most.denominator != 1 or most < 0:
        raise InputError(f"--max-changes is {quoted(text)}. Give a whole number from 0.")
    if project.today is None:
        raise InputError(
            '--max-changes needs today\'s layout, and the file has none. Add "machine" and "block" columns,'
            " or give --today with a project or an exported layout."
        )
    return FewChanges(Rebuild(project.today, int(most)))


def with_work(reply: Reply, today: Layout) -> Reply:
    """With the list of work."""
    evaluation, changes = reply.design.evaluation, reply.design.changes(today)
    if evaluation is None or changes is None:
        return replace(reply, fields={"changes": None})
    problem, layout = evaluation.problem, evaluation.layout
    steps = (f"  {step}" for step in work_list(problem, changes, layout))
    listed = {"built": _heads(layout, changes.built), "retired": _heads(changes.today, changes.retired)}
    listed |= {"moved": _heads(layout, changes.moved)} if changes.moved else {}
    fields: dict[str, Any] = {"changes": listed}
    if reply.design.goal.is_rebuild:
        fields["stands_for"] = [changes.stands_for.get(number + 1) for number in range(len(layout.machines))]
    return replace(reply, work=[f"{work_summary(evaluation, changes)}.", *steps], fields=fields)


def _heads(layout: Layout, places: tuple[Place, ...]) -> list[dict[str, Any]]:
    return [
        {"machine": machine, "block": block, "tasks": layout.machines[machine - 1][block - 1]}
        for machine, block in places
    ]
