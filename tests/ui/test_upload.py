import json

import pytest

from tests.ui.driver import field, open_app, press, press_key, project_of, set_up, settle, upload, words
from tests.ui.lines import PART_060, TASK_LISTS, bore
from tlcore import Limit
from tlcore.storage.project_file import dump_project
from tlcore.ui import solving

CASES = json.loads((TASK_LISTS / "expected.json").read_text(encoding="utf-8"))
# One for each way through the page. The reader's own tests cover all the lists.
READABLE = [
    "french-excel.csv",
    "headerless.txt",
    "sheets.xlsx",
    "uncertain-sheet.xlsx",
    "dot-tasks.csv",
    "summary-rows.csv",
]
REFUSED = ["loop.csv", "two-times.csv", "list-became-number.xlsx", "max-below-time.csv"]


def send(app, name, box="upload"):
    return upload(app, name, (TASK_LISTS / name).read_bytes(), box)


@pytest.fixture
def app(monkeypatch):
    """Nothing is solved, which is most of the time that an upload takes."""
    monkeypatch.setattr(solving, "start", lambda *_, **__: None)
    return open_app(bore())


def test_a_list_is_uploaded_set_up_and_proven():
    app = send(open_app(bore(), "rules"), "clean.csv")
    assert "12 tasks, 5 uncertain, 16 links, 165.25 in all" in words(app)
    assert project_of(app).name == "Bore"
    said = words(set_up(app, cycle_time=42, machines=3, max_tasks_per_block=2))
    assert "Each uncertain task may run 6 s late" in said
    assert "Proven best" in said


def test_set_up_makes_up_no_cycle_time(app):
    assert "fill in the cycle time and the spindles" in words(press_key(send(app, "clean.csv"), "set_up"))
    assert project_of(app) == bore()


def test_set_up_ticks_the_limits_that_the_columns_suggest(app):
    field(upload(app, "part.csv", PART_060.read_bytes()), "One Process per head").uncheck()
    project = project_of(set_up(app, machines=9, block_overhead=1.5))
    problem = project.problem
    assert (problem.limits, problem.strict_precedence) == ((Limit("Face"),), True)
    assert (problem.machines, problem.block_overhead, project.options.norm) == (9, 1.5, "spread")


def test_a_correction_keeps_the_answers_given_so_far(app):
    field(send(app, "clean.csv"), "new_machines").set_value(7)
    field(app, "correcting").set_value(True)
    field(settle(app), "role_4").set_value("ignore")
    problem = project_of(set_up(settle(app))).problem
    assert all(task.uncertain for task in problem.tasks)
    assert problem.machines == 7


@pytest.mark.parametrize("name", READABLE)
def test_each_shape_of_list_is_read(app, name):
    case = CASES[name]
    send(app, name)
    if "arcs_file" in case:
        send(app, case["arcs_file"], "arcs_upload")
    assert f"{len(case['arcs'])} links" in words(app)
    problem = project_of(set_up(app)).problem
    assert {task.id: float(task.time) for task in problem.tasks} == case["times"]
    assert {">".join(arc) for arc in problem.arcs} == set(case["arcs"])
    assert {task.id for task in problem.tasks if task.uncertain} == set(case["uncertain"])


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_fault_and_leaves_the_line(app, name):
    error = send(app, name).error[0].value.replace("\\", "")
    assert all(word in error for word in CASES[name]["refusal_names"])
    assert project_of(app) == bore()
    assert not press(app, "Close").error


def test_the_review_shows_spreads_and_traits(app):
    said = words(send(app, "faces-and-max.xlsx")).replace("\\", "").replace("\u2060", "")
    assert "2 tasks may run 2.5 s to 4 s longer" in said
    assert "2 kinds: Top and Front" in said


def test_a_row_that_was_left_out_is_taken_back(app):
    box = field(send(app, "subtotal-rows.csv"), "keep_row_0")
    assert "It adds up rows 2 to 4" in box.label
    box.check()
    assert project_of(set_up(settle(app))).problem.by_id["OP10 total"].time == 34


def test_a_column_that_was_left_out_is_taken_back(app):
    field(send(app, "three-point.csv"), "left_out_1").set_value("trait")
    assert project_of(set_up(settle(app))).problem.traits == ("Optimistic",)


def test_a_doubt_about_a_column_is_settled_in_a_drop_down(app):
    send(app, "two-times.csv")
    field(app, "role_2").set_value("time")
    assert project_of(set_up(settle(app))).problem.by_id["1"].time == 19
    assert not app.error


def test_a_doubt_is_settled_by_confirming_the_roles_shown(app):
    assert upload(app, "stages.csv", b"id,time,Stage\n1,5,\n2,5,1\n3,5,1\n4,5,2\n5,5,2\n6,5,2\n").error
    problem = project_of(set_up(press(app, "Read with these roles"))).problem
    assert (len(problem.tasks), problem.arcs) == (6, ())


def test_a_project_file_opens_and_a_newer_one_is_refused(app):
    other = bore(cycle_time=12, block_overhead=0.5)
    assert project_of(upload(app, "bore.json", dump_project(other))) == other
    newer = json.loads(dump_project(bore())) | {"version": 999}
    assert "newer" in words(upload(app, "bore.json", json.dumps(newer).encode()))
    assert project_of(app) == other


@pytest.mark.parametrize("data", [b"", b"\x89PNG\r\n\x1a\n\0\0\0", b"PK\3\4broken", b"{}"])
def test_a_file_that_is_no_task_list_is_refused(app, data):
    assert upload(app, "odd.csv", data).error
    assert project_of(app) == bore()
