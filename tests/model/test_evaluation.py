import math
import random
from fractions import Fraction
from itertools import islice

import pytest

from tests import brute_force
from tests.lines import FIG_2, FIG_2_LAYOUT, line
from tlcore import Layout, Rule, Task, evaluate
from tlcore.model.robustness import NORMS


def kinds(problem, machines):
    return [violation.kind for violation in evaluate(problem, Layout(machines)).violations]


def test_fig_2():
    evaluation = evaluate(FIG_2, FIG_2_LAYOUT)
    (machine,) = evaluation.machines
    assert (evaluation.radius("l1"), evaluation.radius("linf")) == (2, 1.5)
    assert evaluation.radius("relative") == Fraction(1, 2)
    assert (machine.load, machine.idle) == (6.5, 2)
    assert [block.save_time for block in machine.blocks] == [0, 1]
    assert evaluation.tolerances == {"1": 2, "3": 3, "5": 4, "2": 2, "4": 3, "6": 2.5}


def test_decimals_fit_exactly():
    layout = Layout([[["1"], ["2"]]])
    assert evaluate(line([0.1, 0.2], cycle_time=0.3, uncertain="1"), layout).radius("l1") == 0
    assert kinds(line([0.1, 0.200000001], cycle_time=0.3), layout.machines) == ["overload"]


def test_with_no_uncertain_task_nothing_binds():
    evaluation = evaluate(line([3]), Layout([[["1"]]]))
    assert [evaluation.radius(norm) for norm in NORMS] == [math.inf] * 4
    assert evaluation.binding("l1") == ()
    assert evaluation.machines[0].blocks[0].save_time is None


def test_binding_machines_differ_by_norm_and_need_not_be_the_most_loaded():
    problem = line([10, 6, 2, 3, 6], machines=4, uncertain="2 3 4 5")
    evaluation = evaluate(problem, Layout([[["1"]], [["2"]], [["3"], ["4"]], [["5"]]]))
    assert (evaluation.radius("l1"), evaluation.binding("l1")) == (4, (2, 4))
    assert (evaluation.radius("linf"), evaluation.binding("linf")) == (2.5, (3,))


def test_overheads_count_once_a_block_and_once_a_machine_in_use():
    problem = line([2, 3], machines=2, uncertain="1", block_overhead=0.5, machine_overhead=1)
    evaluation = evaluate(problem, Layout([[], [["1"], ["2"]]]))
    assert [machine.load for machine in evaluation.machines] == [0, 7]
    assert evaluation.efficiency == Fraction(7, 10)


@pytest.mark.parametrize(
    ("changes", "machines", "expected"),
    [
        ({}, [[["1", "2"], ["3"]]], []),
        ({}, [[["1", "2"]]], ["missing"]),
        ({}, [[["1", "2"], ["3", "9"]]], ["unknown"]),
        ({}, [[["1", "2"], ["3"], ["3"]]], ["repeated"]),
        ({}, [[["2"], ["1", "3"]]], ["precedence"]),
        ({}, [[["1", "2", "3"]]], ["block_size"]),
        ({}, [[["1"]], [["2"]], [["3"]]], ["machines"]),
        ({"strict_precedence": True}, [[["1", "2"], ["3"]]], ["precedence"]),
        ({"max_blocks_per_machine": 1}, [[["1", "2"], ["3"]]], ["block_count"]),
        ({"rules": [Rule("same_block", ["1", "3"])]}, [[["1", "2"], ["3"]]], ["same_block"]),
        ({"rules": [Rule("same_machine", ["1", "3"])]}, [[["1", "2"]], [["3"]]], ["same_machine"]),
        ({"rules": [Rule("different_blocks", ["1", "2"])]}, [[["1", "2"], ["3"]]], ["different_blocks"]),
        ({"rules": [Rule("different_machines", ["1", "3"])]}, [[["1", "2"], ["3"]]], ["different_machines"]),
        ({"tasks": [Task("1", 1), Task("2", 1, machines=[2])]}, [[["1", "2"]]], ["allowed_machines"]),
    ],
)
def test_each_violation_is_named(changes, machines, expected):
    problem = line([1, 1, 1], "1>2", machines=2, block_size=2).replace(**changes)
    assert kinds(problem, machines) == expected
    assert (evaluate(problem, Layout(machines)).radius("l1") is None) == bool(expected)


@pytest.mark.parametrize("norm", NORMS)
def test_the_radius_is_the_largest_delay_that_always_fits(norm):
    checked = 0
    for seed in range(150):
        problem = brute_force.random_problem(seed, rules=seed % 2)
        for machines in islice(brute_force.all_layouts(problem), 0, 200, 20):
            radius = evaluate(problem, Layout(machines)).radius(norm)

            def worst(size, problem=problem, machines=machines):
                return max(brute_force.worst_load(problem, machine, norm, size) for machine in machines)

            if radius == math.inf:
                assert worst(10**15) <= problem.cycle_time
            else:
                assert worst(radius) <= problem.cycle_time < worst(radius + Fraction(1, 10**20))
                checked += 1
    assert checked > 200


def test_admissible_means_what_brute_force_lists():
    verdicts = []
    for seed in range(120):
        problem, rng = brute_force.random_problem(seed, True, 4, limits=seed % 2), random.Random(seed)
        listed = {frozenset(Layout(m).places.items()) for m in brute_force.all_layouts(problem)}
        for _ in range(15):
            machines = [[[], [], []] for _ in range(problem.machines)]
            for task in problem.by_id:
                rng.choice(rng.choice(machines)).append(task)
            layout = Layout(machines)
            verdicts.append(evaluate(problem, layout).admissible)
            assert verdicts[-1] == (frozenset(layout.places.items()) in listed)
    assert 100 < sum(verdicts) < len(verdicts) - 100
