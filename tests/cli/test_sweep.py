"""`tlcore sweep`."""

import csv
from pathlib import Path

import pytest

SWEEP = "sweep clean.csv --cycle-time 42 --max-tasks-per-block 2 --time-limit 60"


def test_csv(tlcore):
    done = tlcore(SWEEP, "--machines", "2..4")
    rows = [(row["machines"], row["status"], row["radius"]) for row in csv.DictReader(done.out.splitlines())]
    assert (done.code, rows) == (0, [("2", "infeasible", ""), ("3", "optimal", "6"), ("4", "optimal", "18")])


def test_a_grid_as_json_and_as_a_file(tlcore):
    points = tlcore("sweep project.json --cycle-time 8..9:0.5 --machines 2,3 --csv out.csv --json").json[
        "points"
    ]
    assert [point["radius"] for point in points if point["settings"]["machines"] == 2] == [3, 3.5, 4]
    assert len(Path("out.csv").read_text("utf-8").splitlines()) == 7


def test_no_point_has_a_layout(tlcore):
    assert tlcore(SWEEP, "--machines", "1,2").code == 1


@pytest.mark.parametrize("values", ["4..2", "1..1000000", "2..4:0", "a..b", "0..2", "2..3:0.5"])
def test_bad_ranges(tlcore, values):
    done = tlcore(SWEEP, "--machines", values)
    assert (done.code, done.out) == (2, "")
    assert "machines" in done.err
