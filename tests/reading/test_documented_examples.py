"""The examples in docs/formats.md read as it says."""

import re
from pathlib import Path

from tests.reading.shapes import read, rows, xlsx
from tlcore import Layout, Rule, evaluate
from tlcore.storage.project_file import load_project

PAGE = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
TEMPLATE, FRENCH, ARCS, TODAY, PROJECT = re.findall(r"(?s)```(?:csv|json)\n(.*?)```", PAGE)


def test_task_lists():
    assert set(read(TEMPLATE).arcs) == {("1", "2"), ("1", "3"), ("2", "4"), ("3", "4")}
    french = read(FRENCH)
    assert (len(french.tasks), len(french.arcs), french.total_time, french.unit) == (4, 4, 64.5, "s")
    assert read("id,time\n1,5\n2,5\n3,5", ARCS).arcs == (("1", "2"), ("1", "3"))
    assert read(TODAY).layout == Layout([[["1"], ["2", "3"]], [["4"]]])


def test_project():
    project = load_project(PROJECT.encode())
    assert evaluate(project.problem, project.today).admissible


def test_a_sheet_of_rules():
    data = xlsx(Tasks=rows(), Rules=[["Rule", "Tasks"], ["Same block", "2 3"]])
    assert read(data).settings == {"rules": (Rule("same_block", ["2", "3"]),)}
