"""`tlcore check`, and what all commands share."""

from pathlib import Path

import pytest


def test_json(tlcore):
    done = tlcore("check headerless.txt --arcs headerless-arcs.txt --json")
    assert (done.code, done.err) == (0, "")
    assert done.json["tasks"][1] == {
        "id": "2",
        "name": "",
        "time": 7.5,
        "uncertain": True,
        "spread": None,
        "traits": {},
        "variants": [],
        "feed": None,
        "own_machine": False,
        "machine_cost": None,
    }
    assert ["2", "10"] in done.json["arcs"]
    assert any("uncertain" in note for note in done.json["notes"])


def test_text(tlcore):
    assert "12 tasks (5 uncertain), 16 links, total time 165.25 s." in tlcore("check french-excel.csv").out


def test_a_project(tlcore):
    assert [task["id"] for task in tlcore("check project.json --json").json["tasks"]] == [
        "007",
        "1.10",
        "NA",
        "@é",
    ]


def test_a_question_names_the_option_that_answers_it(tlcore):
    assert "--role" in tlcore("check two-times.csv").err
    assert tlcore("check two-times.csv --json --role", "time diesel=time").json["tasks"][0]["time"] == 19
    Path("dash.csv").write_text("id,time,predecessors\n1,5,\n2,5,\n3,5,\n4,5,1-3")
    assert '--dash "range"' in tlcore("check dash.csv").err
    assert len(tlcore("check dash.csv --dash range --json").json["arcs"]) == 3


def test_spreads_and_traits(tlcore):
    task = tlcore("check faces-and-max.xlsx --json").json["tasks"][2]
    assert (task["spread"], task["traits"]) == (2.5, {"Face": "Top", "Process": "Drilling"})


def test_what_is_left_out_is_listed_and_can_be_taken_back(tlcore):
    assert tlcore("check subtotal-rows.csv --json").json["left_out"]["rows"][0] == {
        "row": 5,
        "text": "OP10 total | 34",
        "reason": "It adds up rows 2 to 4.",
    }
    said = tlcore("check subtotal-rows.csv").out
    assert all(words in said for words in ("Left out: row 5", "Left out: row 8", "--keep-rows"))
    assert len(tlcore("check subtotal-rows.csv --json --keep-rows 5,8 --skip-rows 2").json["tasks"]) == 6
    assert 'Left out: column "Optimistic"' in tlcore("check three-point.csv").out


def test_cells_and_headings_are_corrected(tlcore):
    Path("plan.csv").write_text("Task,Time\nCode,Lasts\nA,5\nB,tbd\n")
    document = tlcore("check plan.csv --json --heading-row 2 --cell B4=7").json
    assert [task["time"] for task in document["tasks"]] == [5, 7]
    assert document["warnings"] == ['"Lasts" was read as "Time", from what it holds.']
    assert set(document["warnings"]) < set(document["notes"])


def test_converting_to_the_template(tlcore):
    assert tlcore("check sheets.xlsx --tasks-csv plain.csv").code == 0
    before, after = (tlcore(f"check {name} --json").json for name in ("sheets.xlsx", "plain.csv"))
    assert (after["tasks"], sorted(after["arcs"])) == (before["tasks"], sorted(before["arcs"]))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("check missing.csv", "cannot be opened"),
        ("check .", "cannot be opened"),
        ("check unknown-predecessor.csv", 'Row 8: task 7 follows "66"'),
        ("check sheets.xlsx --sheet Nope", "Operations"),
        ("check clean.csv --role time", "C=time"),
        ("check clean.csv --role time=speed", "Choose one of"),
        ("check french-excel.csv --encoding nope", "cp1252"),
        ("check clean.csv --tasks-csv clean.csv", "also an input"),
        ("check project.json --sheet A", "read as it is"),
        ("check clean.csv --keep-rows x", "numbers of rows"),
        ("check clean.csv --nope", "--nope"),
    ],
)
def test_bad_input(tlcore, line, words):
    done = tlcore(line, "--json")
    assert (done.code, done.out) == (2, "")
    assert words in done.err


@pytest.mark.parametrize("command", ["", "app", "check", "solve", "evaluate", "sweep"])
def test_help(tlcore, command):
    done = tlcore(command, "--help")
    assert done.code == 0
    assert done.out.startswith("usage: tlcore")


def test_app_is_private_and_passes_options_on(tlcore, monkeypatch):
    calls = []
    monkeypatch.setattr("tlcore.cli.app.streamlit", lambda arguments, **_: calls.append(arguments))
    assert tlcore("app --server.port=8600").code == 0
    (arguments,) = calls
    assert Path(arguments[1]).is_file()
    assert {"--server.address=localhost", "--browser.gatherUsageStats=false", "--server.port=8600"} < {
        *arguments
    }
