"""Small lines with a layout, for checking the analyses against their definitions."""

import random
from dataclasses import replace
from fractions import Fraction

from tests.lines import FIG_2, FIG_2_LAYOUT
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.model.tasks import RULE_KINDS, Rule, Task
from tlcore.model.traits import Limit

SEEDS = range(120)


def figure_two():
    return evaluate(FIG_2, FIG_2_LAYOUT)


def random_layout(rng, ids, machines=3, blocks=3):
    line = [[[] for _ in range(blocks)] for _ in range(machines)]
    for task in ids:
        rng.choice(rng.choice(line)).append(task)
    return Layout(line)


def random_line(seed):
    """An admissible layout, under random rules, limits and overheads, of which many only just hold."""
    rng = random.Random(seed)
    ids = [str(number) for number in range(rng.randint(2, 7))]
    layout = random_layout(rng, ids)
    places, strict = layout.places, rng.random() < 0.3
    tasks = [
        Task(
            id,
            Fraction(rng.randint(0, 9), 10),
            rng.random() < 0.6,
            machines=[places[id].machine, rng.randint(1, 4)] if rng.random() < 0.2 else None,
            spread=Fraction(rng.randint(0, 9), 10),
            traits={"Face": rng.choice("ABC " if id != "0" else "A")},
        )
        for id in ids
    ]
    pairs = [(a, b) for a in ids for b in ids if places[a] < places[b] or (not strict and a < b)]
    loose = Problem(
        tasks,
        [(a, b) for a, b in pairs if places[a] <= places[b] and rng.random() < 0.2],
        cycle_time=100,
        machines=rng.randint(3, 4),
        max_tasks_per_block=max(len(b) for machine in layout.machines for b in machine) + rng.randint(0, 1),
        strict_precedence=strict,
        max_blocks_per_machine=rng.choice([None, max(map(len, layout.machines))]),
        block_overhead=rng.choice([0, 0.1]),
        machine_overhead=rng.choice([0, 0.3]),
    )
    rules = [
        Rule(rng.choice(RULE_KINDS), rng.sample(ids, rng.randint(2, min(3, len(ids))))) for _ in range(2)
    ]
    kept = [rule for rule in rules if evaluate(loose.replace(rules=[rule]), layout).admissible]
    limits = [
        Limit("Face", per, most) for per in ("block", "machine") for most in (1, 2) if rng.random() < 0.4
    ]
    loose = loose.replace(
        limits=[each for each in limits if evaluate(loose.replace(limits=[each]), layout).admissible]
    )
    longest = max(machine.load for machine in evaluate(loose, layout).machines)
    cycle_time = longest + Fraction(rng.randint(0 if longest else 1, 5), 10)
    evaluation = evaluate(loose.replace(rules=kept, cycle_time=cycle_time), layout)
    assert evaluation.admissible
    return evaluation


HOSTILE = ("=1+1", "<b>x</b>", "![a](b)", "Tap")
ONE_MACHINE = Layout([[["1", "2"], ["3", "4"]]])
TWO_MACHINES = Layout([[["1", "2"]], [["3", "4"]]])


def bracket(machines=1, names=("Mill", "Bore", "Drill", "Tap"), **changes):
    """A chain of four tasks, solved by hand: ρ∞ = 1.5, ρ1 = 3 and ρ% = 1/3 on one machine, ρ∞ = 6 on two."""
    times = {"1": 4, "2": 6, "3": 3, "4": 2}
    tasks = [Task(id, time, id in "23", name) for (id, time), name in zip(times.items(), names, strict=True)]
    problem = Problem(tasks, [("1", "2"), ("2", "3"), ("3", "4")], 12, machines, 2)
    layout, radius = (ONE_MACHINE, Fraction(3, 2)) if machines == 1 else (TWO_MACHINES, Fraction(6))
    result = Result("optimal", "linf", radius, radius, layout, found_by="search", proved_by="search")
    return replace(Project("Bracket", problem, solved=Design(problem, result)), **changes)


def long_line(machines=40, tightest=33):
    """One task on each machine, all with 5 to spare but one with 1."""
    tasks = [Task(str(number), 9 if number == tightest else 5, True) for number in range(1, machines + 1)]
    problem, layout = Problem(tasks, [], 10, machines, 1), Layout([[task.id]] for task in tasks)
    return Project("Long", problem, solved=Design(problem, Result("optimal", "linf", 1, 1, layout)))


def spread_bracket(spread=2, **changes):
    """The bracket on one machine, with faces. It has 3 idle, and tasks 2 and 3 spread by 2 and by `spread`."""
    more = {"2": {"spread": 2}, "3": {"spread": spread}}
    tasks = [
        replace(task, traits={"Face": "Top" if task.id in "12" else "Side"}, **more.get(task.id, {}))
        for task in bracket().problem.tasks
    ]
    problem = bracket().problem.replace(tasks=tasks, max_tasks_per_block=3, limits=[Limit("Face")], **changes)
    radius = evaluate(problem, ONE_MACHINE).radius("spread")
    solved = Design(problem, Result("optimal", "spread", radius, radius, ONE_MACHINE))
    return Project("Bracket", problem, options=SolveOptions("spread"), solved=solved)
