from threading import Event

import pytest

from tests.brute_force import optimum
from tests.lines import line, tight_line
from tlcore import InputError, Rule, solve
from tlcore.analysis.sweeps import sweep
from tlcore.model.result import SolveOptions

PART = line([4, 3, 5, 2, 6], "1>3 2>4", uncertain="1 4 5", rules=[Rule("different_blocks", ["3", "5"])])
PATIENT = SolveOptions("linf", time_limit=120)


def test_every_point_agrees_with_brute_force():
    points = sweep(
        PART, {"machines": [3, 1, 2], "cycle_time": [8, 12], "max_tasks_per_block": [1, 2]}, PATIENT
    )
    assert len(points) == 12
    assert {point.result.status for point in points} == {"optimal", "infeasible"}
    for point in points:
        best = optimum(PART.replace(**point.settings), "linf")
        assert point.result.radius == (best and best[0])


def test_an_unproven_curve_never_falls_and_beats_its_start():
    problem = tight_line(80)
    known = solve(problem, "linf", time_limit=1)
    cycles = {"cycle_time": [2500, 2501, 2502, 2503]}
    points = sweep(problem, cycles, SolveOptions("linf", time_limit=0.05), start=known.layout)
    radii = [known.radius, *(point.result.radius for point in points)]
    assert radii == sorted(radii)


def test_stop_keeps_the_points_so_far():
    stop = Event()
    points = sweep(PART, {"machines": [2, 3, 4]}, PATIENT, on_point=lambda _: stop.set(), stop=stop)
    assert [point.settings for point in points] == [{"machines": 2}]


@pytest.mark.parametrize(
    ("axes", "words"),
    [
        ({"colour": [1]}, "Choose one of"),
        ({"machines": range(1, 500)}, "499 points"),
        ({"machines": [0, 1]}, '"0"'),
    ],
)
def test_bad_ranges_are_refused(axes, words):
    with pytest.raises(InputError, match=words):
        sweep(PART, axes, PATIENT)
