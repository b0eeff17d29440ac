import pytest

from tests.brute_force import random_problem
from tests.lines import line, tight_line
from tlcore import solve
from tlcore.analysis.suggest import suggest_problem


@pytest.mark.parametrize("problem", [*map(random_problem, range(20)), line([0, 0]), tight_line(300)])
def test_suggested_settings_leave_room(problem):
    assert solve(suggest_problem(problem.tasks, problem.arcs), "linf", time_limit=2).radius > 0


def test_given_settings_are_kept_even_when_they_are_tight():
    suggested = suggest_problem(
        line([97, 3, 2], uncertain="1").tasks, [], cycle_time=100, max_tasks_per_block=1
    )
    assert (suggested.cycle_time, suggested.max_tasks_per_block, suggested.machines) == (100, 1, 2)
