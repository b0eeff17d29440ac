"""Long lines with a known layout. The layout comes first; the rules, limits and cycle time are what it just meets.

Every machine is exactly full at the planted radius, since a wrong shortcut seldom shows on a line with room to spare.
`python -m tests.solvers.planted FIRST COUNT` checks many more than the tests do.
"""

import random
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

from tests import brute_force
from tests.solvers.cases import exhaust
from tlcore import Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.model.robustness import NORMS
from tlcore.solvers.bounds import might_fit
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.objectives import LeastCost, MostDelay

FEATURES = ("strict", "groups", "cap", "block limit", "machine limit", "allowed", *brute_force.KINDS)


@dataclass(frozen=True)
class Planted:
    problem: Problem
    layout: Layout
    norm: str
    radius: Fraction


def plant(seed, size, norm, features=None, block_size=None, reach=3, slack=0):
    """Predecessors lie among the last `reach` heads or so, which keeps a proof short. With None there are few."""
    rng = random.Random(f"{seed} {size}")
    if features is None:
        features = [feature for feature in FEATURES if rng.random() < rng.choice([0.1, 0.5])]
    block_size = block_size or rng.choice([1, 2, 2, 3, 4])
    machines = shape(rng, size, block_size)
    tasks = tasks_for(rng, machines)
    rng.shuffle(tasks)
    problem = Problem(
        tasks,
        arcs_for(rng, machines, "strict" in features, reach),
        1000,
        len(machines),
        block_size,
        strict_precedence="strict" in features,
        block_overhead=rng.choice([0, 1]),
        machine_overhead=rng.choice([0, 2]),
    )
    radius = Fraction(rng.choice([0, 1, 2] if norm in ("relative", "spread") else [0, 1, 3, 6]))
    problem = _filled(with_rules(rng, problem, machines, features), machines, norm, radius)
    cycle_time = problem.cycle_time * (1 + Fraction(slack))
    return Planted(problem.replace(cycle_time=cycle_time), Layout(machines), norm, radius)


def shape(rng, size, block_size):
    ids, machines, most = [str(number) for number in range(size)], [], rng.randint(2, 4)
    while ids:
        machines.append([])
        for _ in range(most - (rng.random() < 0.2)):
            taken = block_size if rng.random() < 0.8 else rng.randint(1, block_size)
            machines[-1] += [ids[:taken]] if ids else []
            ids = ids[taken:]
    return machines


def tasks_for(rng, machines):
    """Few different times, and much the same within a head, so that bounds are tight and tasks stand in for others."""
    tasks, share, longest = [], rng.choice([0.2, 0.5]), rng.choice([5, 9, 20])
    for machine in machines:
        fixture, coolants = rng.choice("AB"), rng.sample("WXYZ", 2)
        for block in machine:
            time, face, tools = rng.randint(1, longest), rng.choice("LRT"), rng.sample("PQRS", 2)
            for task in block:
                traits = {"Face": face, "Tool": rng.choice(tools)}
                traits |= {"Fixture": rng.choice([fixture, fixture, None]), "Coolant": rng.choice(coolants)}
                own = max(0, time - rng.choice([0, 0, 0, 1, 2]))
                tasks.append(Task(task, own, rng.random() < share, spread=rng.randint(1, 3), traits=traits))
    return tasks


def arcs_for(rng, machines, strict, reach):
    blocks, arcs = [block for machine in machines for block in machine], []
    for number, block in enumerate(blocks):
        for place, task in enumerate(block):
            earlier = [other for each in blocks[:number] for other in each] + (
                [] if strict else block[:place]
            )
            near = earlier[-(reach or 0) * len(block) :]
            chosen = rng.choice([1, 1, 2]) if reach else rng.random() < 0.5
            arcs += [(other, task) for other in rng.sample(near, min(len(near), chosen))]
        # Without these, a task that nothing waits for could be put off to any later machine.
        for far in blocks[max(0, number - 2 * reach - 1) : max(0, number - reach)] if reach else []:
            arcs += product(far, block)
    return arcs


