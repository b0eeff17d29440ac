"""The price of margin and the margin of few changes, against brute force."""

import random
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, bracket, random_layout
from tests.brute_force import best_within_changes, changes, least_cost, optimum, random_problem
from tlcore import InputError, Task, cheapest, solve
from tlcore.analysis.asking.diagnosis import diagnose_changes, diagnose_delay
from tlcore.analysis.asking.prices import price_of_margin
from tlcore.analysis.asking.rebuilding import margin_of_changes
from tlcore.analysis.asking.solver import Solver
from tlcore.model.robustness import NORMS

PATIENCE = 600


def priced_line(seed):
    problem = random_problem(seed, rules=seed % 3 == 0, most_tasks=5, limits=seed % 2)
    return problem.replace(machines=3, machine_cost=seed % 3 * 5, block_cost=2), NORMS[seed // 2 % 4]


def close_to(radius):
    return radius and pytest.approx(radius, abs=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_prices_and_changes_from_one_solver(seed):
    problem, norm = priced_line(seed)
    solver = Solver.afresh(problem)
    today = random_layout(random.Random(seed), [*list(problem.by_id)[seed % 2 :], "gone"], blocks=2)
    *capped, free = margin_of_changes(problem, today, 2, norm, PATIENCE, solver)
    best = optimum(problem, norm)
    assert free.result.radius == close_to(best and best[0])
    for point in capped:
        expected = best_within_changes(problem, norm, today.machines, point.goal.cap.most)
        assert point.result.radius == close_to(expected)
        assert point.result.status == ("infeasible" if expected is None else "optimal")
    steps = price_of_margin(problem, norm, PATIENCE, solver)
    assert bool(steps) == bool(best) == any(point.result.layout for point in capped)
    for step in steps:
        assert (step.result.status, step.result.cost) == (
            "optimal",
            least_cost(problem, norm, step.goal.delay),
        )
    assert not steps or steps[-1].result.radius == pytest.approx(
        best[0], abs=problem.cycle_time / 10**4 + 1e-4
    )


@pytest.mark.parametrize("seed", range(24))
def test_no_head_is_built_for_nothing(seed):
    problem, _ = priced_line(seed)
    today = random_layout(random.Random(seed), list(problem.by_id), blocks=2)
    radii = [best_within_changes(problem, "linf", today.machines, most) for most in range(5)]
    solved = solve(problem, "linf", time_limit=PATIENCE, today=today, max_changes=4)
    *_, capped, free = margin_of_changes(problem, today, 5, "linf", PATIENCE, Solver.afresh(problem))
    assert (solved.status, solved.radius) == ("infeasible" if radii[4] is None else "optimal", radii[4])
    for result in (solved, capped.result, free.result):
        if result.layout and result.radius in radii:
            assert changes(problem, today.machines, result.layout.machines) == radii.index(result.radius)


def test_the_price_of_margin_needs_prices():
    with pytest.raises(InputError, match="no prices"):
        price_of_margin(bracket().problem, "linf", PATIENCE, Solver.afresh(bracket().problem))


def test_a_delay_that_no_line_absorbs_is_met_with_what_would_work():
    findings = diagnose_delay(
        bracket().problem, "linf", Fraction(2), PATIENCE, Solver.afresh(bracket().problem), "s"
    )
    assert findings[0].message == "The most that a line absorbs is 1.5 s."
    labels = [remedy.label for finding in findings for remedy in finding.remedies]
    assert labels == ["Use 2 machines", "Use a cycle time of 13 s"]


def test_too_few_changes_are_met_with_the_fewest_that_work():
    problem = bracket(3).problem
    problem = problem.replace(tasks=[*problem.tasks, *(Task(name, 1) for name in "abc")])
    (finding,) = diagnose_changes(problem, ONE_MACHINE, PATIENCE, Solver.afresh(problem))
    assert (finding.message, finding.proven) == ("It takes 2 changed heads to make the line fit.", True)


def test_a_program_is_told_what_would_work_too():
    problem = bracket().problem.replace(machine_cost=5)
    assert cheapest(problem, 2, "linf", time_limit=PATIENCE).notes[0].startswith("No line with these")
    assert cheapest(problem, 1, "linf", time_limit=PATIENCE).notes == ()
    overloaded = problem.replace(machines=2, cycle_time=8)
    result = solve(overloaded, time_limit=PATIENCE, today=ONE_MACHINE, max_changes=0)
    assert result.status == "infeasible"
    assert result.notes[-1] == "It takes 1 changed head to make the line fit."
