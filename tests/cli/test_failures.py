"""A saved proof is checked again, and a search that failed says so."""

import shutil
from pathlib import Path

import pytest

from tests.cli.conftest import FIXTURES
from tests.lines import tight_line
from tests.solvers.faulty_engines import break_the_engines
from tlcore import log
from tlcore.analysis.known.project import Project
from tlcore.storage.project_file import dump_project

FAILED = "The solver (faulty) stopped early: IndexError: a bad index."


@pytest.mark.parametrize(
    "command",
    ["solve", "solve --method search", "cheapest --radius 0 --machine-cost 1", "sweep --machines 2,3"],
)
def test_a_saved_false_proof_gets_its_layout(tlcore, command):
    shutil.copy(FIXTURES / "saved-false-proof.json", "false.json")
    done = tlcore(f"{command} false.json --time-limit 600 --json")
    assert done.code == 0
    assert {answer["status"] for answer in done.json.get("points", [done.json])} == {"optimal"}


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "solve --machines 2",
        "cheapest --radius 1 --machine-cost 9 --block-cost 1",
        "sweep --cycle-time 2500,2600",
    ],
)
def test_a_failed_engine_is_named(tlcore, monkeypatch, command):
    Path("hard.json").write_bytes(dump_project(Project("Hard", tight_line(30))))
    break_the_engines(monkeypatch)
    done = tlcore(f"{command} hard.json --time-limit 600")
    assert FAILED in done.out + done.err and "Traceback" not in done.out + done.err
    assert any(
        note.startswith(FAILED)
        for note in tlcore(f"{command} hard.json --time-limit 600 --json").json["notes"]
    )


def test_a_command_that_fails_leaves_its_traceback_in_the_log_alone(tlcore, monkeypatch):
    monkeypatch.setattr("tlcore.cli.solve.search", lambda *_: 1 / 0)
    done = tlcore("solve project.json")
    assert done.code == 1
    assert done.err.endswith(f"The command failed. The details are in the log, {log.log_path()}.\n")
    assert "ZeroDivisionError" in log.log_path().read_text("utf-8")
