"""The list of parts, revised sheets, other windows and a disk that fails, as the pages show them."""

import ast
from dataclasses import replace
from pathlib import Path

import pytest

from tests.storage.test_autosave import AUTOSAVE
from tests.ui.driver import (
    APP,
    arrive,
    field,
    open_app,
    press,
    press_key,
    project_of,
    set_up,
    settle,
    upload,
    words,
)
from tests.ui.lines import PART_060, bore
from tests.ui.test_workspace import locked
from tlcore import Limit, Problem, evaluate
from tlcore.analysis.known.project import Project
from tlcore.analysis.revising import implied_arcs
from tlcore.analysis.revising.blank import blank_project
from tlcore.reading import read_tasks
from tlcore.storage import database
from tlcore.storage.parts import Parts
from tlcore.storage.places import keep_owner_key, new_key
from tlcore.storage.project_file import dump_project
from tlcore.storage.samples import sample_names
from tlcore.storage.transfer import backup
from tlcore.ui import solving

SHEET = b"id,name,time (s),predecessors,uncertain\na,Rough,6,,yes\nb,Chamfer,2,a,no\nc,Finish,3,b,yes\n"


@pytest.fixture
def key(monkeypatch):
    """A browser for which nothing is solved."""
    monkeypatch.setattr(solving, "start", lambda *_, **__: None)
    monkeypatch.setattr(database, "_PATIENCE", 0)
    return new_key()


def choose(app, name, value):
    field(app, name).set_value(value)
    return settle(app)


def own_parts(app):
    return [label for label in field(app, "part").options if not label.startswith(("Sample", "+"))]


def test_neither_a_sample_nor_another_list_replaces_a_part(key):
    app = choose(open_app(bore(), key=key), "part", f"Sample: {sample_names()[1]}")
    assert (project_of(app).name, own_parts(app)) == (sample_names()[1], ["Bore"])
    set_up(upload(app, "other.csv", b"id,time\nx,1\ny,2\n"))
    assert own_parts(app) == ["Bore", "other"]
    assert project_of(choose(app, "part", "Bore")) == bore()
    assert project_of(open_app(key=key)) == bore()


def test_a_part_is_duplicated_renamed_deleted_and_brought_back(key):
    app = choose(press_key(open_app(bore(), key=key), "duplicate_part"), "line_name", "Second")
    assert own_parts(choose(app, "machines", 7)) == ["Bore", "Second"]
    assert (own_parts(press_key(app, "delete_part")), project_of(app)) == (["Bore"], bore())
    app = choose(open_app(key=key), "deleted_part", "Second")
    assert (own_parts(app), project_of(app).problem.machines) == (["Bore", "Second"], 7)
    assert project_of(press(app, "Undo")).problem.machines == 2


@pytest.mark.parametrize("way", ["list", "upload", "duplicate"])
def test_an_edit_lands_though_it_arrives_along_with_the_opening_of_another_part(key, way):
    app = open_app(bore(), key=key)
    field(app, "machines").set_value(7)
    if way == "list":
        choose(app, "part", f"Sample: {sample_names()[1]}")
    elif way == "upload":
        upload(app, "other.json", dump_project(replace(bore(), name="Other")))
    else:
        field(app, "time_limit").set_value(5)
        assert project_of(press_key(app, "duplicate_part")).options.time_limit == 5
    assert project_of(app).name != "Bore"
    assert project_of(choose(app, "part", "Bore")).problem.machines == 7


def test_parts_of_one_name_can_be_told_apart(key):
    open_app(bore(machines=5), key=key)
    app = open_app(bore(), key=key)
    assert project_of(choose(app, "part", own_parts(app)[0])).problem.machines == 5


@pytest.mark.parametrize(
    ("time", "said"),
    [(b"7", "still works.] Each uncertain task may run 3 s"), (b"11", "overruns the cycle time by 1 s")],
)
def test_an_update_is_shown_first_says_what_became_of_the_layout_and_can_be_undone(time, said):
    key = new_key()
    app = set_up(upload(open_app(key=key), "bore.csv", SHEET), 10, 1, machines=2)
    before = project_of(app)
    upload(app, "bore B.csv", SHEET.replace(b",6,", b",%s," % time))
    assert "Time changed for 1 task" in words(app)
    assert project_of(app) == before
    assert said in words(press(app, "Update this part"))
    assert (own_parts(app), project_of(app).problem.by_id["a"].time) == (["bore"], int(time))
    assert project_of(press(open_app(key=key), "Undo")) == before


