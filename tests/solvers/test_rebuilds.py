"""The cheapest rebuild through the public `cheapest`: against brute force, planted layouts and a worked case.

`python -m tests.solvers.test_rebuilds FIRST COUNT` checks many more planted lines than the tests do.
"""

import random
import sys
from itertools import product
from pathlib import Path

import pytest

from benchmarks.cases import quotes
from tests import brute_force
from tests.solvers import planted, planted_real
from tests.solvers.cases import KINDS, REAL_KINDS, exhaust, least_cost_of, rebuilt
from tlcore import InputError, Layout, Problem, Task, cheapest, evaluate
from tlcore.model.changes import rebuild_between
from tlcore.model.rebuild import rebuild_price
from tlcore.model.robustness import NORMS
from tlcore.solvers.bounds import might_fit
from tlcore.solvers.construction import build_start
from tlcore.solvers.search.beam import beam_search
from tlcore.solvers.search.refitting import Refitting
from tlcore.solvers.stopping import Deadline
from tlcore.solvers.verification import VerifiedIncumbent

PATIENCE = 120


@pytest.mark.parametrize("method", ["search", "milp"])
def test_the_least_price_is_that_of_brute_force(method):
    for number, kind in enumerate(KINDS + REAL_KINDS):
        norm = NORMS[seed := number % len(NORMS)]
        problem, delay, today, price = rebuilt(kind, seed, norm)
        result = cheapest(problem, delay, norm, method, PATIENCE, today=today)
        status = "infeasible" if price is None else "optimal"
        assert (result.status, result.cost, result.cost_bound, result.warnings) == (
            status,
            price,
            price,
            (),
        ), kind
        if layout := result.layout:
            assert evaluate(problem, layout).radius(norm) >= delay
            lines = today.machines, today.copies, layout.machines, layout.copies
            assert brute_force.rebuild_price(problem, *lines) == price, kind


def planted_rebuild(seed, size, spare=0):
    """Today's line is the planted one without a station or a copy, and without a task in a few heads."""
    rng = random.Random(seed)
    known = (planted_real.plant if seed % 3 else planted.plant)(seed, size, NORMS[seed % len(NORMS)], reach=2)
    machines = list(planted.with_new_tasks(known, seed, rng.randint(0, 2)).machines)
    copies, at = list(known.layout.copies), rng.randrange(len(machines))
    if copies[at] > 1:
        copies[at] -= 1
    elif rng.random() < 0.7:
        machines[at] = ()
    problem, today = (
        known.problem.replace(machine_cost=4, block_cost=1, machines=known.problem.machines + spare),
        Layout(machines, copies),
    )
    return *least_cost_of(problem, known.radius, known.norm, today), rebuild_price(
        problem, today, known.layout
    )


def check_planted(seed, size):
    """From either end, the exhaustive search finds a rebuild that is as cheap as the planted one."""
    encoding, objective, price = planted_rebuild(seed, size)
    packing = objective.packing(-6 * price)
    assert might_fit(packing)
    for backwards in (False, True):
        plan = exhaust(packing, backwards).plan
        assert planted.reaches(encoding, objective, -6 * price, plan)


@pytest.mark.parametrize("size", [15, 30, 63, 65, 129])
def test_a_planted_rebuild_is_never_refuted(size):
    for seed in range(20 if size < 60 else 6):
        check_planted(seed, size)


@pytest.mark.parametrize("size", [20, 70])
def test_the_greedy_start_and_the_windows_keep_the_rules(size):
    """The evaluator's refusal of a plan would leave a note."""
    started = gained = 0
    for seed in range(600 // size):
        encoding, objective, _ = planted_rebuild(seed, size, spare=size)
        incumbent = VerifiedIncumbent(encoding, objective, objective.highest)
        build_start(incumbent, Deadline(PATIENCE), 2)
        if (before := incumbent.value) is not None and seed < 8:
            refitting = Refitting(incumbent, Deadline(PATIENCE), beam_search(), random.Random(seed))
            for _ in range(3):
                refitting.trim()
                assert objective.value(refitting.draft) >= before
            gained += incumbent.value > before
        started += before is not None
        assert not incumbent.notes, seed
    assert gained and started > 300 // size


def test_one_task_more_on_a_long_line_costs_one_head():
    known = planted.plant(0, 600, "linf", features=[], reach=None, slack="1/2")
    problem = known.problem.replace(machine_cost=9, block_cost=1)
    problem = problem.replace(
        tasks=[*problem.tasks, Task("new", 1)], arcs=[*problem.arcs, (problem.order[300], "new")]
    )
    result = cheapest(problem, 0, "linf", time_limit=PATIENCE, today=known.layout)
    assert (result.status, result.cost) == ("optimal", 1)


def test_a_new_variant_of_the_housing_takes_two_stations_and_four_heads():
    case = next(case for case in quotes(Path()) if case.name == "housing-rebuild")
    result = cheapest(case.problem, case.delay, case.norm, time_limit=PATIENCE, today=case.today)
    assert (result.status, result.cost) == ("optimal", 550_000)
    assert not rebuild_between(case.problem, case.today, result.layout).moved


@pytest.mark.parametrize("method", ["search", "milp"])
def test_a_line_that_will_do_is_kept_as_it_is_with_its_spare_copies(method):
    problem = Problem(
        [Task(id, 4, True) for id in "abc"], [], 9, 6, 1, machine_cost=9, block_cost=2, max_copies=2
    )
    today = Layout([[["c"], ["a"]], [["b"]]], [1, 2])
    result = cheapest(problem, 0, "linf", method, PATIENCE, today=today)
    assert (result.status, result.cost, result.layout) == ("optimal", 0, today)


def test_a_task_in_two_places_of_todays_line_is_refused():
    with pytest.raises(InputError, match="more than once"):
        cheapest(Problem([Task("a", 1)], [], 9, 2, 1), 0, today=Layout([[["a"]], [["a"]]]))


if __name__ == "__main__":
    first, number = map(int, sys.argv[1:])
    for seed, size in product(range(first, first + number), planted_real.SIZES):
        try:
            check_planted(seed, size)
        except AssertionError as error:
            error.add_note(f"check_planted({seed}, {size})")
            raise
    print(f"The search finds a rebuild as cheap as each of {number * len(planted_real.SIZES)} planted ones.")
