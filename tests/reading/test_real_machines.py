"""Variants, feeds, machines of a task's own, copies, sides and sets."""

import pytest

from tests.reading.shapes import read, refusal, rows, xlsx
from tlcore.model.traits import Limit
from tlcore.reading.names import names_cell, read_names

FACES = ["Left", "Right", "Top", "Top", "Front", "Left"]


def workbook(settings=(), rules=()):
    return xlsx(
        Tasks=rows(Face=FACES),
        Settings=[["Setting", "Value", "Unit"], *settings],
        Rules=[["Rule", "Tasks", "Column", "Most different values", "Values that may meet"], *rules],
    )


def test_sides_copies_and_sets_come_from_their_sheets():
    settings = [["Sides cut at the same time", "face"], ["Most copies of a station", 3]]
    rules = [
        ["Limit per machine", "", "Face", 2, "left, Right, Top", "Front/Top"],
        ["Limit per head", "", "Face", "", "Left, Right"],
    ]
    assert read(workbook(settings, rules)).settings == {
        "sides": "Face",
        "max_copies": 3,
        "limits": (
            Limit("Face", "machine", 2, [["Left", "Right", "Top"], ["Front", "Top"]]),
            Limit("Face", "block", 2, [["Left", "Right"]]),
        ),
    }


def test_an_unknown_column_of_sides_or_value_of_a_set_is_named_with_its_row():
    data = workbook(
        [["Sides cut at the same time", "Faces"]], [["Limit per head", "", "Face", 2, "Left, Tpo"]]
    )
    sides, sets = refusal(data).messages
    assert sides.startswith('Row 2 of sheet "Settings"') and 'Did you mean "Face"?' in sides
    assert sets.startswith('Row 2 of sheet "Rules"') and '"Tpo"' in sets


@pytest.mark.parametrize(
    "names",
    [["A", "C"], ["4x4/AWD"], ["Drill", "Drill + chamfer"], ["1,6 l", "2,0 l"], ["all"], ["a and b"], []],
)
def test_names_in_one_cell_read_back(names):
    assert read_names(names_cell(names)) == names
