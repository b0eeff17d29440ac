"""An oracle that shares no code with the product: it tries every layout, and finds radii from their definition."""

import math
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, product

from tlcore import InputError, Limit, Problem, Rule, Task

KINDS = ["same_block", "same_machine", "different_blocks", "different_machines"]


def side(problem, task):
    return problem.by_id[task].traits.get(problem.sides)


def family(problem):
    return frozenset(variant for task in problem.tasks for variant in task.variants) or frozenset([None])


def variants(problem, task):
    return frozenset(problem.by_id[task].variants) or family(problem)


def is_own(problem, block):
    return any(problem.by_id[task].own_machine for task in block)


def lanes(problem, machine):
    """The heads that run in turn: for each side, those that serve a variant."""
    heads = {}
    for block in machine:
        for variant in variants(problem, block[0]):
            heads.setdefault((side(problem, block[0]), variant), []).append(block)
    return heads.values()


def slowing(problem, task, block):
    feeds = [problem.by_id[other].feed for other in block if problem.by_id[other].feed]
    return problem.by_id[task].feed / min(feeds) if problem.by_id[task].feed else 1


def true_time(problem, task, block):
    return problem.by_id[task].time * slowing(problem, task, block)


def overheads(problem, lane):
    return problem.machine_overhead + problem.block_overhead * sum(not is_own(problem, b) for b in lane)


def load(problem, machine, delays=None):
    """That of the longest lane. Delays are added to the true times."""
    delays = delays or {}

    def length(block):
        return max(true_time(problem, task, block) + delays.get(task, 0) for task in block)

    return max(
        (overheads(problem, lane) + sum(map(length, lane)) for lane in lanes(problem, machine)), default=0
    )


def rate(task, norm):
    return {"relative": task.time, "spread": task.spread}.get(norm, 1)


def true_rate(problem, task, block, norm):
    """A delay that is a share is slowed with the task. One that is a time is not."""
    factor = slowing(problem, task, block) if norm in ("relative", "spread") else 1
    return rate(problem.by_id[task], norm) * factor if problem.by_id[task].uncertain else 0


def worst_load(problem, machine, norm, size):
    """Load is convex in the delays, so the worst case is a corner of the set that the norm allows."""
    delays = {task: size * true_rate(problem, task, block, norm) for block in machine for task in block}
    if norm == "l1":
        return max((load(problem, machine, {task: delays[task]}) for task in delays), default=0)
    return load(problem, machine, delays)


def machine_radius(problem, machine, norm, copies=1):
    """Pick one task to set the pace of each block: the radius is where the first such choice fills the cycle."""
    radius = math.inf
    for lane in lanes(problem, machine):
        for pace in product(*([(task, block) for task in block] for block in lane)):
            busy = overheads(problem, lane) + sum(true_time(problem, *each) for each in pace)
            if late := sum(true_rate(problem, *each, norm) for each in pace):
                room = Fraction(copies * problem.cycle_time - busy)
                radius = min(radius, room / (1 if norm == "l1" else late))
    return radius


def is_buildable(problem, machine):
    """Whatever its load."""
    tasks = [task for block in machine for task in block]
    return (
        len(machine) <= (problem.max_blocks_per_machine or 99)
        and not (is_own(problem, tasks) and len(tasks) > 1)
        and all(len({(side(problem, t), variants(problem, t)) for t in block}) == 1 for block in machine)
        and all(side(problem, a) == side(problem, b) for a, b in problem.arcs if a in tasks and b in tasks)
        and all(
            may_meet(problem, limit, group)
            for limit in problem.limits
            for group in (machine if limit.per == "block" else [tasks])
        )
    )


def may_meet(problem, limit, tasks):
    values = {problem.by_id[task].traits.get(limit.trait) for task in tasks} - {None}
    listed = not limit.sets or len(values) < 2 or any(values.issubset(each) for each in limit.sets)
    return listed and len(values) <= limit.most


def obeys_rules(problem, machines):
    return is_placed_well(problem, machines) and all(is_buildable(problem, machine) for machine in machines)


def is_placed_well(problem, machines):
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
    return all(place[task.id][0] in task.machines for task in problem.tasks if task.machines)


def block_sequences(problem):
    buildable = cache(lambda block: is_buildable(problem, [block]))

    @cache
    def sequences(left):
        found = [] if left else [()]
        for size in range(1, problem.max_tasks_per_block + 1):
            for block in filter(buildable, combinations(left, size)):
                rest = tuple(task for task in left if task not in block)
                waiting = left if problem.strict_precedence else rest
                if not any(before in waiting and after in block for before, after in problem.arcs):
                    found += ((block, *tail) for tail in sequences(rest))
        return found

    return sequences(tuple(problem.by_id))


def copies_that_fit(problem, machine):
    if not machine:
        return [0]
    counts = range(1, problem.max_copies + 1) if is_buildable(problem, machine) else []
    return [count for count in counts if load(problem, machine) <= count * problem.cycle_time]


