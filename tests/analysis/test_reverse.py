from fractions import Fraction

import pytest

from tests.brute_force import all_layouts, optimum, random_problem, worst_load
from tests.lines import line
from tlcore import InputError, evaluate
from tlcore.analysis.asking.reverse import least
from tlcore.analysis.asking.solver import Solver
from tlcore.model.quantities import SHARE_NORMS
from tlcore.model.robustness import NORMS

PATIENCE = 120
every_norm = pytest.mark.parametrize("norm", NORMS)


def cases(norm):
    for seed in range(25):
        problem = random_problem(seed, rules=seed % 2, most_tasks=4, limits=seed % 3 == 0)
        yield problem, Fraction(seed % 4, 8) * (1 if norm in SHARE_NORMS else problem.tasks[0].time)


@every_norm
def test_fewest_machines_against_brute_force(norm):
    for problem, delay in cases(norm):
        optima = ((m, optimum(problem.replace(machines=m), norm)) for m in range(1, 8))
        expected = next((m for m, best in optima if best and best[0] >= delay), None)
        answer = least(problem, "machines", norm, delay, PATIENCE, Solver.afresh(problem))
        assert (answer.problem and answer.problem.machines, answer.proven) == (expected, True)
        assert not expected or evaluate(answer.problem, answer.layout).radius(norm) >= delay


@every_norm
def test_shortest_cycle_time_against_brute_force(norm):
    for problem, delay in cases(norm):
        layouts = all_layouts(problem.replace(cycle_time=10**9))
        cycles = (max(worst_load(problem, machine, norm, delay) for machine in layout) for layout in layouts)
        expected = min(cycles, default=None)
        answer = least(problem, "cycle_time", norm, delay, PATIENCE, Solver.afresh(problem))
        assert answer.proven
        assert expected == 0 or (answer.problem and answer.problem.cycle_time) == expected
        assert not expected or evaluate(answer.problem, answer.layout).radius(norm) >= delay


def test_a_negative_delay_is_refused():
    with pytest.raises(InputError, match="The delay"):
        least(line([1]), "machines", "l1", -1, PATIENCE, Solver.afresh(line([1])))
