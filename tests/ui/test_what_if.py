import json
from dataclasses import replace
from fractions import Fraction

import pytest
from streamlit.components.v2.bidi_component.main import _make_trigger_id

from tests.analysis.lines import HOSTILE, ONE_MACHINE, TWO_MACHINES, bracket, long_line, spread_bracket
from tests.ui.driver import field, open_app, press_key, project_of, settle, words, workspace
from tlcore import Layout, Rule, Task
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import DraftRow
from tlcore.analysis.known.question import REBUILD, Question
from tlcore.analysis.what_if.targets import Verdict
from tlcore.exports.csv_exports import layout_csv
from tlcore.model.assumption import Assumption
from tlcore.model.request import Request
from tlcore.model.result import Result, SolveOptions

VIEWS = ["Delays", "Odds", "Rearrange"]


def what_if(project, view="Delays"):
    app = open_app(project, "what_if")
    return app if view == "Delays" else show(app, view)


def show(app, view):
    app.button_group(key="what_if_view").set_value(view)
    return settle(app)


def slide(app, label):
    app.select_slider(key="delay_size").set_value(label)
    return settle(app)


def delay_one(app, task, delay):
    app.selectbox(key="delayed_task").set_value(task).run()
    field(app, "own_delay").set_value(delay)
    return settle(app)


def choose(app, layout):
    field(app, "tested").set_value(layout)
    return settle(app)


def board(app):
    (component,) = app.main.get("bidi_component")
    return component.proto.id, json.loads(component.proto.json)


def move(app, task, place, whole_head=False):
    """As the board reports a drop. `place` ends in the verdict that the board gave beforehand."""
    id, data = board(app)
    name, verdict = place.split(": ")
    head = next(b for m in data["machines"] for b in m["blocks"] if task in [t["id"] for t in b["tasks"]])
    tasks = [each for each in head["tasks"] if whole_head or each["id"] == task]
    piece, target = head if len(tasks) > 1 else tasks[0], data["targets"].index(name)
    codes = dict(enumerate(piece["verdicts"], piece["first"]))
    assert data["words"][int(codes.get(target, Verdict.ORDER))] == verdict
    drop = {"tasks": [each["id"] for each in tasks], "target": target, "stamp": data["stamp"]}
    states = app._tree.get_widget_states()
    states.widgets.add(
        id=_make_trigger_id(id, "events"), json_trigger_value=json.dumps([{"event": "move", "value": drop}])
    )
    return settle(app._run(states))


def send_today(app, data):
    app.main.file_uploader[0].set_value(("today.csv", data, "text/csv"))
    return settle(app)


def drawn_machines(app):
    captions = json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["yaxis"]["ticktext"]
    return [int(caption.split("Machine ")[1].split("<")[0]) for caption in captions]


def with_problem(project, **changes):
    problem = project.problem.replace(**changes)
    return replace(project, problem=problem, solved=Design(problem, project.solved.result))


def test_the_slider_gives_the_overrun_the_cycle_time_and_the_output():
    app = what_if(bracket())
    assert "No delay yet. Each uncertain task may run 1.5 s late" in words(app)
    assert "Machine 1 has 1 s to spare" in words(slide(app, "1 s"))
    said = words(slide(app, "3 s"))
    assert "Machine 1 overruns by 3 s" in said
    assert "Resulting cycle time 15 s" in said
    assert "Parts per hour 240" in said


def test_a_percentage_delays_each_task_by_its_own_share():
    app = what_if(bracket())
    app.button_group(key="delay_norm").set_value("relative").run()
    assert "overruns by 1.5 s" in words(slide(app, "50 %"))


def test_overheads_count_towards_an_overrun():
    app = what_if(with_problem(bracket(), block_overhead=0.5, machine_overhead=1))
    assert "overruns by 1 s" in words(slide(app, "1 s"))


@pytest.mark.parametrize("norm", ["linf", "l1", "relative"])
def test_the_worst_case_leaves_no_time_and_does_not_overrun(norm):
    app = what_if(bracket())
    app.menu_button(key="worst_case").click(norm)
    said = words(settle(app))
    assert "Machine 1 has no time left" in said
    assert "Resulting cycle time 12 s" in said


