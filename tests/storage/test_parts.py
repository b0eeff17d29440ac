"""The list of parts on disk."""

import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from tests.storage.projects import PROJECT, REAL_MACHINES, REAL_PART
from tests.storage.saver import version
from tlcore.analysis.known.goals import ByHand, Chosen
from tlcore.storage import parts as module
from tlcore.storage.database import StoreError
from tlcore.storage.parts import OutdatedError, Parts, Saved
from tlcore.storage.places import new_key


@pytest.fixture
def parts():
    return Parts(new_key())


def add(parts, project=PROJECT):
    return parts.write(Saved(new_key(), project), [("", project)])


def test_each_key_brings_back_its_own_work(parts, data_folder):
    assert (parts.entries(), data_folder.exists()) == ([], False)
    saved = add(parts, REAL_PART)
    assert Parts(parts.key).read(saved.part) == saved
    assert Parts(new_key()).entries() == []
    with pytest.raises(StoreError, match="not in this list"):
        Parts(new_key()).read(saved.part)


def test_a_key_is_never_a_path():
    with pytest.raises(ValueError, match="key"):
        Parts("../other")


def test_a_write_from_an_earlier_reading_is_refused(parts):
    saved = add(parts)
    first = parts.write(saved, [("one", replace(PROJECT, name="One"))])
    with pytest.raises(OutdatedError):
        parts.write(saved, [("two", replace(PROJECT, name="Two"))])
    assert parts.latest(saved) == first


def test_the_oldest_steps_make_room(parts, monkeypatch):
    monkeypatch.setattr(module, "MOST_STEPS", 2)
    saved = parts.write(add(parts), [(name, replace(PROJECT, name=name)) for name in "abcd"])
    assert [step.label for step in saved.steps] == ["b", "c", "d"]
    assert parts.travel(saved, saved.steps[0].number).project.name == "b"


def test_a_full_disk_leaves_the_earlier_state_whole(parts, monkeypatch):
    saved, connect = add(parts), sqlite3.connect

    def with_no_room(*args, **kwargs):
        connection = connect(*args, **kwargs)
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    monkeypatch.setattr(sqlite3, "connect", with_no_room)
    with pytest.raises(StoreError, match="full"):
        parts.write(saved, [("larger", version(1))])
    assert parts.read(saved.part) == saved


@pytest.mark.parametrize("words", ["damaged", "newer"])
def test_a_file_that_cannot_be_read_is_never_written(parts, words):
    add(parts)
    path = parts.database.path
    if words == "damaged":
        path.write_bytes(b"x" * 100 + path.read_bytes()[100:])
    else:
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    with pytest.raises(StoreError, match=words):
        add(parts)
    assert path.read_bytes() == before


@pytest.mark.parametrize("seed", range(3))
def test_after_a_kill_each_part_is_in_its_old_or_its_new_state(parts, seed):
    ids, rng = [add(parts, version(0)).part for _ in range(2)], random.Random(seed)
    for _ in range(4):
        command = [sys.executable, "-m", "tests.storage.saver", parts.key]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]
        ) as saver:
            lines = [saver.stdout.readline() for _ in ids]
            time.sleep(rng.uniform(0, 0.03))
            saver.kill()
            lines += saver.stdout.readlines()
        confirmed = dict(line.split() for line in lines if line.endswith("\n"))
        for part in ids:
            saved, old = parts.read(part), int(confirmed[part])
            assert saved.project in (version(old), version(old + 1))
            assert saved.steps[-1] == (saved.step, saved.project.name)


def test_a_list_saved_in_format_version_2_opens_with_its_history(data_folder):
    parts = Parts(new_key())
    parts.database.path.parent.mkdir(parents=True)
    shutil.copy(Path(__file__).parents[1] / "fixtures" / "parts-version-2.sqlite3", parts.database.path)
    bracket, deleted = parts.entries()
    assert (bracket.name, bracket.deleted, deleted.name, deleted.deleted) == (
        "Bracket",
        False,
        "Deleted",
        True,
    )
    saved = parts.read(bracket.part)
    assert [step.label for step in saved.steps] == [
        "",
        "the prices",
        "saving the scenarios",
        "the cycle time",
    ]
    scenarios = [(each.name, each.goal, each.inherited) for each in saved.project.scenarios]
    assert scenarios == [("Cost 1,100", Chosen(), True), ("By hand", ByHand(), True)]
    assert saved.project.known.inherited and not saved.project.known.bounds
    assert [study.axis_names for study in saved.project.known.studies] == [("machines",), ("cost",)]
    statuses = []
    for step in saved.steps:
        saved = parts.travel(saved, step.number)
        statuses.append((saved.project.solved.result.status, saved.project.solved.result.radius))
    assert statuses == [("optimal", 6)] * 3 + [("infeasible", None)]
    before = saved.project
    later = parts.write(saved, [("real machines", REAL_MACHINES)])
    assert Parts(parts.key).read(saved.part).project == REAL_MACHINES
    assert parts.travel(later, saved.step).project == before, "one history holds both versions"
