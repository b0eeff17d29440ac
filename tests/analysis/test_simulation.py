import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, figure_two, spread_bracket
from tests.analysis.real_lines import all_random_lines, housing
from tlcore.analysis.what_if.delays import common_delay, stress
from tlcore.analysis.what_if.simulation import (
    Odds,
    cannot_overrun,
    describe_assumption,
    line_caveats,
    simulate,
)
from tlcore.model.assumption import Assumption
from tlcore.model.errors import InputError
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task


def line_of(machines, cycle_time, **settings):
    """Every task is uncertain and takes 1."""
    tasks = [Task(task, 1, True) for machine in machines for block in machine for task in block]
    return evaluate(Problem(tasks, [], cycle_time, len(machines), 3, **settings), Layout(machines))


SERIES = line_of([[["a"], ["b"]]], 5, block_overhead=0.25, machine_overhead=0.5)  # idle 2
PARALLEL = line_of([[["a", "b"]], [["c"]]], 3)  # idle 2 on both


@pytest.mark.parametrize(
    ("line", "assumption", "share"),
    [
        (SERIES, Assumption("exponential", Fraction(1)), 3 * math.exp(-2)),  # Erlang's tail
        (SERIES, Assumption("uniform", Fraction(3, 2)), 2 / 9),  # a corner of the square
        (SERIES, Assumption("fixed", Fraction(3, 2), chance=0.3), 0.09),
        (PARALLEL, Assumption("exponential", Fraction(1), chance=0.5), 1 - (1 - math.exp(-2) / 2) ** 3),
        (PARALLEL, Assumption("triangular", Fraction(4), "relative"), 1 - (3 / 4) ** 3),
    ],
)
def test_the_share_matches_a_closed_form(line, assumption, share):
    odds = simulate(line, replace(assumption, cycles=100_000))
    assert float(odds.share) == pytest.approx(share, abs=4 * math.sqrt(share * (1 - share) / odds.cycles))


def test_blame_mean_and_histogram_match_a_closed_form():
    odds = simulate(PARALLEL, Assumption("uniform", Fraction(4), cycles=100_000))
    assert list(odds.blame) == [1, 2]
    assert [late / odds.cycles for late in odds.blame.values()] == pytest.approx([3 / 4, 1 / 2], abs=0.01)
    # The longest of three delays has the distribution function (x / 4)³.
    assert odds.mean_cycle_time == pytest.approx(3 + 2 - (4**4 - 2**4) / 256, abs=0.01)
    assert sum(bin.cycles for bin in odds.histogram) == odds.cycles
    assert sum(bin.cycles for bin in odds.histogram if bin.late) == odds.overruns
    assert all(bin.start >= 3 if bin.late else bin.end <= 3 for bin in odds.histogram)


def test_the_interval_covers_the_truth_about_95_times_in_100():
    intervals = [
        simulate(SERIES, Assumption("uniform", Fraction(3, 2), cycles=300, seed=seed)).interval
        for seed in range(400)
    ]
    assert 0.92 <= sum(low <= 2 / 9 <= high for low, high in intervals) / 400 <= 0.98


def test_no_overrun_seen_is_not_called_impossible():
    assert Odds(100, 0, 1, (), {}).interval == (0, pytest.approx(0.037, abs=1e-4))


@pytest.mark.parametrize("norm", ["linf", "relative", "spread"])
def test_delays_of_exactly_the_radius_never_overrun_and_a_little_more_always_does(norm):
    for line in all_random_lines():
        if (radius := line.radius(norm)) == math.inf:
            assert simulate(line, Assumption("exponential", Fraction(9), norm, cycles=10)).overruns == 0
            continue
        assert simulate(line, Assumption("fixed", radius, norm, cycles=10)).overruns == 0
        assert cannot_overrun(line, Assumption("triangular", radius, norm))
        more = radius + Fraction(1, 10**6)
        odds = simulate(line, Assumption("fixed", more, norm, cycles=12))  # whole rounds of any copies
        assert not cannot_overrun(line, Assumption("uniform", more, norm))
        exact = stress(line, common_delay(line, more, norm))
        assert odds.blame == dict.fromkeys(exact.overruns, 12)
        assert odds.mean_cycle_time == pytest.approx(float(exact.cycle_time), abs=1e-9)


def test_the_seed_decides_the_outcome():
    first, again, other = (
        simulate(figure_two(), Assumption("uniform", Fraction(3), cycles=999, seed=s)) for s in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    "arguments", [("normal", 1), ("fixed", -1), ("fixed", 1, "linf", 0), ("fixed", 1, "l1")]
)
def test_a_senseless_assumption_is_refused(arguments):
    with pytest.raises(InputError):
        Assumption(*arguments)


def test_each_task_draws_from_its_own_spread():
    line, assumption = (
        evaluate(spread_bracket(spread=4).problem, ONE_MACHINE),
        Assumption("uniform", 1, "spread"),
    )
    # Delays up to 2 and up to 4 pass the idle 3 on half of their rectangle.
    assert float(simulate(line, assumption).share) == pytest.approx(0.5, abs=0.015)
    assert "up to 100 % of its own spread" in describe_assumption(assumption, "s")
    assert "uniform distribution" in describe_assumption(assumption, "s")


def test_overruns_per_shift_count_the_cycles_that_a_shift_really_has():
    odds = Odds(100, 10, Fraction(64), (), {})
    assert (odds.per_shift("s"), odds.per_shift("min"), odds.per_shift("")) == (45, Fraction(3, 4), None)


def test_sides_overrun_one_by_one_and_the_slowest_variant_counts():
    # Only "a" (idle 3, variant A) and "right" (idle 4) can overrun, each by itself.
    odds = simulate(housing(), Assumption("uniform", Fraction(6), cycles=100_000))
    assert float(odds.share) == pytest.approx(1 - (3 / 6) * (4 / 6), abs=0.01)
    assert list(odds.blame) == [1]
    assert (len(line_caveats(housing())), line_caveats(figure_two())) == (2, [])


def test_a_copy_gains_from_the_wait_for_the_one_before():
    problem = Problem([Task("a", 20, True)], [], 10, 2, 1, max_copies=2)
    line = evaluate(problem, Layout([[["a"]]], [2]))
    # The line waits 6 s for a late part, unless it has just waited: in p / (1 + p) of all cycles.
    odds = simulate(line, Assumption("fixed", Fraction(6), chance=0.5, cycles=100_000))
    assert odds.mean_cycle_time == pytest.approx(10 + 6 / 3, abs=0.03)
    assert float(odds.share) == pytest.approx(0.5, abs=0.01)
