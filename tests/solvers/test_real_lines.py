"""Real machines through the public `solve` and `cheapest`: against brute force, CBC, and planted layouts."""

from fractions import Fraction

import pytest

from tests import brute_force
from tests.solvers import planted_real
from tests.solvers.cases import REAL_KINDS, line_of, optimum, priced, revised
from tests.solvers.real_cases import real_line
from tlcore import cheapest, evaluate, solve
from tlcore.model.robustness import NORMS

PATIENCE = 120
every_kind = pytest.mark.parametrize("kind", REAL_KINDS)
both_methods = pytest.mark.parametrize("method", ["search", "milp"])


def assert_proves(result, radius):
    assert not result.warnings
    assert result.status == ("infeasible" if radius is None else "optimal")
    assert result.radius == radius or 0 < radius - result.radius < Fraction(1, 10**6)


@both_methods
@every_kind
def test_the_best_radius(kind, method):
    for seed, norm in enumerate(NORMS):
        best = optimum(kind, seed, norm)
        assert_proves(solve(line_of(kind, seed), norm, method, PATIENCE), best and best[0])


@both_methods
@every_kind
def test_the_least_cost(kind, method):
    for seed, norm in enumerate(NORMS):
        problem, delay, cost = priced(kind, seed, norm)
        result = cheapest(problem, delay, norm, method, PATIENCE)
        status = "infeasible" if cost is None else "optimal"
        assert (result.status, result.cost, result.cost_bound) == (status, cost, cost), seed
        assert not result.layout or evaluate(problem, result.layout).radius(norm) >= delay, seed


@both_methods
@every_kind
def test_the_best_within_a_few_changes(kind, method):
    for seed, norm in enumerate(NORMS):
        problem, today, most, radius = revised(kind, seed, norm)
        result = solve(problem, norm, method, PATIENCE, today=today, max_changes=most)
        assert_proves(result, radius)
        assert (
            not result.layout or brute_force.changes(problem, today.machines, result.layout.machines) <= most
        )


@pytest.mark.cbc
@pytest.mark.parametrize("kind", ["mix", "mix and rules", "all features"])
def test_the_search_and_cbc_agree_beyond_brute_force(kind):
    for seed, norm in enumerate(NORMS):
        problem = real_line(kind, seed, sizes=(8, 10)).replace(machine_cost=4, block_cost=1)
        problem = problem.replace(machines=problem.machines + 2)
        by_search, by_cbc = (solve(problem, norm, method, PATIENCE) for method in ("search", "milp"))
        assert by_search.status == by_cbc.status != "feasible", seed
        assert by_search.radius == pytest.approx(by_cbc.radius, abs=1e-6), seed
        delay = Fraction(min(by_search.radius or 0, 9)) / 2
        by_search, by_cbc = (
            cheapest(problem, delay, norm, method, PATIENCE) for method in ("search", "milp")
        )
        assert (by_search.status, by_search.cost) == (by_cbc.status, by_cbc.cost), seed


@pytest.mark.parametrize("size", [15, 30, 65])
def test_a_proof_never_excludes_a_planted_layout(size):
    for seed in range(5):
        assert planted_real.check_planted(seed, size, reach=2).status == "optimal", seed