def with_rules(rng, problem, machines, features):
    places, some = Layout(machines).places, range(1 + len(problem.tasks) // 12)
    limits = {
        "groups": [Limit("Face")],
        "block limit": [Limit("Tool", "block", 2)],
        "machine limit": rng.choice([[Limit("Coolant", "machine", 2)], [Limit("Fixture", "machine")]]),
    }

    def rule(kind):
        """Near one another, where a rule has a say."""
        first = rng.randrange(len(places))
        for other in sorted(places, key=lambda task: abs(int(task) - first) * rng.random()):
            one, two = places[str(first)], places[other]
            shared = one == two if "block" in kind else one.machine == two.machine
            if other != str(first) and shared == kind.startswith("same"):
                return [Rule(kind, [str(first), other])]
        return []

    def allowed(task):
        chosen = "allowed" in features and rng.random() < 0.15
        return (
            replace(task, machines={places[task.id].machine, rng.randint(1, len(machines))})
            if chosen
            else task
        )

    return problem.replace(
        tasks=map(allowed, problem.tasks),
        rules=[each for kind in brute_force.KINDS if kind in features for _ in some for each in rule(kind)],
        limits=[
            limit for name in features for limit in limits.get(name, []) if limit.trait in problem.traits
        ],
        max_blocks_per_machine=max(map(len, machines)) if "cap" in features else None,
    )


def _filled(problem, machines, norm, radius):
    """Lengthen the last head of each machine until it just meets the longest machine's worst load."""
    cycle_time = max(1, *(brute_force.worst_load(problem, machine, norm, radius) for machine in machines))
    for machine in machines:
        while idle := cycle_time - brute_force.worst_load(problem, machine, norm, radius):
            longer = {
                task: replace(
                    each, time=each.time + idle / (1 + radius * (norm == "relative" and each.uncertain))
                )
                for task in machine[-1]
                if (each := problem.by_id[task])
            }
            problem = problem.replace(tasks=[longer.get(task.id, task) for task in problem.tasks])
    return problem.replace(cycle_time=cycle_time)


def with_new_tasks(planted, seed, heads):
    """Today's line: the planted one without a task in each of so many heads. No more than those must change."""
    rng = random.Random(seed)
    blocks = [block for machine in planted.layout.machines for block in machine]
    new = {rng.choice(block) for block in rng.sample(blocks, heads)}
    return Layout(
        [[task for task in block if task not in new] for block in m] for m in planted.layout.machines
    )


def posed(seed, size, plant=plant, **options):
    """A planted line with a question, by turns for margin, cost and changes, and the target that its layout meets."""
    planted = plant(seed, size, NORMS[seed % len(NORMS)], **options)
    changes = 1 + seed % 2 if seed % 5 == 4 else None
    encoding = Encoding(
        planted.problem, planted.norm, changes and with_new_tasks(planted, seed, changes), changes
    )
    radius = encoding.on_grid(planted.radius)
    if seed % 5 != 3:
        return encoding, MostDelay(encoding.line), radius
    objective = LeastCost(encoding.line, radius, 5, seed % 2)
    return encoding, objective, objective.value(encoding.plan(planted.layout))


def reaches(encoding, objective, target, plan):
    admissible = plan and evaluate(encoding.problem, encoding.layout(plan, objective.copies(plan))).admissible
    return admissible and (value := objective.value(plan)) is not None and value >= target


def check_planted(seed, size, search=None, **options):
    """From either end, the exhaustive search finds a plan as good as the planted one."""
    encoding, objective, target = posed(seed, size, **options)
    assert might_fit(objective.packing(target))
    for backwards in (False, True):
        outcome = exhaust(objective.packing(target), backwards, search)
        assert not outcome.impossible and reaches(encoding, objective, target, outcome.plan)


SIZES = (15, 20, 30, 45, 63, 64, 65, 100, 127, 128, 129, 200)

if __name__ == "__main__":
    first, number = map(int, sys.argv[1:])
    for seed, size in product(range(first, first + number), SIZES):
        try:
            check_planted(seed, size)
        except AssertionError as error:
            error.add_note(f"check_planted({seed}, {size})")
            raise
    print(f"The search finds a plan for each of {number * len(SIZES)} planted lines.")