def test_an_own_delay_replaces_the_slider_for_that_task_until_cleared():
    app = slide(delay_one(what_if(bracket()), "2", 4), "1 s")
    assert "overruns by 2 s" in words(app)
    assert "No delay yet" in words(press_key(app, "clear_delays"))


def test_delayed_times_become_nominal_and_are_solved_and_undo_takes_them_back():
    app = press_key(slide(what_if(bracket()), "1 s"), "take_delays")
    project = workspace(app).project
    assert [task.time for task in project.problem.tasks] == [4, 7, 4, 2]
    assert (project.solved.problem, project.solved.result.radius) == (project.problem, Fraction(1, 2))
    assert "No delay yet" in words(app)
    assert workspace(press_key(app, "undo")).project == bracket()


def test_an_outdated_layout_says_so_and_cannot_overwrite_newer_inputs():
    project = bracket()
    app = slide(what_if(replace(project, problem=project.problem.replace(cycle_time=20))), "1 s")
    assert "Out of date" in words(app)
    problem = project_of(press_key(app, "take_delays")).problem
    assert (problem.cycle_time, problem.by_id["2"].time) == (20, 7)
    edited = project.problem.replace(tasks=[replace(task, time=1) for task in project.problem.tasks])
    assert slide(what_if(replace(project, problem=edited)), "1 s").button(key="take_delays").disabled


def test_delayed_times_are_not_taken_while_the_task_list_has_unfinished_edits():
    assert slide(what_if(bracket(draft=(DraftRow("1"),))), "1 s").button(key="take_delays").disabled


def test_a_long_line_shows_the_machine_that_overruns_and_can_show_any_other():
    app = slide(what_if(long_line()), "2 s")
    assert 33 in drawn_machines(app)
    assert len(drawn_machines(app)) == 6
    assert 20 in drawn_machines(delay_one(app, "20", 1))
    app.selectbox(key="delay_machines").set_value("Machines 31 to 40").run()
    assert drawn_machines(app) == list(range(31, 41))


def test_the_machine_that_the_verdict_names_is_drawn_though_its_margin_is_the_widest():
    project = long_line()
    tasks = [replace(task, spread=0.1 if task.id == "33" else 3) for task in project.problem.tasks]
    problem = project.problem.replace(tasks=tasks)
    solved = Design(problem, Result("feasible", "spread", Fraction(5, 3), 9, project.solved_layout))
    app = what_if(replace(project, problem=problem, options=SolveOptions("spread"), solved=solved))
    assert "Machine 33 has 0.9 s to spare" in words(slide(app, "100 %"))
    assert 33 in drawn_machines(app)


@pytest.mark.parametrize(
    ("norm", "rise"), [("linf", "from 1.5 s to 3 s"), ("relative", "from 33.33 % to 100 %")]
)
def test_weak_spots_name_the_gain_in_the_chosen_measure(norm, rise):
    app = what_if(bracket(options=SolveOptions(norm)))
    assert rise in words(app)
    assert list(app.dataframe[0].value["Task"]) == ["2 Bore", "3 Drill", "4 Tap", "1 Mill"]
    assert list(app.dataframe[0].value["May run late"]) == [3, 3, 4, 5]


def test_a_move_updates_both_radii_beside_the_solved_ones():
    app = move(what_if(bracket(2), "Rearrange"), "3", "machine 1, new head at the end: fits")
    assert [(metric.value, metric.delta) for metric in app.metric] == [
        ("1.5 s", "Best layout: 6 s"),
        ("3 s", "Solved layout: 6 s"),
    ]


def test_a_whole_head_moves_at_once():
    app = move(what_if(bracket(2), "Rearrange"), "4", "machine 1, new head at the end: fits", whole_head=True)
    assert (project_of(app).rearranged, workspace(app).past[-1].label) == (
        ONE_MACHINE,
        "the move of the head with task 3",
    )
    assert "Each uncertain task may run 1.5 s late" in words(show(app, "Delays"))


