"""What the set-up proposes for a list of real machining."""

import pytest

from tests.ui.driver import field, open_app, press_key, project_of, set_up, settle, upload, words
from tests.ui.lines import bore
from tlcore import Limit
from tlcore.ui import solving

SHEET = """Op,Face,Process,Time (s),Feed (mm/min),Predecessors
10,Left,Drill,5,600,
20,Left,Drill + chamfer,6,500,
30,Right,Drill,5,600,
40,Left,Tap M6,3,1300,20
50,Top,Mill,70,2000,
60,Top,Mill,9,2000,
70,-,Wash,30,,all
"""
PLAIN = b"id,name,time (s),predecessors\n1,Mill,50,\n2,Wash,20,1\n"


@pytest.fixture
def app(monkeypatch):
    monkeypatch.setattr(solving, "start", lambda *_, **__: None)
    return open_app(bore())


def send(app, sheet=SHEET):
    return upload(app, "cover.csv", sheet.encode())


def tick(app, label):
    (box,) = (box for box in app.checkbox if box.label.startswith(label))
    box.set_value(not box.value)
    return settle(app)


def picker(app, label):
    return next(each for each in app.multiselect if each.label == label)


def enter(app, **values):
    for name, value in values.items():
        field(app, f"new_{name}").set_value(value)
    return settle(app)


def test_a_plain_list_is_asked_nothing_more_unless_a_task_is_too_long(app):
    enter(upload(app, "plain.csv", PLAIN), cycle_time=60)
    assert [box.label for box in app.main.selectbox] == ["Headings", "Times are in"]
    assert (len(app.main.multiselect), len(app.main.checkbox)) == (0, 1)
    assert "Longer than the cycle time, with the overheads: 1." in words(enter(app, machine_overhead=11))
    problem = project_of(set_up(app)).problem
    assert (problem.max_copies, problem.machines) == (2, 2)


def test_the_proposed_copies_follow_the_cycle_time_until_they_are_chosen(app):
    assert field(enter(send(app), cycle_time=30), "new_max_copies").value == 3
    assert field(enter(app, cycle_time=80), "new_max_copies").value == 1
    enter(enter(app, max_copies=4), cycle_time=40)
    assert project_of(set_up(app, cycle_time=40)).problem.max_copies == 4


def test_the_answers_make_the_line_and_outlast_a_revised_sheet(app):
    enter(send(app), cycle_time=60, sides="Face", machine_cost=200, **{"price 70": 260})
    tick(tick(app, "Merge values of Process"), "Only some values of Face")
    picker(app, "Set 1 of Face").set_value(["Left", "Right"])
    set_up(app)
    send(app, SHEET.replace("70,-,Wash,30", "65,Right,Tap M8,4,1200,30\n70,-,Wash,32"))
    problem = project_of(press_key(app, "update_part")).problem
    assert (problem.sides, problem.max_copies, problem.machine_cost) == ("Face", 2, 200)
    assert set(problem.limits) == {
        Limit("Face"),
        Limit("Face", "machine", 2, [["Left", "Right"]]),
        Limit("Process", "block", 2, [["Drill", "Drill + chamfer"]]),
    }
    wash = problem.by_id["70"]
    assert (wash.time, wash.own_machine, wash.machine_cost) == (32, True, 260)
    assert [task.id for task in problem.tasks if not task.feed] == ["40", "65", "70"]


def test_a_task_with_no_side_is_named_and_the_answers_stay(app):
    enter(tick(send(app), "Leave out the feed of tapping"), sides="Face")
    picker(app, "Tasks with a machine of their own").set_value([])
    assert 'Task "70" has no value in the column "Face"' in words(set_up(app, cycle_time=80))
    assert project_of(app) == bore()
    picker(app, "Tasks with a machine of their own").set_value(["70"])
    problem = project_of(press_key(app, "set_up")).problem
    assert (problem.sides, problem.cycle_time, problem.by_id["40"].feed) == ("Face", 80, 1300)


def test_columns_of_times_become_variants_with_one_choice(app):
    send(app, "Op,Time petrol (s),Time diesel (s)\n10,5,6\n20,-,7\n30,8,3\n")
    press_key(app, "doubt_0_2")
    tasks = project_of(set_up(settle(app))).problem.tasks
    assert [(task.time, len(task.variants)) for task in tasks] == [(6, 2), (7, 1), (8, 2)]
