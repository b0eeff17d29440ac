"""Variants, feeds, machines of a task's own, copies, sides and sets."""

from fractions import Fraction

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


def sheet(headings, *cells):
    """Tasks 10, 20, 30 and so on, each with its further cells."""
    lines = (f"{10 * number};Operation {'x' * number};{row}" for number, row in enumerate(cells, 1))
    return "\n".join([f"Op;Description;{headings}", *lines])


def of(reading, field):
    return [getattr(task, field) for task in reading.tasks]


def variants(reading):
    return ["+".join(names) for names in of(reading, "variants")]


@pytest.mark.parametrize(
    "cells",
    [
        ["A,B,C", "A/C", "B", "all", ""],
        ["A, B and C", "a + c", "B", "common", "-"],
        ["ABC", "AC", "B", "All", ""],
        ["A B C", "A C", "B", "", ""],
    ],
)
@pytest.mark.parametrize("heading", ["Variants", "Model", "Part variant(s)", "Varianten"])
def test_a_column_of_variants(heading, cells):
    reading = read(sheet(f"Time;{heading}", *(f"5;{cell}" for cell in [*cells, "A", "C"])))
    assert variants(reading) == ["A+B+C", "A+C", "B", "", "", "A", "C"]


def test_the_name_of_a_variant_may_have_several_words():
    reading = read(sheet("Time;Variant", "5;Short housing", "6;Long housing", "7;", "8;Long housing"))
    assert variants(reading) == ["Short housing", "Long housing", "", "Long housing"]


@pytest.mark.parametrize("cell", ["A-C", "all but B", "not B", "B only"])
def test_variants_that_are_not_listed_are_refused(cell):
    [message] = refusal(sheet("Time;Variants", "5;A,B,C", f"6;{cell}")).messages
    assert message.startswith(f'Row 3: task 20 has the variants "{cell}"')


def test_a_lone_variant_is_noted():
    assert any("Only one variant" in note for note in read(sheet("Time;Variants", "5;", "6;AWD")).notes)


@pytest.mark.parametrize("headings", ["A;B;C", "Variant A;Variant B;Variant C", "Model A;Model B;Model C"])
def test_a_column_of_ticks_for_each_variant(headings):
    reading = read(sheet(f"Time;{headings}", "5;x;x;x", "6;x;;x", "7;;x;-", "8;x;x;x"))
    assert variants(reading) == ["A+B+C", "A+C", "B", "A+B+C"]
    assert all(of(reading, "uncertain")) and not any(of(reading, "traits"))


def test_ticks_that_may_be_variants_are_noted():
    data = sheet("Time;Petrol;Diesel", "5;●;●", "6;●;", "7;;●", "8;●;")
    assert any('If "Petrol" and "Diesel" should tell the variants' in note for note in read(data).notes)
    assert variants(read(data, roles={"D": "variant_tick"})) == [
        "Petrol+Diesel",
        "Petrol",
        "Diesel",
        "Petrol",
    ]


@pytest.mark.parametrize("headings", ["M1;M2", "Coolant;Inspected"])
def test_other_ticks_are_no_variants(headings):
    assert not any(variants(read(sheet(f"Time;{headings}", "5;x;x", "6;x;", "7;;x", "8;x;"))))


@pytest.mark.parametrize("headings", ["Time A (s);Time B (s)", "Variant A [s];Variant B [s]", "A;B"])
def test_a_column_of_times_for_each_variant(headings):
    reading = read(sheet(headings, "17;21", "6;-", ";8,5", "9;0"))
    assert (of(reading, "time"), variants(reading)) == ([21, 6, 8.5, 9], ["A+B", "A", "B", "A"])


def test_times_that_may_be_those_of_variants_are_asked_about():
    data = sheet("Short housing;Long housing", "17;21", "6;-", "8;-", "22;27")
    assert '"Short housing" and "Long housing"' in str(refusal(data))
    reading = read(data, roles={"C": "variant_time", "D": "variant_time"})
    assert of(reading, "time") == [21, 6, 8, 27]
    assert variants(reading)[:2] == ["Short housing+Long housing", "Short housing"]


def test_a_task_needs_a_time_in_some_variant():
    [message] = refusal(sheet("Time A;Time B", "17;21", "6;-", "-;-", "4;5")).messages
    assert message.startswith("Row 4") and "in some variant" in message


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Feed", "400", "1500"),
        ("Vorschub vf [mm/min]", "400", "1.500,0"),
        ("Feed rate", "400 mm/min", "1,5 m/min"),
        ("Feed (mm/rev);Speed (rpm)", "0,2;2000", "0,5;3000"),
        ("Feed;RPM", "0,2;2000", "0,5;3000"),
        ("Feed;Spindle speed", "0,2 mm/rev;2000", "1500 mm/min;"),
        ("Feed (mm/rev);Speed (1/min);Feed (mm/min)", "0,2;2000;", "0,1;10;1500"),
        ("f (mm/rev);Cutting speed (m/min);Ø [mm]", "0,2;62,83;10", "0,5;188,5;20"),
    ],
)
def test_feeds_are_per_minute(headings, first, second):
    reading = read(sheet(f"Time (s);{headings}", f"5;{first}", f"6;{second}", "7"))
    assert (of(reading, "feed"), of(reading, "time")) == ([400, 1500, None], [5, 6, 7])


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Feed (mm/rev)", ("0,2", "0,5"), "needs a column of spindle speeds"),
        ("Feed", ("0,2", "0,5"), "needs a column of spindle speeds"),
        ("Feed", ("0,2", "800"), "some per revolution"),
    ],
)
def test_a_feed_per_revolution_alone_is_no_feed(heading, cells, words):
    reading = read(sheet(f"Time;{heading}", *(f"5;{cell}" for cell in cells)))
    assert of(reading, "feed") == [None, None]
    assert any(words in note for note in reading.notes)


