from fractions import Fraction
from itertools import pairwise

import pytest

from tests.analysis.lines import bracket
from tlcore.analysis.asking.studies import Curve
from tlcore.analysis.asking.sweeps import SweepPoint
from tlcore.charts.sweep import study_figure
from tlcore.model.result import Result

RESULTS = [
    Result("infeasible", "linf"),
    Result("unknown", "linf", bound=Fraction(5)),
    Result("optimal", "linf", Fraction(0), Fraction(0)),
    Result("feasible", "linf", Fraction(2, 3), Fraction(5)),
]
MACHINES = [{"machines": number} for number in (1, 2, 3, 4)]


def figure(settings=MACHINES, results=RESULTS, kind=None):
    problem = bracket(3).problem
    points = [SweepPoint(place, problem, result) for place, result in zip(settings, results, strict=True)]
    return study_figure(Curve(kind or tuple(settings[0]), problem, results[0].norm, None, points), "s")


def marks(figure):
    return {trace.customdata[0][0]: trace for trace in figure.data if trace.customdata}


def test_each_status_has_its_own_shape_and_name():
    traces = marks(figure()).values()
    assert len({trace.marker.symbol for trace in traces}) == len({trace.name for trace in traces}) == 4


def test_no_layout_is_not_drawn_as_a_radius_of_zero():
    traces = marks(figure())
    assert max(traces[0].y[0], traces[1].y[0]) < traces[2].y[0] == 0


def test_an_unproven_radius_is_a_lower_bound_rounded_down():
    assert marks(figure())[3].text == ("≥ 0.666 s",)


def test_a_share_is_in_percent():
    trace = marks(figure(MACHINES[:1], [Result("optimal", "spread", Fraction(1, 4), Fraction(1, 4))]))[0]
    assert (trace.y, trace.text) == ((25,), ("25 %",))


def test_the_axis_marks_the_present_setting():
    assert figure().layout.xaxis.ticktext == ("1", "2", "<b>3 (now)</b>", "4")


def test_the_heat_map_shades_only_cells_with_a_layout():
    heat = figure([{"machines": m, "cycle_time": t} for m in (1, 2) for t in (10, 12)])
    assert list(map(list, heat.data[0].z)) == [[None, None], [0, 1]]
    assert (marks(heat)[2].x[0], round(marks(heat)[2].y[0])) == (0, 1)


def test_the_free_hand_stands_apart_from_the_numbers_of_changes():
    changes = figure([{"changes": 0}, {"changes": 1}, {"changes": 2}, {}])
    assert changes.layout.xaxis.ticktext == ("0", "1", "2", "Free hand")
    assert changes.data[0].x == (2,)


def test_a_step_of_the_price_begins_where_the_last_ends_and_is_solid_only_if_proven():
    places = [{"cost": 120, "delay": 0}, {"cost": 220, "delay": 2}]
    results = [
        Result("optimal", "linf", Fraction(3, 2), cost=120, cost_bound=120),
        Result("feasible", "linf", Fraction(6), cost=220, cost_bound=130),
    ]
    steps = [trace for trace in figure(places, results, ("cost",)).data if trace.line.dash]
    assert [(s.x[0], s.x[-1], set(s.y), s.line.dash) for s in steps] == [
        (0, 1.5, {120}, "solid"),
        (1.5, 6, {220}, "dot"),
    ]


@pytest.mark.parametrize(("points", "width", "labels"), [(7, 830, 7), (7, 470, 7), (15, 470, 8)])
def test_labels_on_one_side_of_a_curve_keep_clear_of_each_other(points, width, labels):
    problem = bracket().problem
    flat = [SweepPoint({"machines": number}, problem, RESULTS[3]) for number in range(1, points + 1)]
    drawn = study_figure(Curve(("machines",), problem, "linf", None, flat), "s", width=width)
    trace, (left, right) = marks(drawn)[0], drawn.layout.xaxis.range
    shown = [(x, side) for x, side, text in zip(trace.x, trace.textposition, trace.text, strict=True) if text]
    assert len(shown) == labels
    for side in set(trace.textposition):
        pixels = [x * (width - 100) / (right - left) for x, place in shown if place == side]
        assert min(after - before for before, after in pairwise(pixels)) > 66  # as wide as "≥ 102.89 %"
