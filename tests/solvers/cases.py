"""Random tiny lines of each kind, and the check of the exhaustive search against brute force.

`python -m tests.solvers.cases FIRST COUNT` runs that check on many more lines than the tests do.
"""

import math
import random
import sys
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product

from tests import brute_force
from tests.solvers.real_cases import FEATURES, real_line
from tlcore import Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.model.robustness import NORMS
from tlcore.solvers.bounds import first_bound, machine_windows
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.objectives import LeastCost, MostDelay
from tlcore.solvers.rebuilding import LeastRebuild
from tlcore.solvers.search.beam import Beam, beam_search

RULES = [*brute_force.KINDS, "allowed", "cap", "block limit", "machine limit", "blank values"]
KINDS = ["plain", "rules", "limits", "all", "part", "single", *RULES, "zero times"]
REAL_KINDS = [*FEATURES, "mix", "mix and rules", "mix and many rules", "all features"]


@cache
def line_of(kind, seed):
    if kind in REAL_KINDS:
        return real_line(kind, seed)
    if kind in ("plain", "rules", "limits", "all"):
        return brute_force.random_problem(seed, kind in ("rules", "all"), limits=kind in ("limits", "all"))
    rng = random.Random(f"{kind} {seed}")
    return with_rule(rng, machined_part(rng, single=kind == "single"), kind)


