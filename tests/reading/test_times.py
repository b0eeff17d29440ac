"""Times, with their units and decimal marks."""

from datetime import time, timedelta
from fractions import Fraction

import pytest

from tests.reading.shapes import read, refusal, text, xlsx
from tlcore.model.errors import InputError
from tlcore.reading.times import parse_time


def table(heading, cells):
    return [["id", heading], *enumerate(cells, 1)]


def times(reading):
    return [task.time for task in reading.tasks], reading.unit


@pytest.mark.parametrize(
    ("heading", "cells", "values", "unit"),
    [
        ("time", "0|0.1|.5|1e2|10/3", "0 1/10 1/2 100 10/3", ""),
        ("Zeit [s]", "7,5|1.240,5|1 240", "7.5 1240.5 1240", "s"),
        ("Time (min)", "0.125|1.250|2.5", "1/8 5/4 5/2", "min"),
        ("time_ms", "500|1,240.5", "500 1240.5", "ms"),
        ("Hours", "1.5|2", "1.5 2", "h"),
        ("Time in minutes", "1.5|2", "1.5 2", "min"),
        ("Time (min/pc)", "1.5|2", "1.5 2", "min"),
        ("Std time (pcs) min", "1.5|2", "1.5 2", "min"),
        ("Temps d'usinage", "1.5|2", "1.5 2", ""),
        ("Temps d'usinage en s", "1.5|2", "1.5 2", "s"),
        ("Time(s)", "1.5|2", "1.5 2", "s"),
        ("time", "18 s|7,5s|4 sec.", "18 7.5 4", "s"),
        ("time", "1.5 min|20 s|1 min 12 s|1m30s|1'05\"", "90 20 72 90 65", "s"),
        ("time", "1:12|0:07.5|00:01:05", "72 7.5 65", "s"),
        ("Time (min:sec)", "1:12|0:30", "72 30", "s"),
        ("Time (h:mm)", "1:12|0:30", "4320 1800", "s"),
    ],
)
def test_written_times(heading, cells, values, unit):
    assert times(read(text(table(heading, cells.split("|")), ";"))) == (
        list(map(Fraction, values.split())),
        unit,
    )


def test_a_column_of_units():
    assert times(read("id,time,unit\n1,1.5,min\n2,20,s\n3,2,min")) == ([90, 20, 120], "s")
    assert times(read("id,Dauer,Einheit\n1,1.5,min\n2,20,min")) == ([1.5, 20], "min")


@pytest.mark.parametrize(
    "headings",
    [
        "id,Minutes,Seconds",
        "id,min,sec",
        "id,Time (min),Time (s)",
        "id,Time,\n,min,sec",
        ",Zeit,\nNr,Min,Sek",
    ],
)
def test_minutes_and_seconds_in_two_columns(headings):
    assert times(read(f"{headings}\n1,1,12\n2,,30.5\n3,2,\nTotal,3,42.5")) == ([72, 30.5, 120], "s")


def test_two_columns_that_are_no_parts_of_one_time():
    data = "id,Time (min),Time (s)\n1,1,60\n2,0.5,30"
    assert "could each be" in str(refusal(data))
    data = "id,Setup time (min),Time (s)\n1,5,20\n2,10,30"
    assert times(read(data)) == ([20, 30], "s")
    data = "id,Time (min),Time (s)\n1,5,20\n2,10,30"
    assert times(read(data, split_times="separate", roles={"C": "time"})) == ([20, 30], "s")


@pytest.mark.parametrize(
    ("caption", "unit"),
    [
        *(
            (text, "min")
            for text in ("All times in minutes", "Zeiten in Min.", "Unit,min", "Hub times (min)")
        ),
        ("Temps en secondes", "s"),
        *((text, "") for text in ("Cycle time 2 min", "Takt time (s),42", "60 parts per hour", "Made in M")),
    ],
)
def test_a_unit_in_the_title_or_a_footnote(caption, unit):
    data = "id,time,predecessors\n1,1.5,\n2,2,1\n3,1,1\n"
    assert read(f"{caption}\n\n{data}").unit == unit
    assert read(f"{data}\n{caption}").unit == unit
    assert read(f"{caption}\n\n{data.replace('time', 'time (h)')}").unit == "h"


