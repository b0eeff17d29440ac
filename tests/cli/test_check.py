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
    }
    assert ["2", "10"] in done.json["arcs"]
    assert any("uncertain" in note for note in done.json["notes"])


def test_text(tlcore):
    assert "12 tasks (5 uncertain), 16 arcs, total time 165.25 s." in tlcore("check french-excel.csv").out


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
