from dataclasses import replace

import pytest

from tests.lines import FIG_2, FIG_2_LAYOUT
from tlcore import Layout, Problem, Task, evaluate
from tlcore.analysis.what_if.delays import stress
from tlcore.charts.layout import layout_figure
from tlcore.charts.overview import overview_figure


def trace(figure, name):
    (found,) = figure.select_traces({"name": name})
    return found


def spans(figure, name):
    bars = trace(figure, name)
    return [(start, start + length) for start, length in zip(bars.base, bars.x, strict=True)]


def task_spans(figure, name):
    return dict(zip((data[0] for data in trace(figure, name).customdata), spans(figure, name), strict=True))


def long_line(machines):
    tasks = [Task(str(n), 1 + n % 7, n % 2 == 0) for n in range(4 * machines)]
    ids = [task.id for task in tasks]
    layout = Layout([[ids[n : n + 2], ids[n + 2 : n + 4]] for n in range(0, len(ids), 4)])
    return evaluate(Problem(tasks, (), 20, machines, 2), layout)


def test_fig_2_is_drawn_to_scale():
    figure = layout_figure(evaluate(FIG_2, FIG_2_LAYOUT), "linf", "min")
    assert task_spans(figure, "Uncertain task") == {"1": (0, 4), "5": (0, 2), "4": (4, 5.5)}
    assert task_spans(figure, "Certain task") == {"3": (0, 3), "2": (4, 6.5), "6": (4, 6)}
    assert spans(figure, "Save time") == [(5.5, 6.5)]
    assert spans(figure, "Idle") == [(6.5, 8.5)]
    assert set(trace(figure, "Head").x) == {0, 4, 6.5, None}
    assert figure.layout.shapes[-1].x0 == 8.5
    assert "cycle time 8.5 min" in figure.layout.annotations[0].text
    assert "Alone, it may run 2 min late" in trace(figure, "Uncertain task").hovertext[0]


def test_each_measure_marks_its_own_binding_machine():
    tasks = [Task("a", 7, True), Task("b", 3, True), Task("c", 3, True)]
    evaluation = evaluate(Problem(tasks, (), 10, 2, 1), Layout([[["a"]], [["b"], ["c"]]]))
    first, second = layout_figure(evaluation, "linf", "s").layout.yaxis2.ticktext
    assert "ρ1 = 3 s ◀ gives way" in first
    assert "ρ∞ = 2 s ◀ gives way" in second
    assert first.count("gives way") == second.count("gives way") == 1


def test_overheads_are_drawn_before_the_blocks():
    problem = FIG_2.replace(cycle_time=10, machine_overhead=1, block_overhead=0.5)
    figure = layout_figure(evaluate(problem, FIG_2_LAYOUT))
    assert sorted(spans(figure, "Overhead")) == [(0, 1), (1, 1.5), (5.5, 6)]
    assert task_spans(figure, "Certain task")["2"] == (6, 8.5)


def test_delays_stretch_the_bars_and_show_the_overrun():
    evaluation = evaluate(FIG_2, FIG_2_LAYOUT)
    figure = layout_figure(evaluation, "l1", "s", delayed=stress(evaluation, {"1": 3}).delayed)
    assert spans(figure, "Delay") == [(4, 7)]
    assert spans(figure, "Overrun") == [(8.5, 9.5)]
    assert "overruns by 1 s" in figure.layout.yaxis2.ticktext[0]


def test_a_broken_arc_and_a_lock_are_drawn():
    tasks = [replace(task, machines=[1]) if task.id == "2" else task for task in FIG_2.tasks]
    figure = layout_figure(evaluate(FIG_2.replace(tasks=tasks, arcs=[("2", "1")]), FIG_2_LAYOUT))
    assert trace(figure, "Breaks a rule").x
    assert trace(figure, "Locked").x == (4,)


def test_a_name_is_never_markup_and_an_id_is_never_cut():
    tasks = [Task("a", 90, name="<b>x</b> $1$"), Task("OP-1234", 0, name="Inspect")]
    figure = layout_figure(evaluate(Problem(tasks, (), 100, 1, 2), Layout([[["a", "OP-1234"]]])))
    bars = trace(figure, "Certain task")
    assert bars.text == ("a &lt;b&gt;x&lt;/b&gt; &#36;1&#36;", "OP-1234")
    assert "<b>x" not in bars.hovertext[0]
    assert bars.x[1] > 0


@pytest.mark.parametrize("part", ["data", "shapes", "annotations"])
def test_a_thousand_tasks_take_no_more_objects_than_a_hundred(part):
    def count(figure):
        return len(figure.data if part == "data" else figure.layout[part])

    assert count(layout_figure(long_line(250))) == count(layout_figure(long_line(25)))


def test_chosen_machines_are_drawn_alone():
    figure = layout_figure(long_line(25), machines=[3])
    assert set(task_spans(figure, "Uncertain task")) == {"8", "10"}


