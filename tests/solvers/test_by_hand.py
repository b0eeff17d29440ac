"""Lines that can be solved by hand, on every method."""

import math
from fractions import Fraction

import pytest

from tests.lines import FIG_2, line, tight_line
from tests.solvers.cases import exhaust
from tlcore import InputError, Layout, Limit, Rule, Task, cheapest, evaluate, solve
from tlcore.model.result import METHODS
from tlcore.solvers import engines
from tlcore.solvers.api import lp_text
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.packing import packing_at

every_method = pytest.mark.parametrize("method", METHODS)
PATIENCE = 120


@every_method
@pytest.mark.parametrize(
    ("problem", "norm", "radius"),
    [
        (FIG_2, "l1", 2.5),
        (FIG_2, "linf", 1.5),
        # The paper's constraint (8), as printed, gives 19 and 4 for these two.
        (line([2, 6, 1], "1>2 2>3", 25, 1, 2, "1"), "l1", 22),
        (line([11, 1, 4, 2], "1>2 1>3 2>4 3>4", 15, 1, 3, "3"), "l1", 9),
        (line([0.1, 0.2], cycle_time=0.3, uncertain="1"), "linf", 0),
        (line([Fraction(1, 3)] * 3, cycle_time=2, uncertain="1 2 3"), "linf", Fraction(1, 3)),
        (line([0, 0], uncertain="1 2"), "linf", 5),
        (line([3, 4]), "l1", math.inf),
    ],
)
def test_the_optimum_is_proven(method, problem, norm, radius):
    result = solve(problem, norm, method, PATIENCE)
    assert (result.status, result.radius, result.bound) == ("optimal", radius, radius)
    assert evaluate(problem, result.layout).radius(norm) == radius
    assert result.found_by and result.proved_by


@every_method
@pytest.mark.parametrize(
    "problem",
    [line([11]), line([6, 5, 4, 5], "1>2 2>3 3>4", machines=2), line([5, 5.000000001], uncertain="1")],
)
def test_no_layout_is_proven(method, problem):
    result = solve(problem, "l1", method, PATIENCE)
    assert (result.status, result.radius, result.bound, result.layout) == ("infeasible", None, None, None)


@every_method
def test_spare_machines_are_left_over(method):
    result = solve(line([8, 1, 1, 1, 1], machines=5, block_size=2, uncertain="1"), "l1", method, PATIENCE)
    assert (result.radius, result.layout.machines_used, result.layout.block_count) == (2, 2, 3)
    assert "3 are left over" in result.notes[0]


@every_method
def test_time_running_out_is_not_a_proof(method):
    result = solve(tight_line(120), "linf", method, 0.001)
    assert result.status in ("unknown", "feasible")
    assert result.bound > (result.radius or 0)


@pytest.mark.parametrize("method", ["milp", "paper"])
def test_a_model_too_large_for_memory_is_not_built(method):
    result = solve(tight_line(1000), "linf", method, PATIENCE)
    assert result.status in ("unknown", "feasible")
    assert any("too large for CBC" in note for note in result.notes)


@pytest.mark.parametrize(
    ("changes", "norm", "words"),
    [
        ({"rules": [Rule("same_block", ["1", "2"])]}, "l1", "rules"),
        ({"tasks": [Task("1", 1, machines=[1])]}, "l1", "allowed machines"),
        ({"strict_precedence": True}, "l1", "strict"),
        ({"max_blocks_per_machine": 2}, "l1", "cap"),
        ({"machine_overhead": 1}, "l1", "overheads"),
        ({"tasks": [Task("1", 1, traits={"Face": "A"})], "limits": [Limit("Face")]}, "l1", "limits"),
        ({"tasks": [Task("1", 1, True, spread=1)]}, "spread", "spread measure"),
        ({}, "relative", "relative"),
    ],
)
@pytest.mark.cbc
def test_the_papers_model_refuses_what_it_lacks(changes, norm, words):
    with pytest.raises(InputError, match=words):
        solve(FIG_2.replace(**changes), norm, "paper")


def test_a_machine_before_a_locked_task_stays_empty():
    problem = line([1], machines=3).replace(tasks=[Task("1", 4, True, machines=[3])])
    assert solve(problem).layout.machines == ((), (), (("1",),))


def test_a_task_of_no_time_does_not_make_a_line_impossible():
    packing = packing_at(Encoding(line([1, 1, 0, 2, 1], "2>3 1>4 3>4 4>5", 3, 3), "linf").line, Fraction(0))
    assert exhaust(packing, backwards=False).plan and exhaust(packing, backwards=True).plan


def test_an_inadmissible_start_is_ignored():
    assert solve(FIG_2, start=Layout([[["1"]]])).radius == 2.5


def test_a_line_with_no_arcs_is_constructed_whole():
    problem = line([1 + number % 7 for number in range(300)], machines=300, block_size=3, uncertain="7")
    result = solve(problem, "l1", time_limit=PATIENCE)
    assert (result.status, result.radius, result.found_by) == ("optimal", 3, "construction")


def test_a_proven_line_always_gets_the_same_layout():
    results = [solve(tight_line(22, block_size=1), "linf", time_limit=PATIENCE) for _ in range(3)]
    assert {(result.status, result.proved_by != "bound") for result in results} == {("optimal", True)}
    assert len({result.layout for result in results}) == 1


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: cheapest(FIG_2, -1), "-1.*Give 0 or more"),
        (lambda: solve(FIG_2, max_changes=2), "needs today's layout"),
        (lambda: solve(FIG_2, today=Layout([[["1"]]]), max_changes=1.5), "1.5.*whole number"),
        (lambda: solve(FIG_2, today=Layout([[["1"], ["1"]]]), max_changes=1), '"1" more than once'),
        (lambda: solve(FIG_2, today=[[["1"]]]), "Give a Layout"),
    ],
)
def test_a_bad_question_gets_its_value_and_a_remedy(ask, words):
    with pytest.raises(InputError, match=words):
        ask()


def test_without_cbc_the_search_solves_and_the_rest_says_what_is_missing(monkeypatch):
    monkeypatch.setattr(engines, "has_cbc", lambda: False)
    assert solve(tight_line(22, block_size=1), "linf", time_limit=PATIENCE).status == "optimal"
    for ask in (lambda: solve(FIG_2, method="milp"), lambda: lp_text(FIG_2, "l1")):
        with pytest.raises(InputError, match="needs CBC, which is not installed"):
            ask()
