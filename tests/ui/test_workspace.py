import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace
from threading import Event

import pytest

from tests.ui.lines import bore
from tlcore.storage import database
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.ui.desk import Desk


@pytest.fixture
def desk(monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE", 0)
    return Desk(Parts(new_key()))


def restarted(desk):
    """What another server opens for the same browser."""
    return Desk(Parts(desk.parts.key)).last_used()


@contextmanager
def locked(parts):
    with closing(sqlite3.connect(parts.database.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        yield


def test_every_change_is_on_disk_at_once_and_undo_outlasts_a_restart(desk):
    desk.add(bore()).edit("a new name", name="Mine")
    workspace = restarted(desk)
    assert (workspace.project.name, workspace.past[-1].label) == ("Mine", "a new name")
    workspace.undo()
    workspace = restarted(desk)
    assert (workspace.project, workspace.past) == (bore(), [])
    workspace.redo()
    assert restarted(desk).project.name == "Mine"


def test_a_sample_joins_the_list_with_its_first_edit(desk):
    workspace = desk.last_used()
    sample = workspace.project
    assert desk.entries() == []
    workspace.edit("a new name", name="Mine")
    assert [entry.name for entry in desk.entries()] == ["Mine"]
    workspace.undo()
    assert workspace.project == sample


def test_a_new_edit_ends_redo_and_an_empty_one_is_no_step(desk):
    workspace = desk.add(bore())
    workspace.edit("one", name="One")
    workspace.undo()
    workspace.edit("nothing", name="Bore")
    assert workspace.future
    workspace.edit("two", name="Two")
    workspace.redo()
    assert workspace.project.name == "Two"


def test_changes_to_different_things_on_two_servers_are_both_kept(desk):
    first, second = desk.add(bore()), restarted(desk)
    first.edit("the name", name="Mine")
    second.edit("the unit", unit="min")
    assert restarted(desk).project == replace(bore(), name="Mine", unit="min")


def test_changes_to_one_thing_on_two_servers_make_two_parts(desk):
    first, second = desk.add(bore()), restarted(desk)
    first.edit("one", problem=bore(cycle_time=11).problem)
    second.edit("two", problem=bore(cycle_time=12).problem)
    assert {desk.parts.read(entry.part).project.problem.cycle_time for entry in desk.entries()} == {11, 12}


def test_edits_that_could_not_be_saved_are_saved_later_step_by_step(desk):
    workspace = desk.add(bore())
    with locked(desk.parts):
        for name in ("One", "Two", "Three"):
            workspace.edit(name, name=name)
        workspace.undo()
        assert "locked" in workspace.save_fault
    assert restarted(desk).project == bore()
    workspace.sync()
    assert workspace.save_fault is None
    assert [step.label for step in restarted(desk).past] == ["One", "Two"]


def test_a_late_result_never_lands_on_inputs_that_were_undone(desk):
    workspace, go = desk.add(bore()), Event()
    workspace.edit("a longer cycle", problem=bore(cycle_time=20).problem)
    job = workspace.start(
        "solve", lambda job: go.wait(60) and workspace.deliver(job, lambda _: bore(machines=9))
    )
    workspace.undo()
    go.set()
    job.wait(60)
    assert job.stop.is_set()
    assert workspace.project == bore()


def test_jobs_end_once_the_last_tab_has_closed(desk):
    job = desk.add(bore()).start("solve", lambda job: job.stop.wait(60))
    desk.tab_opened()
    desk.tab_opened()
    desk.tab_closed(grace=0)
    assert not job.stop.is_set()
    desk.tab_closed(grace=0)
    assert job.stop.wait(60)
