from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

from tests.analysis.lines import ONE_MACHINE, bracket
from tlcore.analysis.asking.curve import Curve
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.sweeps import HEAT_MAP, MACHINES
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, FewChanges, LowestCost
from tlcore.charts.sweep import study_figure
from tlcore.model.result import Result

RESULTS = [
    Result("infeasible", "linf"),
    Result("unknown", "linf", bound=Fraction(5)),
    Result("optimal", "linf", Fraction(0), Fraction(0)),
    Result("feasible", "linf", Fraction(2, 3), Fraction(5)),
]
PROBLEM = bracket(3).problem


def against_machines(results):
    return [Design(PROBLEM.replace(machines=number), result) for number, result in enumerate(results, 1)]


def figure(points=None, kind=MACHINES, **options):
    points = points or against_machines(RESULTS)
    return study_figure(Curve(kind, PROBLEM, points[0].result.norm, points), "s", **options)


def marks(figure):
    return {trace.customdata[0][0]: trace for trace in figure.data if trace.customdata}


def test_each_status_has_its_own_shape_and_name():
    traces = marks(figure()).values()
    assert len({trace.marker.symbol for trace in traces}) == len({trace.name for trace in traces}) == 4


def test_the_proofs_of_an_earlier_version_look_like_none_of_these():
    points = against_machines([*RESULTS, RESULTS[0], RESULTS[2]])
    traces = marks(figure([*points[:4], *(replace(point, inherited=True) for point in points[4:])]))
    assert len({trace.marker.symbol for trace in traces.values()}) == 6
    assert (traces[5].name, traces[5].text) == ("Proven best, by an earlier version", ("≥ 0 s",))


def test_no_layout_is_not_drawn_as_a_radius_of_zero():
    traces = marks(figure())
    assert max(traces[0].y[0], traces[1].y[0]) < traces[2].y[0] == 0


def test_an_unproven_radius_is_a_lower_bound_rounded_down():
    assert marks(figure())[3].text == ("≥ 0.666 s",)


def test_a_share_is_in_percent():
    trace = marks(figure(against_machines([Result("optimal", "spread", Fraction(1, 4), Fraction(1, 4))])))[0]
    assert (trace.y, trace.text) == ((25,), ("25 %",))


def test_the_axis_marks_the_present_setting():
    assert figure().layout.xaxis.ticktext == ("1", "2", "<b>3 (now)</b>", "4")


def test_the_heat_map_shades_only_cells_with_a_layout():
    lines = [PROBLEM.replace(machines=m, cycle_time=t) for m in (1, 2) for t in (10, 12)]
    heat = figure(list(map(Design, lines, RESULTS)), HEAT_MAP)
    assert list(map(list, heat.data[0].z)) == [[None, None], [0, 1]]
    assert (marks(heat)[2].x[0], round(marks(heat)[2].y[0])) == (0, 1)


def test_the_free_hand_stands_apart_from_the_numbers_of_changes():
    goals = [*(FewChanges(Rebuild(ONE_MACHINE, most)) for most in range(3)), MOST_MARGIN]
    changes = figure(list(map(Design, [PROBLEM] * 4, RESULTS, goals)), CHANGES)
    assert changes.layout.xaxis.ticktext == ("0", "1", "2", "Free hand")
    assert changes.data[0].x == (2,)


def test_a_step_of_the_price_begins_where_the_last_ends_and_is_solid_only_if_proven():
    results = [
        Result("optimal", "linf", Fraction(3, 2), cost=120, cost_bound=120),
        Result("feasible", "linf", Fraction(6), cost=220, cost_bound=130),
    ]
    points = [Design(PROBLEM, result, LowestCost(foot)) for result, foot in zip(results, (0, 2), strict=True)]
    steps = [trace for trace in figure(points, PRICE).data if trace.line.dash]
    assert [(s.x[0], s.x[-1], set(s.y), s.line.dash) for s in steps] == [
        (0, 1.5, {120}, "solid"),
        (1.5, 6, {220}, "dot"),
    ]


@pytest.mark.parametrize(("points", "width", "labels"), [(7, 830, 7), (7, 470, 7), (15, 470, 8)])
def test_labels_on_one_side_of_a_curve_keep_clear_of_each_other(points, width, labels):
    drawn = figure(against_machines([RESULTS[3]] * points), width=width)
    trace, (left, right) = marks(drawn)[0], drawn.layout.xaxis.range
    shown = [(x, side) for x, side, text in zip(trace.x, trace.textposition, trace.text, strict=True) if text]
    assert len(shown) == labels
    for side in set(trace.textposition):
        pixels = [x * (width - 100) / (right - left) for x, place in shown if place == side]
        assert min(after - before for before, after in pairwise(pixels)) > 66  # as wide as "≥ 102.89 %"
