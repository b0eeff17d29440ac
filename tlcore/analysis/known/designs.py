"""The layouts that a project holds, each with no more proof than it has."""

import math
from collections.abc import Iterable
from dataclasses import replace

from tlcore.analysis.asking.store import CHOICE, known_of
from tlcore.analysis.known.known import PRICES, Known
from tlcore.analysis.known.project import Project, Scenario
from tlcore.model.errors import InputError, quoted
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result
from tlcore.model.tasks import Task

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
    labelled = {design.name: design for design in found} | saved
    return {label: replace(each, problem=repriced(each.problem, project)) for label, each in labelled.items()}


def repriced(problem: Problem, project: Project) -> Problem:
    """At the project's present prices, which change no layout's margin."""
    prices = {name: getattr(project.problem, name) for name in PRICES}
    same = all(getattr(problem, name) == price for name, price in prices.items())
    return problem if same else problem.replace(**prices)


def measured(design: Scenario) -> Evaluation:
    assert design.result.layout is not None, "`designs` lists only what has a layout"
    return evaluate(design.problem, design.result.layout)


def unproven(problem: Problem, layout: Layout, norm: str, found_by: str | None = None) -> Result:
    """A layout that comes with no bound. One that does not fit says nothing about the problem."""
    radius = evaluate(problem, layout).radius(norm)
    return Result(
        "unknown" if radius is None else "feasible", norm, radius, math.inf, layout, found_by=found_by
    )


def judged(project: Project, layout: Layout) -> Result:
    """A designer's own layout, with any bound that is known for the problem and the measure."""
    result = unproven(project.problem, layout, project.options.norm, "hand")
    return result if result.radius is None else with_known_bound(known_of(project), project.problem, result)


def with_known_bound(known: Known, problem: Problem, result: Result) -> Result:
    """The same layout, or none, with all that is proven with a free hand."""
    best = known.best(problem, result.norm)
    if result.radius is None:
        return replace(result, status="infeasible", bound=None) if best.status == "infeasible" else result
    if best.bound is None or best.bound < result.radius:
        return result
    if best.bound > result.radius:
        return replace(result, status="feasible", bound=best.bound, proved_by=None)
    return replace(result, status="optimal", bound=best.bound, proved_by=result.proved_by or best.proved_by)


def chosen(known: Known, problem: Problem, result: Result, why: str) -> Result:
    """A layout that was picked for its price or its few changes, as a design like any other."""
    if result.layout is None:
        return with_known_bound(known, problem, Result("unknown", result.norm, bound=math.inf))
    design = Result(
        "feasible", result.norm, result.radius, math.inf, result.layout, found_by=CHOICE, notes=(why,)
    )
    return with_known_bound(known, problem, design)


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
