"""Lines of up to nine tasks under mixed rules, judged by the search with every pruning rule off.

That judge is checked against brute force, and is a hundred times as fast.
`python -m tests.solvers.unpruned FIRST COUNT` checks many more lines than the tests do.
"""

import math
import random
import sys
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import product

from tests.solvers.cases import REAL_KINDS, RULES, check_search, exhaust, machined_part, with_rule
from tests.solvers.real_cases import real_line
from tlcore import InputError, Layout
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.objectives import LeastCost, MostDelay
from tlcore.solvers.packing import packing_at
from tlcore.solvers.rebuilding import LeastRebuild
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline

JUDGE = BeamSearch(1 << 24, Pruning(**dict.fromkeys(Pruning.fields, False)))


def best_of(objective, start=None):
    known = Incumbent(objective, objective.highest, start)
    TargetSearch(known, Deadline(math.inf), JUDGE).raise_with(Beam(None))
    assert known.settled
    return known.value


def ruled_part(rng):
    problem = machined_part(rng, single=rng.random() < 0.25, sizes=(5, 9))
    for kind in rng.choices([*RULES, "zero times"], k=rng.choice([0, 1, 2, 3])):
        with suppress(InputError):  # a together rule breaks a limit
            problem = with_rule(rng, problem, kind)
    return problem


def real_part(rng):
    """The generator would use brute force on a shorter one."""
    problem = real_line(rng.choice(REAL_KINDS), rng.random(), sizes=(7, 8))
    return problem.replace(machines=problem.machines + rng.randint(0, 2))


@cache
def judged(seed, part=ruled_part):
    """An encoding, an objective, and its best value."""
    rng = random.Random(f"unpruned {seed}")
    problem, norm = part(rng), rng.choice(["l1", "l1", "linf"])
    encoding = Encoding(problem, norm)
    objective = MostDelay(encoding.line)
    if encoding.contradictory or (best := best_of(objective)) in (None, math.inf) or seed % 4 < 2:
        return encoding, objective, None if encoding.contradictory else best
    if seed % 4 == 2:
        objective = LeastCost(
            encoding.line, best * rng.choice([0, Fraction(1, 2), 1]), *rng.choice([(5, 1), (1, 0), (1, 3)])
        )
    else:
        today, new = (
            encoding.layout(exhaust(objective.packing(Fraction(0)), rng.random() < 0.5, JUDGE).plan),
            rng.choice(problem.order),
        )
        today = Layout([[task for task in block if task != new] for block in m] for m in today.machines)
        encoding = Encoding(problem, norm, today, rng.randint(1, 3))
        objective = MostDelay(encoding.line)
    return encoding, objective, best_of(objective)


@cache
def judged_rebuild(seed):
    """Today's line suits a longer or a shorter cycle time, lacks a task or two, and may be in the wrong order."""
    rng = random.Random(f"rebuild {seed}")
    problem, norm = (real_part if seed % 4 else ruled_part)(rng), rng.choice(["l1", "linf"])
    earlier = Encoding(
        problem.replace(cycle_time=problem.cycle_time * rng.choice([1, 2, 2, Fraction(4, 5)])), norm
    )
    plan = (
        not earlier.contradictory
        and exhaust(packing_at(earlier.line, Fraction(0)), seed % 3 == 0, JUDGE).plan
    )
    machines = earlier.layout(plan).machines if plan else [[[task]] for task in problem.order]
    new = rng.sample(problem.order, rng.randint(1, 2))
    machines = [[[task for task in block if task not in new] or ["gone"] for block in m] for m in machines]
    if rng.random() < 0.25:
        rng.shuffle(machines)
    encoding = Encoding(
        problem, norm, Layout(machines, [rng.randint(1, problem.max_copies) for _ in machines])
    )
    objective = LeastRebuild(
        encoding.line, Fraction(rng.choice([0, 0, 1])), *rng.choice([(5, 1), (1, 0), (1, 3)])
    )
    if encoding.contradictory:
        return encoding, objective, None
    # With no pruning, only a tight budget keeps a rebuild small. Any plan will do to set one.
    return encoding, objective, best_of(objective, exhaust(objective.packing(objective.lowest), False).plan)


def check_pruning(seed, search=None, part=ruled_part):
    check_search(*judged(seed, part), search)


def check_rebuild(seed, search=None):
    check_search(*judged_rebuild(seed), search)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for seed, part in product(range(first, first + count), (ruled_part, real_part)):
        try:
            check_pruning(seed, part=part)
            check_rebuild(2 * seed + (part is real_part))
        except AssertionError as error:
            error.add_note(f"check_pruning({seed}, part={part.__name__})")
            raise
    print(f"On {count} plain lines, as many real ones and twice as many rebuilds, pruning changes no answer.")
