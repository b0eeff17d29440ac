from fractions import Fraction

from tests.analysis.lines import bracket
from tlcore.analysis.sweeps import SweepPoint
from tlcore.charts.sweep import curve_figure, heat_figure
from tlcore.model.result import Result

RESULTS = [
    Result("infeasible", "linf"),
    Result("unknown", "linf", bound=Fraction(5)),
    Result("optimal", "linf", Fraction(0), Fraction(0)),
    Result("feasible", "linf", Fraction(2, 3), Fraction(5)),
]


def points(settings, results=RESULTS):
    return [SweepPoint(one, bracket().problem, result) for one, result in zip(settings, results, strict=True)]


def marks(figure):
    return {trace.customdata[0][0]: trace for trace in figure.data if trace.customdata}


def curve(results=RESULTS, norm="linf"):
    solved = points([{"machines": number + 1} for number in range(len(results))], results)
    return curve_figure(solved, {"machines": [1, 2, 3, 4]}, norm, "s", now={"machines": 3})


def test_each_status_has_its_own_shape_and_name():
    traces = marks(curve()).values()
    assert len({trace.marker.symbol for trace in traces}) == len({trace.name for trace in traces}) == 4


def test_no_layout_is_not_drawn_as_a_radius_of_zero():
    traces = marks(curve())
    assert max(traces[0].y[0], traces[1].y[0]) < traces[2].y[0] == 0


def test_an_unproven_radius_is_a_lower_bound_rounded_down():
    assert marks(curve())[3].text == ("≥ 0.666 s",)


def test_the_relative_measure_is_in_percent():
    trace = marks(curve([Result("optimal", "relative", Fraction(1, 4), Fraction(1, 4))], "relative"))[0]
    assert (trace.y, trace.text) == ((25,), ("25 %",))


def test_the_axis_is_whole_before_the_first_point_and_marks_the_present_setting():
    assert curve([]).layout.xaxis.ticktext == ("1", "2", "<b>3 (now)</b>", "4")


def test_the_heat_map_shades_only_cells_with_a_layout():
    axes = {"machines": [1, 2], "cycle_time": [10, 12]}
    grid = [{"machines": m, "cycle_time": t} for m in (1, 2) for t in (10, 12)]
    figure = heat_figure(points(grid), axes, "linf", "s", now=grid[0])
    assert list(map(list, figure.data[0].z)) == [[None, None], [0, 1]]
    assert (marks(figure)[2].x[0], round(marks(figure)[2].y[0])) == (0, 1)
