import json

import pytest

from tests.reading.shapes import xlsx
from tests.ui.driver import field, open_app, press, press_key, project_of, set_up, settle, upload, words
from tests.ui.lines import PART_060, TASK_LISTS, bore
from tlcore import Limit
from tlcore.storage.project_file import dump_project, load_project
from tlcore.ui import solving
from tlcore.ui.upload import sheet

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
REFUSED = ["loop.csv", "list-became-number.xlsx", "max-below-time.csv"]


def send(app, name, box="upload"):
    return upload(app, name, (TASK_LISTS / name).read_bytes(), box)


def edit(app, *edits):
    """As the table in the browser reports them."""
    tab = app.session_state["tab"]
    stamp, first = sheet.described(tab.upload)["stamp"], tab.upload.source.edits + 1
    numbered = [each | {"stamp": stamp, "number": number} for number, each in enumerate(edits, first)]
    tab.pending.append((tab.workspace, lambda: sheet.take_edits(numbered)))
    return settle(app)


def cell(row, column, text, table=""):
    return {"table": table, "row": row, "column": column, "text": text}


def tables(app):
    return sheet.described(app.session_state["tab"].upload)["tables"]


def times(app):
    return {task.id: task.time for task in project_of(app).problem.tasks}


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
    problem = project_of(set_up(edit(settle(app), {"label": "uncertain", "role": "ignore"}))).problem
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
    results = [column["result"] for column in tables(send(app, "faces-and-max.xlsx"))[0]["columns"]]
    assert {"2 tasks may run 2.5 s to 4 s longer", "2 kinds: Top and Front"} <= set(results)


def test_a_row_that_was_left_out_is_taken_back(app):
    row = tables(send(app, "subtotal-rows.csv"))[0]["rows"][4]
    assert (row["used"], row["why"]) == (False, "It adds up rows 2 to 4.")
    assert times(set_up(edit(app, {"row": 5, "used": True})))["OP10 total"] == 34


def test_a_doubt_about_a_column_is_settled_with_one_click(app):
    send(app, "count-and-total.csv")
    assert times(set_up(press(app, "Total (s)"), cycle_time=99))["60"] == 66


def test_a_doubt_is_settled_by_confirming_the_role_shown(app):
    upload(app, "stages.csv", b"id,time,Stage\n1,5,\n2,5,1\n3,5,1\n4,5,2\n5,5,2\n6,5,2\n")
    problem = project_of(set_up(press(app, "Not used"))).problem
    assert (len(problem.tasks), problem.arcs) == (6, ())


def test_faults_are_marked_in_their_cells_and_mended_there(app):
    upload(app, "plan.csv", b"id,time,predecessors\n1,5,\n2,tbd,1\n3,4,9\n")
    assert {at: mark[0] for at, mark in tables(app)[0]["marks"].items()} == {"3 1": "fault", "4 2": "fault"}
    set_up(edit(app, cell(3, 1, "7"), cell(4, 2, "2")))
    assert (times(app), project_of(app).problem.arcs) == ({"1": 5, "2": 7, "3": 4}, (("1", "2"), ("2", "3")))


def test_a_fault_in_the_second_file_is_mended_too(app):
    upload(upload(app, "plan.csv", b"id,time\n1,5\n2,6\n"), "links.csv", b"from,to\n1,22\n", "arcs_upload")
    assert list(tables(app)[1]["marks"]) == ["2 "]
    assert project_of(set_up(edit(app, cell(2, 1, "2", "the second file")))).problem.arcs == (("1", "2"),)


@pytest.mark.parametrize("heading", ["time", "Time (s)"])
def test_the_chosen_unit_outlasts_a_correction_that_is_refused(app, heading):
    field(upload(app, "plan.csv", f"id,{heading}\n1,5\n2,6\n".encode()), "reading_unit").set_value("min")
    assert edit(settle(app), cell(2, 1, "tbd")).error
    set_up(edit(app, cell(2, 1, "5")))
    assert (project_of(app).unit, times(app)) == ("min", {"1": 5, "2": 6})


def test_the_row_of_headings_is_chosen(app):
    upload(app, "plan.csv", b"Task,Time\nCode,Lasts\nA,5\nB,6\n")
    field(app, "reading_heading_row").set_value(2)
    assert times(set_up(settle(app))) == {"A": 5, "B": 6}


def test_corrections_outlast_a_look_at_another_sheet(app):
    upload(app, "plan.xlsx", xlsx(Plan=[["Op", "Time"], [1, 5], [2, "tbd"], [3, 4]], Cover=[["Pump"]]))
    field(edit(app, cell(3, 1, "7")), "reading_sheet").set_value("Cover")
    field(settle(app), "reading_sheet").set_value("Plan")
    assert times(set_up(settle(app))) == {"1": 5, "2": 7, "3": 4}


def test_a_row_with_too_many_cells_is_left_out(app):
    upload(app, "plan.csv", b"id,time\n1,18\n2,7,5\n")
    assert times(set_up(edit(app, {"row": 3, "used": False}))) == {"1": 18}


def test_a_click_on_solve_does_not_pass_over_a_correction_that_comes_with_it(app):
    upload(app, "plan.csv", b"id,time\n1,5\n2,6\n")
    field(app, "new_cycle_time").set_value(60)
    field(app, "new_max_tasks_per_block").set_value(2)
    app.button(key="set_up").click()
    assert "click again" in words(edit(app, cell(2, 1, "9")))
    assert times(set_up(app)) == {"1": 9, "2": 6}


def test_corrections_and_the_second_file_hold_for_the_next_revision(app):
    first = "Op,Name,Dry,Wet\n10,Mill base,5,6\n20,Trial cut,2,3\n30,Rough bore,7,tbd\n40,Finish bore,4,tbd\n"
    upload(upload(app, "plan.csv", first.encode()), "links.csv", b"from,to\n10,30\n30,40\n", "arcs_upload")
    field(app, "reading_unit").set_value("min")
    changes = {"label": "Wet", "role": "time"}, {"row": 3, "used": False}, cell(4, 3, "8"), cell(5, 3, "5")
    saved = dump_project(project_of(set_up(edit(settle(app), *changes))))
    assert load_project(saved).origin == project_of(app).origin

    second = (
        first.replace("10,Mill", "5,Load part,1,2\n10,Mill").replace("4,tbd", "4,9").replace("2,3", "2,4")
    )
    app = upload(open_app(load_project(saved)), "plan B.csv", second.encode())
    assert 'your "5" was not put in' in words(app)
    press_key(app, "update_part")
    assert (times(app), project_of(app).unit) == ({"5": 2, "10": 6, "30": 8, "40": 9}, "min")
    assert project_of(app).problem.arcs == (("10", "30"), ("30", "40"))
    assert project_of(app).origin.corrections.links_name == "links.csv"


def test_another_part_gets_no_corrections(app):
    field(upload(app, "plan.csv", b"id,time\n1,5\n2,6\n"), "reading_unit").set_value("min")
    upload(set_up(settle(app)), "other.csv", b"id,time\n7,15\n8,16\n9,3\n")
    assert project_of(set_up(app)).unit == "s"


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
