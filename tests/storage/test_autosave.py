"""Work kept on disk."""

import os
from dataclasses import replace

from tests.storage.projects import PROJECT
from tlcore.storage.autosave import Autosave, new_key
from tlcore.storage.project_file import dump_project


def test_each_key_brings_back_its_own_work(tmp_path):
    mine, theirs = new_key(), new_key()
    assert Autosave(tmp_path).save(mine, PROJECT) is None
    Autosave(tmp_path).save(theirs, replace(PROJECT, name="Theirs"))
    restarted = Autosave(tmp_path)
    assert (restarted.load(mine), restarted.load(theirs).name) == (PROJECT, "Theirs")
    assert restarted.load(new_key()) is None


def test_a_key_is_never_a_path(tmp_path):
    (tmp_path / "other.json").write_bytes(dump_project(PROJECT))
    assert Autosave(tmp_path / "autosave").load("../other") is None


def test_a_folder_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    assert "Download the project file" in Autosave(tmp_path / "file" / "autosave").save(new_key(), PROJECT)


def test_a_full_disk_leaves_the_earlier_save_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    store, key = Autosave(tmp_path), new_key()
    store.save(key, PROJECT)
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in store.save(key, replace(PROJECT, name="Later"))
    assert store.load(key) == PROJECT
    assert len(list(tmp_path.iterdir())) == 1


def test_the_oldest_saves_make_room(tmp_path):
    size = len(dump_project(PROJECT))
    for store in (Autosave(tmp_path / "a", max_files=2), Autosave(tmp_path / "b", max_bytes=2 * size)):
        keys = [new_key() for _ in range(3)]
        for age, key in enumerate(keys):
            store.save(key, PROJECT)
            os.utime(store.folder / f"{key}.json", (age, age))
        assert [store.load(key) for key in keys] == [None, PROJECT, PROJECT]


def test_an_unreadable_save_is_set_aside(tmp_path):
    store, key = Autosave(tmp_path), new_key()
    (tmp_path / f"{key}.json").write_text("{damaged")
    assert store.load(key) is None
    store.save(key, PROJECT)
    assert (tmp_path / f"{key}.unreadable").read_text() == "{damaged"


def test_each_unreadable_save_is_kept_and_its_place_is_told(tmp_path):
    store, key, told = Autosave(tmp_path), new_key(), []
    assert store.load(key, told.append) is None
    for content in ("{first", "{second"):
        (tmp_path / f"{key}.json").write_text(content)
        assert store.load(key, told.append) is None
    kept = {path.read_text(): str(path) for path in tmp_path.iterdir()}
    first, second = told
    assert kept["{first"] in first
    assert kept["{second"] in second
