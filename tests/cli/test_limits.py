"""Limits and spreads on the command line."""

from pathlib import Path

import pytest

SHEET = """Op,Face,Time,Max time
1,Top,10,11
2,Top,6,10
3,Left,5,
4,Rear,4,
"""
SOLVE = "solve part.csv --cycle-time 24 --machines 1 --max-tasks-per-block 4 --norm spread --time-limit 60"


@pytest.fixture(autouse=True)
def part(tlcore):
    Path("part.csv").write_text(SHEET)


def test_no_limit_is_set_unasked_but_there_is_a_hint(tlcore):
    done = tlcore(SOLVE, "--json")
    assert (done.json["radius"], len(done.json["machines"][0])) == (4.5, 1)
    assert 'add --per-block "Face"' in done.err


@pytest.mark.parametrize(("limit", "radius"), [("Face", 2.25), ("face=2", 3.5)])
def test_a_limit_per_head(tlcore, limit, radius):
    done = tlcore(SOLVE, "--json", "--per-block", limit)
    assert (done.json["status"], done.json["radius"]) == ("optimal", radius)
    assert "--per-block" not in done.err


def test_a_limit_that_cannot_hold_is_named_once_with_what_would_work(tlcore):
    done = tlcore(SOLVE, "--per-machine", "Face=2")
    assert (done.code, done.out.count("The tasks have 3 values of Face")) == (1, 1)
    assert "The fewest machines that work, at this cycle time: 2." in done.out
    assert "Remedy: Drop the rule: At most 2" in done.out


def test_a_project_keeps_its_limits_until_they_are_replaced_or_dropped(tlcore):
    tlcore(SOLVE, "--per-block", "Face", "--project", "p.json")
    options = ("", "--per-block Face=2", "--drop-rules")
    assert [tlcore(f"solve p.json --json {each}").json["radius"] for each in options] == [2.25, 3.5, 4.5]


@pytest.mark.parametrize(
    ("command", "options", "words"),
    [
        ("solve", "--per-block Fase", 'Did you mean "Face"?'),
        ("solve", "--per-machine Face=0", '--per-machine "Face=0"'),
        ("solve", "--per-block Face --same-block 1,3", "One Face per head"),
        *(
            (name, "--uncertain 1,2,3", 'Task "3" is uncertain, but has no spread')
            for name in ("solve", "sweep")
        ),
    ],
)
def test_bad_input(tlcore, command, options, words):
    done = tlcore(f"{SOLVE.replace('solve', command)} {options}")
    assert (done.code, done.out) == (2, "")
    assert words in done.err