def test_moves_can_be_undone_one_by_one_or_all_at_once():
    app = move(what_if(bracket(2), "Rearrange"), "3", "machine 1, new head at the end: fits")
    first = workspace(app).project.rearranged
    assert workspace(move(app, "4", "machine 1, head 2: fits")).project.rearranged == ONE_MACHINE
    assert workspace(press_key(app, "undo")).project.rearranged == first
    assert workspace(press_key(app, "reset_moves")).project == bracket(2)


@pytest.mark.parametrize(
    ("changes", "task", "place", "fault"),
    [
        ({}, "4", "machine 1, new head at the end: breaks the task order", "Task 4 runs before task 3"),
        ({}, "3", "machine 1, head 1: head is full", "has 3 tasks; the most is 2"),
        ({"block_overhead": 2}, "3", "machine 1, new head at the end: overruns the cycle", "overruns"),
        (
            {"rules": [Rule("different_machines", ["2", "3"])]},
            "3",
            "machine 1, new head at the end: breaks a rule",
            "2 and 3",
        ),
    ],
)
def test_a_move_that_breaks_something_is_named_and_cannot_be_adopted(changes, task, place, fault):
    app = move(what_if(with_problem(bracket(2), **changes), "Rearrange"), task, place)
    assert fault in words(app)
    assert app.metric[0].value == "does not fit"
    assert app.button(key="adopt_moves").disabled


def test_an_adopted_worse_layout_is_not_called_optimal():
    app = press_key(what_if(bracket(2, rearranged=ONE_MACHINE), "Rearrange"), "adopt_moves")
    result = workspace(app).project.solved.result
    assert (result.status, result.layout, result.radius, result.bound) == ("feasible", ONE_MACHINE, 1.5, 6)
    assert "Best" not in move(app, "4", "machine 2, new head at the end: fits").metric[0].delta


def test_todays_line_stands_beside_the_optimum_with_the_moves():
    app = what_if(bracket(2, today=ONE_MACHINE), "Rearrange")
    assert (app.metric[0].value, app.metric[0].delta) == ("6 s", "Today's line: 1.5 s")
    for layout in ("Solved layout", "Today's line"):
        assert list(choose(app, layout).dataframe[1].value.iloc[0]) == [
            "3 Drill",
            "machine 1, head 2",
            "machine 2, head 1",
        ]
    assert (app.metric[0].value, app.metric[0].delta) == ("1.5 s", "Best layout: 6 s")


def test_moves_start_from_the_chosen_layout_and_say_that_they_replace_earlier_ones():
    app = choose(what_if(bracket(2, today=ONE_MACHINE, rearranged=TWO_MACHINES), "Rearrange"), "Today's line")
    move(app, "4", "machine 2, new head at the end: fits")
    assert project_of(app).rearranged == Layout([[["1", "2"], ["3"]], [["4"]]])
    assert field(app, "tested").value == "Rearranged by hand"
    assert field(press_key(app, "reset_moves"), "tested").value == "Today's line"


def test_the_board_follows_the_tasks_of_a_sheet_that_is_numbered_anew_and_names_those_without_a_place():
    project = bracket(2)
    tasks = [Task("1", 1, name="Spot"), *(replace(t, id=int(t.id) + 1) for t in project.problem.tasks)]
    app = what_if(replace(project, problem=project.problem.replace(tasks=tasks, arcs=[])), "Rearrange")
    heads = [[task["id"] for task in b["tasks"]] for m in board(app)[1]["machines"] for b in m["blocks"]]
    assert heads == [["2", "3"], ["4", "5"], ["1"]]
    assert "This layout lacks task 1." in words(app)
    assert project_of(press_key(app, "today_what_if")).today == Layout([[["2", "3"]], [["4", "5"]]])


def test_the_output_is_in_parts_a_year_where_the_working_time_is_known():
    request = Request(demand=230_000, days=100, shifts=1, hours=10, oee=0.8)
    app = what_if(bracket(request=request))
    assert (app.metric[1].value, app.metric[1].delta) == ("240,000", "meets 230,000")
    assert (slide(app, "3 s").metric[1].value, app.metric[1].delta) == ("192,000", "short of 230,000")


