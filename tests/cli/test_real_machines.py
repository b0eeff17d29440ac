"""Sides, copies, sets, variants, feeds and own machines on the command line."""

import json
from pathlib import Path

import pytest

SHEET = """Op,Name,Face,Time (s),Feed (mm/min),Variants,Machine price,Predecessors
10,Drill,Left,12,300,"A, B",,
20,Bore,Left,10,100,"A, B",,
30,Mill,Right,15,,B,,
40,Wash,,30,,,260000,all
"""
TODAY = [[2, [["10", "20"], ["30"]]], [2, [["40"]]]]
LINE = "cover.csv --cycle-time 20 --max-tasks-per-block 2 --time-limit 60"


@pytest.fixture(autouse=True)
def files(tlcore):
    Path("cover.csv").write_text(SHEET)
    Path("today.json").write_text(json.dumps(TODAY))


def test_check_lists_what_each_task_brings(tlcore):
    tasks = tlcore("check cover.csv --json").json["tasks"]
    assert [[task[key] for key in ("variants", "feed", "own_machine", "machine_cost")] for task in tasks] == [
        [["A", "B"], 300, False, None],
        [["A", "B"], 100, False, None],
        [["B"], None, False, None],
        [[], None, True, 260_000],
    ]


def test_evaluate_shows_copies_sides_and_true_times(tlcore):
    command = f"evaluate {LINE} --today today.json"
    answer = tlcore(f"{command} --sides face --json").json
    assert (answer["admissible"], answer["copies"], answer["loads"]) == (True, [2, 2], [36, 30])
    said = tlcore(f"{command} --sides Face").out
    for words in ("Machine 1 ×2: load 36 of 40 s", "Slowed from 12 s", "Left: 36 s; Right, variant B: 15 s"):
        assert words in said
    assert tlcore(f"{command} --json").json["loads"] == [51, 30]
    assert tlcore(f"{command} --sides Face --no-feed 10 --json").json["loads"] == [15, 30]


def test_more_copies_than_allowed_are_a_violation(tlcore):
    outcome = tlcore(f"evaluate {LINE} --today today.json --sides Face --max-copies 1 --json")
    assert outcome.code == 1
    assert any(each["kind"] == "copies" for each in outcome.json["violations"])


def test_a_result_has_copies_and_is_a_layout_for_later(tlcore):
    outcome = tlcore(f"solve {LINE} --machines 4 --sides Face --max-copies 2 --norm linf --json")
    assert (outcome.json["copies"], outcome.json["radius"]) == ([2, 2], 9)
    Path("result.json").write_text(outcome.out)
    assert tlcore(f"evaluate {LINE} --sides Face --today result.json --norm linf --json").json["radius"] == 9


@pytest.mark.parametrize(
    ("sets", "admissible"),
    [
        (["Face=left,Right"], True),
        (["Face=Left Right;Left,Top"], True),
        (["Face=Left,Top", "Face=Right,Top"], False),
        (["Face=Left,Right", "Face=1"], False),
    ],
)
def test_sets_of_a_limit(tlcore, sets, admissible):
    Path("cover.csv").write_text(SHEET.replace("Wash,,", "Wash,Top,"))
    options = [word for each in sets for word in ("--per-machine", each)]
    outcome = tlcore(f"evaluate {LINE} --today today.json --sides Face --json", *options)
    assert outcome.json["admissible"] == admissible


def test_an_own_machine_is_given_with_its_price(tlcore):
    outcome = tlcore(f"evaluate {LINE} --today today.json --own-machine 40=1000 --json")
    assert outcome.json["cost"] == 2000
    assert "counts only the tasks' own machines" in outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--sides Faces", 'Did you mean "Face"?'),
        ("--max-copies 0", 'copies of a station is "0"'),
        ("--per-machine Face=Left,Top", 'names "Top"'),
        ("--own-machine 40=cheap", 'machine price of task "40" is "cheap"'),
        ("--same-block 10,30", "serves one set of variants"),
        ("--today bad.json", '--today: The number of copies of machine 1 is "0"'),
    ],
)
def test_bad_input_is_named(tlcore, options, words):
    Path("bad.json").write_text('[[0, [["10"]]]]')
    outcome = tlcore(f"solve {LINE} --machines 4 {options}")
    assert outcome.code == 2
    assert words in outcome.err
