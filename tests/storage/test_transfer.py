"""Backups, other browsers' lists, and lists that are damaged."""

import random
import shutil
import sqlite3
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from tests.storage.test_autosave import AUTOSAVE
from tests.ui.lines import bore
from tlcore import data_folder as folders
from tlcore.storage import database
from tlcore.storage.database import DamagedError, StoreError
from tlcore.storage.other_lists import other_lists, take_over, take_over_earlier
from tlcore.storage.parts import Parts, Saved
from tlcore.storage.places import is_owner, keep_owner_key, new_key
from tlcore.storage.project_file import load_project
from tlcore.storage.transfer import Fate, backup, restore, start_anew

RELEASED = Path(__file__).parents[1] / "fixtures" / "parts-version-2.sqlite3"
SECTOR = 512


def add(parts, name, cycle_times=(10, 11, 12)):
    states = [(f"{time}" * (time > 10), replace(bore(cycle_time=time), name=name)) for time in cycle_times]
    return parts.write(Saved(new_key(), states[0][1]), states)


def whole(parts):
    """Each part with all its steps, and where it stands among them."""
    return {entry.part: parts.history(entry.part) for entry in parts.entries()}


def holding(data, key=None, folder=None):
    parts = Parts(key or new_key(), folder)
    parts.database.path.parent.mkdir(parents=True, exist_ok=True)
    parts.database.path.write_bytes(data)
    return parts


@pytest.fixture
def parts():
    parts = Parts(new_key())
    saved = add(parts, "Undone")
    parts.travel(saved, saved.steps[1].number)
    parts.mark(add(parts, "Deleted").part, deleted=True)
    add(parts, "Last")
    return parts


def test_a_backup_restores_every_part_with_its_undo_and_redo(parts):
    other = Parts(new_key())
    add(other, "Mine")
    mine, data = whole(other), backup(parts)
    assert restore(other, "b", data) == {Fate.ADDED: 2}
    assert restore(other, "b", data) == {Fate.THERE: 2}
    assert whole(other) == mine | whole(parts)
    saved = other.read(other.entries()[-1].part)
    assert [other.travel(other.read(saved.part), step.number).project for step in saved.steps] == [
        replace(bore(cycle_time=time), name="Undone") for time in (10, 11, 12)
    ]
    assert parts.key.encode() not in data


def test_a_restore_replaces_nothing_and_brings_back_what_was_deleted(parts):
    data, (last, _, undone) = backup(parts), parts.entries()
    parts.write(parts.read(last.part), [("later", replace(bore(cycle_time=99), name="Last"))])
    parts.mark(undone.part, deleted=True)
    assert restore(parts, "b", data) == {Fate.ADDED: 1, Fate.BESIDE: 1}
    assert restore(parts, "b", data) == {Fate.THERE: 2}
    times = {e.name: parts.read(e.part).project.problem.cycle_time for e in parts.entries() if not e.deleted}
    assert times == {"Undone": 11, "Last": 99, "Last (from the backup)": 12}


@pytest.mark.parametrize("kind", ["empty", "text", "another database", "newer"])
def test_what_is_no_backup_is_refused_by_its_name(parts, tmp_path, kind):
    path, before = tmp_path / "file", whole(parts)
    path.write_bytes({"text": b"id,time\n1,2\n", "newer": backup(parts)}.get(kind, b""))
    if statement := {"another database": "CREATE TABLE t (a)", "newer": "PRAGMA user_version = 9"}.get(kind):
        with closing(sqlite3.connect(path)) as db:
            db.execute(statement)
    with pytest.raises(
        StoreError, match=f"^my file {'was written by a newer' if kind == 'newer' else 'is no'}"
    ):
        restore(parts, "my file", path.read_bytes())
    assert whole(parts) == before


