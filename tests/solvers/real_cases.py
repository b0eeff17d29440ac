"""Random tiny lines of real machines: each feature alone, and mixed with the others and with every rule."""

import math
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, groupby

from tests import brute_force
from tlcore import InputError, Limit, Problem, Rule, Task


def real_line(kind, seed, sizes=(4, 6)):
    rng = random.Random(f"{kind} {seed}")
    if kind in FEATURES:
        features = [kind]
    else:
        features = rng.sample(list(FEATURES), len(FEATURES) if kind == "all features" else rng.randint(2, 4))
    problem = bare_line(rng, rng.randint(*sizes))
    for name in filter(features.__contains__, FEATURES):
        problem = FEATURES[name](rng, problem)
    rules = {"mix": 0, "mix and rules": rng.randint(1, 2), "mix and many rules": 4}.get(
        kind, rng.randint(0, 1)
    )
    while problem.machines < len(problem.tasks) and is_hopeless(problem) and rng.random() < 0.9:
        problem = problem.replace(machines=problem.machines + 1)
    for rule in rng.sample(RULES, rules):
        problem = with_rule(rng, problem, rule)
    return tightened(rng, problem)


def with_rule(rng, problem, rule):
    for _ in range(5):
        with suppress(InputError):  # the rule clashes with a feature
            if not is_hopeless(ruled := rule(rng, problem)) or rng.random() < 0.05:
                return ruled
    return problem


def is_hopeless(problem):
    return has_no_layout(problem.replace(cycle_time=10**4))


def has_no_layout(problem):
    """A line too long for brute force gets the benefit of the doubt."""
    return len(problem.tasks) <= 6 and not any(brute_force.all_layouts(problem))


def bare_line(rng, size):
    """With repeated holes and equal times, which shortcuts take for alike."""
    tasks, arcs, share = [], [], rng.choice([0.3, 0.6, 0.6, 1])
    times = rng.choice([range(1, 8), range(1, 8), range(1, 20), [2, 3], [0, 0, 1, 1, 2, 3]])
    for number in range(1, size + 1):
        if tasks and rng.random() < 0.25:
            arcs += [(before, str(number)) for before, after in arcs if after == tasks[-1].id]
            tasks.append(replace(tasks[-1], id=str(number)))
            continue
        arcs += [
            (task.id, str(number)) for task in rng.sample(tasks, min(len(tasks), rng.choice([0, 0, 1, 1, 2])))
        ]
        spread = rng.choice([0, 1, 1, 2, 3, 5])
        tasks.append(Task(str(number), rng.choice(times), rng.random() < share, spread=spread))
    return Problem(
        rng.sample(tasks, size),
        arcs,
        1,
        rng.choice([1, 2, 2, 2, 3, 3]) + max(0, size - 6) // 2,
        rng.choice([1, 2, 2, 3, 4]),
        strict_precedence=rng.random() < 0.5,
        block_overhead=rng.choice([0, 0, 1, 2]),
        machine_overhead=rng.choice([0, 0, 1, 3]),
    )


def with_each(problem, change, **settings):
    return problem.replace(tasks=[replace(task, **change(task)) for task in problem.tasks], **settings)


def with_trait(rng, problem, trait, values, **settings):
    return with_each(problem, lambda task: {"traits": {**task.traits, trait: rng.choice(values)}}, **settings)


def with_copies(rng, problem):
    overhead = rng.choice([problem.machine_overhead] * 3 + [12])  # which may be above the cycle time
    machines = problem.machines + rng.randint(1, 2)
    return problem.replace(max_copies=rng.choice([2, 2, 3]), machines=machines, machine_overhead=overhead)


def with_sides(rng, problem):
    problem = with_trait(rng, problem, "Face", rng.choice(["LR", "LR", "LLR", "LRT"]), sides="Face")
    faces = {task.id: task.traits["Face"] for task in problem.tasks}
    return problem.replace(
        arcs=[(a, b) for a, b in problem.arcs if faces[a] == faces[b] or rng.random() < 0.5]
    )


