from fractions import Fraction

import pytest

from tests.analysis.lines import HOSTILE, ONE_MACHINE, TWO_MACHINES, bracket
from tlcore import evaluate
from tlcore.analysis.what_if.simulation import simulate
from tlcore.charts.odds import histogram_figure
from tlcore.charts.pair import paired_figures
from tlcore.model.assumption import Assumption

LINE = evaluate(bracket(names=HOSTILE).problem, ONE_MACHINE)


def test_the_histogram_holds_every_cycle_and_parts_at_the_cycle_time():
    odds = simulate(LINE, Assumption("uniform", Fraction(3)))
    figure = histogram_figure(odds, Fraction(12), "s")
    on_time, late = figure.data
    assert max(on_time.x) < 12 < min(late.x)
    assert sum(late.y) == pytest.approx(100 * odds.share)
    assert sum(on_time.y) + sum(late.y) == pytest.approx(100)
    assert figure.layout.yaxis.type != "log"


def test_rare_overruns_stay_visible_beside_a_spike():
    odds = simulate(LINE, Assumption("uniform", Fraction(9), chance=0.01))
    figure = histogram_figure(odds, Fraction(12), "s")
    assert figure.layout.yaxis.type == "log"
    assert 10 ** figure.layout.yaxis.range[0] < min(figure.data[1].y)


def test_a_pair_shares_its_time_axis_and_marks_what_moved():
    other = evaluate(bracket(2).problem.replace(cycle_time=1000.125), TWO_MACHINES)
    first, second = paired_figures([LINE, other], "linf", "s", moved={"3"})
    assert first.layout.xaxis.range == second.layout.xaxis.range
    assert (first.layout.margin.l, first.layout.margin.r) == (second.layout.margin.l, second.layout.margin.r)
    assert "Moved" in [trace.name for trace in first.data]
