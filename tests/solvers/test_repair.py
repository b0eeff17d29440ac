"""A line that has a layout gets one. The repair proves nothing, so the evaluator and brute force judge its finds."""

import random
from fractions import Fraction
from itertools import cycle
from pathlib import Path
from threading import Event

import pytest

from tests import brute_force
from tests.solvers.cases import KINDS
from tests.solvers.planted import FEATURES, plant, posed, reaches, with_new_tasks
from tests.solvers.test_bounds import question
from tlcore import cheapest, evaluate, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.objectives import LeastCost
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search.beam import BeamSearch, beam_search
from tlcore.solvers.search.repairing import Attempt, Repairing, today_as_plan
from tlcore.solvers.stopping import Deadline
from tlcore.storage.project_file import load_project

HARD_LINES = Path(__file__).parents[1] / "fixtures" / "hard-lines"
PATIENCE = 200
EFFORT = 5_000_000


def repaired(packing, seed, search=None):
    return Attempt(search or beam_search(), packing, today_as_plan(packing.line), seed).run(
        EFFORT, lambda: True
    )


def sorted_blocks(plan):
    machines = [[sorted(block) for block in machine] for machine in plan]
    while not machines[-1]:
        machines.pop()
    return machines


@pytest.mark.parametrize("kind", KINDS)
def test_on_a_tiny_line_it_finds_one_of_the_best_layouts(kind):
    search = BeamSearch(1 << 16, interpreted=True)
    for seed in range(12):
        packing, best = question(kind, seed)
        if best:
            assert sorted_blocks(repaired(packing, seed, search if seed < 3 else None)) in map(
                sorted_blocks, best
            ), seed


@pytest.mark.parametrize("size", [65, 130, 200])
def test_it_finds_a_layout_under_all_rules_at_once(size):
    for seed in range(10):
        encoding, asked, target = posed(seed, size, features=FEATURES, reach=None, slack="1/5")
        objective = LeastCost(encoding.line, asked.delay(target))
        known = Incumbent(objective, objective.highest)
        repairing = Repairing(known, Deadline(PATIENCE), beam_search(), random.Random(seed))
        for _ in range(50):
            if not known.plan:
                repairing.mend()
        assert reaches(encoding, objective, objective.lowest, known.plan), seed


@pytest.mark.parametrize("heads", [1, 2, 4])
def test_it_fits_new_tasks_into_todays_line(heads):
    for seed, norm in zip(range(6), cycle(NORMS)):
        planted = plant(seed, 300, norm, reach=None)
        today = with_new_tasks(planted, seed, heads)
        encoding = Encoding(planted.problem, norm, today, heads)
        layout = encoding.layout(repaired(packing_at(encoding.line, encoding.on_grid(planted.radius)), seed))
        assert evaluate(planted.problem, layout).radius(norm) >= planted.radius, seed
        assert brute_force.changes(planted.problem, today.machines, layout.machines) <= heads, seed


def until_a_layout():
    stop = Event()
    return {"time_limit": PATIENCE, "stop": stop, "on_progress": lambda result: result.layout and stop.set()}


@pytest.mark.parametrize(
    ("name", "changes"),
    [("mixed-rules-69", None), ("mixed-rules-94", None), ("new-tasks-066", 2), ("new-tasks-400", 1)],
)
def test_a_hard_line_gets_a_layout(name, changes):
    project = load_project((HARD_LINES / f"{name}.json").read_bytes())
    problem, today = project.problem, project.today
    layout = solve(problem, project.options.norm, today=today, max_changes=changes, **until_a_layout()).layout
    assert evaluate(problem, layout).admissible
    assert not today or brute_force.changes(problem, today.machines, layout.machines) <= changes


def test_the_cheapest_line_is_found_at_a_radius_next_to_the_best():
    problem = load_project((HARD_LINES / "cheapest-240.json").read_bytes()).problem
    layout = cheapest(problem, Fraction("6.83"), "linf", **until_a_layout()).layout
    assert evaluate(problem, layout).radius("linf") >= Fraction("6.83")
