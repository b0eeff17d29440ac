"""Spreads, traits, limits, cost and changes."""

import pickle
import random

import pytest

from tests import brute_force
from tlcore import InputError, Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.model.changes import changes_between


def faced(*faces, **settings):
    tasks = [Task(str(n), 1, traits={"Face": face}) for n, face in enumerate(faces, 1)]
    return Problem(tasks, [], 10, 2, 4, **settings)


def test_the_task_that_sets_the_pace_changes_with_the_delay():
    problem = Problem([Task("1", 10, True, spread=1), Task("2", 6, True, spread=4)], [], 14, 1, 2)
    assert evaluate(problem, Layout([[["1", "2"]]])).radius("spread") == 2


def test_a_missing_spread_is_an_error_under_that_measure_alone():
    problem = Problem([Task("1", 1, True, spread=1), Task("OP2", 1, True)], [], 14, 1, 2)
    evaluation = evaluate(problem, Layout([[["1", "OP2"]]]))
    assert evaluation.radius("linf") == 13
    assert problem.norms == ("l1", "linf", "relative")
    with pytest.raises(InputError, match='"OP2" is uncertain, but has no spread'):
        evaluation.radius("spread")


def test_traits_are_frozen_and_blanks_are_no_values():
    given = {"Face": "Top", "Tool": " ", "Coolant": None, "Fixture": 2}
    task = Task("1", 1, traits=given)
    given["Face"] = "Rear"
    assert task.traits == {"Face": "Top", "Fixture": "2"}
    assert {pickle.loads(pickle.dumps(task)), Task("1", 1, traits={"Fixture": "2", "Face": "Top"})} == {task}


@pytest.mark.parametrize(
    ("limit", "machines", "broken"),
    [
        (Limit("Face"), [[["1", "4"], ["2"], ["3"]]], []),
        (Limit("Face"), [[["3"], ["1", "2", "4"]]], [(("1", "2"), 1, 2)]),
        (Limit("Face", most=2), [[["3"], ["1", "2", "4"]]], []),
        (Limit("Face", "machine", 2), [[["3"], ["1", "2", "4"]]], [(("3", "1", "2"), 1, None)]),
        (Limit("Face", "machine", 2), [[["3"]], [["1", "2", "4"]]], []),
    ],
)
def test_limits_count_different_values(limit, machines, broken):
    violations = evaluate(faced("Top", "Rear", "Left", "", limits=[limit]), Layout(machines)).violations
    assert [(each.tasks, each.machine, each.block) for each in violations] == broken


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Task("7", 1, spread=-1), 'spread of task "7" is "-1"'),
        (lambda: Task("7", 1, traits=["Top"]), 'traits of task "7"'),
        (lambda: Limit("Face", per="line"), "block, machine"),
        (lambda: Limit("Face", most=0), 'limit on "Face" is "0"'),
        (lambda: faced("Top", limits=[Limit("Fase")]), '"Fase".*Did you mean "Face"'),
        (lambda: faced("Top", machine_cost=-5), 'cost of a machine is "-5"'),
        (
            lambda: faced(
                "Top",
                "",
                "Rear",
                limits=[Limit("Face")],
                rules=[Rule("same_block", ["1", "2"]), Rule("same_block", ["2", "3"])],
            ),
            r'"1" \(Top\) and "3" \(Rear\) must share a head.*One Face per head',
        ),
        (
            lambda: faced(
                "A", "B", limits=[Limit("Face", "machine")], rules=[Rule("same_machine", ["1", "2"])]
            ),
            "must share a machine",
        ),
    ],
)
def test_bad_input_names_its_place(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_cost_counts_machines_in_use_and_blocks():
    problem = faced("A", "B", machine_cost=250, block_cost=40)
    assert evaluate(problem, Layout([[], [["1"], ["2"]]])).cost == 330


def test_a_head_is_kept_in_any_turn_but_only_on_its_machine():
    today = Layout([[["1", "gone"], ["2"]], [["3"]]])
    changes = changes_between(faced(*"AAAA"), today, Layout([[["2"], ["1"], ["3"]], [["4"]]]))
    assert (changes.built, changes.retired) == (((1, 3), (2, 1)), ((2, 1),))


def test_changes_are_what_brute_force_counts():
    counts = set()
    for seed in range(40):
        problem = brute_force.random_problem(seed, most_tasks=4)
        if layouts := list(brute_force.all_layouts(problem)):
            today, layout = random.Random(seed).choices(layouts, k=2)
            built = changes_between(problem, Layout(today), Layout(layout)).built
            assert len(built) == brute_force.changes(problem, today, layout)
            counts.add(len(built))
    assert {0, 1, 2, 3} <= counts
