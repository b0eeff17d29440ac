"""The project file."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from tests.storage.projects import PROJECT, SLOWER
from tlcore.model.errors import InputError
from tlcore.storage.project_file import VERSION, dump_project, is_project, load_project

# Saved by an earlier release. Never write these again: add one for each new format version.
SAVED = {1: (Path(__file__).parents[1] / "fixtures" / "project-version-1.json").read_bytes()}


def edited(*path, to):
    document = place = json.loads(dump_project(PROJECT))
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = to
    return json.dumps(document).encode()


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_every_format_version_opens(version):
    assert load_project(SAVED[version]) == PROJECT


@pytest.mark.parametrize("project", [PROJECT, replace(PROJECT, problem=SLOWER, draft=None, scenarios=())])
def test_a_project_reads_back_exactly(project):
    assert load_project(dump_project(project)) == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_that_an_editor_saved_again(encoding):
    data = SAVED[1].decode().replace("\n", "\r\n").encode(encoding)
    assert is_project(data)
    assert load_project(data) == PROJECT


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (edited("version", to=VERSION + 1), "newer than this program"),
        (edited("problem", "cycle_tme", to=5), 'Did you mean "cycle_time"'),
        (edited("problem", "tasks", 0, "time", to="soon"), '"soon"'),
        (b'{"tasks": []}', "not a project"),
        (SAVED[1][:300], "not valid JSON"),
    ],
    ids=["newer", "misspelt", "bad time", "other JSON", "cut off"],
)
def test_refusals(data, words):
    with pytest.raises(InputError, match=words):
        load_project(data)


def test_an_edit_takes_the_proof_away():
    result = load_project(edited("problem", "cycle_time", to=9)).solved.result
    assert (result.status, result.radius, result.proved_by) == ("feasible", 4, None)


def test_an_edit_that_breaks_the_layout_takes_the_result_away():
    result = load_project(edited("problem", "cycle_time", to=4)).solved.result
    assert (result.status, result.radius, result.layout) == ("unknown", None, None)


def paths(value, path=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [found for key, item in items for found in [(*path, key), *paths(item, (*path, key))]]


@pytest.mark.parametrize(
    "value",
    [
        None,
        True,
        -1,
        1.5,
        pytest.param(10**400, id="huge"),
        "",
        "x",
        "inf",
        [],
        [[]],
        [1],
        [[[{}]]],
        {},
        {"a": 1},
    ],
)
def test_any_edit_opens_or_is_refused(value):
    for path in paths(json.loads(SAVED[1])):
        with suppress(InputError):
            project = load_project(edited(*path, to=value))
            assert load_project(dump_project(project)).problem == project.problem, path
