"""Files that release 1 exported still open whole. They are never written anew."""

from fractions import Fraction
from pathlib import Path

import pytest

from tests.reading.shapes import assert_line, read
from tlcore import Layout, Problem, Rule, Task

FOLDER = Path(__file__).parents[1] / "fixtures" / "exports-release-1"
LINE = Problem(
    [
        Task("10", 18, False, "=1+1"),
        Task("007", Fraction(10, 3), True, "a;=1+1;b", [1, 2]),
        Task("1.10", 1.125, True, "'-5, -6"),
        Task("OP 40", 0, False, "Total"),
    ],
    [("10", "007"), ("10", "1.10"), ("007", "OP 40"), ("1.10", "OP 40")],
    *(40, 2, 2),
    rules=[Rule("same_block", ["007", "1.10"]), Rule("different_machines", ["10", "OP 40"])],
    strict_precedence=True,
    max_blocks_per_machine=3,
    block_overhead=0.5,
    machine_overhead=2,
)
LAYOUT = Layout([[["10"], ["007", "1.10"]], [["OP 40"]]])


@pytest.mark.parametrize(
    ("name", "layout", "norm"),
    [
        ("tasks.csv", None, None),
        ("layout.csv", LAYOUT, None),
        ("workbook.xlsx", LAYOUT, "relative"),
        ("workbook-no-layout.xlsx", None, "linf"),
    ],
)
def test_an_export(name, layout, norm):
    reading = read((FOLDER / name).read_bytes())
    assert (reading.tasks, reading.arcs, reading.unit) == (LINE.tasks, LINE.arcs, "min")
    assert (reading.layout, reading.norm) == (layout, norm)
    if norm:
        assert Problem(reading.tasks, reading.arcs, **reading.settings) == LINE


def test_the_template():
    assert_line(read((FOLDER / "template.csv").read_bytes()))
