"""The project file."""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tests.storage.projects import COST, DOUBLED, FAMILY, PROJECT, REAL_MACHINES, REAL_PART, SLOWER, inherited
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.recording import recorded
from tlcore.analysis.asking.studies import worked_out
from tlcore.analysis.known.project import known_of
from tlcore.model.errors import InputError
from tlcore.storage.project_file import VERSION, dump_project, is_project, load_project

# Saved by an earlier release. Never write these again: add one for each new format version.
FIXTURES = Path(__file__).parents[1] / "fixtures"
SAVED = {
    number: (FIXTURES / f"project-version-{number}.json").read_bytes() for number in range(1, VERSION + 1)
}


def edited(*path, to, project=PROJECT):
    document = place = json.loads(dump_project(project))
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = to
    return json.dumps(document).encode()


@pytest.mark.parametrize("version", SAVED)
def test_every_format_version_opens(version):
    assert load_project(SAVED[version]) == inherited({1: PROJECT, 2: REAL_PART, 3: REAL_MACHINES}[version])


def test_the_bounds_and_the_curve_of_version_3_open_with_todays_copies():
    project = load_project(SAVED[3])
    (bound,) = project.known.inherited
    assert bound.scope.rebuild.today == project.today
    assert [curve.kind for curve in worked_out(project)] == [CHANGES]


def test_the_curves_of_version_2_open_with_their_proofs():
    curves = {
        curve.kind.axis_names: [
            (point.result.status, point.result.radius, point.result.cost) for point in curve.points
        ]
        for curve in worked_out(load_project(SAVED[2]))
    }
    best = ("optimal", Fraction(7, 5), None)
    assert curves == {
        ("machines",): [("infeasible", None, None), best],
        ("cost",): [("optimal", Fraction(7, 5), COST)],
        ("changes",): [("optimal", Fraction(1, 17), None), best, best, best],
    }


@pytest.mark.parametrize(
    "project",
    [
        PROJECT,
        REAL_PART,
        REAL_MACHINES,
        inherited(REAL_PART),
        replace(PROJECT, problem=SLOWER, draft=None, scenarios=()),
    ],
)
def test_a_project_reads_back_exactly(project):
    assert load_project(dump_project(project)) == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_that_an_editor_saved_again(encoding):
    data = SAVED[1].decode().replace("\n", "\r\n").encode(encoding)
    assert is_project(data)
    assert load_project(data) == inherited(PROJECT)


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


def test_a_proof_of_version_1_is_still_one_when_saved_again():
    saved_again = dump_project(load_project(SAVED[1]))
    assert json.loads(saved_again)["version"] == VERSION  # which earlier releases refuse
    assert load_project(saved_again).solved.result.status == "optimal"


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("tasks", 0, "spread"), 0.25),
        (("tasks", 0, "spread"), None),
        (("tasks", 0, "traits", "Face"), "Side"),
        (("limits",), []),
        (("limits", 0, "most"), 2),
        (("limits", 1, "per"), "block"),
        (("machine_cost",), 0),
        (("block_cost",), 1),
    ],
)
def test_an_edit_of_a_spread_trait_limit_or_price_takes_the_proof_away(path, value):
    result = load_project(edited("problem", *path, to=value, project=REAL_PART)).solved.result
    assert result.status in ("feasible", "unknown")


def with_known(project):
    """With a bound and a curve that both rest on today's line."""
    unsolved = replace(project, solved=None)  # whose bound would take in the other
    return replace(project, known=recorded(unsolved, known_of(unsolved), CHANGES.study(project, 1)).known)


def test_what_is_known_keeps_its_copies():
    known = with_known(REAL_MACHINES).known
    back = load_project(dump_project(with_known(REAL_MACHINES))).known
    assert (back.layouts, back.bounds, back.studies) == (known.layouts, known.bounds, known.studies)
    assert {(2, 1, 1)} == {bound.scope.rebuild.today.copies for bound in back.bounds if bound.scope.rebuild}


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("sides",), None),
        (("max_copies",), 3),
        (("limits", 0, "sets", 1), ["Left", "Top"]),
        (("limits", 0, "sets"), None),
        (("tasks", 0, "variants"), ["A"]),
        (("tasks", 0, "feed"), 300),
        (("tasks", 3, "own_machine"), True),
        (("tasks", 4, "machine_cost"), None),
    ],
)
def test_an_edit_of_what_version_3_added_takes_the_proofs_away(path, value):
    project = load_project(edited("problem", *path, to=value, project=with_known(REAL_MACHINES)))
    assert project.solved.result.status in ("feasible", "unknown")
    assert DOUBLED in [found.layout for found in project.known.layouts]
    assert not (project.known.bounds or project.known.inherited)


@pytest.mark.parametrize(
    "path",
    [("result", "layout", 2), ("result", "question", "today", 2)],
)
def test_an_edit_of_copies_takes_the_proof_away(path):
    roomy = replace(REAL_MACHINES.scenarios[0], problem=FAMILY.replace(machines=5))
    project, station = replace(REAL_MACHINES, scenarios=(roomy,)), {"copies": 2, "blocks": [["5"]]}
    (scenario,) = load_project(edited("scenarios", 0, *path, to=station, project=project)).scenarios
    assert (scenario.result.status, scenario.result.radius) == ("feasible", roomy.result.radius)


def test_a_plain_part_is_written_as_in_version_2():
    old, new = json.loads(SAVED[2]), json.loads(dump_project(load_project(SAVED[2])))
    assert all(new[key] == old[key] for key in ("problem", "today", "rearranged", "draft", "origin"))


def test_an_edited_cost_is_not_believed():
    project = load_project(edited("scenarios", 0, "result", "cost_bound", to=620001.5, project=REAL_PART))
    assert project.scenarios[0].result.cost_bound is None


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
@pytest.mark.parametrize("saved", [REAL_PART, REAL_MACHINES], ids=["part", "machines"])
def test_any_edit_opens_or_is_refused(value, saved):
    for path in paths(json.loads(dump_project(saved))):
        with suppress(InputError):
            project = load_project(edited(*path, to=value, project=saved))
            assert load_project(dump_project(project)).problem == project.problem, path


def test_the_documented_example_opens():
    page = (Path(__file__).parents[2] / "docs" / "saved-work.md").read_text("utf-8")
    project = load_project(page.split("```json")[1].split("```")[0].encode())
    assert project.problem.has_spreads
    assert project.problem.limits
