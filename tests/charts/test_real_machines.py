import re
from dataclasses import replace

import pytest

from tests.analysis.real_lines import HOUSING, HOUSING_LAYOUT, housing, random_real_line
from tests.charts.test_layout_chart import spans, task_spans, trace
from tests.lines import FIG_2, FIG_2_LAYOUT
from tlcore import Layout, evaluate
from tlcore.charts.layout import layout_figure


def words(axis):
    return [re.sub("<.*?>", "", text.replace("<br>", " | ")) for text in axis.ticktext]


def test_each_side_has_a_row_and_so_has_a_variant_with_heads_of_its_own():
    figure = layout_figure(housing(), "linf", "s", heads_only=True)
    assert words(figure.layout.yaxis3) == ["Left for A", "Left for B", "Right", "Top", "own machine"]
    assert ["<b>" in text for text in figure.layout.yaxis3.ticktext] == [True, False, False, False, False]
    assert spans(layout_figure(housing()), "Idle") == [(17, 20), (19, 20), (16, 20), (16, 20), (17, 20)]


def test_a_variant_that_only_skips_heads_needs_no_row():
    tasks = [replace(task, variants=["A", "B"]) if task.id == "b" else task for task in HOUSING.tasks]
    figure = layout_figure(housing(tasks=tasks, cycle_time=30))
    assert words(figure.layout.yaxis3)[:2] == ["Left for A", "Right"]


def test_one_variant_has_its_own_heads_load_and_margin():
    figure = layout_figure(housing(), "linf", "s", heads_only=True, variant="B")
    assert words(figure.layout.yaxis3)[:2] == ["Left", "Right"]
    assert spans(figure, "Head")[:2] == [(2, 11), (11, 19)]
    assert words(figure.layout.yaxis)[0] == "Machine 1"
    assert "load 19 s" in trace(figure, "Machine").hovertext[0]
    assert words(figure.layout.yaxis2)[0] == "4 s"
    assert "gives way" in words(layout_figure(housing(), "linf", "s", variant="A").layout.yaxis2)[0]


def test_a_machine_with_no_head_for_the_variant_is_passed_through():
    layout = Layout([[["all"], ["b"], ["right"]], [["a"]], [["drill"], ["ream"]], [["wash"]]])
    figure = layout_figure(evaluate(HOUSING, layout), variant="B")
    assert words(figure.layout.yaxis)[1] == "Machine 2 | passed through"


def test_a_doubled_station_is_drawn_at_half_scale_with_its_true_times():
    figure = layout_figure(housing(), "linf", "s", machines=[2])
    assert words(figure.layout.yaxis) == ["Machine 2 ×2 | load 32 of 40 s"]
    assert task_spans(figure, "Uncertain task") == {"drill": (1, 16)}
    assert trace(figure, "Uncertain task").text[0].endswith("30 s")
    assert spans(figure, "Tasks at worst") == [(16, 18.5)]
    assert "1/2 scale" in figure.layout.annotations[-1].text


@pytest.mark.parametrize("heads_only", [False, True])
def test_the_time_that_a_feed_adds_is_marked(heads_only):
    figure = layout_figure(housing(), "linf", "s", heads_only=heads_only)
    assert spans(figure, "Slowed by feed") == [(4, 16)]
    assert "Slowed from 6 s: its head feeds at 60, not 300" in trace(figure, "Slowed by feed").hovertext[0]


def test_the_papers_machine_shows_none_of_this():
    figure = layout_figure(evaluate(FIG_2, FIG_2_LAYOUT))
    assert not figure.layout.yaxis3.ticktext
    assert len(figure.layout.annotations) == 2


def test_the_name_of_a_side_or_a_variant_stays_text():
    tasks = [
        replace(task, traits={"Face": "<a>"}, variants=["<i>"]) if task.id == "a" else task
        for task in HOUSING.tasks
    ]
    for heads_only in (False, True):
        figure = layout_figure(evaluate(HOUSING.replace(tasks=tasks), HOUSING_LAYOUT), heads_only=heads_only)
        assert not re.search("<a>|<i>", str(figure.to_dict()))


def test_every_task_is_drawn_and_none_that_fits_passes_the_cycle_time():
    for line in map(random_real_line, range(30)):
        bars = [bar for bar in layout_figure(line).data if (bar.name or "").endswith(" task")]
        assert {data[0] for bar in bars for data in bar.customdata} == set(line.problem.by_id)
        ends = [start + length for bar in bars for start, length in zip(bar.base, bar.x, strict=True)]
        assert max(ends) <= line.problem.cycle_time * 1.01
