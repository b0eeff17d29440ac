import math
from fractions import Fraction

import pytest

from tests.analysis.lines import SEEDS, figure_two, random_line
from tests.brute_force import rate
from tlcore.analysis.what_if.delays import common_delay, delayed_problem, parts_per_hour, stress, worst_case
from tlcore.model.robustness import NORMS


def test_save_time_goes_first_and_then_the_machine_overruns():
    line = figure_two()
    absorbed = stress(line, {"4": Fraction(1)})
    assert (absorbed.delayed.machines[0].load, absorbed.overruns, absorbed.cycle_time) == (6.5, {}, 8.5)
    late = stress(line, common_delay(line.problem, Fraction(2)))
    assert (late.overruns, late.cycle_time) == ({1: 1}, 9.5)


def test_a_percentage_scales_with_each_uncertain_time():
    assert common_delay(figure_two().problem, Fraction(1, 2), "relative") == {"1": 2, "4": 0.75, "5": 1}


@pytest.mark.parametrize("norm", NORMS)
def test_the_worst_case_fills_the_binding_machine_and_any_more_overruns(norm):
    for line in map(random_line, SEEDS):
        delays = worst_case(line, norm)
        if line.radius(norm) == math.inf:
            assert delays == {}
            continue
        outcome = stress(line, delays)
        assert not outcome.overruns
        more = {
            task: delays[task] + rate(line.problem.by_id[task], norm) / Fraction(10**9) for task in delays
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
        later = delayed_problem(problem, {"0": Fraction(1, 3)})
        assert later.by_id["0"].time == problem.by_id["0"].time + Fraction(1, 3)
        assert delayed_problem(later, {"0": Fraction(-1, 3)}) == problem


@pytest.mark.parametrize(
    ("unit", "parts"), [("ms", 90_000), ("s", 90), ("min", 1.5), ("h", Fraction(1, 40)), ("", None)]
)
def test_parts_per_hour_follow_the_unit(unit, parts):
    assert parts_per_hour(Fraction(40), unit) == parts
