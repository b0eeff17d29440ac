"""The demand, the budget, tool lives and notes, as people write them."""

from fractions import Fraction

import pytest

from tests.reading.shapes import read, xlsx
from tlcore import InputError
from tlcore.model.request import LABELS, Request
from tlcore.reading import ReadOptions, read_tasks
from tlcore.reading.request_text import typed_into

TASKS = [
    ["Op", "Time (s)", "Variants", "Tool life [parts]", "Ø [mm]", "Remarks", "Predecessors"],
    [10, 18, "A,B", 20000, 9.7, "flatness 0.05", None],
    [20, 21, "A", None, 12, None, 10],
    [30, 9, "B", "6.000", None, "check", 10],
]
RFQ = [
    ["RFQ 2417 - housing"],
    [],
    ["Annual demand", 380000],
    ["Days per year", 240],
    ["Shifts per day", 3],
    ["Hours per shift", 7.5],
    ["OEE", 0.8],
    ["Budget EUR", 6500000],
    [],
    ["Variant", "Share"],
    ["A (FWD)", 0.7],
    ["B (AWD, from 2028)", 0.3],
]
ASKED = Request(380_000, 240, 3, 7.5, 0.8, shares=[("A", 0.7), ("B", 0.3)], budget=6_500_000, currency="EUR")


def beside_tasks(*rows):
    return read(xlsx(RFQ=list(rows), Operations=TASKS))


def test_a_sheet_of_its_own_gives_the_request():
    reading = beside_tasks(*RFQ)
    assert reading.request == ASKED
    assert any("demand a year 380,000; days a year 240" in note for note in reading.notes)
    assert not any("Not read" in note for note in reading.notes)


def test_rows_above_a_table_give_it_too():
    reading = read(
        "Jahresstückzahl;380.000\nStunden pro Schicht;7,5\nOEE;85 %\n\nid;Zeit (s);Vorgänger\n1;4;\n2;5;1"
    )
    assert reading.request == Request(demand=380_000, hours=7.5, oee=0.85)


@pytest.mark.parametrize(
    ("row", "fields"),
    [
        (["Demand", "380k", "pcs/year"], {"demand": 380_000}),
        (["Parts per year:", "380 000"], {"demand": 380_000}),
        (["Working days per year", 240], {"days": 240}),
        (["Shift length", "7:30"], {"hours": 7.5}),
        (["OEE (%)", 80], {"oee": 0.8}),
        (["Machine availability", "99,5", "%"], {"availability": 0.995}),
        (["Tool change time [min]", 2], {"tool_change": 120}),
        (["Budget (kEUR)", 6500], {"budget": 6_500_000, "currency": "EUR"}),
        (["Budget", 6.5, "MEUR"], {"budget": 6_500_000, "currency": "EUR"}),
        (["Budget", "$6.5M"], {"budget": 6_500_000, "currency": "$"}),
        (["Daily demand", 1500], {}),
        (["Demand", 1500], {}),
        (["Days per week", 5], {}),
        (["Shifts per week", 15], {}),
        (["Availability", 0.9], {}),
        (["Tooling budget", 90000], {}),
    ],
)
def test_a_label_is_taken_only_for_what_it_says(row, fields):
    assert beside_tasks(["Request"], row).request == Request(**fields)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["OEE", 180]], 'Row 1 of sheet "RFQ" was not taken. OEE is "180 %".'),
        ([["Annual demand", "tbd"]], 'Demand a year is "tbd"'),
        ([["Annual demand", 100, 200]], 'is both "100" and "200"'),
        ([["OEE", 80], ["OEE", 85]], 'is both "80" and "85"'),
        ([["Variant", "Share"], ["A", 60], ["B", 30]], "add up to 90 %"),
        ([["Variant", "Share"], ["A", 60], ["D", 40]], 'Variant "B" has no share'),
    ],
)
def test_a_value_in_doubt_is_named_and_left_out(rows, words):
    reading = beside_tasks(*rows)
    assert reading.request == Request()
    assert any(words in note for note in reading.notes)


def test_each_field_reads_back_as_it_is_shown():
    full = typed_into(ASKED, {"availability": "99.125", "tool_change": "1.5 min", "hours": "7.125"}, "AB")
    assert (full.availability, full.tool_change, full.hours) == (Fraction("0.99125"), 90, Fraction("7.125"))
    assert typed_into(Request(), {name: full.text(name) for name in LABELS}, "AB") == full
    assert typed_into(full, dict.fromkeys(LABELS, " "), "AB") == Request()


@pytest.mark.parametrize(("text", "demand"), [("+20 %", 456_000), ("-2,5%", 370_500), ("456.000", 456_000)])
def test_a_demand_is_typed_whole_or_as_a_change(text, demand):
    assert typed_into(ASKED, {"demand": text}, ()).demand == demand


@pytest.mark.parametrize("text", ["A=62.5,B=37.5", "a 62,5 %; b 37,5 %", "A: 0.625, B: 0.375"])
def test_shares_are_typed_after_their_variants(text):
    assert typed_into(ASKED, {"shares": text}, "AB").shares == (("A", 0.625), ("B", 0.375))


@pytest.mark.parametrize(
    ("name", "text"), [("demand", "20 %"), ("days", "80%"), ("shares", "60/40"), ("oee", "high")]
)
def test_a_typed_value_that_is_unclear_is_refused(name, text):
    with pytest.raises(InputError, match=text):
        typed_into(ASKED, {name: text}, "AB")


def test_tool_lives_and_the_other_columns_go_with_their_tasks():
    tasks = read(xlsx(Operations=TASKS)).tasks
    assert [task.tool_life for task in tasks] == [20_000, None, 6000]
    assert [dict(task.notes) for task in tasks] == [
        {"Ø [mm]": "9.7", "Remarks": "flatness 0.05"},
        {"Ø [mm]": "12"},
        {"Remarks": "check"},
    ]


def test_a_column_that_the_user_left_out_is_not_printed():
    reading = read_tasks(xlsx(Operations=TASKS), options=ReadOptions(roles={"Remarks": "ignore"}))
    assert {heading for task in reading.tasks for heading in task.notes} == {"Ø [mm]"}


def test_a_tool_life_in_minutes_is_no_number_of_parts():
    assert read("id,time,Tool life (min)\n1,4,45\n2,5,60").tasks[0].tool_life is None
    reading = read("id,time,Tool life\n1,4,45 min\n2,5,6000")
    assert [task.tool_life for task in reading.tasks] == [None, 6000]
    assert any('1 ("45 min")' in note for note in reading.notes)