def test_estimates():
    reading = read("id,Duration\n1,1 min?\n2,2 mins\n3,0.5 mins?")
    assert times(reading) == ([1, 2, 0.5], "min")
    assert any("question mark" in note for note in reading.notes)


def test_a_time_that_dwarfs_the_others():
    assert '"5 100"' in str(refusal(text(table("time", [7, "5 100", 9]))))
    assert times(read(text(table("time", [700, "5 100", 900]))))[0] == [700, 5100, 900]
    assert any("Row 3" in note for note in read(text(table("time", [7, 5100, 9, 8]))).notes)


@pytest.mark.parametrize(
    "cell", ["", "tbd", "-4", "nan", "inf", "#DIV/0!", "10-12", "~18", "12%", "1e99", "1/0", "2¼"]
)
def test_what_is_no_time(cell):
    assert "Row 3: the time of task 2" in str(refusal(text(table("time", [5, cell, 6, 7]))))


def test_a_mark_with_two_meanings_is_asked_about():
    data = text(table("time", ["1.250", "980"]), ";")
    assert "1.250" in str(refusal(data))
    assert times(read(data, decimal="comma"))[0] == [1250, 980]
    assert times(read(data, decimal="point"))[0] == [1.25, 980]


def test_time_cells():
    cells = [time(0, 1, 12), timedelta(seconds=7.5)]
    assert times(read(xlsx(Tasks=table("time", cells)))) == ([72, 7.5], "s")


def test_minutes_that_the_spreadsheet_took_for_hours_are_asked_about():
    data = xlsx(Tasks=table("time", [time(1, 12), time(0, 30)]))
    assert refusal(data).structure.questions[0].option == "clock"
    assert times(read(data, clock="m:ss")) == ([72, 30], "s")


def test_minutes_that_the_spreadsheet_saved_as_hours_are_asked_about():
    data = text(table("time", ["01:12:00", "00:30:00"]))
    assert refusal(data).structure.questions[0].option == "clock"
    assert times(read(data, clock="m:ss")) == ([72, 30], "s")


def test_a_workbook_keeps_thirds_and_tenths_exact():
    assert times(read(xlsx(Tasks=table("time", [10 / 3, 0.1 + 0.2]))))[0] == [
        Fraction(10, 3),
        Fraction(3, 10),
    ]


def test_a_typed_setting_is_converted_to_the_unit_of_the_line():
    assert parse_time("1:30", "min") == Fraction(3, 2)
    with pytest.raises(InputError, match="two ways"):
        parse_time("1,234")


@pytest.mark.parametrize("heading", ["Einh.", "ME", "Basis"])
def test_units_beside_the_times_count_under_any_heading(heading):
    reading = read(
        f"Vrg;Kurztext Vorgang;Zeit;{heading}\n0010;Fräsen;0,5;MIN\n0020;Bohren;20;SEC\n0030;Reiben;1;MIN"
    )
    assert {task.id: task.time for task in reading.tasks} == {"0010": 30, "0020": 20, "0030": 60}


@pytest.mark.parametrize("heading", ["Pcs/hour", "Parts per minute", "Vorschub (mm/min)", "Speed m/min"])
def test_a_rate_is_no_time(heading):
    assert "No column of task times" in str(
        refusal(f"Op,Name,{heading}\n10,Mill,120\n20,Drill,300\n30,Tap,90")
    )


@pytest.mark.parametrize("heading", ["Zeit/min", "t/min", "Min per part", "min/pc"])
def test_a_unit_may_stand_beside_a_slash(heading):
    reading = read(f"Op,Name,{heading}\n10,Mill,2\n20,Drill,5\n30,Tap,3")
    assert ([task.time for task in reading.tasks], reading.unit) == ([2, 5, 3], "min")
