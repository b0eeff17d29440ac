"""The layouts that a project holds, each with no more proof than it has."""

from collections.abc import Iterable
from dataclasses import replace

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import ByHand, Chosen, RebuiltByHand
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.matching import carried
from tlcore.analysis.known.part import same_part
from tlcore.analysis.known.project import Project, known_of
from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.summary import usable_norm
from tlcore.model.tasks import Task

SOLVED = "Solved layout"
REARRANGED = "Rearranged by hand"
TODAY = "Today's line"


def designs(project: Project) -> dict[str, Design]:
    """Everything with a layout, by a label that no scenario's name can clash with.

    All but the solved layout, which says when it is out of date, are on the present tasks and rules.
    """
    found = [replace(project.design, name=SOLVED)] if project.design and project.solved_layout else []
    own = {
        name: layout
        for name, layout in ((REARRANGED, project.rearranged), (TODAY, project.running))
        if layout
    }
    saved = [each for each in project.scenarios if each.result.layout]
    if own or saved:
        known = known_of(project)
        found += (replace(_by_hand(known, project, layout), name=name) for name, layout in own.items())
        saved = [_on_present_part(known, project, each) for each in saved]
    return {each.name: each for each in found} | {scenario_label(each): each for each in saved}


def scenario_label(scenario: Design) -> str:
    return f"Scenario: {scenario.name}"


def as_saved(project: Project) -> dict[str, Design]:
    """The scenarios of other tasks or rules, on those."""
    earlier = (
        replace(project.restated(each), name=f"{each.name}, as saved")
        for each in project.scenarios
        if each.result.layout and not same_part(each.problem, project.problem)
    )
    return {scenario_label(each): each for each in earlier}


def _on_present_part(known: Known, project: Project, scenario: Design) -> Design:
    """It keeps its layout, machines, cycle time and spindles. A proof does not outlast its part."""
    if known.is_about(scenario.problem):
        return project.restated(scenario).checked(known).beside(known)
    problem = project.problem.replace(**{name: getattr(scenario.problem, name) for name in LINE_SETTINGS})
    layout = carried(scenario.result.layout or Layout([]), scenario.problem, problem)
    design = Design.by_hand(known, problem, usable_norm(scenario.result.norm, problem), layout)
    return replace(design, result=replace(design.result, found_by=None), goal=Chosen(), name=scenario.name)


def judged(project: Project, layout: Layout) -> Design:
    """A designer's own layout, with any bound that is known for the problem and the measure."""
    return _by_hand(known_of(project), project, layout)


def _by_hand(known: Known, project: Project, layout: Layout) -> Design:
    today = project.today if project.goal.is_rebuild and layout != project.running else None
    goal = RebuiltByHand(today) if today else ByHand()
    return Design.by_hand(known, project.problem, project.options.norm, layout, goal)


def measured(design: Design) -> Evaluation:
    assert design.evaluation is not None, "`designs` lists only what has a layout"
    return design.evaluation


def completed(layout: Layout, problem: Problem) -> Layout:
    """A layout from before the task list changed, with each task once: new ones go to the end of the line."""
    waiting = dict.fromkeys(problem.order, True)
    machines = [
        [[task for task in block if waiting.pop(task, False)] for block in machine]
        for machine in layout.machines
    ] or [[]]
    own = problem.own_machine_tasks
    for task in waiting:
        if machines[-1] and own & {task, *(other for block in machines[-1] for other in block)}:
            machines.append([])
        machines[-1].append([task])
    return Layout(machines, [*layout.copies, *[1] * (len(machines) - len(layout.copies))])


def check_same_tasks(tasks: Iterable[Task], problem: Problem) -> None:
    """Places from another file count only if its ids mean the same tasks as here."""
    remedy = "Correct the file, or open it in the sidebar as a new line."
    for task in tasks:
        ours = problem.by_id.get(task.id)
        if ours is None:
            raise InputError(f"The file has task {quoted(task.id)}, which this line does not. {remedy}")
        if task.name and ours.name and task.name != ours.name:
            names = f"{quoted(task.name)} in the file, but {quoted(ours.name)} here"
            raise InputError(f"Task {quoted(task.id)} is {names}. {remedy}")


def with_scenario(scenarios: tuple[Design, ...], scenario: Design) -> tuple[Design, ...]:
    """A name that is taken gets a number, so that saving never overwrites."""
    taken = {each.name for each in scenarios}
    names = (scenario.name, *(f"{scenario.name} ({number})" for number in range(2, len(taken) + 2)))
    return (*scenarios, replace(scenario, name=next(name for name in names if name not in taken)))
