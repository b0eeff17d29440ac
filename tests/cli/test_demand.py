"""Demand in, output out, on the command line."""

from pathlib import Path

import pytest

from tests.reading.shapes import xlsx
from tests.reading.test_request import RFQ, TASKS

LINE = "rfq.xlsx --machines 2 --max-tasks-per-block 1 --time-limit 60"


@pytest.fixture(autouse=True)
def _workbook(tlcore):
    Path("rfq.xlsx").write_bytes(xlsx(RFQ=RFQ, Operations=TASKS))


def test_the_sheet_gives_the_cycle_time_and_the_options_the_stops(tlcore):
    done = tlcore(f"solve {LINE} --availability 99% --tool-change 120 --machine-cost 3300000 --json")
    assert "need a cycle time of 40.9 s" in done.err
    assert (done.json["cycle_time"], done.json["request"]["budget"]) == (40.9, 6_500_000)
    seconds = 40.9 * (1 + 2 / 99) + 120 / 20_000 + 0.3 * 120 / 6000
    assert done.json["output"]["parts_a_year"] == int(5400 * 3600 / seconds)
    said = tlcore(f"solve {LINE} --machine-cost 3300000").out
    assert "Price: 6,600,000 EUR. 100,000 EUR over the budget of 6,500,000 EUR." in said


@pytest.mark.parametrize(
    ("options", "time"), [("", 40.9), ("--demand +20%", 34.1), ("--demand +20% --cycle-time 45", 45)]
)
def test_a_saved_project_takes_another_demand(tlcore, options, time):
    tlcore(f"solve {LINE} --project saved.json")
    assert tlcore(f"solve saved.json {options} --json").json["cycle_time"] == time


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"solve {LINE} --oee 180", 'OEE is "180 %"'),
        (f"solve {LINE} --shares A=50,B=30", "add up to 80 %"),
        (
            "solve project.json --demand 1000 --oee 80",
            "Add --days, --shifts and --hours, or else --cycle-time.",
        ),
        (f"sweep {LINE} --demand 1000..3000:1000 --cycle-time 40", "not both"),
    ],
)
def test_what_makes_no_sense_is_refused(tlcore, line, words):
    done = tlcore(line)
    assert done.code == 2 and words in done.err


def test_a_range_of_demands_is_swept(tlcore):
    points = tlcore(f"sweep {LINE} --demand 380000..456000:76000 --json").json["points"]
    settings = [(point["settings"]["demand"], point["settings"]["cycle_time"]) for point in points]
    assert settings == [(456_000, 34.1), (380_000, 40.9)]
    assert points[0]["radius"] < points[1]["radius"]


def test_check_shows_the_request_and_the_notes(tlcore):
    document = tlcore("check rfq.xlsx --json").json
    assert document["request"]["shares"] == {"A": 0.7, "B": 0.3}
    assert (document["tasks"][0]["tool_life"], document["tasks"][0]["notes"]["Ø [mm]"]) == (20_000, "9.7")
