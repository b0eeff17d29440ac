"""The layouts that a project holds, each with no more proof than it has."""

import math
from collections.abc import Iterable
from dataclasses import replace
from threading import Event

from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.project import Project, Scenario
from tlcore.model.result import Result
from tlcore.model.tasks import Task
from tlcore.solvers.api import solve

SOLVED = "Solved layout"
REARRANGED = "Rearranged by hand"
TODAY = "Today's line"


def designs(project: Project) -> dict[str, Scenario]:
    """Everything with a layout, by a label that no scenario's name can clash with."""
    found = []
    if project.solved and project.solved.result.layout:
        found.append(Scenario(SOLVED, project.solved.problem, project.solved.result))
    for name, layout in ((REARRANGED, project.rearranged), (TODAY, project.today)):
        if layout:
            found.append(Scenario(name, project.problem, judged(project, layout)))
    saved = {f"Scenario: {each.name}": each for each in project.scenarios if each.result.layout}
    return {design.name: design for design in found} | saved


def measured(design: Scenario) -> Evaluation:
    assert design.result.layout is not None, "`designs` lists only what has a layout"
    return evaluate(design.problem, design.result.layout)


def unproven(problem: Problem, layout: Layout, norm: str, found_by: str | None = None) -> Result:
    """A layout that comes with no bound. One that does not fit says nothing about the problem."""
    radius = evaluate(problem, layout).radius(norm)
    return Result(
        "unknown" if radius is None else "feasible", norm, radius, math.inf, layout, found_by=found_by
    )


def improved(problem: Problem, layout: Layout, norm: str, seconds: float, stop: Event) -> Result:
    """The best layout that a solve finds from this one, which stands if the solve is stopped first."""
    result = solve(problem, norm, time_limit=seconds, start=layout, stop=stop)
    return result if result.layout else unproven(problem, layout, norm)


def judged(project: Project, layout: Layout) -> Result:
    """A designer's own layout. The solver's bound holds for it only on the same problem and measure."""
    result = unproven(project.problem, layout, project.options.norm, "hand")
    solved = project.solved
    if not solved or (solved.problem, solved.result.norm) != (project.problem, result.norm):
        return result
    if result.radius is None or solved.result.bound is None or result.radius > solved.result.bound:
        return result
    if result.radius == solved.result.bound:
        result = replace(result, status="optimal", proved_by=solved.result.proved_by or "bound")
    return replace(result, bound=solved.result.bound)


def completed(layout: Layout, problem: Problem) -> Layout:
    """A layout from before the task list changed, with each task once: new ones go to the end of the line."""
    waiting = dict.fromkeys(problem.order, True)
    machines = [
        [[task for task in block if waiting.pop(task, False)] for block in machine]
        for machine in layout.machines
    ] or [[]]
    machines[-1] += [[task] for task in waiting]
    return Layout(machines)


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


def with_scenario(scenarios: tuple[Scenario, ...], scenario: Scenario) -> tuple[Scenario, ...]:
    """A name that is taken gets a number, so that saving never overwrites."""
    taken = {each.name for each in scenarios}
    names = (scenario.name, *(f"{scenario.name} ({number})" for number in range(2, len(taken) + 2)))
    return (*scenarios, replace(scenario, name=next(name for name in names if name not in taken)))
