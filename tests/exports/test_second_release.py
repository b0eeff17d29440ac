"""Files that release 2 exported still open whole. They are never written anew."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tests.exports.test_earlier_exports import LINE as FIRST
from tests.reading.shapes import read
from tlcore import Layout, Limit, Problem

FOLDER = Path(__file__).parents[1] / "fixtures" / "exports-release-2"
ADDED = [
    {"traits": {"Face": "Top", "Process": "Milling"}},
    {"traits": {"Face": "Côté", "Process": "Drilling"}, "spread": 1.5},
    {"traits": {"Face": "Côté"}, "spread": Fraction(1, 3)},
    {},
]
LINE = FIRST.replace(
    tasks=[replace(task, **added) for task, added in zip(FIRST.tasks, ADDED, strict=True)],
    limits=[Limit("Face"), Limit("Process", "machine", 2)],
    machine_cost=250_000,
    block_cost=40_000.5,
)
LAYOUT = Layout([[["10"]], [["007", "1.10"], ["OP 40"]]])


@pytest.mark.parametrize(
    "name", ["tasks.csv", "tasks-semicolons.csv", "layout.csv", "layout-semicolons.csv", "workbook.xlsx"]
)
def test_an_export(name):
    reading = read((FOLDER / name).read_bytes())
    assert (reading.tasks, reading.arcs, reading.unit) == (LINE.tasks, LINE.arcs, "min")
    assert reading.layout == (None if name.startswith("tasks") else LAYOUT)


def test_the_workbook_brings_its_settings_rules_and_prices():
    reading = read((FOLDER / "workbook.xlsx").read_bytes())
    assert (Problem(reading.tasks, reading.arcs, **reading.settings), reading.norm) == (LINE, "spread")


def test_the_template():
    reading = read((FOLDER / "template.csv").read_bytes())
    assert (len(reading.tasks), len(reading.arcs)) == (6, 6)
    assert (reading.tasks[3].spread, dict(reading.tasks[3].traits)) == (
        1.5,
        {"Face": "Top", "Process": "Tapping"},
    )