def test_the_line_in_hand_still_fits_as_todays_line_when_a_revision_only_drops_a_task():
    app = upload(open_app(bore()), "bore.csv", SHEET.replace(b"c,Finish,3,b,yes\n", b""))
    assert "still works" in words(press(app, "Update this part"))
    project = project_of(press(app, "Change as few heads"))
    assert evaluate(project.problem, project.running).admissible


def test_an_update_offers_the_limits_and_the_measure_for_columns_that_are_new(key):
    sheet = PART_060.read_bytes()
    reading = read_tasks(sheet, PART_060.name)
    plain = [replace(task, spread=None, traits={}) for task in reading.tasks]
    before = Project("Old", Problem(plain, reading.arcs, 60, 9, 6))
    app = upload(open_app(before, key=key), PART_060.name, sheet)
    field(app, "One Process per head").uncheck()
    after = project_of(press_key(app, "update_part"))
    assert (after.problem.limits, after.problem.strict_precedence) == ((Limit("Face"),), True)
    assert (after.options.norm, "Updated from" in words(app)) == ("spread", True)
    assert [box.label for box in upload(app, PART_060.name, sheet).main.checkbox] == []
    assert project_of(press(press(app, "Cancel"), "Undo")) == before


def test_a_revision_in_another_unit_is_converted(key):
    app = upload(
        open_app(bore(), key=key), "b.csv", SHEET.replace(b"(s)", b"(min)").replace(b",6,", b",0.1,")
    )
    assert [task.time for task in project_of(press(app, "Update this part")).problem.tasks] == [6, 120, 180]


def test_a_sheet_that_resembles_the_part_may_be_another(key):
    app = choose(upload(open_app(bore(), key=key), "twin.csv", SHEET), "is_revision", False)
    assert own_parts(set_up(app)) == ["Bore", "twin"]


def test_an_edit_in_a_window_that_is_behind_keeps_the_other_and_says_so(key):
    first, second = open_app(bore(), key=key), open_app(key=key)
    choose(first, "cycle_time", 12)
    assert "changed in another window" in words(choose(second, "machines", 3))
    assert project_of(settle(first)).problem == bore(cycle_time=12, machines=3).problem
    assert field(first, "machines").value == 3


def test_a_list_that_is_locked_is_waited_for(key):
    open_app(bore(), key=key)
    with locked(Parts(key)):
        app = open_app(key=key)
        assert "locked by another program" in words(app)
    assert project_of(press(app, "Try again")) == bore()
    assert "locked" not in words(app)


def test_an_autosave_that_is_locked_is_waited_for(key, data_folder, monkeypatch):
    path, read_bytes = data_folder / "autosave" / f"{key}.json", Path.read_bytes
    path.parent.mkdir(parents=True)
    path.write_bytes(AUTOSAVE)

    def held(file):
        if file == path:
            raise PermissionError(13, "It is used by another process", str(file))
        return read_bytes(file)

    with monkeypatch.context() as scanner:
        scanner.setattr(Path, "read_bytes", held)
        app = open_app(key=key)
        assert "used by another process" in words(app)
    assert project_of(settle(app)).problem.cycle_time == 70
    assert path.read_bytes() == AUTOSAVE


def test_a_save_that_fails_is_told_with_a_download_and_work_goes_on(key, data_folder):
    data_folder.write_text("a file where the folder should be")
    app = choose(open_app(bore(), key=key), "part", f"Sample: {sample_names()[0]}")
    assert "cannot be used" in words(app)
    assert "Download the project" in [button.label for button in app.get("download_button")]
    choose(choose(app, "part", "Bore"), "machines", 3)
    data_folder.unlink()
    assert not (settle(app).error or app.warning or app.toast)
    assert project_of(open_app(key=key)) == bore(machines=3)