def test_a_list_that_is_locked_gives_no_backup(parts, monkeypatch):
    monkeypatch.setattr(database, "_PATIENCE", 0)
    with closing(sqlite3.connect(parts.database.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="locked"):
            backup(parts)


@pytest.mark.parametrize("size", [0, 1, 100, 4096, -4096])
def test_a_list_that_is_emptied_or_cut_off_is_not_taken_for_an_empty_one(parts, size):
    broken = holding(data := backup(parts)[:size])
    for use in (broken.entries, lambda: add(broken, "New")):
        with pytest.raises(DamagedError, match="damaged" if size else "emptied"):
            use()
    assert broken.database.path.read_bytes() == data


def harmed(data, flips):
    """With each sector that holds anything zeroed, and with bits flipped in the schema and the table of parts."""
    for start in range(0, len(data), SECTOR):
        if any(data[start : start + SECTOR]):
            yield data[:start] + bytes(SECTOR) + data[start + SECTOR :]
    places = [place for place, byte in enumerate(data[: 2 * 4096]) if byte]
    rng = random.Random(1)
    for place in rng.sample(places, min(flips, len(places))):
        yield data[:place] + bytes([data[place] ^ 1 << rng.randrange(8)]) + data[place + 1 :]


def test_any_damage_is_explained_and_never_written_over(parts):
    sound = {data for history in whole(parts).values() for _, data in history.steps}
    refused = rescued = 0
    for data in harmed(backup(parts), 120):
        broken = holding(data)
        try:
            entries = broken.entries()
        except StoreError as error:
            refused += 1
            if psutil.LINUX:  # Windows shows an open file by refusing to set it aside
                assert str(broken.database.path) not in [file.path for file in psutil.Process().open_files()]
            with pytest.raises(StoreError):
                add(broken, "New", [10])
            assert broken.database.path.read_bytes() == data
            if isinstance(error, DamagedError):
                kept, fates = start_anew(broken)
                assert kept.read_bytes() == data
                assert {history.state for history in whole(broken).values()} <= sound
                rescued += fates[Fate.ADDED]
        else:
            assert len(entries) == 3
            for entry in entries:
                with suppress(StoreError):
                    assert broken.read(entry.part).project.name in ("Undone", "Deleted", "Last")
    assert refused > 60 < rescued


def test_the_owner_reaches_the_lists_of_both_releases_whole(data_folder):
    second, owner = holding(RELEASED.read_bytes()), Parts(keep_owner_key())
    (data_folder / "autosave").mkdir()
    (data_folder / "autosave" / f"{new_key()}.json").write_bytes(AUTOSAVE)
    found = other_lists(owner)
    assert sorted(each.names for each in found) == sorted([["Bracket"], [load_project(AUTOSAVE).name]])
    assert [take_over(owner, each.source) for each in found] == [{Fate.ADDED: 1}] * 2
    assert len(whole(owner)) == 3 and whole(second).items() <= whole(owner).items()
    assert second.database.path.read_bytes() == RELEASED.read_bytes()


def test_the_owners_key_stays_and_a_lost_one_costs_no_part(data_folder):
    key = keep_owner_key()
    add(Parts(key), "Mine")
    assert (keep_owner_key(), is_owner(key), is_owner(new_key())) == (key, True, False)
    (data_folder / "parts" / "key").write_bytes(b"")
    assert not is_owner("")
    assert [each.names for each in other_lists(Parts(keep_owner_key()))] == [["Mine"]]


@pytest.mark.parametrize("below", ["", "Packages/PythonSoftwareFoundation.Python.3.12_qbz5/LocalCache/Local"])
def test_on_windows_the_parts_leave_appdata(tmp_path, monkeypatch, below):
    monkeypatch.delenv("TLCORE_DATA_DIR")
    monkeypatch.setattr(folders, "_WINDOWS", True)
    monkeypatch.setattr(folders, "user_data_path", lambda name, _: tmp_path / "AppData" / name)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    earlier = holding(RELEASED.read_bytes(), folder=tmp_path / "AppData" / below / folders.NAME)
    assert [each.names for each in other_lists(Parts(keep_owner_key()))] == [["Bracket"]]
    before = whole(earlier)
    take_over_earlier(parts := Parts(earlier.key))
    shutil.rmtree(tmp_path / "AppData")
    assert whole(parts) == before
