"""Random questions to one solver, some with too little time. All that it then claims is put to brute force."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import random_layout
from tests.brute_force import all_layouts, changes, machine_radius, random_problem, rebuild_price
from tlcore.analysis.asking.reverse import least
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild, Scope
from tlcore.analysis.known.goals import MOST_MARGIN, CheapestRebuild, FewChanges, LowestCost
from tlcore.analysis.known.known import Known
from tlcore.model.robustness import NORMS

PATIENCE = 600
TOLERANCE = {"spread": Fraction(1, 10**6)}


def worth(part, scope, norm, today=None):
    """The radius and the cost of every layout in the scope. More than six machines are of no use here."""
    problem = part.replace(
        machines=min(scope.machines, 6),
        cycle_time=scope.cycle_time,
        max_tasks_per_block=scope.max_tasks_per_block,
    )
    prices = scope.budget[:2] if scope.budget else (part.machine_cost, part.block_cost)
    for layout in all_layouts(problem):
        cost = prices[0] * sum(map(bool, layout)) + prices[1] * sum(map(len, layout))
        if line := scope.budget.today if scope.budget else today:
            priced = problem.replace(machine_cost=prices[0], block_cost=prices[1])
            cost = rebuild_price(priced, line.machines, line.copies, layout, [1] * len(layout))
        if scope.budget and cost >= scope.budget.below:
            continue
        if not scope.rebuild or changes(problem, scope.rebuild.today.machines, layout) <= scope.rebuild.most:
            yield min(machine_radius(problem, machine, norm) for machine in layout), cost


def variant(rng, part):
    return part.replace(
        machines=rng.randint(1, 4),
        cycle_time=part.cycle_time * rng.choice([1, 1, Fraction(4, 5), Fraction(8, 7), 2]),
        max_tasks_per_block=rng.randint(1, 3),
        machine_cost=rng.choice([0, 5, 5]),
        block_cost=rng.choice([2, 2, Fraction(7, 3)]),
    )


def check_best(result, problem, norm, rebuild):
    best = max((radius for radius, _ in worth(problem, Scope.of(problem, rebuild), norm)), default=None)
    if best is None:
        assert result.layout is None
    else:
        assert result.status != "infeasible"
        assert (result.radius or 0) <= best <= result.bound + TOLERANCE.get(norm, 0)
        assert result.status != "optimal" or result.radius == result.bound


def check_cheapest(result, problem, norm, goal):
    scope, delay = Scope.of(problem.replace(machines=6) if goal.any_machines else problem), goal.delay
    costs = [cost for radius, cost in worth(problem, scope, norm, goal.starts_from) if radius >= delay]
    if not costs:
        assert result.layout is None
    else:
        assert result.cost_bound <= min(costs)
        assert result.layout is None or (result.cost in costs and result.radius >= delay)
        assert result.status != "optimal" or result.cost == min(costs)


def ask_at_random(rng, solver, part, todays, norms):
    problem, norm = variant(rng, part), rng.choice(norms)
    seconds = rng.choice([PATIENCE, PATIENCE, 0.001])
    rebuild = rng.choice([None, Rebuild(rng.choice(todays), rng.randint(0, 3))])
    margin = FewChanges(rebuild) if rebuild else MOST_MARGIN
    radius = MOST_MARGIN.answer(solver.known, problem, norm).radius
    on_the_edge = radius if isinstance(radius, Fraction) else Fraction(0)
    delay = rng.choice([on_the_edge, on_the_edge / 2, on_the_edge + Fraction(1, 10)])
    prices = [LowestCost(delay), *(CheapestRebuild(delay, today) for today in todays)]
    prices = [replace(goal, any_machines=rng.random() < 0.3) for goal in prices]
    question = rng.choice(["best", "best", "cheapest", "cheapest", "machines", "cycle_time"])
    if question == "best":
        result = solver.search(problem, norm, seconds, margin).result
        assert seconds < 1 or result.status in ("optimal", "infeasible")
    elif question == "cheapest":
        result = solver.search(problem, norm, seconds, rng.choice(prices)).result
        assert seconds < 1 or result.status in ("optimal", "infeasible")
    elif delay < 10**9:
        least(problem, question, norm, delay, seconds, solver)
    for asked in (problem, variant(rng, part)):
        check_best(margin.answer(solver.known, asked, norm), asked, norm, rebuild)
        for goal in prices:
            check_cheapest(goal.answer(solver.known, asked, norm), asked, norm, goal)


@pytest.mark.parametrize("seed", range(12))
def test_the_solver_holds_no_false_claim(seed, method="auto"):
    rng = random.Random(seed)
    part = random_problem(seed, rules=seed % 3 != 0, most_tasks=4, limits=seed % 2)
    todays = [random_layout(rng, [*list(part.by_id)[gone:], "gone"], blocks=2) for gone in (0, 1)]
    known = Known.nothing(part)
    for _ in range(2):
        solver = Solver(known.carried_to(part), method)
        norms = rng.sample(NORMS, 2)
        for _ in range(5):
            ask_at_random(rng, solver, part, todays, norms)
        for bound in solver.known.bounds:
            for radius, _ in worth(part, bound.scope, bound.norm):
                slack = TOLERANCE.get(bound.norm, 0)
                assert radius < bound.radius if bound.missed else radius <= bound.radius + slack
        known = solver.known
        part = part.replace(tasks=[replace(task, time=task.time / 2) for task in part.tasks])
