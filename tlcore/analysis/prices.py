"""The price of margin: the least cost of absorbing each delay. It rises in steps."""

import math
from fractions import Fraction

from tlcore.analysis.designs import chosen
from tlcore.analysis.refining import Plan, refine
from tlcore.analysis.store import PROVEN, Store
from tlcore.analysis.sweeps import SweepPoint
from tlcore.model.errors import InputError
from tlcore.model.known import Known
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius, Rounding, show_radius
from tlcore.model.result import Result
from tlcore.model.summary import show_cost

_DIGITS = 4  # of the cycle time, or of 100 %, to which delays are told apart


def price_of_margin(
    problem: Problem, norm: str, seconds: float, store: Store | None = None
) -> list[SweepPoint]:
    """Asks for the largest radius, and for the cheapest line at the foot of each step that is known."""
    if not problem.has_prices:
        raise InputError("The line has no prices. Give the price of a machine, of a head, or both.")
    store = store or Store()

    def questions() -> list[Fraction | None]:
        feet = [Fraction(step.settings["delay"]) for step in price_steps(store.about(problem), problem, norm)]
        return [None, *(feet or [Fraction(0)])]

    def settled(delay: Fraction | None) -> bool:
        known = store.about(problem)
        return (
            known.best(problem, norm) if delay is None else known.cheapest(problem, norm, delay)
        ).status in PROVEN

    def ask(delay: Fraction | None, share: float) -> Result:
        return (
            store.solve(problem, norm, share)
            if delay is None
            else store.cheapest(problem, norm, delay, share)
        )

    refine(Plan(questions, settled, ask), problem, seconds, store.stop)
    return price_steps(store.about(problem), problem, norm)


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
        return f"It is proven that no cheaper line {does}."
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
