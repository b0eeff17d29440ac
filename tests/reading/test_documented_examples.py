"""The examples in docs/formats.md read as it says."""

import re
from pathlib import Path

from tests.reading.shapes import read, xlsx
from tlcore import Layout, Limit, Problem, Rule
from tlcore.exports.csv_exports import template_csv

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
TEMPLATE, FRENCH, ARCS, TODAY = re.findall(r"(?s)```csv\n(.*?)```", PAGE)


def table(first_heading):
    lines = re.search(rf"(?s)\| {first_heading} \|.*?\n\n", PAGE)[0].strip().splitlines()
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in lines if "---" not in line]


def test_task_lists():
    assert TEMPLATE.splitlines()[:4] == template_csv().decode("utf-8-sig").splitlines()[:4]
    assert set(read(TEMPLATE).arcs) == {("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")}
    french = read(FRENCH)
    assert (len(french.tasks), len(french.arcs), french.total_time, french.unit) == (4, 4, 64.5, "s")
    assert (french.tasks[1].spread, french.suggested_limits) == (2.5, (Limit("Face"),))
    assert read("id,time\n1,5\n2,5\n3,5", ARCS).arcs == (("1", "2"), ("1", "3"))
    assert read(TODAY).layout == Layout([[["1"], ["2", "3"]], [["4"]]])


def test_settings_and_rules():
    tasks = [line.split(",") for line in TEMPLATE.replace("time", "time (s)").splitlines()]
    reading = read(xlsx(Tasks=tasks, Settings=table("Setting"), Rules=table("Rule")))
    assert reading.norm == "spread"
    assert Problem(reading.tasks, **reading.settings) == Problem(
        *(reading.tasks, (), 42, 3, 2),
        strict_precedence=True,
        max_blocks_per_machine=4,
        block_overhead=1.5,
        machine_overhead=5,
        machine_cost=250_000,
        block_cost=40_000,
        limits=[Limit("Face"), Limit("Face", "machine", 2, [["Front", "Top"], ["Bottom", "Top"]])],
        sides="Face",
        max_copies=3,
        rules=[Rule("same_machine", ["2", "4"]), Rule("different_blocks", ["2", "3"])],
    )
