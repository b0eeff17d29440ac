"""The layouts that a project holds, each with no more proof than it has."""

from collections.abc import Iterable
from dataclasses import replace

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project, known_of
from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task

SOLVED = "Solved layout"
REARRANGED = "Rearranged by hand"
TODAY = "Today's line"


def designs(project: Project) -> dict[str, Design]:
    """Everything with a layout, by a label that no scenario's name can clash with."""
    found = [replace(project.design, name=SOLVED)] if project.design and project.solved_layout else []
    own = {
        name: layout for name, layout in ((REARRANGED, project.rearranged), (TODAY, project.today)) if layout
    }
    saved = [project.restated(each) for each in project.scenarios if each.result.layout]
    if own or saved:
        known = known_of(project)
        found += (replace(_by_hand(known, project, layout), name=name) for name, layout in own.items())
        saved = [each.checked(known) for each in saved]
    return {each.name: each for each in found} | {f"Scenario: {each.name}": each for each in saved}


def judged(project: Project, layout: Layout) -> Design:
    """A designer's own layout, with any bound that is known for the problem and the measure."""
    return _by_hand(known_of(project), project, layout)


def _by_hand(known: Known, project: Project, layout: Layout) -> Design:
    return Design.by_hand(known, project.problem, project.options.norm, layout)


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
