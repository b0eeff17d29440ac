"""The same line, in the words and layouts of other planners."""

import openpyxl
import pytest

from tests.reading.shapes import ARCS, FLAGS, IDS, TIMES, assert_line, read, rows, saved, text, xlsx

PAIRS = [(IDS[a], IDS[b]) for a, b in sorted(ARCS)]
UNLINKED = rows(predecessors=None)


@pytest.mark.parametrize(
    ("heading", "low", "high"),
    [
        ("Riesgo", "Bajo", "Alto"),
        ("Ryzyko", "niskie", "wysokie"),
        ("风险", "低", "高"),
        ("Risk", "1 - Low", "3 - High"),
        ("Risk", "Low risk", "High risk"),
        ("Risk", "green", "red"),
    ],
)
def test_levels_of_risk(heading, low, high):
    assert_line(read(text(rows(uncertain=None, **{heading: [high if flag else low for flag in FLAGS]}))))


@pytest.mark.parametrize(
    "headings",
    [
        "I|II|III",
        "1ª|2ª|3ª",
        "1回目|2回目|3回目",
        "1. Messung|2. Messung|3. Messung",
        "Cycles 1|Cycles 2|Cycles 3",
    ],
)
def test_headings_of_readings(headings):
    readings = {heading: [time + k - 1 for time in TIMES] for k, heading in enumerate(headings.split("|"))}
    reading = read(text(rows(time=None, **readings)))
    assert_line(reading)
    assert {task.spread for task in reading.tasks} == {1}


@pytest.mark.parametrize("headings", [["mm", "ss"], ["Durée (')", 'Durée (")']])
def test_shorthand_for_minutes_and_seconds(headings):
    reading = read(text([["No", *headings], [1, 1, 12], [2, 0, 7], [3, 2, 0]]))
    assert ([task.time for task in reading.tasks], reading.unit) == ([72, 7, 120], "s")


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Op list [min]", "min"),
        ("Czasy w minutach", "min"),
        ("Cycle time study, all values in seconds", "s"),
        ("Times in minutes, cycle time 45 s", "min"),
        ("Cycle time, in minutes", ""),
    ],
)
def test_the_unit_in_a_title(title, unit):
    assert read(text([[title], [], *rows()])).unit == unit


def test_three_rows_of_headings():
    headings = [["Op", "Zeit in s", "", "Name"], ["", "Soll", "Max.", ""], ["", "s", "s", ""]]
    for top in (headings[:2], headings):
        reading = read(xlsx(Tasks=[*top, [1, 5, 7, "Mill"], [2, 6, 6, "Bore"]]))
        assert ([(task.time, task.spread) for task in reading.tasks], reading.unit) == ([(5, 2), (6, 0)], "s")


@pytest.mark.parametrize(("heading", "pair"), [("Order", "{}<{}"), ("Vorgänger;Nachfolger", "{};{}")])
def test_pairs_on_a_sheet_with_no_telling_name(heading, pair):
    assert_line(read(xlsx(Tasks=UNLINKED, Sheet2=[[heading], *([pair.format(*each)] for each in PAIRS)])))


def test_pairs_in_a_column_beside_the_tasks():
    assert_line(read(text(rows(predecessors=None, Precedence=[";".join(pair) for pair in PAIRS]))))


@pytest.mark.parametrize(
    ("heading", "cells", "allowed"),
    [
        ("Postes possibles", ["P1/P2", "P3"], [(1, 2), (3,)]),
        ("Can run on", ["M1|M2", "M3"], [(1, 2), (3,)]),
        ("Thread", ["M6/M8", "M10"], [(), ()]),
    ],
)
def test_allowed_machines(heading, cells, allowed):
    reading = read(text([["id", "time", heading], [1, 5, cells[0]], [2, 6, cells[1]]]))
    assert [tuple(sorted(task.machines or ())) for task in reading.tasks] == allowed


def test_a_description_over_two_rows_under_one_merged_id():
    workbook = openpyxl.Workbook()
    for row in [["No", "Name", "Time"], [1, "Drill", 12], [None, "4 holes", None], [2, "Bore", 15]]:
        workbook.active.append(row)
    workbook.active.merge_cells("A2:A3")
    workbook.active.merge_cells("C2:C3")
    assert [(task.name, task.time) for task in read(saved(workbook)).tasks] == [("Drill", 12), ("Bore", 15)]
