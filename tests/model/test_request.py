"""From a demand to a cycle time, and from a line to its output."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tlcore import InputError, Layout, Problem, Task, evaluate
from tlcore.model.output import output_of
from tlcore.model.quotation import Quotation
from tlcore.model.request import Request

PLAN = Request(demand=380_000, days=240, shifts=3, hours=7.5, oee=0.8)
STOPS = replace(PLAN, availability=0.99, tool_change=120)


def line(*tasks, cycle_time=40, copies=10, **settings):
    tasks = tasks or [Task("1", cycle_time / 2, tool_life=2000)]
    problem = Problem(tasks, (), cycle_time, 20, 1, max_copies=20, **settings)
    return evaluate(problem, Layout([[[task.id] for task in tasks]], [copies]))


@pytest.mark.parametrize(
    ("demand", "unit", "time"),
    [(380_000, "s", "40.9"), (456_000, "s", "34.1"), (380_000, "min", "0.682"), (155_520, "s", "100")],
)
def test_the_cycle_time_is_rounded_down_to_three_digits(demand, unit, time):
    assert replace(PLAN, demand=demand).cycle_time(unit) == Fraction(time)


def test_no_figure_is_assumed():
    assert replace(PLAN, oee=None).cycle_time("s") is PLAN.cycle_time("") is None
    assert (
        replace(PLAN, oee=None, days=None).lacking("") == "the days a year, the OEE and the unit of the times"
    )


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"oee": 1.2}, 'OEE is "120 %". Give from 10 % to 100 %.'),
        ({"oee": 0}, 'OEE is "0 %"'),
        ({"availability": 0.0099}, 'Availability of a machine is "0.99 %"'),
        ({"days": 400}, 'Days a year is "400"'),
        ({"demand": 0}, 'Demand a year is "0"'),
        ({"hours": 22.5}, "3 shifts of 22.5 h do not fit in a day"),
        ({"shares": [("A", 0.55), ("B", 0.3)]}, "add up to 85 %"),
        ({"shares": [("A", 1.1), ("B", -0.1)]}, 'variant "B" is -10 %'),
        ({"shares": [("A", 0.5), ("A", 0.5)]}, '"A" has two shares'),
        ({"currency": "6500000"}, 'The currency is "6500000"'),
    ],
)
def test_what_makes_no_sense_is_refused(fields, words):
    with pytest.raises(InputError) as refusal:
        replace(PLAN, **fields)
    assert words in str(refusal.value)


@pytest.mark.parametrize(("cycle_time", "unit"), [(40, "s"), (Fraction(2, 3), "min")])
def test_the_stops_of_all_copies_and_tools_add_up(cycle_time, unit):
    output = output_of(line(cycle_time=cycle_time), STOPS, unit)
    assert (round(float(output.time_per_part), 2), output.parts) == (44.10, 440_812)


def test_a_tool_wears_only_on_its_variants():
    tasks = [
        Task("1", 1, variants=["A"], tool_life=100),
        Task("2", 1, variants=["B"]),
        Task("3", 1, tool_life=60),
    ]
    mixed = replace(STOPS, shares=[("A", 0.25), ("B", 0.75)])
    assert output_of(line(*tasks), mixed, "s").tool_time == Fraction("0.3") + 2
    assert output_of(line(*tasks), STOPS, "s").tool_time == Fraction("1.2") + 2
    assert "With no share for A and B, every tool" in Quotation(line(*tasks), STOPS, "s").assumptions()


def test_with_no_availability_the_output_is_only_the_plan():
    (finding,) = Quotation(line(), PLAN, "s").findings()
    assert finding[:2] == ("Output at an OEE of 80 %", "388,800 parts a year")


def test_a_line_that_falls_short_is_told_the_cycle_time_that_would_do():
    asked = replace(STOPS, demand=456_000)
    (finding,) = Quotation(line(), asked, "s").findings()
    assert finding.met is False
    assert finding.detail.startswith("15,188 short of the demand of 456,000.") and "38.6 s" in finding.detail
    parts = [output_of(line(cycle_time=time), asked, "s").parts for time in (38.6, 38.7)]
    assert parts[0] >= 456_000 > parts[1]


def test_a_layout_that_does_not_fit_has_no_output():
    assert Quotation(line(Task("1", 50), copies=1), STOPS, "s").findings() == []


@pytest.mark.parametrize(
    ("prices", "sentence", "met"),
    [
        ({"machine_cost": 90}, "Price: 900 EUR. 100 EUR under the budget of 1,000 EUR.", True),
        ({"machine_cost": 100}, "Price: 1,000 EUR. Exactly the budget of 1,000 EUR.", True),
        ({"machine_cost": 100, "block_cost": 1}, "Price: 1,010 EUR. 10 EUR over the budget", False),
        ({}, "Price: not known.", None),
    ],
)
def test_the_price_stands_against_the_budget(prices, sentence, met):
    (finding,) = Quotation(line(**prices), Request(budget=1000, currency="EUR"), "s").findings()
    assert finding.sentence().startswith(sentence) and finding.met is met


def test_the_price_of_a_washer_alone_is_not_called_within_the_budget():
    washer = line(Task("1", 5, own_machine=True, machine_cost=9))
    (finding,) = Quotation(washer, Request(budget=1000), "s").findings()
    assert (finding.figure, finding.met) == ("at least 90", None)