def test_a_spread_beyond_the_tolerance_is_pointed_out():
    assert list(what_if(spread_bracket(spread=5)).dataframe[0].value["Spread"]) == [
        "5 s, too long",
        "2 s",
        "",
        "",
    ]


def test_an_exported_layout_reads_back_as_todays_line_and_nothing_else_changes():
    project = with_problem(bracket(2), rules=[Rule("same_machine", ["1", "2"])])
    app = send_today(what_if(project, "Rearrange"), layout_csv(project.problem, ONE_MACHINE, "s"))
    assert workspace(app).project == replace(project, today=ONE_MACHINE)


@pytest.mark.parametrize(
    ("data", "refusal"),
    [
        (b"id,time\n1,4\n2,6\n", "gives no places"),
        (b"id,time,machine\n1,4,1\n9,6,2\n", 'task "9", which this line does not'),
        (b"id,name,time,machine\n1,Bore,6,1\n2,Mill,4,2\n", '"Bore" in the file, but "Mill" here'),
    ],
)
def test_places_for_other_tasks_are_refused(data, refusal):
    app = send_today(what_if(bracket(2), "Rearrange"), data)
    assert refusal in words(app)
    assert workspace(app).project == bracket(2)


def test_odds_follow_the_assumption_and_say_that_it_is_one():
    app = what_if(bracket(), "Odds")
    app.selectbox(key="odds_distribution_False").set_value("uniform")
    app.button_group(key="odds_norm_False").set_value("linf").run()
    app.main.number_input[0].set_value(3.0)
    # Two delays, each uniform up to 3, add up to more than the idle 3 in half of all cycles.
    assert float(settle(app).metric[0].value.rstrip(" %")) == pytest.approx(50, abs=1.5)
    assert "95 % confidence" in app.metric[0].delta
    assert "rest on your assumption" in words(app)
    assert list(app.dataframe[0].value["Machine"]) == ["Machine 1"]


def test_two_layouts_are_tested_on_the_same_assumption():
    app = what_if(bracket(2, today=ONE_MACHINE), "Odds")
    size, solved = app.main.number_input[0].value, app.metric[0].value
    assert choose(app, "Today's line").main.number_input[0].value == size
    assert float(app.metric[0].value.rstrip(" %")) > float(solved.rstrip(" %"))


def test_with_spreads_the_slider_and_the_worst_cases_go_by_them():
    app = what_if(spread_bracket())
    assert "Machine 1 has 1 s to spare" in words(slide(app, "50 %"))
    app.menu_button(key="worst_case").click("at worst")
    assert "Machine 1 overruns by 1 s" in words(settle(app))
    app.menu_button(key="worst_case").click("spread")
    assert "Machine 1 has no time left" in words(settle(app))
    tasks = workspace(press_key(app, "take_delays")).project.problem.tasks
    assert (tasks[1].time, tasks[1].spread, tasks[1].traits) == (7.5, 2, {"Face": "Top"})


def test_with_spreads_the_odds_draw_from_them_and_can_go_into_the_report():
    app = what_if(spread_bracket(spread=1), "Odds")
    assert "100 % of its own spread, short delays being the likeliest (triangular" in words(app)
    assert "Overruns per 8-hour shift 0" in words(app)
    assert app.metric[0].delta.startswith("None can")
    assert workspace(press_key(app, "odds_in_report")).project.odds == Assumption("triangular", 1, "spread")


def test_the_odds_open_on_the_assumption_that_is_in_the_report():
    odds = Assumption("uniform", Fraction(3, 2), "linf", 0.07)
    app = what_if(replace(spread_bracket(), odds=odds), "Odds")
    assert "In 7 % of cycles each uncertain task runs late by up to 1.5 s" in words(app)
    assert app.button(key="odds_in_report").label == "Take out of the report"


def test_a_move_against_a_limit_is_foreseen_and_named():
    app = move(what_if(spread_bracket(), "Rearrange"), "3", "machine 1, head 1: breaks a limit")
    assert "2 values of Face (Top, Side)" in words(app)


