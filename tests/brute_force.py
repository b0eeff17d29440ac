"""An oracle that shares no code with the product: it tries every layout, and finds radii from their definition."""

import math
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, product

from tlcore import InputError, Limit, Problem, Rule, Task

KINDS = ["same_block", "same_machine", "different_blocks", "different_machines"]


def load(problem, machine, delays=None):
    delays = delays or {}
    blocks = (max(problem.by_id[task].time + delays.get(task, 0) for task in block) for block in machine)
    return sum(time + problem.block_overhead for time in blocks) + (
        problem.machine_overhead if machine else 0
    )


def rate(task, norm):
    return {"relative": task.time, "spread": task.spread}.get(norm, 1)


def worst_load(problem, machine, norm, size):
    """Load is convex in the delays, so the worst case is a corner of the set that the norm allows."""
    uncertain = [task for block in machine for task in block if problem.by_id[task].uncertain]
    if norm == "l1":
        return max(load(problem, machine, {task: size}) for task in [*uncertain, None])
    rates = {task: rate(problem.by_id[task], norm) for task in uncertain}
    return load(problem, machine, {task: size * rate for task, rate in rates.items()})


def machine_radius(problem, machine, norm):
    """Pick one task to set the pace of each block: the radius is where the first such choice fills the cycle."""
    radius = math.inf
    for pace in product(*machine):
        room = problem.cycle_time - load(problem, [[task] for task in pace])
        late = [rate(problem.by_id[task], norm) for task in pace if problem.by_id[task].uncertain]
        if any(late):
            radius = min(radius, Fraction(room) / (1 if norm == "l1" else sum(late)))
    return radius


def obeys_rules(problem, machines):
    place = {
        task: (p, k)
        for p, machine in enumerate(machines, 1)
        for k, block in enumerate(machine)
        for task in block
    }
    for rule in problem.rules:
        spots = {place[task] if "block" in rule.kind else place[task][0] for task in rule.tasks}
        if len(spots) != (1 if rule.kind.startswith("same") else len(rule.tasks)):
            return False
    for limit in problem.limits:
        for blocks in machines:
            for group in blocks if limit.per == "block" else [[task for block in blocks for task in block]]:
                if len({problem.by_id[task].traits.get(limit.trait) for task in group} - {None}) > limit.most:
                    return False
    return all(place[task.id][0] in task.machines for task in problem.tasks if task.machines)


def block_sequences(problem, left):
    if not left:
        yield ()
    for size in range(1, problem.max_tasks_per_block + 1):
        for block in combinations(left, size):
            rest = [task for task in left if task not in block]
            waiting = left if problem.strict_precedence else rest
            if not any(before in waiting and after in block for before, after in problem.arcs):
                yield from ((block, *tail) for tail in block_sequences(problem, rest))


def all_layouts(problem):
    @cache
    def fits(machine):
        return load(problem, machine) <= problem.cycle_time and len(machine) <= (
            problem.max_blocks_per_machine or 99
        )

    def cuts(blocks, machines):
        if machines == 0 or not blocks:
            yield from [] if blocks else [()]
            return
        for taken in range(len(blocks) + 1):
            if fits(blocks[:taken]):
                yield from ((blocks[:taken], *rest) for rest in cuts(blocks[taken:], machines - 1))

    for blocks in block_sequences(problem, list(problem.by_id)):
        yield from (layout for layout in cuts(blocks, problem.machines) if obeys_rules(problem, layout))


def optimum(problem, norm):
    """(radius, fewest machines at that radius, fewest blocks on them); None if nothing fits."""
    radius_of = cache(lambda machine: machine_radius(problem, machine, norm))
    scores = (
        (min(map(radius_of, layout)), -sum(map(bool, layout)), -sum(map(len, layout)))
        for layout in all_layouts(problem)
    )
    best = max(scores, default=None)
    return best and (best[0], -best[1], -best[2])


def changes(problem, today, machines):
    """Blocks that today's machine of the same number lacks, once the tasks that are gone are struck out."""
    old = [[set(block) & set(problem.by_id) for block in blocks] for blocks in today] + [[]] * len(machines)
    return sum(set(block) not in old[number] for number, blocks in enumerate(machines) for block in blocks)