@lru_cache(maxsize=64)
def _judges(problem):
    """Of a machine, whatever the order of its heads: the copies that fit, and its radius."""
    fitting = cache(lambda heads: copies_that_fit(problem, list(heads)))
    radius = cache(lambda heads, norm, copies: machine_radius(problem, heads, norm, copies))
    return lambda machine: fitting(frozenset(machine)), lambda machine, *more: radius(
        frozenset(machine), *more
    )


def unpriced(problem):
    return problem.replace(machine_cost=0, block_cost=0)


def all_layouts(problem, gaps=True):
    """Those that are admissible with some copies. Without `gaps`, empty stations only come last."""
    fitting, _ = _judges(unpriced(problem))

    @cache
    def cuts(blocks, stations, spare):
        if stations == 0 or not blocks:
            return [] if blocks else [()]
        return [
            (blocks[:taken], *rest)
            for taken in range(0 if gaps else 1, len(blocks) + 1)
            for least in fitting(blocks[:taken])[:1]
            if least <= spare
            for rest in cuts(blocks[taken:], stations - 1, spare - least)
        ]

    for blocks in block_sequences(problem):
        layouts = cuts(blocks, problem.machines, problem.machines)
        yield from (layout for layout in layouts if is_placed_well(problem, layout))


def all_lines(problem, norm, today=None, most=None):
    """(layout, copies, radius) for every admissible layout and choice of copies. An empty station has no copy.

    Of the orders that a machine's heads can have, one stands for all.
    """
    lines = _all_lines(
        unpriced(problem), norm, today is not None or any(task.machines for task in problem.tasks)
    )
    return [line for line in lines if today is None or changes(problem, today, line[0]) <= most]


@lru_cache(maxsize=256)
def _all_lines(problem, norm, numbered):
    fitting, radius_of = _judges(problem)
    layouts = {tuple(map(frozenset, layout)): layout for layout in all_layouts(problem, gaps=numbered)}
    return [
        (
            layout,
            copies,
            min(radius_of(machine, norm, count) for machine, count in zip(layout, copies, strict=True)),
        )
        for layout in layouts.values()
        for copies in product(*map(fitting, layout))
        if sum(copies) <= problem.machines
    ]


def optimum(problem, norm):
    """(radius, fewest machines at that radius, fewest blocks on them); None if nothing fits."""
    scores = (
        (radius, -sum(copies), -sum(map(len, layout))) for layout, copies, radius in all_lines(problem, norm)
    )
    best = max(scores, default=None)
    return best and (best[0], -best[1], -best[2])


def changes(problem, today, machines):
    """Blocks that today's machine of the same number lacks, once the tasks that are gone are struck out."""
    old = [[set(block) & set(problem.by_id) for block in blocks] for blocks in today] + [[]] * len(machines)
    return sum(set(block) not in old[number] for number, blocks in enumerate(machines) for block in blocks)


def best_within_changes(problem, norm, today, most):
    """The largest radius; None if nothing fits."""
    return max((radius for *_, radius in all_lines(problem, norm, today, most)), default=None)


def machine_price(problem, machine):
    if machine and is_own(problem, machine[0]):
        price = problem.by_id[machine[0][0]].machine_cost
        return problem.machine_cost if price is None else price
    return problem.machine_cost + problem.block_cost * len(machine) if machine else 0


def least_cost(problem, norm, radius):
    """None if no layout absorbs the delay."""
    price_of = cache(lambda machine: machine_price(problem, machine))
    costs = (
        sum(count * price_of(machine) for machine, count in zip(layout, copies, strict=True))
        for layout, copies, reached in all_lines(problem, norm)
        if reached >= radius
    )
    return min(costs, default=None)


def rebuild_price(problem, today, todays_copies, layout, copies):
    """The least over every way to let some new machines stand for some of today's, in order."""
    old = [
        ([left for block in machine if (left := set(block) & set(problem.by_id))], count)
        for machine, count in zip(today, todays_copies, strict=True)
        if machine
    ]
    new = [(list(map(set, m)), count) for m, count in zip(layout, copies, strict=True) if m]

    def owner(heads):
        return heads[0] if len(heads) == 1 == len(heads[0]) and is_own(problem, heads[0]) else None

    def saved(station, was):
        (heads, count), (had, standing) = station, was
        if owner(heads) != owner(had):
            return 0
        if owner(heads):
            return min(count, standing) * machine_price(problem, [list(heads[0])])
        return min(count, standing) * (
            problem.machine_cost + problem.block_cost * sum(h in had for h in heads)
        )

    savings = (
        sum(map(saved, stations, olds))
        for pairs in range(len(new) + 1)
        for stations, olds in product(combinations(new, pairs), combinations(old, pairs))
    )
    return sum(count * machine_price(problem, [*map(list, heads)]) for heads, count in new) - max(savings)


def cheapest_rebuild(problem, norm, radius, today, todays_copies):
    """None if no layout absorbs the delay."""
    lines = (line[:2] for line in all_lines(problem, norm) if line[2] >= radius)
    return min((rebuild_price(problem, today, todays_copies, *line) for line in lines), default=None)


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
