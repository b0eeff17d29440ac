"""Making a layout the part's design."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tlcore.analysis.asking.recording import with_room
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project, known_of
from tlcore.analysis.what_if.comparison import line_differences, other_inputs
from tlcore.model.problem import Problem
from tlcore.model.request import in_lower_case
from tlcore.model.summary import MEASURE_NAMES, listed
from tlcore.ui import session, solving


def adopt(label: str, design: Design, **further: Any) -> None:
    """Make this the project's design, with its settings and measure, as one step that can be undone."""
    solving.cancel()
    project = session.project()
    design = with_room(replace(project, rearranged=None), design)
    problem = design.problem
    same_tasks = (problem.tasks, problem.arcs) == (project.problem.tasks, project.problem.arcs)
    session.edit(
        label,
        problem=problem,
        options=replace(project.options, norm=design.result.norm),
        asked=project.question.asking(design.goal, design.result.norm),
        solved=replace(design, name=""),
        known=known_of(project),  # with the layout that it replaces
        rearranged=None,
        draft=project.draft if same_tasks else None,  # once mended, it would overwrite the adopted tasks
        **further,
    )
    changes = _side_effects(project, session.project())
    session.notify(" ".join(["This is now your design.", *changes, "Undo takes it all back."]))


def _side_effects(before: Project, after: Project) -> Iterator[str]:
    if settings := line_differences(after.problem, before.problem, after.unit):
        yield f"The line now has {listed(settings)}."
    if inputs := earlier_inputs(after.problem, before.problem):
        yield f"Its own {inputs} replace yours."
    if after.options.norm != before.options.norm:
        yield f'The delay to absorb is now "{MEASURE_NAMES[after.options.norm]}".'
    if after.goal != before.goal:
        asked = after.goal.asked(after.problem, after.options.norm, after.unit)
        yield f"Solve now looks for the {in_lower_case(asked)}."
    if before.rearranged not in (None, after.solved_layout):
        yield "Your moves by hand are dropped."
    if before.draft and not after.draft:
        yield "Your unfinished edits of the tasks are dropped."


def earlier_inputs(problem: Problem, present: Problem) -> str:
    """As in "tasks and rules": what differs, but for the settings of the line."""
    return listed(other_inputs(problem.replace(max_tasks_per_block=present.max_tasks_per_block), present))
