from dataclasses import replace

from tests.analysis.real_lines import housing_project
from tests.ui.driver import field, open_app, press, project_of, set_up, settle, words, workspace
from tests.ui.lines import bore
from tlcore import Layout, Problem, Rule, Task
from tlcore.analysis.known.project import DraftRow, Project
from tlcore.analysis.revising.blank import blank_project
from tlcore.ui.tasks import edits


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


def make(app, *variants):
    (pills,) = (group for group in app.button_group if group.label == "Variants to make")
    pills.set_value(list(variants))
    return settle(app)


def test_a_variant_is_left_out_and_brought_back_with_its_proof():
    app = make(open_app(housing_project(), "tasks"), "A")
    assert "6 tasks" in words(app) and "without variant B" in words(app)
    assert "b" not in list(app.dataframe[0].value["id"])
    assert "at least one variant" in words(make(app))
    assert project_of(make(app, "B", "A")) == housing_project()
    assert project_of(press(app, "Undo")).problem.variants == ("A",)


def test_a_new_part_says_how_to_start_and_nothing_binds_its_tasks():
    app = open_app(blank_project(), "tasks")
    assert "Type over the first task" in words(app)
    rows = tuple(DraftRow(str(id), time="30", uncertain=True) for id in (10, 20, 30))
    workspace(app).edit("typing", **edits.changes(project_of(app), rows, {}))
    assert "Type over the first task" not in words(press(app, "Solve"))
    assert project_of(app).design.result.radius == 30


def test_discarded_edits_give_a_deleted_task_its_place_in_todays_line_again():
    project = replace(bore(), today=Layout([[["a"]], [["b", "c"]]]))
    emptied = replace(project, **edits.changes(project, (), {}))
    assert project_of(press(open_app(emptied, "tasks"), "Discard")).today == project.today


def paste(app, text):
    field = next(area for area in app.text_area if area.key.startswith("pasted_list"))
    field.set_value(text)
    return press(app, "Read the list")


def test_a_second_pasted_list_is_another_part():
    app = set_up(paste(open_app(bore(), "tasks"), "Op\tName\tTime\n10\tMill\t4\n20\tDrill\t3\n"))
    paste(settle(app.switch_page("pages/tasks.py")), "Op\tName\tTime\n10\tTurn\t7\n20\tGrind\t9\n")
    assert "Set up the line" in words(app)


def test_an_update_asks_which_task_a_rule_means_and_takes_the_answer():
    tasks = [Task("10", 9, name="Mill"), Task("20", 5, name="Drill"), Task("30", 5, name="Drill")]
    project = Project("Part", Problem(tasks, (), 20, 2, 2, rules=[Rule("same_machine", ["10", "20"])]))
    app = paste(open_app(project, "tasks"), "Op\tName\tTime\n1\tMill\t9\n2\tDrill\t5\n3\tDrill\t5\n")
    question = field(app, "match")
    assert question.options == ["2 Drill (5 s)", "3 Drill (5 s)", "no longer in the sheet"]
    question.set_value("3")
    assert project_of(press(app, "Update this part")).problem.rules[0].tasks == ("1", "3")