def test_any_layout_can_become_the_line_we_have_and_then_the_heads_to_rebuild_are_listed():
    app = press_key(what_if(bracket(2, rearranged=ONE_MACHINE), "Rearrange"), "today_what_if")
    assert workspace(app).project.today == ONE_MACHINE
    assert "Build for machine 2 a head with 3 Drill and 4 Tap." in words(choose(app, "Solved layout"))


def odd_projects():
    plain = bracket(2, today=ONE_MACHINE)
    certain = [Task(task.id, task.time) for task in plain.problem.tasks]
    tight = plain.problem.replace(cycle_time=5)
    other = plain.problem.replace(tasks=[*plain.problem.tasks[:3], Task("new", 0, True)], arcs=[])
    return {
        "no uncertain task": with_problem(plain, tasks=certain),
        "no time at all": with_problem(plain, tasks=[Task(id, 0, True) for id in "1234"]),
        "zero radius": with_problem(plain, cycle_time=6),
        "no layout": bracket(problem=tight, solved=Design(tight, Result("infeasible", "linf"))),
        "only a faulty line today": replace(
            plain, problem=tight, solved=Design(tight, Result("infeasible", "linf"))
        ),
        "tasks changed since": replace(plain, problem=other, rearranged=TWO_MACHINES),
        "spreads that a scenario lacks": replace(
            spread_bracket(),
            today=ONE_MACHINE,
            scenarios=(Design(plain.problem, plain.solved.result, name="Old"),),
        ),
        "spreads that came after the solve": replace(
            spread_bracket(), today=ONE_MACHINE, solved=bracket().solved
        ),
        "an empty machine": replace(plain, rearranged=Layout([[], *ONE_MACHINE.machines]), unit=""),
    }


@pytest.mark.parametrize("case", odd_projects())
def test_every_view_has_something_to_say_about_an_odd_line(case):
    app = what_if(odd_projects()[case])
    for view in VIEWS:
        assert words(show(app, view)).strip()
        assert "has no spread" not in words(app)
        for layout in next((box.options for box in app.selectbox if box.label == "Layout"), ()):
            assert words(choose(app, layout)).strip()
            assert "has no spread" not in words(app)


def test_task_names_are_never_markup():
    app = what_if(bracket(2, names=("Mill", *HOSTILE[1:])))
    assert "<b>x</b> has the least room" in words(app)
    assert not any("<b>" in each.value for each in app.markdown)


def rebuilt():
    """Today's line lacks the spot face, which needs a machine in front of the two that stay as they are."""
    line = bracket(2).problem
    problem = line.replace(
        tasks=[Task("0", 9, name="Spot"), *line.tasks],
        arcs=[("0", "1"), *line.arcs],
        machines=3,
        machine_cost=100,
        block_cost=10,
    )
    project = bracket(
        problem=problem, today=TWO_MACHINES, asked=Question(REBUILD).with_delay("linf", Fraction(6))
    )
    result = Result("feasible", "linf", 6, 6, Layout([[["0"]], *TWO_MACHINES.machines]), cost=110)
    return replace(project, solved=Design(problem, result, project.goal))


def test_a_rebuild_and_moves_from_it_are_priced_and_listed_by_its_own_pairing_of_machines():
    app = what_if(rebuilt(), "Rearrange")
    assert "Cheapest rebuild" in words(app) and "Out of date" not in words(app)
    assert (app.metric[-1].label, app.metric[-1].value) == ("Price of the rebuild", "110")
    assert "1 head to build" in app.main.expander[0].label
    assert list(app.dataframe[1].value.iloc[:, 0]) == ["0 Spot"]
    assert "Inputs that differ" not in words(app)
    move(app, "4", "machine 4, new head at the end: fits")  # the question leaves the number of machines open
    assert (app.metric[-1].value, app.metric[-1].delta) == ("230", "Solved layout: 110")
    assert "Out of date" not in words(app) and "does not fit" not in words(show(app, "Delays"))
    assert project_of(press_key(show(app, "Rearrange"), "adopt_moves")).design.evaluation.admissible
