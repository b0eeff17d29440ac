"""Layouts and results, as lines of text and as JSON."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from tlcore.analysis.known.goals import MOST_MARGIN, Goal
from tlcore.cli import console
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation, MachineReport
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, exact_text, show_time
from tlcore.model.quotation import Quotation
from tlcore.model.request import FIGURES, Request
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS


def number(value: Radius | None) -> int | float | None:
    """JSON has no infinity."""
    if value is None or value == math.inf:
        return None
    return int(value) if value == int(value) else float(value)


def radius_json(radius: Radius | None) -> dict[str, Any]:
    text = None if radius is None else "inf" if radius == math.inf else exact_text(Fraction(radius))
    return {"radius": number(radius), "radius_exact": text}


def layout_json(layout: Layout | None) -> dict[str, Any]:
    return {"machines": layout and layout.machines, "copies": layout and layout.copies}


def result_json(result: Result) -> dict[str, Any]:
    return {
        "status": result.status,
        "norm": result.norm,
        **radius_json(result.radius),
        "bound": number(result.bound),
        "seconds": round(result.seconds, 3),
        **layout_json(result.layout),
        "found_by": result.found_by,
        "proved_by": result.proved_by,
    }


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    return {
        "radii": {norm: number(evaluation.radius(norm)) for norm in evaluation.problem.norms},
        "binding": {norm: evaluation.binding(norm) for norm in evaluation.problem.norms},
        "loads": [number(machine.load) for machine in evaluation.machines],
        "efficiency": number(evaluation.efficiency),
        "cost": number(evaluation.cost),
    }


def request_json(request: Request) -> dict[str, Any]:
    figures = {name: number(getattr(request, name)) for name in FIGURES}
    shares = {variant: number(share) for variant, share in request.shares}
    return figures | {"shares": shares, "currency": request.currency}


def quotation_json(quotation: Quotation) -> dict[str, Any]:
    output = quotation.output
    return {
        "cycle_time": number(quotation.evaluation.problem.cycle_time),
        "request": request_json(quotation.request),
        "output": output
        and {
            "parts_a_year": output.parts,
            "seconds_a_part": number(output.time_per_part),
            "assumptions": quotation.assumptions(),
        },
    }


def margin_lines(evaluation: Evaluation, chosen: str, unit: str, goal: Goal = MOST_MARGIN) -> Iterator[str]:
    if evaluation.admissible:
        yield from (
            summary.verdict(evaluation, norm, unit)
            for norm in summary.norms_to_show(chosen, evaluation.problem)
        )
    yield summary.size_sentence(evaluation, with_cost=not goal.is_rebuild, capped=not goal.any_machines)


def layout_lines(evaluation: Evaluation, chosen: str, unit: str) -> Iterator[str]:
    binding = {
        norm: set(evaluation.binding(norm)) for norm in summary.norms_to_show(chosen, evaluation.problem)
    }
    for machine in evaluation.machines:
        facts = [summary.load_words(machine, unit) if machine.blocks else "not used"]
        if machine.idle < 0:
            facts.append(f"overruns by {show_time(-machine.idle, unit, 'up')}")
        elif machine.blocks:
            facts.append(f"idle {show_time(machine.idle, unit, 'down')}")
        if binds := [NORM_SYMBOLS[norm] for norm in binding if machine.number in binding[norm]]:
            facts.append(f"binding for {' and '.join(binds)}")
        yield f"{summary.station_name(machine)}: {', '.join(facts)}"
        yield from console.table(list(_task_rows(evaluation.problem, machine, unit)))
        if len(machine.lanes) > 1:
            loads = (
                f"{summary.lane_names(evaluation.problem, [lane])}: {show_time(lane.load, unit)}"
                for lane in machine.lanes
            )
            yield f"  {'; '.join(loads)}"


def _task_rows(problem: Problem, machine: MachineReport, unit: str) -> Iterator[tuple[str, ...]]:
    """With the times that the tasks take in their heads."""
    for block in machine.blocks:
        name = summary.head_name(problem, block.tasks)
        title = name if summary.is_own_machine(block.tasks) else f"head {block.number} {name}".rstrip()
        for task in block.tasks:
            yield (
                title if task is block.tasks[0] else "",
                task.label,
                show_time(task.time, unit),
                "uncertain" if task.uncertain else "",
                summary.slowing_words(problem, task, unit),
            )
