import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, figure_two, spread_bracket
from tests.analysis.real_lines import all_random_lines
from tlcore.analysis.what_if.delays import stress
from tlcore.analysis.what_if.weak_spots import tightest_machines, weak_spots
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.robustness import NORMS
from tlcore.model.tasks import Task


@pytest.mark.parametrize("norm", NORMS)
def test_the_gain_is_what_the_evaluator_gives_with_the_task_certain(norm):
    for line in all_random_lines():
        radius = line.radius(norm)
        for spot in weak_spots(line, norm):
            tasks = [replace(t, uncertain=False) if t.id == spot.task.id else t for t in line.problem.tasks]
            after = evaluate(line.problem.replace(tasks=tasks), line.layout).radius(norm)
            assert spot.gain == (0 if radius == math.inf else after - radius)


def test_tasks_are_ranked_by_the_delay_that_fills_their_machine():
    line = figure_two()
    spots = weak_spots(line, "l1")
    assert [spot.task.id for spot in spots] == ["1", "2", "6", "3", "4", "5"]
    for spot in spots:
        assert stress(line, {spot.task.id: spot.tolerance + Fraction(1, 8)}).overruns == {1: 0.125}


def test_a_layout_that_does_not_fit_has_no_ranking():
    line = figure_two()
    assert weak_spots(evaluate(line.problem.replace(cycle_time=1), line.layout), "l1") == []


def test_machines_are_ranked_by_overrun_and_then_by_room_for_delay():
    tasks = [Task("a", 10), Task("b", 2, True), Task("c", 11), Task("d", 7, True), Task("e", 13, True)]
    line = evaluate(Problem(tasks, [], 10, 5, 1), Layout([[task.id]] for task in tasks))
    assert tightest_machines(line, "linf") == [5, 3, 4, 2, 1]


def test_under_spreads_the_task_with_least_room_for_its_spread_comes_first():
    line = evaluate(spread_bracket(spread=4).problem, ONE_MACHINE)
    assert [spot.task.id for spot in weak_spots(line, "spread")[:2]] == ["3", "2"]