def test_the_overview_points_at_the_binding_machines():
    evaluation = long_line(25)
    bars, pointers = overview_figure(evaluation, "linf", "s", [1]).data
    assert pointers.x == evaluation.binding("linf")
    assert {bars.y[number - 1] for number in pointers.x} == {min(bars.y)}


def faced(spread=4):
    tasks = [
        Task("a", 10, True, spread=1, traits={"Face": "<b>Top", "Process": "Milling"}),
        Task("b", 6, True, spread=spread, traits={"Face": "<b>Top", "Process": "Milling"}),
        Task("c", 2, traits={"Face": "Bottom", "Process": "Drilling"}),
    ]
    return evaluate(Problem(tasks, (), 16, 1, 2), Layout([[["c"], ["a", "b"]]]))


def test_heads_are_named_as_text_on_two_lines_where_they_are_short():
    assert trace(layout_figure(faced()), "Name").text == ("Bottom<br>Drilling", "&lt;b&gt;Top · Milling")
    assert not list(layout_figure(evaluate(FIG_2, FIG_2_LAYOUT)).select_traces({"name": "Name"}))


def test_spreads_lead_and_the_load_at_its_worst_is_drawn():
    figure = layout_figure(faced(), "spread", "s")
    (caption,) = figure.layout.yaxis2.ticktext
    assert "200 % of spreads" in caption
    assert caption.index("spreads") < caption.index("ρ∞ = 4 s") < caption.index("ρ1 = 4 s")
    assert spans(figure, "Tasks at worst") == [(12, 13)]
    short = layout_figure(faced(spread=11), "linf", "s")
    assert spans(short, "Tasks at worst") == [(12, 19)]
    assert short.layout.xaxis.range[1] > 19


def test_changed_heads_are_outlined_and_called_new():
    figure = layout_figure(faced(), changed=[(1, 2)])
    assert set(trace(figure, "Head to build").x) == {2, 12, None}
    assert [name.startswith("New") for name in trace(figure, "Name").text] == [False, True]


def test_a_chart_of_heads_alone_has_a_bar_for_each():
    figure = layout_figure(faced(), heads_only=True)
    assert (spans(figure, "Head"), spans(figure, "Head with uncertain tasks")) == ([(0, 2)], [(2, 12)])
    assert trace(figure, "Label").text[-1] == "&lt;b&gt;Top · Milling ×2 · 10"


def test_twenty_machines_fit_a_screen_by_their_heads():
    assert layout_figure(long_line(20), heads_only=True).layout.height <= 520


def test_an_opened_machine_has_its_tasks_and_save_times_among_the_heads_of_the_others():
    figure = layout_figure(long_line(3), heads_only=True, opened=[2])
    assert set(task_spans(figure, "Uncertain task")) == {"4", "6"}
    assert spans(figure, "Save time") == [(5, 6)]
    assert {data[0] for data in trace(figure, "Head with uncertain tasks").customdata} == {1, 3}
    assert [data[0] for data in trace(figure, "Machine").customdata] == [1, 2, 3]


def test_by_its_heads_a_line_still_points_at_the_binding_machine_of_each_radius():
    tasks = [Task("a", 7, True), Task("b", 3, True), Task("c", 3, True)]
    evaluation = evaluate(Problem(tasks, (), 10, 2, 1), Layout([[["a"]], [["b"], ["c"]]]))
    first, second = layout_figure(evaluation, "linf", "s", heads_only=True).layout.yaxis2.ticktext
    assert first == "3 s ◀ first for ρ1"
    assert "2 s ◀ gives way first" in second


def test_what_is_too_short_for_its_label_is_named_beside_it():
    problem = Problem([Task("1030", 1, name="Drill")], (), 60, 1, 1, machine_overhead=10)
    evaluation = evaluate(problem, Layout([[["1030"]]]))
    figure = layout_figure(evaluation)
    assert (trace(figure, "Ahead").text, spans(figure, "Ahead")) == (("1030 Drill",), [(0, 10)])
    assert trace(layout_figure(evaluation, heads_only=True), "Aside").text == ("1030 Drill",)


def test_a_short_head_that_is_named_after_a_longer_one_has_its_turn():
    problem = Problem([Task("1030", 1), Task("2", 30)], (), 60, 1, 1)
    figure = layout_figure(evaluate(problem, Layout([[["1030"], ["2"]]])), heads_only=True)
    assert trace(figure, "Aside").text == ("1st: 1030",)


def test_a_task_with_no_name_goes_by_its_columns():
    washer = Task("9010", 9, traits={"Operation": "Wash", "Tool": "Washer"}, own_machine=True)
    figure = layout_figure(evaluate(Problem([washer], (), 10, 1, 1), Layout([[["9010"]]])))
    assert trace(figure, "Certain task").text == ("9010 Wash · Washer",)


def test_the_machines_of_a_rebuild_are_named_as_todays_or_as_new():
    names = layout_figure(long_line(3), heads_only=True, stands_for={1: 1, 3: 2}).layout.yaxis.ticktext
    for name, words in zip(names, ("1 · kept", "2 · new", "3 · was 2"), strict=True):
        assert words in name
