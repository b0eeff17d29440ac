"""The price of a rebuild."""

import random
from fractions import Fraction

from tests import brute_force
from tests.model.test_work import rebuilds
from tlcore import Layout, Problem, Task, evaluate
from tlcore.model.changes import as_built, rebuild_between
from tlcore.model.rebuild import rebuild_price, station_prices

WASH = Task("wash", 1, own_machine=True, machine_cost=70)
PART = Problem(
    [*(Task(id, 1) for id in "abc"), WASH], [], 9, 9, 2, machine_cost=100, block_cost=10, max_copies=3
)


def test_the_price_is_the_least_over_all_pairings():
    rng, prices = random.Random(1), [0, 1, 4, Fraction(5, 3)]
    for line, today in rebuilds():
        problem = line.problem.replace(machine_cost=rng.choice(prices), block_cost=rng.choice(prices))
        new = line.layout
        least = brute_force.rebuild_price(problem, today.machines, today.copies, new.machines, new.copies)
        assert rebuild_price(problem, today, new) == least
        assert rebuild_price(problem, new, new) == 0
        assert rebuild_price(problem, Layout([]), new) == evaluate(problem, new).cost


def test_a_machine_pays_for_added_copies_and_for_the_heads_that_each_copy_lacks():
    today = Layout([[["a"], ["b"]], [["wash"]]], [2, 1])
    layout = Layout([[["c"]], [["a"], ["b"]], [["wash"]]], [1, 3, 2])
    changes = rebuild_between(PART, today, layout)
    assert changes.stands_for == {2: 1, 3: 2}
    assert station_prices(PART, changes, layout) == [110, 120, 70]
    assert rebuild_price(PART, today, Layout([[["a"], ["b", "c"]], [["wash"]]], [2, 1])) == 20


def test_machines_keep_their_order():
    today = Layout([[["a"]], [["b"], ["c"]], [["wash"]]])
    assert rebuild_price(PART, today, Layout([[["b"], ["c"]], [["a"]], [["wash"]]])) == 30


def test_a_machine_whose_tasks_are_gone_can_be_used_again_unless_it_was_one_of_their_own():
    earlier = [*PART.tasks, Task("mill", 1), Task("dry", 1, own_machine=True)]
    layout, same = Layout([[["a"], ["b"]], [["c"]], [["wash"]]]), {task: task for task in PART.by_id}
    for gone, price in (("mill", 10), ("dry", 110)):
        today = as_built(Layout([[["a"], ["b"]], [[gone]], [["wash"]]]), earlier, same)
        assert rebuild_price(PART, today, layout) == price
