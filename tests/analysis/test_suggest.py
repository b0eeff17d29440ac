from threading import Event

import pytest

from tests.brute_force import random_problem
from tests.lines import line, tight_line
from tests.ui.lines import PART_060
from tlcore import evaluate, solve
from tlcore.analysis.revising.suggest import suggest_problem
from tlcore.reading import read_tasks


@pytest.mark.parametrize("problem", [*map(random_problem, range(20)), line([0, 0]), tight_line(300)])
def test_suggested_settings_leave_room(problem):
    assert solve(suggest_problem(problem.tasks, problem.arcs), "linf", time_limit=2).radius > 0


def test_given_settings_are_kept_even_when_they_are_tight():
    suggested = suggest_problem(
        line([97, 3, 2], uncertain="1").tasks, [], cycle_time=100, max_tasks_per_block=1
    )
    assert (suggested.cycle_time, suggested.max_tasks_per_block, suggested.machines) == (100, 1, 2)


@pytest.mark.parametrize("sheet", sorted(PART_060.parent.glob("*.csv")), ids=lambda path: path.stem)
@pytest.mark.parametrize("given", [{"cycle_time": 60}, {"machines": 9}], ids=["machines", "cycle_time"])
def test_what_is_suggested_for_a_real_part_keeps_its_limits(sheet, given):
    reading = read_tasks(sheet.read_bytes(), sheet.name)
    shop = {"max_tasks_per_block": 3, "block_overhead": 1.5, "machine_overhead": 4, "strict_precedence": True}
    problem = suggest_problem(reading.tasks, reading.arcs, limits=reading.suggested_limits, **shop, **given)
    assert len(problem.limits) == 2
    found = Event()
    result = solve(
        problem, "spread", "search", 60, on_progress=lambda r: r.layout and found.set(), stop=found
    )
    assert evaluate(problem, result.layout).admissible
