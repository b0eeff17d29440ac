"""A task list becomes a project. What neither the file nor the user says of the line is suggested."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising.suggest import suggest_problem
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME
from tlcore.model.request import Request
from tlcore.model.tasks import Task
from tlcore.reading import Reading


def project_from(
    reading: Reading,
    name: str,
    tasks: Sequence[Task] | None = None,
    request: Request | None = None,
    **settings: Any,
) -> Project:
    """`settings` are fields of Problem, and override the file's own, as `request` does. `name` is the file's.

    Where `tasks` differ from the file's, that counts as the user's edit, and so outlasts a revised sheet.
    """
    tasks, request = tasks or reading.tasks, request or reading.request
    fixed = {**reading.settings, **settings}
    if "cycle_time" not in fixed and (time := request.cycle_time(reading.unit)):
        fixed["cycle_time"] = time
    if reading.layout:
        fixed = _fitted(tasks, reading.layout, fixed)
    problem = suggest_problem(tasks, reading.arcs, **fixed)
    file = reading.filename or name
    origin = Origin(file, reading.tasks, reading.arcs, reading.layout, reading.request, reading.corrections)
    project = Project(
        reading.name or name,
        problem,
        reading.unit,
        today=reading.layout,
        origin=origin,
        dialect=reading.dialect,
        request=request,
    )
    norm = reading.norm or ("spread" if problem.has_spreads else project.options.norm)
    return replace(project, options=replace(project.options, norm=norm))


def _fitted(tasks: Sequence[Task], layout: Layout, fixed: dict[str, Any]) -> dict[str, Any]:
    """What `fixed` lacks comes from today's line: its machines, copies, widest block and pace, plus 10 %."""
    widest = max((len(block) for machine in layout.machines for block in machine), default=1)
    settings: dict[str, Any] = {
        "machines": sum(layout.copies) or 1,
        "max_tasks_per_block": widest,
        "max_copies": max(layout.copies, default=1),
    } | fixed
    if "cycle_time" not in settings:
        machines = evaluate(Problem(tasks, cycle_time=MAX_TIME, **settings), layout).machines
        loads = [
            *(machine.load / machine.copies for machine in machines),
            *(task.time for task in tasks if task.id not in layout.places),
        ]
        settings["cycle_time"] = min(MAX_TIME, max(loads) * Fraction(11, 10) or 1)
    return settings
