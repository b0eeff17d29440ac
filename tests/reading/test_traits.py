"""Columns that sort tasks into kinds."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from tests.reading.shapes import NAMES, assert_line, read, rows, text
from tlcore import Limit

FACES = ["Bottom", "Front", "Top", "Top", "Front", ""]
PROCESSES = ["Milling", "Boring", "Drilling", "Tapping", "Boring", "Brushing"]
PARTS = sorted((Path(__file__).parents[2] / "benchmarks" / "suites" / "parts").glob("*.csv"))


def values(reading, trait):
    return [task.traits.get(trait, "") for task in reading.tasks]


@pytest.mark.parametrize("heading", ["Face", "Spannlage", "Xyz", "Operation type", "Machine type", "Group"])
@pytest.mark.parametrize("cells", [FACES, PROCESSES, list("AABBCC"), ["10", "10", "20", "20", "30", "10"]])
@pytest.mark.parametrize("names", [NAMES, None])
def test_whatever_the_heading(heading, cells, names):
    if heading == "Machine type" and len(cells[0]) < 3:
        heading = "Fixture no."  # or these would be today's machines
    reading = read(text(rows(name=names, **{heading: cells})))
    assert_line(reading)
    assert values(reading, heading) == cells


def test_case_and_outer_spaces_do_not_count():
    reading = read(text(rows(Face=["top ", "Top", " TOP", "Top", "Rear", "-"])))
    assert values(reading, "Face") == ["Top", "Top", "Top", "Top", "Rear", ""]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Remarks", ["check", "check", "", "", "new", ""]),
        ("Feed (mm/min)", [100, 100, 200, 200, 100, 50]),
        ("Power", [1.5, 1.5, 2.2, 2.2, 4, 4]),
        ("Part no.", ["P-17"] * 6),
        ("Drawing", ["D1", "D2", "D3", "D4", "D5", "D6"]),
    ],
)
def test_what_sorts_nothing(heading, cells):
    data = text(rows(**{heading: cells}))
    assert not any(task.traits for task in read(data).tasks)
    assert values(read(data, roles={heading: "trait"}), heading) == list(map(str, cells))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["Top", "Top.", "Top", "Rear", "Rear", "Rear"], '"Top" and "Top." in column "Face" count as two'),
        (["Top", "", "", "Rear", "", ""], "fill it down"),
    ],
)
def test_values_that_may_be_meant_otherwise_get_a_note(cells, words):
    reading = read(text(rows(Face=cells)))
    assert values(reading, "Face") == cells
    assert words in reading.notes[0]


def test_processes_that_are_the_tasks_themselves():
    reading = read("Process,Time,Predecessors\nMilling,5,\nBoring,6,Milling\nTapping,4,Boring")
    assert [(task.id, dict(task.traits)) for task in reading.tasks][1] == ("Boring", {})


@pytest.mark.parametrize(
    ("face", "process"),
    [
        ("Face", "Process"),
        ("Seite", "Verfahren"),
        ("Côté", "Type d'opération"),
        ("加工面", "工艺"),
        ("Xy", "Zw"),
    ],
)
def test_a_face_and_a_process_suggest_limits(face, process):
    reading = read(text(rows(Coolant=["wet", "dry"] * 3, **{face: FACES, process: PROCESSES})))
    assert reading.suggested_limits == (Limit(face), Limit(process))
    assert reading.suggests_strict_precedence


def test_other_traits_suggest_nothing():
    reading = read(text(rows(Coolant=["wet", "dry"] * 3)))
    assert (reading.suggested_limits, reading.suggests_strict_precedence) == ((), False)


@pytest.mark.parametrize("path", PARTS, ids=lambda path: path.stem)
def test_made_up_parts(path):
    reading = read(path.read_bytes())
    written = list(csv.DictReader(path.read_text("utf-8").splitlines()))
    for task, row in zip(reading.tasks, written, strict=True):
        time = Fraction(row["Time (s)"])
        spread = Fraction(row["Max time (s)"] or time) - time
        assert (task.id, task.name, task.time) == (row["Op"], row["Description"], time)
        assert (task.spread or 0, task.uncertain) == (spread, spread > 0)
        assert task.traits == {trait: row[trait] for trait in ("Face", "Process") if row[trait]}
    assert len(reading.arcs) == sum(len(row["Predecessors"].replace(";", " ").split()) for row in written)
    assert reading.suggested_limits == (Limit("Face"), Limit("Process"))
