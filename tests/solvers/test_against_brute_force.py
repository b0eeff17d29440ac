"""Random tiny lines. Each engine also runs alone, since the constructive start often leaves it nothing to do."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import count, cycle

import highspy
import pytest

from tests import brute_force
from tests.solvers.cases import CHECKS, KINDS, REAL_KINDS, line_of, optimum, priced, revised
from tlcore import InputError, cheapest, evaluate, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers.api import lp_text
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.improving import improve
from tlcore.solvers.search.proving import prove
from tlcore.solvers.stopping import Deadline

PATIENCE = 120
every_norm = pytest.mark.parametrize("norm", NORMS)
every_method = pytest.mark.parametrize("method", ["auto", "search", "milp"])


def sample(size):
    return zip(cycle(KINDS), range(size))


def real_sample(norm):
    """One line of each kind, which other tests share: brute force takes longer than any solver."""
    return [(kind, NORMS.index(norm)) for kind in REAL_KINDS]


def cbc_alone(incumbent, deadline):
    from tlcore.solvers.milp.cbc import solve_compact

    solve_compact(incumbent, deadline, 0)


def agrees(radius, best, norm):
    if radius is None or best is None:
        return radius is best
    return radius == best or (norm in ("relative", "spread") and 0 < best - radius < Fraction(1, 10**6))


def test_the_random_lines_cover_the_corners():
    radii = [best and best[0] for best in (optimum("rules", seed, "l1") for seed in range(100))]
    assert {None, 0, math.inf} < set(radii)


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("kind", KINDS)
def test_bounds_and_shortcuts_under_each_kind_of_rule(kind, check):
    for seed, norm in zip(range(12), cycle(NORMS)):
        check(kind, seed, norm)


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("kind", REAL_KINDS)
def test_bounds_and_shortcuts_of_real_machines(kind, check):
    for seed, norm in enumerate(NORMS):
        check(kind, seed, norm)


@every_norm
@every_method
def test_the_best_radius(method, norm):
    for kind, seed in sample(45):
        best, result = optimum(kind, seed, norm), solve(line_of(kind, seed), norm, method, PATIENCE)
        assert result.status == ("optimal" if best else "infeasible"), seed
        if best:
            assert agrees(result.radius, best[0], norm), seed
            assert all("left over" in note for note in result.notes), seed
            assert (result.layout.machines_used, result.layout.block_count) == best[1:], seed


@every_norm
@pytest.mark.parametrize("method", ["search", "milp"])
def test_the_least_cost(method, norm):
    for kind, seed in sample(30):
        problem, delay, cost = priced(kind, seed, norm)
        result = cheapest(problem, delay, norm, method, PATIENCE)
        status = "infeasible" if cost is None else "optimal"
        assert (result.status, result.cost, result.cost_bound) == (status, cost, cost), seed
        if result.layout:
            evaluation = evaluate(problem, result.layout)
            assert evaluation.cost == cost and evaluation.radius(norm) == result.radius >= delay, seed


@every_norm
@pytest.mark.parametrize("method", ["search", "milp"])
def test_the_best_within_a_few_changes(method, norm):
    for kind, seed in sample(30):
        problem, today, most, radius = revised(kind, seed, norm)
        result = solve(problem, norm, method, PATIENCE, today=today, max_changes=most)
        assert result.status == ("infeasible" if radius is None else "optimal"), seed
        assert agrees(result.radius, radius, norm), seed
        if result.layout:
            assert brute_force.changes(problem, today.machines, result.layout.machines) <= most, seed


@pytest.mark.parametrize("norm", ["l1", "linf"])
@pytest.mark.cbc
def test_the_papers_models(norm):
    for seed in range(50):
        problem = brute_force.random_problem(seed, most_tasks=5)
        best, result = brute_force.optimum(problem, norm), solve(problem, norm, "paper", PATIENCE)
        assert result.status == ("optimal" if best else "infeasible"), seed
        assert result.radius == (best and best[0]), seed


@pytest.mark.parametrize("norm", ["l1", "linf"])
def test_times_of_many_digits_never_give_a_false_proof(norm):
    statuses = set()
    for seed in range(40):
        plain, noise = line_of("rules", seed), (Fraction(number % 3, 10**20) for number in count())
        tasks = [replace(task, time=task.time + next(noise)) for task in plain.tasks]
        problem = plain.replace(tasks=tasks, cycle_time=plain.cycle_time * Fraction(1009, 1000))
        if best := brute_force.optimum(problem, norm):
            result = solve(problem, norm, time_limit=PATIENCE)
            statuses.add(result.status)
            assert result.radius <= best[0] <= result.bound <= result.radius + problem.cycle_time / 10**9, (
                seed
            )
            assert (result.status == "optimal") == (result.radius == result.bound), seed
    assert statuses == {"optimal", "feasible"}


@every_norm
@pytest.mark.parametrize("engine", [prove, improve, pytest.param(cbc_alone, marks=pytest.mark.cbc)])
def test_each_engine_alone(engine, norm):
    for kind, seed in sample(60):
        best, encoding = optimum(kind, seed, norm), Encoding(line_of(kind, seed), norm)
        if not encoding.contradictory and (objective := MostDelay(encoding.line)).highest >= 0:
            engine(incumbent := Incumbent(objective, objective.highest), Deadline(PATIENCE))
            radius = incumbent.plan and evaluate(encoding.problem, encoding.layout(incumbent.plan)).radius(
                norm
            )
            assert incumbent.proven and agrees(radius, best and best[0], norm), seed


def highs_optimum(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def check_lp_file(kind, seed, norm, path):
    best = optimum(kind, seed, norm)
    try:
        path.write_text(lp_text(line_of(kind, seed), norm), encoding="ascii")
    except InputError:
        assert best is None, (kind, seed)
        return
    expected = best and pytest.approx(0 if best[0] == math.inf else float(best[0]), abs=1e-4)
    assert highs_optimum(path) == expected, (kind, seed)


@pytest.mark.cbc
@every_norm
def test_another_solver_reads_the_lp_file_to_the_same_optimum(norm, tmp_path):
    for kind, seed in [*sample(45), *real_sample(norm)]:
        check_lp_file(kind, seed, norm, tmp_path / "line.lp")
