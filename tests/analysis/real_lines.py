"""Lines with copies, sides, sets, variants, feeds and own machines, each with a layout."""

import random
from dataclasses import replace
from fractions import Fraction

from tests.analysis.lines import SEEDS, random_line
from tlcore import InputError, Layout, Limit, Problem, Task, evaluate
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.model.result import Result, SolveOptions


def _cut(id, time, face, spread=None, **more):
    return Task(id, time, spread is not None, spread=spread, traits={"Face": face}, **more)


# Machine 1 has the lanes Left, A (17 s), Left, B (19 s) and Right (16 s), and gives way at Left, A with ρ∞ = 3.
# On machine 2, the feed of "ream" slows "drill" from 6 s to 30 s, and its spread from 1 s to 5 s.
HOUSING = Problem(
    [
        _cut("all", 9, "Left"),
        _cut("a", 6, "Left", 2, variants=["A"]),
        _cut("b", 8, "Left", variants=["B"]),
        _cut("right", 14, "Right", 2),
        _cut("drill", 6, "Top", 1, feed=300),
        _cut("ream", 10, "Top", feed=60),
        Task("wash", 15, name="Wash", own_machine=True, machine_cost=50),
    ],
    [("all", "drill"), ("drill", "wash")],
    cycle_time=20,
    machines=4,
    max_tasks_per_block=2,
    machine_overhead=2,
    machine_cost=100,
    block_cost=10,
    sides="Face",
    max_copies=2,
)
HOUSING_LAYOUT = Layout([[["all"], ["a"], ["b"], ["right"]], [["drill", "ream"]], [["wash"]]], [1, 2, 1])


def housing(**changes):
    return evaluate(HOUSING.replace(**changes), HOUSING_LAYOUT)


def housing_project(**changes):
    result = Result("feasible", "linf", Fraction(3), Fraction(10), HOUSING_LAYOUT)
    return Project(
        "Housing", HOUSING, options=SolveOptions("linf"), solved=Design(HOUSING, result), **changes
    )


def random_real_line(seed):
    """A line of `random_line`, with its rules, that has gained some of the features and still fits."""
    rng, line = random.Random(f"real {seed}"), random_line(seed)
    problem, layout = line.problem.replace(cycle_time=1000), line.layout
    if rng.random() < 0.6:
        layout = Layout(layout.machines, [rng.randint(1, 3) for _ in layout.machines])
        problem = problem.replace(max_copies=3, machines=max(layout.machines_used, 3) + rng.randint(0, 1))
    for feature in (_sides, _sets, _variants, _feeds, _own_machines):
        if rng.random() < 0.6:
            problem = _if_it_fits(problem, layout, feature(rng, problem, layout))
    longest = max(machine.load / machine.copies for machine in evaluate(problem, layout).machines)
    line = evaluate(
        problem.replace(cycle_time=longest + Fraction(rng.randint(0 if longest else 1, 5), 10)), layout
    )
    assert line.admissible
    return line


def all_random_lines():
    return (make(seed) for make in (random_line, random_real_line) for seed in SEEDS)


def _if_it_fits(problem, layout, changes):
    """Links that the change breaks are given up."""
    try:
        changed = problem.replace(**changes)
    except InputError:  # it clashes with a rule
        return problem
    broken = {fault.tasks for fault in evaluate(changed, layout).violations if fault.kind == "side_link"}
    changed = changed.replace(arcs=[arc for arc in changed.arcs if arc not in broken])
    return changed if evaluate(changed, layout).admissible else problem


def _by_head(rng, layout, choices):
    chosen = {place: rng.choice(choices) for place in sorted(set(layout.places.values()))}
    return {task: chosen[place] for task, place in layout.places.items()}


def _sides(rng, problem, layout):
    side = _by_head(rng, layout, ["Left", "Right"])
    return {
        "sides": "Side",
        "tasks": [replace(t, traits={**t.traits, "Side": side[t.id]}) for t in problem.tasks],
    }


def _sets(rng, problem, layout):
    faces = sorted({task.traits["Face"] for task in problem.tasks if "Face" in task.traits})
    sets = [rng.sample(faces, min(2, len(faces)))]
    return {"limits": [*problem.limits, Limit("Face", rng.choice(["block", "machine"]), 3, sets)]}


def _variants(rng, problem, layout):
    variants = _by_head(rng, layout, [(), (), ("A",), ("B",), ("A", "C"), ("A", "B", "C")])
    return {"tasks": [replace(task, variants=variants[task.id]) for task in problem.tasks]}


def _feeds(rng, problem, layout):
    return {"tasks": [replace(task, feed=rng.choice([None, 100, 150, 300])) for task in problem.tasks]}


def _own_machines(rng, problem, layout):
    alone = {machine[0][0] for machine in layout.machines if sum(map(len, machine)) == 1}
    return {"tasks": [replace(task, own_machine=task.id in alone) for task in problem.tasks]}
