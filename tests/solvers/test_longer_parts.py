"""Parts of about a dozen tasks, where the bounds on groups first matter, against a plain dynamic program.

`python -m tests.solvers.test_longer_parts FIRST COUNT` checks many more.
"""

import random
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, count, product

import pytest

from tests.solvers.cases import exhaust, machined_part, with_zero_times
from tlcore.solvers.bounds import might_fit
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.packing import packing_at


def blocks_after(problem, done):
    before = {task.id: {a for a, b in problem.arcs if b == task.id} for task in problem.tasks}
    left = [task for task in problem.tasks if task.id not in done]
    for size in range(1, problem.max_tasks_per_block + 1):
        for block in combinations(left, size):
            ids = {task.id for task in block}
            ready = done if problem.strict_precedence else done | ids
            alike = all(len({task.traits[limit.trait] for task in block}) == 1 for limit in problem.limits)
            if alike and all(before[task] <= ready for task in ids):
                yield done | ids, max(task.time for task in block) + problem.block_overhead


def shortest_cycle(problem):
    """For each set of tasks done, all that matters is the fewest machines, and then the least load on the last."""
    steps, waiting = {}, [frozenset()]
    while waiting:
        if (done := waiting.pop()) not in steps:
            steps[done] = [(after, int(time)) for after, time in blocks_after(problem, done)]
            waiting += [after for after, _ in steps[done]]
    order = sorted(steps, key=len)
    for cycle in count(int(max(task.time for task in problem.tasks) + problem.block_overhead)):
        best = {frozenset(): (1, 0)}
        for done in order:
            machines, load = best[done]
            for after, time in steps[done]:
                there = (machines, load + time) if load + time <= cycle else (machines + 1, time)
                best[after] = min(best.get(after, there), there)
        if best[order[-1]][0] <= problem.machines:
            return cycle
    raise AssertionError


def check_part(seed, search=None):
    rng = random.Random(seed)
    part = machined_part(rng, sizes=(9, 13))
    if seed % 3 == 0:
        part = with_zero_times(rng, part)
    part = part.replace(machines=rng.randint(1, 4), tasks=[replace(t, uncertain=False) for t in part.tasks])
    least = shortest_cycle(part)
    for cycle, backwards in product((least, least - Fraction(1, 2)), (False, True)):
        packing = packing_at(Encoding(part.replace(cycle_time=cycle), "linf").line, Fraction(0))
        assert exhaust(packing, backwards, search).impossible == (cycle < least), seed
        assert might_fit(packing) or cycle < least, seed


@pytest.mark.parametrize("first", range(0, 60, 10))
def test_the_shortest_cycle_is_reached_and_a_shorter_one_refuted(first):
    for seed in range(first, first + 10):
        check_part(seed)


if __name__ == "__main__":
    first, number = map(int, sys.argv[1:])
    for seed in range(first, first + number):
        check_part(seed)
    print(f"{number} parts agree with the dynamic program.")
