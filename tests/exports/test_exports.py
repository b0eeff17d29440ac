"""What is written reads back the same, and users' text stays text."""

import csv
import io
import re
from dataclasses import replace
from html import escape

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reading.shapes import assert_line, read
from tests.storage.projects import BEST, NAMES, PROBLEM, RESULT
from tlcore import Layout, Problem, Task
from tlcore.exports.csv_exports import layout_csv, tasks_csv, template_csv
from tlcore.exports.report import report_html
from tlcore.exports.workbook_export import workbook_xlsx
from tlcore.model.result import Result
from tlcore.reading.cells import clean

AWKWARD = """0|1|2|01|1.0|1.1|1.10|1 2|1,2|1-2|1..2|1;2|-|-1|NA|none|e|Total|id|time|from|to|s
=A1|'=A1|"|[1]|(1)|a b c|Task 1|# 1|OP1|---|1/2/2020""".replace("\n", "|").split("|")
TEXTS = st.sampled_from(AWKWARD) | st.text(st.characters(categories=["L", "P", "Sm", "Zs"]), max_size=8).map(
    clean
)


@st.composite
def problems(draw):
    ids = draw(st.lists(TEXTS.filter(bool), min_size=1, max_size=5, unique=True))
    times = st.fractions(0, 2000, max_denominator=8) | st.sampled_from([0, 1.125])
    tasks = [Task(task, draw(times), draw(st.booleans()), draw(TEXTS)) for task in ids]
    order = draw(st.permutations(ids))
    arcs = [(a, b) for at, b in enumerate(order) for a in order[:at] if draw(st.booleans())]
    return Problem(tasks, arcs, 10_000, 2, 2)


def assert_same(reading, problem):
    assert reading.tasks == problem.tasks
    assert set(reading.arcs) == set(problem.arcs)


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(problems(), st.sampled_from(["", "ms", "s", "min", "h"]))
def test_any_task_list_reads_back(problem, unit):
    reading = read(tasks_csv(problem, unit))
    assert_same(reading, problem)
    assert reading.unit == unit


def test_the_template_reads_with_no_guess():
    reading = read(template_csv())
    assert_line(reading)
    assert reading.notes == ()


@pytest.mark.parametrize(
    "layout",
    [
        BEST,
        Layout([[], *BEST.machines]),
        Layout([[]] * 4 + [BEST.machines[0]] + [[]] * 4 + [BEST.machines[1]]),
    ],
)
def test_a_layout_reads_back(layout):
    reading = read(layout_csv(PROBLEM.replace(machines=10), layout, "min"))
    assert_same(reading, PROBLEM)
    assert (reading.layout, reading.unit) == (layout, "min")


def test_no_csv_cell_is_a_formula():
    cells = [cell for row in csv.reader(layout_csv(PROBLEM, BEST).decode().splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "@")) for cell in cells)


@pytest.mark.parametrize("result", [RESULT, Result("infeasible", "relative")])
def test_a_workbook_reads_back_with_its_rules(result):
    project = read(workbook_xlsx("Pump", PROBLEM, result, "min")).to_project("Pump")
    assert (project.problem, project.today) == (PROBLEM, result.layout)
    assert (project.unit, project.options.norm) == ("min", result.norm)


def test_a_workbook_holds_numbers_and_text_but_no_formula():
    workbook = openpyxl.load_workbook(io.BytesIO(workbook_xlsx("=2+2", PROBLEM, RESULT, "min")))
    assert workbook.sheetnames == ["Summary", "Machines", "Assignment", "Settings", "Rules"]
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in workbook["Assignment"]["B"][1:]] == NAMES
    assert [cell.value for cell in workbook["Assignment"][3][:3]] == ["1.10", NAMES[1], 0.1]
    assert ("Delay of each task (ρ∞)", 3.5, "min") in workbook["Summary"].values


def test_the_report_stands_alone_and_shows_names_as_typed():
    page = report_html("<i>Pump</i>", PROBLEM, RESULT, "min").decode()
    markup = re.sub(r"(?s)<script>.*?</script>", "", page)
    assert not re.search(r"src=|href=|<link|<i>|<b>|</script>", markup)
    assert NAMES[3] not in page
    for words in (*NAMES, "3.5 min", "Proven best", "must be in the same block"):
        assert escape(words) in markup


def test_the_report_claims_no_proof_that_is_lacking():
    page = report_html("Pump", PROBLEM, replace(RESULT, status="feasible", bound=4, proved_by=None)).decode()
    assert "not proven" in page
    assert "Proven best" not in page


def test_a_report_with_no_layout():
    assert "Nothing fits" in report_html("Pump", PROBLEM, Result("infeasible", "l1")).decode()
