from dataclasses import replace

from tests.ui.driver import field, open_app, press, project_of, set_up, settle, words
from tests.ui.lines import bore
from tlcore.analysis.known.project import DraftRow


def test_the_grid_and_the_graph_show_the_line():
    app = open_app(bore(), "tasks")
    assert list(app.dataframe[0].value["predecessors"]) == ["", "a", "b"]
    assert "3 tasks, 2 uncertain, 11 s in all" in words(app)
    assert "3 tasks, 2 uncertain, 11 s in all" in words(app)
    assert "Machine 2" in app.get("plotly_chart")[0].proto.spec


def test_many_tasks_are_marked_at_once():
    app = press(open_app(bore(), "tasks"), "Mark all certain")
    assert not any(task.uncertain for task in project_of(app).problem.tasks)
    app.multiselect("tasks_to_mark").set_value(["a", "b"])
    press(settle(app), "Mark 2 tasks uncertain")
    assert list(app.dataframe[0].value["uncertain"]) == [True, True, False]


def test_a_whole_list_is_pasted():
    app = open_app(bore(), "tasks")
    app.text_area("pasted_list").set_value("Op\tTime\tAfter\nA\t4,5\t\nB\t3\tA\n")
    problem = project_of(set_up(press(app, "Read the list"))).problem
    assert [(task.id, task.time) for task in problem.tasks] == [("A", 4.5), ("B", 3)]
    assert problem.arcs == (("A", "B"),)


def test_a_loop_is_named_and_the_edits_stay_until_discarded():
    draft = (DraftRow("a", time="6", predecessors=("b",)), DraftRow("b", time="2", predecessors=("a",)))
    app = open_app(replace(bore(), draft=draft), "tasks")
    assert "loop" in app.error[0].value
    assert list(app.dataframe[0].value["predecessors"]) == ["b", "a"]
    assert "not in this result" in words(settle(app.switch_page("pages/design.py")))
    press(settle(app.switch_page("pages/tasks.py")), "Discard")
    assert list(app.dataframe[0].value["id"]) == ["a", "b", "c"]


def test_columns_for_spreads_and_traits_are_there_only_when_asked_for():
    app = open_app(bore(), "tasks")
    assert list(app.dataframe[0].value.columns) == ["id", "name", "time", "predecessors", "uncertain"]
    assert "spread" not in field(app, "norm").options[-1]
    field(press(app, "Spread"), "trait_name").set_value("time")
    assert list(press(app, "Add it").dataframe[0].value.columns)[5:] == ["spread", "trait time"]


def test_a_machine_price_comes_with_its_tick_and_a_typed_heading_gives_the_real_column():
    field(app := press(open_app(bore(), "tasks"), "Machine price"), "trait_name").set_value("feed")
    assert list(press(app, "Add it").dataframe[0].value.columns)[5:] == [
        "feed",
        "own_machine",
        "machine_cost",
    ]