def with_sets(rng, problem):
    trait = "Face" if problem.sides and rng.random() < 0.7 else "Clamp"
    problem = with_trait(
        rng, problem, trait, "LRTF" if trait == "Face" else rng.choice(["LRT", "LRTF", "LRTF "])
    )
    values = sorted({task.traits[trait] for task in problem.tasks if trait in task.traits})
    if len(values) < 2:
        return problem
    sets = [rng.sample(values, min(len(values), rng.choice([2, 2, 3]))) for _ in range(rng.randint(1, 3))]
    if len(values) == 3 and rng.random() < 0.3:  # any two may meet, but not all three
        sets = list(combinations(values, 2))
    limit = Limit(trait, rng.choice(["machine", "machine", "block"]), rng.choice([2, 3, 3]), sets)
    return problem.replace(limits=[*problem.limits, limit])


def with_variants(rng, problem):
    choices = rng.choice(
        [["", "A", "B"], ["A", "B", "AB", ""], ["", "A", "B", "C", "AB", "BC"], ["AB", "BC", "AC"]]
    )
    return with_each(problem, lambda _: {"variants": list(rng.choice(choices))})


def with_feeds(rng, problem):
    feeds = rng.choice(
        [[1, 2], [None, 2, 3], [4, 5, 6], [None, 60, 70, 90, 300], [Fraction(7, 10), 1, 1, 1.1]]
    )
    spindles = max(2, problem.max_tasks_per_block)
    return with_each(problem, lambda _: {"feed": rng.choice(feeds)}, max_tasks_per_block=spindles)


def with_own_machines(rng, problem):
    own = rng.sample(problem.order, rng.choice([1, 1, 1, 2]))

    def change(task):
        return {"own_machine": True, "machine_cost": rng.choice([None, 0, 2, 40])} if task.id in own else {}

    return with_each(problem, change, machines=problem.machines + len(own) - (problem.machines > 3))


FEATURES = {
    "copies": with_copies,
    "sides": with_sides,
    "sets": with_sets,
    "variants": with_variants,
    "feeds": with_feeds,
    "own machines": with_own_machines,
}


def pair_rule(kind):
    def add(rng, problem):
        rule = Rule(kind, rng.sample(problem.order, rng.choice([2, 2, 2, 3])))
        return problem.replace(rules=[*problem.rules, rule])

    return add


def with_allowed_machines(rng, problem):
    numbers = range(1, problem.machines + 1)

    def change(_):
        return {"machines": rng.sample(numbers, rng.randint(1, len(numbers)))} if rng.random() < 0.35 else {}

    return with_each(problem, change)


def with_cap(rng, problem):
    return problem.replace(max_blocks_per_machine=rng.choice([1, 2, 2, 3]))


def limit_per(scope):
    def add(rng, problem):
        trait = f"Tool of the {scope}"
        limits = [*problem.limits, Limit(trait, scope, rng.choice([1, 2, 2]))]
        return with_trait(rng, problem, trait, rng.choice(["XY", "XYZ", "XYZ "]), limits=limits)

    return add


RULES = [
    *map(pair_rule, brute_force.KINDS),
    with_allowed_machines,
    with_cap,
    *map(limit_per, ["block", "machine"]),
]


def tightened(rng, problem):
    """The cycle time is near the shortest of a few random layouts, whatever rules those break."""
    shortest = min(cycle_needed(rng, problem) for _ in range(6))
    step = rng.choice([1, 1, 1, Fraction(1, 2), Fraction(1, 10)])
    cycle = math.ceil(shortest * Fraction(rng.choice([9, 10, 10, 11, 12, 14, 17]), 10) / step) * step
    problem = problem.replace(cycle_time=cycle or 1)
    while has_no_layout(problem) and rng.random() < 0.93:
        problem = problem.replace(cycle_time=problem.cycle_time + 1 + problem.cycle_time // 8)
    return problem


def cycle_needed(rng, problem):
    stations = rng.randint(math.ceil(problem.machines / problem.max_copies), problem.machines)
    copies = [1] * stations
    for station in rng.sample(list(range(stations)) * (problem.max_copies - 1), problem.machines - stations):
        copies[station] += 1
    places = sorted(rng.randrange(stations) for _ in problem.order)
    machines = groupby(zip(places, problem.order, strict=True), key=lambda pair: pair[0])
    return max(brute_force.load(problem, [[task] for _, task in held]) / copies[at] for at, held in machines)
