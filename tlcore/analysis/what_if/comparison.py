"""How two designs differ: in settings, tasks and figures. `moves_between` gives the task places."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.model.evaluation import Evaluation
from tlcore.model.output import output_of
from tlcore.model.problem import Problem
from tlcore.model.quantities import exact_text, show, show_radius, show_time
from tlcore.model.request import Request
from tlcore.model.strain import least_cycle_time
from tlcore.model.summary import MEASURE_NAMES, counted, money, norms_to_show, show_cost, variant_names
from tlcore.model.tasks import Task


class Contrast(NamedTuple):
    """One line of a comparison, in plain text."""

    label: str
    first: str
    second: str


def setting_differences(first: Problem, second: Problem, unit: str) -> list[Contrast]:
    """Only what differs, among settings, tasks, arcs, rules and limits."""
    rows = _side_by_side(dict(_facts(first, unit)), dict(_facts(second, unit)))
    return [row for row in rows if row.first != row.second]


def other_inputs(first: Problem, second: Problem) -> list[str]:
    """The kinds of input that differ, but for machines, cycle time and prices, which figures show."""
    ours, theirs = _inputs(first), _inputs(second)
    return [kind for kind in ours if ours[kind] != theirs[kind]]


def line_differences(problem: Problem, present: Problem, unit: str) -> list[str]:
    """Its cycle time, machines and spindles, each where it is not the present one."""
    words = {
        "cycle_time": f"a cycle time of {exact_text(problem.cycle_time)} {unit}".rstrip(),
        "machines": counted(problem.machines, "machine"),
        "max_tasks_per_block": f"{counted(problem.max_tasks_per_block, 'spindle')} per head",
    }
    return [said for name, said in words.items() if getattr(problem, name) != getattr(present, name)]


def _inputs(problem: Problem) -> dict[str, object]:
    rules = {*problem.rules, *problem.limits}
    return {
        "tasks": set(problem.tasks),
        "links": set(problem.arcs),
        "rules": (rules, problem.strict_precedence, problem.max_blocks_per_machine),
        "sides": problem.sides,
        "most copies": problem.max_copies,
        "overheads": (problem.block_overhead, problem.machine_overhead),
        "spindles per head": problem.max_tasks_per_block,
    }


def figure_rows(
    first: Evaluation, second: Evaluation, unit: str, norm: str = "linf", request: Request | None = None
) -> list[Contrast]:
    """With the working time of a `request`, the output is in parts a year."""
    return _side_by_side(
        *(dict(_figures(each, norm, unit, request or Request())) for each in (first, second))
    )


def is_complete(evaluation: Evaluation) -> bool:
    """Whether the layout has each task once. Then it can be put to the test, even if it does not fit."""
    return not any(fault.kind in ("missing", "unknown", "repeated") for fault in evaluation.violations)


def radius_text(evaluation: Evaluation, norm: str, unit: str) -> str:
    if norm == "spread" and norm not in evaluation.problem.norms:
        return "no spreads"
    radius = evaluation.radius(norm)
    return "does not fit" if radius is None else show_radius(radius, norm, unit)


def _side_by_side(first: Mapping[str, str], second: Mapping[str, str]) -> list[Contrast]:
    return [Contrast(label, first.get(label, "–"), second.get(label, "–")) for label in {**first, **second}]


def settings_in_words(problem: Problem, unit: str) -> Iterator[tuple[str, str]]:
    """Times are written in full, so that rounding never hides a difference."""
    yield "Cycle time", f"{exact_text(problem.cycle_time)} {unit}".rstrip()
    yield "Machines available", str(problem.machines)
    yield "Spindles per head", str(problem.max_tasks_per_block)
    yield "Most heads per machine", str(problem.max_blocks_per_machine or "no limit")
    yield "A task may share a head with a predecessor", "no" if problem.strict_precedence else "yes"
    yield "Overhead per head", f"{exact_text(problem.block_overhead)} {unit}".rstrip()
    yield "Overhead per machine", f"{exact_text(problem.machine_overhead)} {unit}".rstrip()
    if problem.sides:
        yield "Sides cut at the same time", f"by {problem.sides}"
    if problem.max_copies > 1:
        yield "Most copies of a station", str(problem.max_copies)
    if problem.has_prices:
        yield "Price of a machine", show_cost(problem.machine_cost)
        yield "Price of a head", show_cost(problem.block_cost)


def _facts(problem: Problem, unit: str) -> Iterator[tuple[str, str]]:
    yield from settings_in_words(problem, unit)
    yield from ((f"Limit: {limit.describe()}", "yes") for limit in problem.limits)
    yield from ((f"Task {task.id}", _task_text(task, unit)) for task in problem.tasks)
    yield from ((f"Order: task {after} follows {before}", "yes") for before, after in problem.arcs)
    yield from ((f"Rule: {rule.describe()}", "yes") for rule in problem.rules)


def _task_text(task: Task, unit: str) -> str:
    parts = [f"{exact_text(task.time)} {unit}".rstrip(), "uncertain" if task.uncertain else "certain"]
    if task.uncertain and task.spread is not None:
        parts.append(f"spread {exact_text(task.spread)} {unit}".rstrip())
    parts += [f"{trait} {value}" for trait, value in sorted(task.traits.items())]
    if task.variants:
        parts.append(variant_names(sorted(task.variants)))
    if task.feed:
        parts.append(f"feed {exact_text(task.feed)}")
    if task.own_machine:
        parts.append(
            "own machine" + ("" if task.machine_cost is None else f" at {show_cost(task.machine_cost)}")
        )
    if task.machines:
        parts.append(f"only on machine {' or '.join(map(str, task.machines))}")
    return ", ".join(parts)


def _figures(evaluation: Evaluation, chosen: str, unit: str, request: Request) -> Iterator[tuple[str, str]]:
    for norm in norms_to_show(chosen, evaluation.problem):
        yield MEASURE_NAMES[norm], radius_text(evaluation, norm, unit)
    if evaluation.problem.has_prices:
        yield "Price", money(evaluation.cost, evaluation.problem.currency)
    yield "Machines in use", str(evaluation.layout.machines_used)
    doubled = [
        f"{each.number} ×{each.copies}" for each in evaluation.machines if each.blocks and each.copies > 1
    ]
    if doubled:
        yield "Machines with copies", ", ".join(doubled)
    yield "Heads", str(evaluation.heads)
    longest = least_cycle_time(evaluation)
    shared = " per cycle" if longest < max((m.load for m in evaluation.machines), default=0) else ""
    yield "Longest load", show_time(longest, unit, "up") + shared
    yield "Efficiency", f"{show(evaluation.efficiency * 100, places=1)} %"
    if request.hours_a_year and (request.oee or request.availability) and unit:
        output = output_of(evaluation, request, unit)
        yield "Parts a year", f"{output.parts:,}" if output else "–"
    elif rate := parts_per_hour(max(evaluation.problem.cycle_time, longest), unit):
        yield "Parts per hour", show(rate, "down", places=1)