def best_within_changes(problem, norm, today, most):
    """The largest radius; None if nothing fits."""
    radius_of = cache(lambda machine: machine_radius(problem, machine, norm))
    layouts = (layout for layout in all_layouts(problem) if changes(problem, today, layout) <= most)
    return max((min(map(radius_of, layout)) for layout in layouts), default=None)


def least_cost(problem, norm, radius):
    """None if no layout absorbs the delay."""
    radius_of = cache(lambda machine: machine_radius(problem, machine, norm))
    costs = (
        problem.machine_cost * sum(map(bool, layout)) + problem.block_cost * sum(map(len, layout))
        for layout in all_layouts(problem)
        if min(map(radius_of, layout)) >= radius
    )
    return min(costs, default=None)


def random_problem(seed, rules=False, most_tasks=6, limits=False):
    """Tiny lines, with ties, zero times, fractions, no uncertain task and no layout all likely."""
    rng = random.Random(seed)
    ids = [str(number) for number in range(1, rng.randint(2, most_tasks) + 1)]
    step = rng.choice([1, 1, Fraction(1, 10), Fraction(1, 3), Fraction(1, 10**6)])
    longest = rng.choice([3, 9]) * (10**6 if step == Fraction(1, 10**6) else 1)
    times = [rng.randint(rng.random() > 0.1, longest) * step for _ in ids]
    share, density, machines = (
        rng.choice([0, 0.3, 0.6, 0.6, 1]),
        rng.choice([0.1, 0.3, 0.6]),
        rng.randint(1, 3),
    )
    arcs = [pair for pair in combinations(rng.sample(ids, len(ids)), 2) if rng.random() < density]

    def allowed():
        if rules and rng.random() < 0.12:
            return rng.sample(range(1, machines + 1), rng.randint(1, max(1, machines - 1)))
        return None

    tasks = [
        Task(name, time, rng.random() < share, machines=allowed())
        for name, time in zip(ids, times, strict=True)
    ]
    cycle = max(max(times), sum(times) / machines * Fraction(rng.randint(5, 16), 10)) // step * step + step
    settings = random_rules(rng, ids, max(times)) if rules else {}
    cycle += settings.get("machine_overhead", 0) + 2 * settings.get("block_overhead", 0)
    problem = Problem(tasks, arcs, cycle, machines, rng.randint(1, 3), **settings)
    spreads = [rng.randint(rng.random() > 0.15, longest) * step for _ in tasks]
    tasks = [replace(task, spread=spread) for task, spread in zip(tasks, spreads, strict=True)]
    return with_limits(rng, problem, tasks) if limits else problem.replace(tasks=tasks)


def with_limits(rng, problem, tasks):
    """Blank values, limits above 1 and limits per machine are all likely."""
    kinds = {trait: rng.choice(["AB", "ABC", "AB ", "ABC "]) for trait in ("Face", "Process")}
    tasks = [replace(task, traits={trait: rng.choice(kinds[trait]) for trait in kinds}) for task in tasks]
    problem = problem.replace(tasks=tasks, max_tasks_per_block=rng.randint(2, 4))
    for _ in range(rng.randint(1, 3)):
        per = rng.choice(["block", "block", "machine"])
        limit = Limit(rng.choice(list(kinds)), per, rng.choice([1, 2] if per == "machine" else [1, 1, 2]))
        with suppress(InputError):  # no task has a value, or a together rule breaks it
            problem = problem.replace(limits=[*problem.limits, limit])
    return problem


def random_rules(rng, ids, longest):
    listed = (rng.sample(ids, min(len(ids), rng.choice([2, 2, 3]))) for _ in range(rng.randint(0, 2)))
    return {
        "rules": [Rule(rng.choice(KINDS), tasks) for tasks in listed],
        "strict_precedence": rng.random() < 0.25,
        "max_blocks_per_machine": rng.choice([None, None, None, 1, 2, 3]),
        "block_overhead": rng.choice([0, 0, Fraction(longest) / 4]),
        "machine_overhead": rng.choice([0, 0, 1]),
    }