def machined_part(rng, single=False, sizes=(5, 6)):
    """Tight, with repeated holes and equal times, so that every shortcut and bound comes into play."""
    tasks, arcs, size = [], [], rng.randint(*sizes)
    while len(tasks) < size:
        face, before = (
            rng.choice("AB"),
            rng.sample([task.id for task in tasks], min(len(tasks), rng.randint(0, 2))),
        )
        steps = [(rng.randint(1, 7), rng.choice("DDT")) for _ in range(rng.randint(1, 2))]
        for _ in range(rng.choice([1, 2, 2, 3])):
            last = before
            for time, process in steps[: size - len(tasks)]:
                name, traits = str(len(tasks) + 1), {"Face": face, "Process": process}
                tasks.append(Task(name, time, rng.random() < 0.4, spread=rng.randint(1, 3), traits=traits))
                arcs, last = arcs + [(earlier, name) for earlier in last], [name]
    machines, most, overhead = (
        rng.randint(2, max(3, size // 2)),
        1 if single else rng.randint(2, 4),
        rng.choice([0, 1]),
    )
    work = (
        sum(task.time + overhead for task in tasks)
        / machines
        * Fraction(rng.randint(10 if single else 6, 15), 10)
    )
    cycle = max(math.ceil(work), max(task.time for task in tasks) + overhead + rng.randint(1, 4))
    limits = [Limit(trait) for trait in ("Face", "Process") if rng.random() < 0.6]
    strict = rng.random() < 0.6
    return Problem(
        tasks, arcs, cycle, machines, most, strict_precedence=strict, block_overhead=overhead, limits=limits
    )


def with_rule(rng, problem, kind):
    def changed(change):
        return [change(task) if rng.random() < 0.4 else task for task in problem.tasks]

    if kind in brute_force.KINDS:
        rules = [Rule(kind, rng.sample(problem.order, 2)) for _ in range(rng.randint(1, 2))]
        return problem.replace(rules=rules, limits=[] if kind == "same_block" else problem.limits)
    if kind == "allowed":
        numbers = range(1, problem.machines + 2)
        tasks = changed(lambda task: replace(task, machines=rng.sample(numbers, rng.randint(1, 2))))
        return problem.replace(tasks=tasks, machines=numbers[-1])
    if kind == "zero times":
        return with_zero_times(rng, problem)
    if kind == "cap":
        return problem.replace(max_blocks_per_machine=rng.randint(1, 3))
    if kind.endswith("limit"):
        tasks = [replace(task, traits={**task.traits, "Tool": rng.choice("WXYZ")}) for task in problem.tasks]
        limit = Limit("Tool", kind.split()[0], rng.choice([1, 2, 2]))
        return problem.replace(tasks=tasks, limits=[*problem.limits, limit])
    if kind == "blank values":
        return problem.replace(
            tasks=[*changed(lambda task: replace(task, traits={}))[:-1], problem.tasks[-1]]
        )
    return problem


def with_zero_times(rng, problem):
    """Few different times, many of them 0, and no overhead: ties that could make shortcuts undo each other."""
    tasks = [replace(task, time=rng.choice([0, 0, 1, 1, 2, 3])) for task in problem.tasks]
    most = rng.choice([1, 1, 2, 3])
    return problem.replace(
        tasks=tasks, block_overhead=0, cycle_time=rng.randint(3, 5), max_tasks_per_block=most
    )


@cache
def optimum(kind, seed, norm):
    return brute_force.optimum(line_of(kind, seed), norm)


@cache
def priced(kind, seed, norm):
    """The line with prices, a delay to absorb, and its least cost."""
    rng, best = random.Random(seed), optimum(kind, seed, norm)
    prices = rng.choice([(5, 1), (25, 4), (1, 0), (0, 1), (1, 3), (Fraction(5, 2), Fraction(1, 3))])
    problem = line_of(kind, seed).replace(machine_cost=prices[0], block_cost=prices[1])
    delay = min(best[0], 9) * Fraction(rng.choice([0, 3, 5, 7, 10, 11]), 10) if best else 0
    return problem, delay, brute_force.least_cost(problem, norm, delay)


@cache
def revised(kind, seed, norm):
    """Today's layout, which may be overloaded, lack a task or hold one that is gone; a cap; and the best radius."""
    rng, problem = random.Random(seed), line_of(kind, seed)
    earlier = problem.replace(cycle_time=problem.cycle_time * rng.choice([1, 1, 2]))
    layouts = list(brute_force.all_layouts(earlier)) or [[[[task] for task in problem.order]]]
    new = rng.choice([None, *problem.order[-2:]])
    today = [
        [["gone" if task == new else task for task in block] for block in m] for m in rng.choice(layouts)
    ]
    most = rng.choice([0, 1, 1, 2, 2, 3])
    copies = [rng.randint(1, problem.max_copies) for _ in today]
    return problem, Layout(today, copies), most, brute_force.best_within_changes(problem, norm, today, most)


@cache
def rebuilt(kind, seed, norm):
    """A line with prices, a delay, today's line with some machines and heads out of place, and the least price."""
    (problem, delay, _), (_, today, *_) = priced(kind, seed, norm), revised(kind, seed, norm)
    rng, machines = random.Random(f"rebuilt {seed}"), [list(machine) for machine in today.machines]
    if rng.random() < 0.3:
        rng.shuffle(machines)
    if rng.random() < 0.3 and any(machines):
        head = rng.choice([machine for machine in machines if machine]).pop()
        machines.insert(rng.randint(0, len(machines)), [head] * rng.randint(0, 1))
    copies = [rng.randint(1, problem.max_copies + (rng.random() < 0.2)) for _ in machines]
    price = brute_force.cheapest_rebuild(problem, norm, delay, machines, copies)
    return problem, delay, Layout(machines, copies), price


def check_search(encoding, objective, best, search):
    """From either end, the exhaustive search reaches the best value and refutes the next. So do the bounds."""
    if encoding.contradictory:
        assert best is None
        return
    target = objective.lowest if best in (None, math.inf) else best
    if best is not None:
        assert first_bound(objective) >= best
        assert all(machine_windows(objective.packing(target)))
    for backwards in (False, True):
        outcome = exhaust(objective.packing(target), backwards, search)
        assert outcome.impossible == (best is None)
        if best is not None:
            assert objective.value(outcome.plan) == best
            assert evaluate(
                encoding.problem, encoding.layout(outcome.plan, objective.copies(outcome.plan))
            ).admissible
        if best not in (None, math.inf):
            assert exhaust(objective.packing(objective.above(best)), backwards, search).impossible


def exhaust(packing, backwards, search=None):
    search = search or beam_search()
    search.start(packing, Beam(None, backwards))
    return search.run(math.inf, lambda: True)


def check_radius(kind, seed, norm, search=None):
    encoding, best = Encoding(line_of(kind, seed), norm), optimum(kind, seed, norm)
    check_search(encoding, MostDelay(encoding.line), best and encoding.on_grid(best[0]), search)


def least_cost_of(problem, delay, norm, today=None):
    """The encoding, and the objective in sixths of the prices."""
    encoding = Encoding(problem, norm, today)
    prices = (int(6 * price) for price in (problem.machine_cost, problem.block_cost))
    own = {
        encoding.item_of[t.id]: int(6 * t.machine_cost) for t in problem.tasks if t.machine_cost is not None
    }
    objective = LeastRebuild if encoding.line.standing else LeastCost
    return encoding, objective(encoding.line, encoding.on_grid(Fraction(delay)), *prices, own)


def check_cost(kind, seed, norm, search=None):
    problem, delay, cost = priced(kind, seed, norm)
    check_search(*least_cost_of(problem, delay, norm), None if cost is None else -6 * cost, search)


def check_changes(kind, seed, norm, search=None):
    problem, today, most, radius = revised(kind, seed, norm)
    encoding = Encoding(problem, norm, today, most)
    check_search(encoding, MostDelay(encoding.line), radius and encoding.on_grid(radius), search)


def check_rebuild(kind, seed, norm, search=None):
    problem, delay, today, price = rebuilt(kind, seed, norm)
    check_search(*least_cost_of(problem, delay, norm, today), None if price is None else -6 * price, search)


CHECKS = [check_radius, check_cost, check_changes, check_rebuild]

if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    for seed, kind, check in product(range(first, first + count), KINDS + REAL_KINDS, CHECKS):
        try:
            check(kind, seed, NORMS[seed % len(NORMS)])
        except AssertionError as error:
            error.add_note(f"{check.__name__}({kind!r}, {seed})")
            raise
    print(
        f"{count * len(KINDS + REAL_KINDS)} lines agree with brute force in radius, cost, changes and rebuild."
    )
