import json
from threading import Event

import pytest

from tests.ui.driver import open_app, press, settle, words
from tests.ui.lines import bore
from tlcore.storage.autosave import Autosave, new_key
from tlcore.ui.workspace import Workspace


def new_workspace():
    workspace = Workspace(new_key(), Autosave())
    workspace.load("opening the bore", bore())
    return workspace


def test_every_change_is_on_disk_at_once_and_only_under_its_own_key():
    workspace = new_workspace()
    workspace.edit("a new name", name="Mine")
    assert Workspace(workspace.key, Autosave()).project.name == "Mine"
    assert Workspace(new_key(), Autosave()).project.name != "Mine"
    workspace.undo()
    assert Workspace(workspace.key, Autosave()).project == bore()


def test_a_new_edit_ends_redo_and_an_empty_one_is_no_step():
    workspace = new_workspace()
    workspace.edit("one", name="One")
    workspace.undo()
    workspace.edit("nothing", name="Bore")
    assert workspace.future
    workspace.edit("two", name="Two")
    workspace.redo()
    assert workspace.project.name == "Two"


def test_a_late_result_never_lands_in_another_line():
    workspace, go = new_workspace(), Event()
    job = workspace.start("solve", lambda job: go.wait(60) and workspace.deliver(job, lambda _: bore()))
    workspace.load("opening another", bore(cycle_time=20))
    go.set()
    job.wait(60)
    assert job.stop.is_set()
    assert workspace.project.name == "Bore"


def test_jobs_end_once_the_last_tab_has_closed():
    workspace = new_workspace()
    job = workspace.start("solve", lambda job: job.stop.wait(60))
    workspace.tab_opened()
    workspace.tab_opened()
    workspace.tab_closed(grace=0)
    assert not job.stop.is_set()
    workspace.tab_closed(grace=0)
    assert job.stop.wait(60)


@pytest.mark.parametrize("newer", [False, True])
def test_the_page_says_where_an_unreadable_save_was_kept(newer):
    store, key = Autosave(), new_key()
    store.save(key, bore())
    path = store.folder / f"{key}.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"version": 999}) if newer else "{damaged")
    app = open_app()
    app.session_state["workspace"] = Workspace(key, store)
    assert f"{key}.unreadable" in words(settle(app))
    assert ("newer" in words(app)) == newer
    assert "unreadable" not in words(press(app, "Dismiss"))
