"""The price of margin: the least cost of absorbing each delay. It rises in steps."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.store import PROVEN, Store
from tlcore.analysis.asking.sweeps import SweepPoint
from tlcore.analysis.known.designs import chosen
from tlcore.analysis.known.known import Known
from tlcore.model.errors import InputError
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius, Rounding, show_radius
from tlcore.model.result import Result
from tlcore.model.summary import show_cost

_POLISH = 0.2  # of the time limit
_DIGITS = 4  # of the cycle time, or of 100 %, to which delays are told apart


class _Question(NamedTuple):
    """The cheapest line for a delay, or with none the largest radius."""

    machines: int
    delay: Fraction | None = None


def price_of_margin(
    problem: Problem, norm: str, seconds: float, store: Store | None = None
) -> list[SweepPoint]:
    """Asks for the cheapest line at the foot of each known step, and the most that its machines absorb."""
    if not problem.has_prices:
        raise InputError("The line has no prices. Give the price of a machine, of a head, or both.")
    store = store or Store()

    def questions() -> list[_Question]:
        steps = price_steps(store.about(problem), problem, norm)
        sizes = {step.result.layout.machines_used for step in steps if step.result.layout}
        feet = [Fraction(step.settings["delay"]) for step in steps] or [Fraction(0)]
        tops = map(_Question, sorted({problem.machines, *sizes}, reverse=True))
        return [*tops, *(_Question(problem.machines, foot) for foot in feet)]

    def settled(question: _Question) -> bool:
        known, line = store.about(problem), problem.replace(machines=question.machines)
        held = (
            known.best(line, norm) if question.delay is None else known.cheapest(line, norm, question.delay)
        )
        return held.status in PROVEN

    def ask(question: _Question, share: float) -> Result:
        if question.delay is None:
            return store.solve(problem.replace(machines=question.machines), norm, share)
        return store.cheapest(problem, norm, question.delay, share)

    refine(Agenda(questions, settled, ask), problem, seconds, store.stop)
    return price_steps(store.about(problem), problem, norm)


def cheapest_line(problem: Problem, norm: str, delay: Fraction, seconds: float, store: Store) -> Result:
    """The search ends at any line that will do, so a short solve then looks for more margin at that price."""
    result = store.cheapest(problem, norm, delay, seconds)
    left = min(seconds - result.seconds, seconds * _POLISH)
    if result.layout is None or left <= 0 or store.stop.is_set():
        return result
    store.on_progress = None  # the rest is about another question
    polish = store.solve(problem.replace(machines=len(result.layout.machines)), norm, left)
    return replace(
        store.known.cheapest(problem, norm, delay),
        seconds=result.seconds + polish.seconds,
        notes=result.notes,
    )


def price_steps(known: Known, problem: Problem, norm: str) -> list[SweepPoint]:
    """With no search. A step runs from its "delay" to its radius, and is optimal if proven all the way."""
    steps, foot = [], Fraction(0)
    for fit in sorted(known.fits(problem, norm), key=lambda fit: (fit.cost, -fit.radius)):
        if fit.radius >= foot:
            steps.append(
                SweepPoint({"cost": fit.cost, "delay": foot}, problem, known.cheapest(problem, norm, foot))
            )
            if fit.radius == math.inf:
                break
            foot = _just_above(fit.radius, problem, norm)
    return steps


def _just_above(radius: Radius, problem: Problem, norm: str) -> Fraction:
    size = 0 if norm in SHARE_NORMS else math.floor(math.log10(problem.cycle_time))
    step = Fraction(10) ** (size - _DIGITS)
    return (Fraction(radius) // step + 1) * step


def price_sentence(result: Result, delay: Fraction, unit: str) -> str:
    """What is proven of a search for the cheapest line that absorbs this delay."""
    does = f"absorbs {show_delay(delay, result.norm, unit)} or more" if delay else "fits"
    if result.status == "infeasible":
        return f"It is proven that no line with these settings {does}."
    if result.layout is None:
        return f"No line that {does} was found in time. One may still exist."
    if result.status == "optimal":
        return f"It is proven that no cheaper line with these settings {does}."
    floor = f", but none under {show_cost(result.cost_bound, 'down')}" if result.cost_bound else ""
    return f"There may be a cheaper line that {does}{floor}."


def chosen_for_cost(known: Known, problem: Problem, result: Result, delay: Fraction, unit: str) -> Result:
    """The note names the prices, since it outlasts them."""
    prices = f"{show_cost(problem.machine_cost)} a machine and {show_cost(problem.block_cost)} a head"
    return chosen(
        known, problem, result, f"Chosen for its cost, at {prices}. {price_sentence(result, delay, unit)}"
    )


def show_delay(delay: Radius, norm: str, unit: str, rounding: Rounding = "up") -> str:
    return show_radius(delay, norm, unit, rounding) + (" of the spreads" if norm == "spread" else "")
