"""What it costs to make today's line into another. Retiring is free."""

from fractions import Fraction

from tlcore.model.changes import Changes, rebuild_between, stations_of
from tlcore.model.layout import Layout
from tlcore.model.pairing import station_price
from tlcore.model.problem import Problem


def station_prices(problem: Problem, changes: Changes, layout: Layout) -> list[Fraction]:
    """For each station of the layout, with all its copies."""
    new, old = stations_of(problem, layout), stations_of(problem, changes.today)
    prices = [Fraction(0)] * len(layout.machines)
    for number, station in new.items():
        was = old[changes.stands_for[number]] if number in changes.stands_for else None
        prices[number - 1] += station_price(station, was, problem.block_cost)
    return prices


def rebuild_price(problem: Problem, today: Layout, layout: Layout) -> Fraction:
    """The least over all ways to pair their machines in order."""
    return sum(station_prices(problem, rebuild_between(problem, today, layout), layout), Fraction(0))
