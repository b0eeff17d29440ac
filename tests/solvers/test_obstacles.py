import random
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, product

import pytest

from tests.brute_force import KINDS, all_layouts, random_problem
from tests.lines import line
from tests.solvers.real_cases import real_line
from tlcore import InputError, Limit, Rule
from tlcore.solvers.obstacles import obstacles


def said(problem):
    return " ".join(obstacle.message for obstacle in obstacles(problem))


def changed(problem, **columns):
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return problem.replace(
        tasks=[replace(task, **row) for task, row in zip(problem.tasks, rows, strict=True)]
    )


def faces(values, limit, arcs="", **settings):
    problem = changed(line([1] * len(values), arcs, **settings), traits=[{"Face": value} for value in values])
    return problem.replace(limits=[limit])


MANY = [str(number) for number in range(1, 26)]


@pytest.mark.parametrize("groups", [[MANY], list(combinations(MANY, 2))])
def test_more_tasks_apart_than_machines(groups):
    problem = line([1] * 40, machines=20, rules=[Rule("different_machines", group) for group in groups])
    assert said(problem) == (
        "25 tasks (1, 2, 3, 4, 5 and 20 more) must be on different machines, but the line has 20 machines."
    )
    assert not said(problem.replace(machines=25))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (changed(line([1]), machines=[[3]]), "may only go to machine 3, but the line has 1 machine"),
        (changed(line([1] * 3, "1>2 2>3", machines=2), machines=[[2], None, [1]]), "it follows task 1"),
        (
            changed(line([1] * 3, machines=5, rules=[Rule(KINDS[3], MANY[:3])]), machines=[[1], [1, 2], [2]]),
            "they may only go to machine 1 or 2",
        ),
        (line([1] * 2, rules=[Rule("same_block", MANY[:2])]), "a head takes at most 1 task"),
        (
            line([1] * 2, machines=2, rules=[Rule(KINDS[1], MANY[:2]), Rule(KINDS[3], MANY[:2])]),
            "another rule keeps them apart",
        ),
        (faces("ABCDE", Limit("Face", "machine", 2), machines=2), "5 values of Face"),
        (faces("ABC", Limit("Face"), block_size=3, max_blocks_per_machine=2), "at least 3 heads"),
        (faces("AB A", Limit("Face", "machine"), "1>2 2>3 3>4", machines=2), "from task 1 to task 4"),
        (
            line([1] * 3, "1>2 2>3", block_size=3, strict_precedence=True, max_blocks_per_machine=2),
            "3 tasks follow one another",
        ),
        (faces("ABCD", Limit("Face", "machine", 3, [["A", "B"]]), machines=2), "at least 3 machines"),
        (
            faces("ABCA", Limit("Face", "machine", 3, [["A", "B"], ["B", "C"]]), "1>2 2>3 3>4", machines=2),
            "from task 1 to task 4",
        ),
        (
            faces("ABA", Limit("Face"), "1>2 2>3", machines=2).replace(sides="Face"),
            "a change of side means moving on to another machine. That takes at least 3",
        ),
        (
            faces("AB", Limit("Face"), "1>2", machines=2, rules=[Rule(KINDS[1], MANY[:2])]).replace(
                sides="Face"
            ),
            "Task 2 (B) must follow task 1 (A) on the same machine",
        ),
        (
            changed(line([1] * 3, machines=2), own_machine=[True, True, False]),
            "Tasks 1 and 2 each need a machine of their own, and there must be one more for the other tasks",
        ),
        (
            changed(line([1] * 3, "1>2 2>3", machines=2), own_machine=[False, True, False]),
            "a task with a machine of its own means moving on",
        ),
        (
            changed(
                line([1] * 3, machines=2, rules=[Rule(KINDS[3], MANY[:2])]), own_machine=[False, False, True]
            ),
            "the line has 2 machines, less 1 for task 3",
        ),
        (
            changed(line([1] * 3, block_size=3, max_blocks_per_machine=2), variants=[["A"], ["B"], []]),
            "at least 3 heads, with at most 3 tasks in each, and one set of variants to a head",
        ),
    ],
)
def test_the_reason_is_given(problem, words):
    assert words in said(problem)


def crowded(seed):
    """Time is no obstacle, and the rules often are."""
    rng = random.Random(seed)
    problem = random_problem(seed, rules=True, most_tasks=5, limits=seed % 3 > 0).replace(cycle_time=10**9)
    ids = list(problem.by_id)
    for _ in range(rng.randint(0, 3)):
        with suppress(InputError):
            problem = problem.replace(rules=[*problem.rules, Rule(rng.choice(KINDS), rng.sample(ids, 2))])
    return problem


def test_no_line_that_has_a_layout_has_an_obstacle():
    blocked = [problem for problem in map(crowded, range(300)) if said(problem)]
    assert len(blocked) > 100
    assert not [problem for problem in blocked if next(all_layouts(problem), None)]


def test_no_real_line_that_has_a_layout_has_an_obstacle():
    lines = [
        real_line(kind, seed, (4, 5)) for kind in ("all features", "mix and rules") for seed in range(40)
    ]
    shorter = (
        problem.replace(cycle_time=10**4, machines=machines, max_blocks_per_machine=cap)
        for problem, machines, cap in product(lines, (1, 2, 3), (None, 2))
    )
    blocked = list(filter(said, shorter))
    assert len(blocked) > 100
    assert not [problem for problem in blocked if next(all_layouts(problem), None)]