def test_a_new_part_has_nothing_of_the_sample_and_joins_the_list_with_its_first_edit(key):
    app = choose(open_app(key=key), "part", "+ New part")
    assert (project_of(app), own_parts(app)) == (blank_project(), [])
    assert app.session_state["last_page"] == "tasks"
    assert own_parts(choose(app, "machines", 5)) == ["New part"]


def test_a_part_that_another_window_deletes_says_so_and_an_edit_brings_it_back(key):
    first, second = open_app(bore(), key=key), open_app(key=key)
    assert own_parts(press_key(second, "delete_part")) == []
    assert "Bore was deleted in another window" in words(settle(first))
    assert "brought it back" in words(choose(first, "machines", 3))
    assert own_parts(settle(second)) == ["Bore"]
    press_key(choose(second, "part", "Bore"), "delete_part")
    assert project_of(press(settle(first), "Close it")).name == sample_names()[0]


def test_a_damaged_list_is_explained_and_a_backup_and_the_unsaved_work_fill_a_new_one(key):
    open_app(bore(), key=key)
    data = backup(parts := Parts(key))
    parts.database.path.write_bytes(b"")
    app = choose(open_app(key=key), "machines", 9)
    assert "has been emptied" in words(app)
    assert parts.database.path.read_bytes() == b""
    assert "The damaged file is kept as" in words(press(app, "Start a new list"))
    assert "Added to your list: 1 part." in words(upload(app, "parts.sqlite3", data, box="backup"))
    assert (own_parts(app), project_of(app).problem.machines) == (["Bore", sample_names()[0]], 9)
    assert not app.error and "Nothing is saved" not in words(app)


def test_only_the_owners_link_reaches_other_lists(key):
    open_app(bore(), key=key)
    owner = keep_owner_key()
    for stranger in (arrive(), arrive(key=key), arrive(part=Parts(key).entries()[0].part)):
        assert own_parts(stranger) == []
        assert "Bore" not in words(stranger) + str([button.label for button in stranger.button])
    assert project_of(press_key(arrive(key=owner), "other_list_page_0")) == bore()
    assert "Looking for your saved parts?" in words(arrive())


def test_every_callback_takes_the_one_path():
    """Streamlit may cut off any other."""
    paths = [*(APP.parent / "tlcore" / "ui").rglob("*.py"), *(APP.parent / "pages").glob("*.py")]
    strays = [
        f"{path.name}:{line}" for path in paths for line in stray_callbacks(ast.parse(path.read_bytes()))
    ]
    assert strays == []


def stray_callbacks(tree):
    assignments = (node for node in ast.walk(tree) if isinstance(node, ast.Assign) and is_action(node.value))
    actions = {
        name.id for node in assignments for name in ast.walk(node.targets[0]) if isinstance(name, ast.Name)
    }
    for call in ast.walk(tree):
        # `widgets.chart` makes an action of its `on_click` itself.
        if isinstance(call, ast.Call) and not ast.unparse(call.func).endswith(
            ("widgets.chart", "solve", "improve")
        ):
            for keyword in call.keywords:
                value = keyword.value
                is_callback = (keyword.arg or "").endswith(("on_click", "_change", "on_select", "on_dismiss"))
                if is_callback and not (
                    isinstance(value, ast.Constant) or is_action(value) or ast.unparse(value) in actions
                ):
                    yield keyword.lineno


def is_action(node):
    return any(f"session.{act}(" in ast.unparse(node) for act in ("act", "act_last", "act_as_shown"))


@pytest.mark.parametrize("as_project", [False, True])
def test_implied_links_are_left_out_of_a_very_long_list_alone(key, monkeypatch, as_project):
    def links():
        if as_project:
            app = upload(open_app(), "b.json", dump_project(bore(arcs=[("a", "b"), ("b", "c"), ("a", "c")])))
        else:
            app = set_up(upload(open_app(), "b.csv", SHEET.replace(b"3,b", b"3,a b")))
        return set(project_of(app).problem.arcs)

    assert len(links()) == 3
    monkeypatch.setattr(implied_arcs, "MANY_ARCS", 2)
    assert links() == set(bore().problem.arcs)