@pytest.mark.parametrize("heading", ["Feed per tooth", "Feed (mm/tooth)", "Feed direction", "Rapid feed"])
def test_what_is_no_feed(heading):
    assert of(read(sheet(f"Time;{heading}", "5;10", "6;20")), "feed") == [None, None]


@pytest.mark.parametrize("cell", ["0", "-5", "fast"])
def test_a_bad_feed_is_named(cell):
    [message] = refusal(sheet("Time;Feed (mm/min)", "5;400", f"6;{cell}")).messages
    assert message.startswith(f'Row 3: the feed of task 20 is "{cell}". Give a number above 0, or leave')


def test_a_feed_per_revolution_needs_its_speed():
    [message] = refusal(sheet("Time;Feed (mm/rev);RPM", "5;0,2;900", "6;0,3;")).messages
    assert message.startswith("Row 3: the spindle speed of task 20 is empty")


@pytest.mark.parametrize(
    ("headings", "cells", "times", "unit"),
    [
        ("Stroke (mm);Feed (mm/min)", ["60;300", "10;70"], ["12", "8.58"], "s"),
        (
            "Stroke;Feed (mm/rev);RPM;Tool change time (s)",
            ["60;0,1;3000;9", "10;0,1;600;9"],
            ["12", "10"],
            "s",
        ),
        ("Stroke (mm);Feed (m/min)", ["60;0,3", "100;2"], ["12", "3"], "s"),
        ("Stroke (in);Feed (ipm)", ["2;10", "1;4"], ["12", "15"], "s"),
        ("Stroke;Feed;Time (min)", ["60;300;", "10;70;2", ";;3"], ["0.2", "2", "3"], "min"),
        ("Stroke;Feed;Time (s)", ["60;300;", "10;60;"], ["12", "10"], "s"),
    ],
)
def test_a_missing_time_is_the_stroke_over_the_feed(headings, cells, times, unit):
    reading = read(sheet(headings, *cells))
    assert (of(reading, "time"), reading.unit) == (list(map(Fraction, times)), unit)
    assert any("stroke over the feed" in note for note in reading.notes)


def test_no_time_is_worked_out_on_a_guess():
    assert "name no unit" in str(refusal(sheet("Stroke;Feed;Time", "60;300;", "10;70;2")))
    assert '"tg"' in str(refusal(sheet("Stroke;Feed;tg", "60;300;13", "10;70;9")))
    assert "Row 3: the stroke of task 20" in str(refusal(sheet("Stroke;Feed", "60;300", ";", "5;50")))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            ("Machine price", cell)
            for cell in ("260000", "260.000", "260,000", "€ 260 000", "260 kEUR", "0,26 M€")
        ),
        ("MACHINE PRICE", "260000"),
        ("Machine cost (k€)", "260"),
        ("Machine cost ($K)", "260"),
        ("Maschinenpreis [TEUR]", "260"),
        ("Price of machine (USD)", "$260,000.00"),
    ],
)
def test_a_task_with_a_price_has_its_own_machine(heading, cell):
    reading = read(sheet(f"Time;{heading}", "5;", "6;0", f"30;{cell}"))
    assert of(reading, "own_machine") == [False, False, True]
    assert of(reading, "machine_cost") == [None, None, 260_000]


def test_a_flag_gives_an_own_machine_with_or_without_a_price():
    reading = read(sheet("Time;Own machine;Machine price", "5;no;", "6;yes;", "7;yes;0", "8;;9000", "9;x;5"))
    assert of(reading, "own_machine") == [False, True, True, True, True]
    assert of(reading, "machine_cost") == [None, None, 0, 9000, 5]
    assert reading.layout is None


@pytest.mark.parametrize(
    ("cells", "words"), [("no;9000", "no machine of its own"), ("yes;9 or 10", "an amount")]
)
def test_a_bad_price_is_named(cells, words):
    [message] = refusal(sheet("Time;Own machine;Machine price", "5;no;", f"6;{cells}")).messages
    assert message.startswith("Row 3: task 20") and words in message


def test_a_price_in_every_row_is_not_taken_unasked():
    data = sheet("Time;Machine cost", "5;100", "6;200")
    assert not any(of(read(data), "own_machine"))
    assert all(of(read(data, roles={"Machine cost": "machine_cost"}), "own_machine"))


@pytest.mark.parametrize("cell", ["all", "All above", "all previous operations", "all machining"])
def test_all_is_every_row_above(cell):
    reading = read(sheet("Time;Predecessors", "5;", "6;10", "7;", f"8;{cell}", "9;", "4;all"))
    assert set(reading.arcs) == {("10", "20"), ("20", "40"), ("30", "40"), ("40", "60"), ("50", "60")}


def test_a_task_may_be_called_all():
    assert read("id,time,predecessors\nall,5,\nb,6,\nc,7,all").arcs == (("all", "c"),)


def test_copies_of_todays_machines():
    reading = read(sheet("Time;Machine;Head;Copies", "5;1;1;", "6;1;2;2", "7;3;1;", "8;4;1;3x"))
    assert reading.layout.copies == (2, 1, 1, 3)


@pytest.mark.parametrize(("cell", "words"), [("3", "a row above has 2"), ("0", "a whole number from 1")])
def test_bad_copies_are_named(cell, words):
    [message] = refusal(sheet("Time;Machine;Copies", "5;1;2", f"6;1;{cell}")).messages
    assert message.startswith("Row 3: task 20") and words in message
