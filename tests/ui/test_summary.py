import math
from fractions import Fraction

import pytest

from tests.lines import FIG_2, FIG_2_LAYOUT
from tlcore import Layout, Problem, Task, evaluate, summary
from tlcore.model.result import Result


@pytest.mark.parametrize(
    ("norm", "reason"),
    [
        ("l1", "It has 2 s idle, and task 1 has no save time."),
        ("linf", "It has 2 s idle plus 1 s of save time, shared by 2 blocks that all grow."),
    ],
)
def test_why_fig_2_binds(norm, reason):
    sentence = summary.binding_sentence(evaluate(FIG_2, FIG_2_LAYOUT), norm, "s")
    assert sentence == f"Machine 1 gives way first. {reason}"


def test_machines_that_tie_are_all_named():
    problem = Problem([Task("a", 5, True), Task("b", 5, True)], (), 5, 2, 1)
    sentence = summary.binding_sentence(evaluate(problem, Layout([[["a"]], [["b"]]])), "l1", "s")
    assert sentence.startswith("Machines 1 and 2 give way together. Machine 1 has no idle time")


def test_a_guarantee_is_rounded_down_and_a_bound_up():
    assert "0.666 min late" in summary.radius_sentence(Fraction(2, 3), "linf", "min")
    result = Result("feasible", "l1", Fraction(1), Fraction(4, 3))
    assert "cannot pass 1.334 s" in summary.status_sentence(result, "s")


def test_only_a_proof_is_called_one():
    for result in (Result("feasible", "l1", Fraction(1), math.inf, proved_by="CBC"), Result("unknown", "l1")):
        assert "proven by" not in summary.solver_sentence(result).lower()
        assert "may" in summary.status_sentence(result, "s")


@pytest.mark.parametrize(
    ("finder", "sentence"),
    [("CBC", "Found and proven by CBC"), ("search", "Found by the exact search, proven by CBC")],
)
def test_the_finder_and_the_prover_are_named(finder, sentence):
    result = Result("optimal", "l1", seconds=0.5, found_by=finder, proved_by="CBC")
    assert summary.solver_sentence(result) == f"{sentence} in 0.50 s."


def test_a_long_list_is_cut_short():
    assert summary.listed(range(1, 12), most=3) == "1, 2 and 9 more"
