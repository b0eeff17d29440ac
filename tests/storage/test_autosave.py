"""The autosaves of release 1.0."""

from pathlib import Path

import pytest

from tlcore.storage.autosave import take_over_autosaves
from tlcore.storage.database import StoreError
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.storage.project_file import load_project

# Left by the dashboard of release 1.0. Never write it again.
AUTOSAVE = (Path(__file__).parents[1] / "fixtures" / "autosave-release-1.json").read_bytes()


@pytest.fixture
def parts(data_folder):
    (data_folder / "autosave").mkdir(parents=True)
    return Parts(new_key())


def leave(parts, data, suffix=".json"):
    path = parts.folder / "autosave" / f"{parts.key}{suffix}"
    path.write_bytes(data)
    return path


def taken(parts):
    take_over_autosaves(parts, parts)
    return parts.entries()


def test_an_autosave_joins_the_list_whole_and_is_left_as_it_was(parts):
    path = leave(parts, AUTOSAVE)
    (entry,) = taken(parts)
    project = parts.read(entry.part).project
    assert project == load_project(AUTOSAVE)
    assert (project.problem.cycle_time, len(project.problem.rules) > 0) == (70, True)
    assert [result.status for result in (project.solved.result, project.scenarios[0].result)] == [
        "optimal"
    ] * 2
    assert path.read_bytes() == AUTOSAVE


def test_it_is_taken_once_and_again_if_release_1_changes_it(parts):
    leave(parts, AUTOSAVE)
    parts.mark(taken(parts)[0].part, deleted=True)
    assert [entry.deleted for entry in taken(parts)] == [True]
    leave(parts, AUTOSAVE.replace(b'"cycle_time": 70', b'"cycle_time": 71'))
    assert [entry.deleted for entry in taken(parts)] == [False, True]


def test_another_browser_gets_none_of_it(parts):
    leave(parts, AUTOSAVE)
    assert taken(Parts(new_key())) == []


def test_work_that_was_set_aside_while_locked_comes_back(parts):
    leave(parts, AUTOSAVE, ".unreadable")
    leave(parts, b"{damaged", ".1.unreadable")
    assert [entry.name for entry in taken(parts)] == [load_project(AUTOSAVE).name]


def test_a_damaged_autosave_is_listed_and_says_what_is_wrong(parts):
    leave(parts, b"{damaged")
    with pytest.raises(StoreError, match="not valid JSON"):
        parts.read(taken(parts)[0].part)
