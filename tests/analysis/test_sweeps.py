import pytest

from tests.brute_force import optimum, random_problem
from tests.lines import line, tight_line
from tlcore import InputError, Rule
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import sweep
from tlcore.model.robustness import NORMS

PART = line([4, 3, 5, 2, 6], "1>3 2>4", uncertain="1 4 5", rules=[Rule("different_blocks", ["3", "5"])])
PATIENCE = 600


@pytest.mark.parametrize("seed", range(8))
def test_every_point_agrees_with_brute_force_though_all_measures_share_a_solver(seed):
    problem = random_problem(seed, rules=seed % 2, most_tasks=5, limits=True)
    solver = Solver.afresh(problem)
    cycles = [problem.cycle_time, problem.cycle_time * 2]
    for norm in NORMS:
        axes = {"machines": [3, 1, 2], "cycle_time": cycles, "max_tasks_per_block": [1, 2]}
        points = sweep(problem, axes, norm, PATIENCE, solver)
        assert len({point.problem for point in points}) == 12
        for point in points:
            best = optimum(point.problem, norm)
            assert (point.result.status, point.result.radius) == (
                ("optimal", pytest.approx(best[0], abs=1e-6)) if best else ("infeasible", None)
            )


def test_an_unproven_curve_never_falls_and_beats_what_was_known():
    problem = tight_line(80)
    solver = Solver.afresh(problem)
    known = solver.search(problem, "linf", 1).result
    points = sweep(problem, {"cycle_time": [2500, 2501, 2502, 2503]}, "linf", 0.2, solver)
    radii, bounds = ([getattr(point.result, name) for point in points] for name in ("radius", "bound"))
    assert [known.radius, *radii] == sorted([known.radius, *radii])
    assert bounds == sorted(bounds)


def test_stop_keeps_the_points_so_far():
    solver = Solver.afresh(PART)
    points = sweep(PART, {"machines": [3, 4]}, "linf", PATIENCE, solver, lambda _: solver.stop.set())
    assert points[0].result.layout == points[1].result.layout is not None


@pytest.mark.parametrize(
    ("axes", "norm", "words"),
    [
        ({"colour": [1]}, "linf", "Choose one of"),
        ({"machines": range(1, 500)}, "linf", "499 points"),
        ({"machines": [0, 1]}, "linf", '"0"'),
        ({"machines": [1]}, "spread", 'Task "1" is uncertain, but has no spread'),
    ],
)
def test_bad_input_is_refused(axes, norm, words):
    with pytest.raises(InputError, match=words):
        sweep(PART, axes, norm, PATIENCE, Solver.afresh(PART))
