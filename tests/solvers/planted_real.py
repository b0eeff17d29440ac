"""Long lines of real machines with a known layout, in which every head is in a lane that is exactly full.

`python -m tests.solvers.planted_real FIRST COUNT` checks many more than the tests do.
"""

import math
import random
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import product

from tests import brute_force
from tests.solvers import planted
from tests.solvers.real_cases import FEATURES
from tlcore import Layout, Limit, Problem, cheapest, evaluate, solve
from tlcore.model.robustness import NORMS

CLAMPINGS = ["LRT", "FBT"]
SIZES = (15, 20, 30, 45, 64, 65, 100, 129, 200)


def plant(seed, size, norm, features=None, reach=3, slack=0):
    """`features` has those of real machines, and rules as `planted.plant` takes them."""
    rng = random.Random(f"real {seed} {size}")
    if features is None:
        features = rng.sample(list(FEATURES), rng.choice([1, 2, 3, 4, len(FEATURES)]))
        features += [rule for rule in planted.FEATURES if rng.random() < rng.choice([0.1, 0.4])]
    block_size = rng.choice([1, 2, 2, 3, 4][("feeds" in features) :])
    machines, own = planted.shape(rng, size, block_size), set()
    if "own machines" in features:
        machines, own = _with_own_machines(rng, machines)
    copies = [rng.choice([1, 1, 2, 3]) if "copies" in features else 1 for _ in machines]
    tasks = _tooled(rng, planted.tasks_for(rng, machines), machines, own, features)
    problem = Problem(
        rng.sample(list(tasks.values()), size),
        _arcs(rng, tasks, machines, features, reach),
        1000,
        sum(copies),
        block_size,
        strict_precedence="strict" in features,
        block_overhead=rng.choice([0, 1]),
        machine_overhead=rng.choice([0, 2]),
        sides="Face" if "sides" in features else None,
        max_copies=max(copies),
    )
    problem = planted.with_rules(rng, problem, machines, features)
    if "sets" in features:
        problem = problem.replace(limits=[*problem.limits, _clamping_limit(problem)])
    radius = Fraction(rng.choice([0, 1, 2] if norm in ("relative", "spread") else [0, 1, 3, 6]))
    problem = _filled(rng, problem, Layout(machines, copies), norm, radius)
    problem = problem.replace(cycle_time=problem.cycle_time * (1 + Fraction(slack)))
    return planted.Planted(problem, Layout(machines, copies), norm, radius)


def _with_own_machines(rng, machines):
    """The last task of a few machines moves on to one of its own."""
    stations, own, chosen = [], set(), rng.sample(range(len(machines)), 1 + len(machines) // 8)
    for number, machine in enumerate(machines):
        if number in chosen:
            *rest, last = machine[-1]
            own.add(last)
            stations += filter(None, [list(filter(None, [*machine[:-1], rest])), [[last]]])
        else:
            stations.append(machine)
    return stations, own


def _tooled(rng, tasks, machines, own, features):
    """A task with a higher feed is so much shorter that it still takes its time in its head."""
    tooled = {task.id: task for task in tasks}
    for machine in machines:
        faces = rng.sample(rng.choice(CLAMPINGS), rng.choice([1, 2, 2, 3]))
        for block in machine:
            face, feed = rng.choice(faces), rng.choice([60, 90, 120])
            variants = rng.choice(["", "", "A", "B", "AB", "C"]) if "variants" in features else ""
            for task in map(tooled.get, block):
                faster = (
                    rng.choice([1, 1, 2, Fraction(3, 2)])
                    if "feeds" in features and task.id != block[0]
                    else 1
                )
                tooled[task.id] = replace(
                    task,
                    time=task.time / faster,
                    traits={**task.traits, "Face": face},
                    variants=list(variants),
                    feed=feed * faster if "feeds" in features and rng.random() < 0.9 else None,
                    own_machine=task.id in own,
                    machine_cost=rng.choice([None, 3]) if task.id in own else None,
                )
    return tooled


def _arcs(rng, tasks, machines, features, reach):
    places = Layout(machines).places

    def is_across_sides(arc):
        together = len({places[task].machine for task in arc}) == 1
        return "sides" in features and together and len({tasks[task].traits["Face"] for task in arc}) > 1

    return [
        arc
        for arc in planted.arcs_for(rng, machines, "strict" in features, reach)
        if not is_across_sides(arc)
    ]


def _clamping_limit(problem):
    faces = {task.traits["Face"] for task in problem.tasks}
    return Limit("Face", "machine", 3, [sorted(held) for each in CLAMPINGS if (held := faces & set(each))])


def idle_times(problem, machine, copies, norm, radius):
    """For each head, the least that a lane of it has left at the worst delay."""
    lanes = [
        (lane, brute_force.worst_load(problem, lane, norm, radius))
        for lane in brute_force.lanes(problem, machine)
    ]
    return [
        copies * problem.cycle_time - max(load for lane, load in lanes if block in lane) for block in machine
    ]


def _filled(rng, problem, layout, norm, radius):
    """Each head takes a part of what its lanes have left, and then all of it."""
    stations = list(zip(layout.machines, layout.copies, strict=True))
    loads = (brute_force.worst_load(problem, machine, norm, radius) / copies for machine, copies in stations)
    problem = problem.replace(cycle_time=max(1, math.ceil(max(loads))))
    for whole, (machine, copies) in product((False, True), stations):
        for number, block in enumerate(machine):
            idle = idle_times(problem, machine, copies, norm, radius)[number]
            if more := idle if whole else rng.randint(0, idle // 2):
                problem = _lengthened(problem, block, more, norm, radius)
    return problem


def _lengthened(problem, block, more, norm, radius):
    def longer(task):
        growth = 1 + radius * (norm == "relative" and task.uncertain)
        return replace(task, time=task.time + more / growth / brute_force.slowing(problem, task.id, block))

    return problem.replace(tasks=[longer(task) if task.id in block else task for task in problem.tasks])


def check_planted(seed, size, method="search", seconds=120, **options):
    """By turns for margin, cost and changes. No bound may exclude the planted layout. Returns the result."""
    known = plant(seed, size, NORMS[seed % len(NORMS)], **options)
    problem = known.problem.replace(machine_cost=5, block_cost=seed % 2)
    if seed % 5 == 3:
        result = cheapest(problem, known.radius, known.norm, method, seconds)
        assert result.status != "infeasible" and result.cost_bound <= evaluate(problem, known.layout).cost
    else:
        changes = 1 + seed % 2 if seed % 5 == 4 else None
        today = changes and planted.with_new_tasks(known, seed, changes)
        result = solve(problem, known.norm, method, seconds, today=today, max_changes=changes)
        assert result.status != "infeasible" and result.bound >= known.radius - Fraction(1, 10**6)
    assert not result.warnings
    return result


if __name__ == "__main__":
    first, number = map(int, sys.argv[1:])
    for seed, size in product(range(first, first + number), SIZES):
        try:
            check_planted(seed, size, seconds=3)
        except AssertionError as error:
            error.add_note(f"check_planted({seed}, {size})")
            raise
    print(f"No bound excludes the layout of any of {number * len(SIZES)} planted lines.")
