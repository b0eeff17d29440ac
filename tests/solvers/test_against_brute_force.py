"""Random tiny lines. Each engine also runs alone, since the constructive start often leaves it nothing to do."""

import math
from fractions import Fraction
from functools import cache
from itertools import count

import highspy
import pytest

from tests.brute_force import optimum, random_problem
from tlcore import InputError, Task, evaluate, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers.bounds import upper_bound
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.export import lp_text
from tlcore.solvers.ladder import Ladder
from tlcore.solvers.milp.cbc import solve_compact
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search.annealing import anneal
from tlcore.solvers.search.beam import Beam, run_beam
from tlcore.solvers.search.engine import search
from tlcore.solvers.search.parts import parts_of
from tlcore.solvers.standing import Standing

PATIENCE = 120
every_norm = pytest.mark.parametrize("norm", NORMS[:3])


@cache
def case(seed, norm, rules=True, most_tasks=6):
    """Two lines in three have rules."""
    problem = random_problem(seed, rules and seed % 3 > 0, most_tasks)
    return problem, optimum(problem, norm)


def agrees(radius, best, norm):
    if radius is None or best is None:
        return radius is best
    return radius == best[0] or (norm == "relative" and 0 < best[0] - radius < Fraction(1, 10**6))


def test_the_random_lines_cover_the_corners():
    radii = [best and best[0] for _, best in (case(seed, "l1") for seed in range(150))]
    assert {None, 0, math.inf} < set(radii)


@every_norm
@pytest.mark.parametrize("method", ["auto", "search", "milp"])
def test_methods_with_rules(method, norm):
    for seed in range(60):
        problem, best = case(seed, norm)
        result = solve(problem, norm, method, PATIENCE)
        assert result.status == ("optimal" if best else "infeasible"), seed
        assert agrees(result.radius, best, norm), seed
        assert all("left over" in note for note in result.notes), seed
        if best and result.radius == best[0]:
            assert (result.layout.machines_used, result.layout.block_count) == best[1:], seed


@pytest.mark.parametrize("norm", ["l1", "linf"])
def test_the_papers_models(norm):
    for seed in range(50):
        problem, best = case(seed, norm, rules=False, most_tasks=5)
        result = solve(problem, norm, "paper", PATIENCE)
        assert result.status == ("optimal" if best else "infeasible"), seed
        assert agrees(result.radius, best, norm), seed


@pytest.mark.parametrize("norm", ["l1", "linf"])
def test_times_of_many_digits_never_give_a_false_proof(norm):
    statuses = set()
    for seed in range(40):
        plain, _ = case(seed, norm)
        noise = (Fraction(number % 3, 10**18) for number in count())
        tasks = [Task(t.id, t.time + next(noise), t.uncertain, machines=t.machines) for t in plain.tasks]
        problem = plain.replace(tasks=tasks, cycle_time=plain.cycle_time * Fraction(1009, 1000))
        if best := optimum(problem, norm):
            result = solve(problem, norm, time_limit=PATIENCE)
            statuses.add(result.status)
            assert result.radius <= best[0] <= result.bound <= result.radius + problem.cycle_time / 10**9, (
                seed
            )
            assert (result.status == "optimal") == (result.radius == result.bound), seed
    assert statuses == {"optimal", "feasible"}


def alone(engine, problem, norm, bound):
    encoding = Encoding(problem, norm)
    if encoding.contradictory or upper_bound(encoding.line) is None:
        return None, True
    standing = Standing(encoding.line, bound(encoding), PATIENCE)
    engine(standing)
    radius = evaluate(problem, encoding.layout(standing.plan)).radius(norm) if standing.plan else None
    assert (radius is None) == (standing.plan is None)
    return radius, standing.proven


@every_norm
@pytest.mark.parametrize(
    "engine", [search, lambda standing: solve_compact(standing, 0)], ids=["search", "CBC"]
)
def test_exact_engines_alone(engine, norm):
    for seed in range(150):
        problem, best = case(seed, norm)
        radius, proven = alone(engine, problem, norm, lambda encoding: Ladder(encoding.line).top)
        assert proven and agrees(radius, best, norm), seed


@every_norm
def test_annealing_alone_keeps_the_rules_and_finds_the_optimum(norm):
    for seed in range(150):
        problem, best = case(seed, norm)
        if best:
            radius, _ = alone(anneal, problem, norm, lambda encoding, best=best: encoding.on_grid(best[0]))
            assert agrees(radius, best, norm), seed


@every_norm
def test_the_first_bound_is_true(norm):
    for seed in range(150):
        problem, best = case(seed, norm)
        if best:
            encoding = Encoding(problem, norm)
            assert encoding.in_time(upper_bound(encoding.line)) >= best[0], seed


@every_norm
def test_every_part_of_a_line_reaches_the_lines_optimum(norm):
    parts = 0
    for seed in range(150):
        problem, best = case(seed, norm)
        if best and best[0] < math.inf:
            encoding = Encoding(problem, norm)
            target = encoding.on_grid(best[0])
            for part in parts_of(encoding.line, target):
                assert run_beam(packing_at(part, target), Beam(10_000), PATIENCE).plan, seed
                parts += 1
    assert parts > 50


def highs_optimum(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    return highs.getObjectiveValue() if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


@every_norm
def test_another_solver_reads_the_lp_file_to_the_same_optimum(norm, tmp_path):
    path = tmp_path / "line.lp"
    for seed in range(60):
        problem, best = case(seed, norm)
        try:
            path.write_text(lp_text(problem, norm), encoding="ascii")
        except InputError:
            assert best is None, seed
            continue
        expected = best and pytest.approx(0 if best[0] == math.inf else float(best[0]), abs=1e-4)
        assert highs_optimum(path) == expected, seed
