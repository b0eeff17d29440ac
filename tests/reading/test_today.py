"""A task list that brings its layout along."""

import pytest

from tests.reading.shapes import assert_line, read, rows, text
from tlcore import Layout, evaluate
from tlcore.storage.new_project import project_from

ONE_BY_ONE = Layout([[["1"], ["2"]], [["3"], ["4"]], [["5"], ["6"]]])


@pytest.mark.parametrize(
    "heading", ["machine", "Station", "Workstation No.", "Poste de travail", "Maschine", "M/C"]
)
@pytest.mark.parametrize(
    "cells",
    ["1|1|2|2|3|3", "M1|M1|M2|M2|M3|M3", "10|10|20|20|30|30", "A|A|B|B|C|C", "1||2||3|", "I|I|II|II|III|III"],
)
def test_machines(heading, cells):
    reading = read(text(rows(**{heading: cells.split("|")})))
    assert_line(reading)
    assert reading.layout == ONE_BY_ONE


@pytest.mark.parametrize("blocks", ["1|2|2|1|1|2", "1|2|2|3|3|4", "1.1|1.2|1.2|2.1|2.1|2.2"])
def test_blocks(blocks):
    reading = read(text(rows(machine=[1, 1, 1, 2, 2, 2], block=blocks.split("|"))))
    assert reading.layout == Layout([[["1"], ["2", "3"]], [["4", "5"], ["6"]]])


def test_named_machines_are_read_on_request():
    data = text(rows(machine=["Mill", "Mill", "Drill", "Drill", "Bore", "Bore"]))
    assert read(data).layout is None
    assert read(data, roles={"machine": "machine"}).layout == ONE_BY_ONE


def test_suggested_settings_fit_the_line():
    project = project_from(read(text(rows(machine=[1, 1, 2, 2, 3, 3]))), "Pump")
    assert evaluate(project.problem, project.today).admissible


@pytest.mark.parametrize("heading", ["Machine", "Machines", "Eligible stations", "Mögliche Maschinen"])
@pytest.mark.parametrize("both", ["M1|M2", "M1, M2", "1/2", "Station 1 or 2", "['M1', 'M2']"])
def test_several_machines_in_a_cell_are_those_allowed(heading, both):
    reading = read(text(rows(**{heading: ["M1", both, "", "M3", both, "any"]})))
    assert_line(reading)
    assert [task.machines for task in reading.tasks] == [(1,), (1, 2), None, (3,), (1, 2), None]
    assert reading.layout is None


def test_allowed_machines():
    reading = read(text(rows(**{"allowed machines": ["1", "1-3", "", "2, 4", "any", ""]})))
    assert [task.machines for task in reading.tasks] == [(1,), (1, 2, 3), None, (2, 4), None, None]
