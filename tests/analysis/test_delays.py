import math
from fractions import Fraction

import pytest

from tests.analysis.lines import figure_two, random_line
from tests.analysis.real_lines import all_random_lines, housing, random_real_line
from tests.brute_force import rate
from tlcore.analysis.what_if.delays import common_delay, delayed_problem, parts_per_hour, stress, worst_case
from tlcore.model.evaluation import evaluate
from tlcore.model.robustness import NORMS
from tlcore.model.strain import tasks_as_run


def test_save_time_goes_first_and_then_the_machine_overruns():
    line = figure_two()
    absorbed = stress(line, {"4": Fraction(1)})
    assert (absorbed.delayed.machines[0].load, absorbed.overruns, absorbed.cycle_time) == (6.5, {}, 8.5)
    late = stress(line, common_delay(line, Fraction(2)))
    assert (late.overruns, late.cycle_time) == ({1: 1}, 9.5)


def test_a_percentage_scales_with_each_uncertain_time():
    assert common_delay(figure_two(), Fraction(1, 2), "relative") == {"1": 2, "4": 0.75, "5": 1}


@pytest.mark.parametrize("norm", NORMS)
def test_the_worst_case_fills_the_binding_machine_and_any_more_overruns(norm):
    for line in all_random_lines():
        delays = worst_case(line, norm)
        if line.radius(norm) == math.inf:
            assert delays == {}
            continue
        outcome = stress(line, delays)
        assert not outcome.overruns
        more = {
            task: delays[task] + rate(tasks_as_run(line)[task], norm) / Fraction(10**9) for task in delays
        }
        broken = tuple(stress(line, more).overruns)
        if norm == "l1":
            assert sum(delays.values()) == line.radius(norm)
            assert len(broken) == 1 and broken[0] in line.binding(norm)
        else:
            assert broken == line.binding(norm)


def test_new_nominal_times_keep_everything_else():
    for line in map(random_line, range(20)):
        problem = line.problem
        later = delayed_problem(line, {"0": Fraction(1, 3)})
        assert later.by_id["0"].time == problem.by_id["0"].time + Fraction(1, 3)
        assert delayed_problem(evaluate(later, line.layout), {"0": Fraction(-1, 3)}) == problem


@pytest.mark.parametrize(
    ("unit", "parts"), [("ms", 90_000), ("s", 90), ("min", 1.5), ("h", Fraction(1, 40)), ("", None)]
)
def test_parts_per_hour_follow_the_unit(unit, parts):
    assert parts_per_hour(Fraction(40), unit) == parts


def test_a_delay_adds_to_the_slowed_time_and_a_share_applies_to_it():
    line = housing()
    assert stress(line, {"drill": Fraction(3)}).delayed.machines[1].load == 35
    assert common_delay(line, Fraction(1, 10), "relative")["drill"] == 3
    assert common_delay(line, Fraction(1), "spread")["drill"] == 5


def test_copies_share_an_overrun():
    late = stress(housing(), {"drill": Fraction(12)})
    assert (late.overruns, late.cycle_time) == ({2: 4}, 22)


def test_the_time_to_spare_is_that_of_the_lane_that_is_delayed():
    assert stress(housing(), {"right": Fraction(1)}).spare == {1: 3}


def test_each_tolerance_just_fills_a_lane():
    for line in map(random_real_line, range(40)):
        for task, tolerance in line.tolerances.items():
            outcome = stress(line, {task: tolerance + Fraction(1, 64)})
            assert outcome.overruns == {line.layout.places[task].machine: Fraction(1, 64)}
