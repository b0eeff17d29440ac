"""Rows that are no tasks, and tasks that only look like such rows."""

import pytest

from tests.reading.shapes import assert_line, read, refusal, rows, text, xlsx

TABLE = rows()


def times(reading):
    return {task.id: task.time for task in reading.tasks}


def left_out(reading):
    return [row.number for row in reading.structure.rows_left_out]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Outline Level", "1 2 2 1 2 2"),
        ("Level", "0 1 1 0 1 1"),
        ("Summary", "Yes No No Yes No No"),
        ("WBS", "1 1.1 1.2 2 2.1 2.2"),
        ("Gliederungsebene", "1 2 2 1 2 2"),
    ],
)
def test_links_of_a_summary_row_hold_for_its_tasks(heading, cells):
    table = [[1, 10, ""], [2, 4, ""], [3, 6, ""], [4, 12, 1], [5, 5, ""], [6, 7, 5]]
    marked = ([*row, cell] for row, cell in zip(table, cells.split(), strict=True))
    reading = read(text([["ID", "Time", "Predecessors", heading], *marked]))
    assert times(reading) == {"2": 4, "3": 6, "5": 5, "6": 7}
    assert set(map("".join, reading.arcs)) == {"25", "26", "35", "36", "56"}
    assert left_out(reading) == [2, 5]


def test_flags_alone_show_nested_summary_rows():
    data = "ID,Time,Pred,Summary\n1,20,,Yes\n2,10,,Yes\n3,4,,No\n4,6,,No\n5,3,2,No\n6,7,,Yes\n7,7,,No"
    assert (list(times(read(data))), read(data).arcs) == (list("3457"), (("3", "5"), ("4", "5")))


def test_a_summary_row_spans_tasks_that_overlap():
    data = "ID,Duration,Outline Level\n0,9,0\n1,6,1\n2,4,2\n3,6,2\n4,3,1"
    assert times(read(data)) == {"2": 4, "3": 6, "4": 3}


@pytest.mark.parametrize("parent", ["{}", "{}.", "{}.0"])
def test_numbering_shows_the_outline(parent):
    data = f"No,Time\n{parent.format(1)},10\n1.1,4\n1.2,6\n{parent.format(2)},\n2.1,5\n3,8"
    assert times(read(data)) == {"1.1": 4, "1.2": 6, "2.1": 5, "3": 8}


@pytest.mark.parametrize(
    "data",
    [
        "id,time,predecessors\n1,4,\n2,6,1\n3,10,2",
        "id,time,predecessors\n1,4,\n2,6,1\n3,5,1\n4,15,",
        "id,time,predecessors\n1,10,\n2,4,1\n3,6,1\n4,10,3\n5,4,4\n6,6,4",
        "id,time\n1,10\n2,4\n3,6\n4,7",
        "id,time\n1,5\n2,5\n3,5\n4,5",
        "id,time\n10,9\n10.1,4\n10.2,6\n20,7",
        "id,name,time\n1,Mill,4\n2,Bore,6\n3,Gauge,7\n4,Total runout check,13",
        "Task,Time\nMill,4\nBore,6\nWash,10\nTotal runout check,3",
        "id,time\n1,4\n2," + "0" * 60 + "1",
        "id,time,Skill level\n1,10,1\n2,4,2\n3,6,2\n4,7,1\n5,3,2\n6,9,1\n7,2,3",
        "id,time,predecessors\n0,0,\n1,5,0\n2,6,1\n3,0,2",
    ],
)
def test_a_task_stays_one_though_its_time_is_a_sum(data):
    assert len(read(data).tasks) == data.count("\n")


@pytest.mark.parametrize("order", [1, -1])
def test_sums_all_through_a_list_with_no_other_sign_are_asked_about(order):
    table = [
        ["Task", "Time"],
        *[["Top", 10], ["Mill", 4], ["Bore", 6], ["Side", 12], ["Drill", 5], ["Tap", 7]][::order],
    ]
    assert [question.option for question in refusal(text(table)).structure.questions] == ["subtotals"]
    assert read(text(table), subtotals="skip").total_time == 22
    assert read(text(table), subtotals="keep").total_time == 44
    assert read(text([*table, ["Total", 22]])).total_time == 22
    assert read(text([*table, ["Total", 44]])).total_time == 44


def test_sums_that_no_link_names_in_a_linked_list():
    nested = "ID,Time,Pred\n1,26,\n2,17,\n3,10,\n4,7,3\n5,9,\n6,4,4\n7,5,6"
    assert list(times(read(nested))) == list("3467")
    partly = "ID,Time,Pred\n1,17,\n2,10,\n3,7,2\n4,3,3\n5,9,\n6,4,4\n7,5,6"
    assert refusal(partly).structure.questions[0].option == "subtotals"


@pytest.mark.parametrize("write", [text, lambda table: xlsx(Tasks=table)], ids=["csv", "xlsx"])
def test_indented_names_show_the_outline(write):
    table = [["ID", "Name", "Time"], [1, "Top", 10], [2, "   Mill", 10], [3, "   Bore", 7], [4, "Wash", 3]]
    assert list(times(read(write(table)))) == list("234")
    table[1][2] = 5
    assert list(times(read(write(table)))) == list("1234")


def test_a_column_of_parents_is_an_outline_where_the_times_add_up():
    data = "ID,Time,Parent\n1,17,\n2,10,1\n3,7,1\n4,9,\n5,4,4\n6,5,4"
    assert (list(times(read(data))), read(data).arcs) == (list("2356"), ())
    assert len(read(data.replace("17", "12")).arcs) == 4


def test_figures_below_the_total_of_named_tasks():
    tasks = "Task,Time\nMill,4\nBore,6\nWash,7\n"
    assert read(tasks + "Total,17\nStations needed,3\nParts a day,900").total_time == 17
    assert read(tasks + "\nDemand per shift,900").total_time == 17
    assert read(tasks + "\nBalance output shaft,9").total_time == 26
    assert read(tasks + "Total,17\nDrill,3\nTap,9\nTotal,12").total_time == 29
    assert read(tasks + "Subtotal,17\nDrill,3\nTap,9").total_time == 29


def test_a_stated_total_is_checked():
    assert read(text([*TABLE, ["Total", "", 81.5]])).notes == ()
    (note,) = read(text([*TABLE, ["Total", "", 90]])).notes
    assert 'Row 8 states a total of "90", but the tasks add up to 81.5' in note


def test_a_wrong_subtotal_and_a_task_below_the_total_are_noted():
    (note,) = read(text([*TABLE[:4], ["", "Subtotal", 50], *TABLE[4:], ["", "Subtotal", 33.5]])).notes
    assert 'Row 5 states a total of "50", but the tasks add up to 48' in note
    (note,) = read(text([*TABLE[:-1], ["Total", "", 70.5], TABLE[-1]])).notes
    assert "add up to 81.5" in note


def test_each_row_left_out_is_listed_with_its_reason():
    reading = read(text([["Pump"], TABLE[0], ["Roughing"], *TABLE[1:], ["", "", 0], ["Total", "", 81.5]]))
    assert [(row.number, row.text, row.reason) for row in reading.structure.rows_left_out] == [
        (1, "Pump", "It stands above the table."),
        (3, "Roughing", "It has no time, like a title or a remark."),
        (10, "0", "It is an unused row of the form."),
        (11, "Total | 81.5", "It adds up rows 4 to 9."),
    ]


def test_a_row_can_be_taken_back():
    reading = read(text([*TABLE, ["Total", "", 81.5]]), keep_rows={8})
    assert times(reading)["Total"] == 81.5
    assert [row.taken_back for row in reading.structure.rows_left_out] == [True]
    assert "no row 80" in str(refusal(text(TABLE), keep_rows={80}))


def test_the_order_holds_across_a_row_that_is_left_out():
    reading = read(text(TABLE), skip_rows={4, 5})
    assert set(map("".join, reading.arcs)) == {"12", "25", "56", "16"}


OTHER = [["1", "Turn", 30, "", "no"], ["2", "Part off", 8, "1", "no"]]
ROUTINGS = {
    "column": [
        ["Part no.", *TABLE[0]],
        *(["Hub", *row] for row in OTHER),
        *(["Pump", *r] for r in TABLE[1:]),
    ],
    "any heading": [["Xy", *TABLE[0]], *(["Hub", *row] for row in OTHER), *(["Pump", *r] for r in TABLE[1:])],
    "named once": [
        ["Material", *TABLE[0]],
        ["Hub", *OTHER[0]],
        ["", *OTHER[1]],
        ["Pump", *TABLE[1]],
        *(["", *row] for row in TABLE[2:]),
    ],
    "own ids": [
        ["Part", *TABLE[0]],
        ["Hub", "A", "Turn", 30],
        ["Hub", "B", "Cut", 8],
        *(["Pump", *r] for r in TABLE[1:]),
    ],
    "titles": [TABLE[0], ["Hub"], *OTHER, ["Pump"], *TABLE[1:]],
    "tables": [["Hub"], TABLE[0], *OTHER, [], ["Pump"], *TABLE],
}


@pytest.mark.parametrize("name", ROUTINGS)
def test_several_parts_get_one_question(name):
    error = refusal(text(ROUTINGS[name]))
    assert len(error.messages) == 1
    assert list(error.structure.questions[0].choices) == ["Hub", "Pump", ""]
    assert_line(read(text(ROUTINGS[name]), part="Pump"))
    assert read(text(ROUTINGS[name]), part="Hub").total_time == 38


def test_components_whose_tasks_are_linked_are_one_part():
    assert_line(read(text(rows(Part=["Body"] * 3 + ["Cover"] * 3))))


@pytest.mark.parametrize(
    "ids",
    ["10 20 20-1 20-2 20-3 30", "10 20 20a 20b 20c 30", "A B B1 B2 B3 C", "OP1 OP2 OP2/1 OP2/2 OP2/3 OP21"],
)
def test_any_numbering_that_extends_an_id_shows_the_outline(ids):
    table = list(zip(ids.split(), [12, 31, 7, 15, 9, 20], strict=True))
    assert left_out(read(text([["No", "Time"], *table]))) == [3]


@pytest.mark.parametrize(
    ("data", "gone"),
    [
        ("No,Time\nI,19\n1,12\n2,7\nII,44\n3,15\n4,9\n5,20", [2, 5]),
        ("No,Type,Time\n1,Group,19\n2,Task,12\n3,Task,7\n4,Task,15\n5,Group,29\n6,Task,9\n7,Task,20", [2, 6]),
        ("No,Time\n1,1.00\n1.1,0.33\n1.2,0.33\n1.3,0.33\n2,0.33\n2.1,0.17\n2.2,0.17", [2, 6]),
        ("No,Name,Time\n1,a,0.33\n2,b,0.33\n3,c,0.33\n,Station 1,1.00\n4,d,0.17", [5]),
        ("No,Time\n1,9\n1.1,4\n1.2,5\n2,7\n2.1,3\n2.2,4\n3,10\n3.1,6\n3.2,2", [2, 5, 8]),
        ("No,Time,Pred\n1,63,\n2,12,\n3,7,2\n4,15,3\n5,9,4\n6,20,5", [2]),
        ("No,Name,Time\n1,Mill,12\n2,Bore,7\n3,Overall,19", [4]),
        ("No.,作業名,時間\n1,穴あけ,7\n2,中ぐり,15\n3,タップ,9\n4,リーマ,20\n計,,51\n台数,,3", [6, 7]),
        (
            "Task,Time\nMill top,12\nDrill,7\nBore,15\n\nParts per day,600\nScrap %,2\nWorking days,250",
            [6, 7, 8],
        ),
        ("Nr,Vorgang,Zeit\n1,Fräsen,12\n2,Bohren,7\n,Übertrag,19\n3,Reiben,15\n4,Senken,9", [4]),
    ],
    ids=[
        "roman",
        "kind",
        "rounded",
        "rounded subtotal",
        "stale",
        "root",
        "word",
        "short word",
        "figures",
        "carried",
    ],
)
def test_further_signs_of_rows_that_are_no_tasks(data, gone):
    assert left_out(read(data)) == gone


def test_a_row_that_sums_a_long_list_with_no_links_is_asked_about():
    data = "No,Time\n1,12\n2,7\n3,15\n4,9\n5,20\n6,63"
    assert refusal(data).structure.questions[0].option == "subtotals"
    assert [read(data, subtotals=answer).total_time for answer in ("skip", "keep")] == [63, 126]


@pytest.mark.parametrize("title", [["Total work content: {} min"], ["Total time", "{}"]])
def test_a_total_above_the_table_is_checked(title):
    def notes(total):
        return read(text([[cell.format(total) for cell in title], [], *TABLE])).notes

    assert not any("total" in note for note in notes(81.5))
    assert any("Row 1 states a total" in note and "81.5" in note for note in notes(90))


@pytest.mark.parametrize(
    "tail",
    [
        [[], ["Opgesteld door", "J.", "Datum", "12-03-2026"]],
        [["Vypracoval:", "A", "Schválil:", "B"]],
        [["Date :", "12/03/2026", "Indice :", "2"]],
        [[7, 0, 0, 0], [8, 0, 0, 0]],
        [[7, "-", "-", "-"]],
    ],
)
def test_the_foot_of_a_form(tail):
    assert_line(read(text([*TABLE, *tail])))


def test_a_title_that_names_a_part_starts_one_though_the_ids_go_on():
    data = "No,Time\nPart: Hub\n1,3\n2,4\nPart: Pump\n3,5\n4,6"
    assert list(refusal(data).structure.questions[0].choices) == ["Part: Hub", "Part: Pump", ""]
    assert (
        read(data.replace("Part: Hub", "Part 1: Rough").replace("Part: Pump", "Part 2: Finish")).total_time
        == 18
    )


@pytest.mark.parametrize(
    "data", ["Item,Op,Time\nA,10,3\nA,20,4\nB,10,5\nB,20,6", "Part,Op,Time\nA,10,3\nA,20,2\nA,30,2\nB,10,5"]
)
def test_parts_whose_operations_start_anew(data):
    assert refusal(data).structure.questions[0].option == "part"
    assert read(data, part="A").total_time == 7


@pytest.mark.parametrize(
    "data",
    [
        "Operation,Time\nMill,12\nDrill,8\nStation 1 total,20\nBore,21\nStation 2 total,21",
        "Operation,Time\nMill,12\nSubtotal OP10,12\nDrill,8\nBore,21\nSubtotal OP20,29",
        "Operation,Time\nFront (total),20\nMill,12\nDrill,8\nRear (total),21\nBore,21",
        "Step,Name,Time\n1,Mill,12\n2,Drill,8\n3,Subtotal front,20\n4,Bore,21\n5,Subtotal rear,21\n6,Total,41",
        "Arbeitsgang;Zeit\nFräsen;12\nBohren;8\nSumme Seite 1;20\nReiben;21\nSumme Seite 2;21\nGesamt;41",
    ],
)
def test_a_section_of_one_task_has_a_subtotal_too(data):
    reading = read(data)
    assert list(times(reading).values()) == [12, 8, 21]
    assert not any("states a total" in note for note in reading.notes)


@pytest.mark.parametrize("foot", ["", "\nTotal,32"])
def test_a_task_that_speaks_of_a_total_may_last_as_long_as_its_neighbour(foot):
    assert list(times(read(f"Operation,Time\nMill,12\nCheck total runout,12\nDrill,8{foot}")).values()) == [
        12,
        12,
        8,
    ]


def test_a_numbered_total_that_is_out_of_date_is_no_task():
    reading = read("Step,Name,Time\n1,Mill,12\n2,Drill,8\n3,Bore,21\n4,Total,39")
    assert times(reading) == {"1": 12, "2": 8, "3": 21}
    assert any('"39"' in note and "41" in note for note in reading.notes)


@pytest.mark.parametrize(
    "data",
    [
        "Operation,Time\nMill,12\nDrill,8\nTotal,20\nAllowance 10 %,2\nTotal with allowance,22",
        "Op,Name,Time\n10,Mill,12\n20,Drill,8\n,Part time,20\n,PF&D allowance (10%),2\n,Standard time,22",
        "AVO;Text;Zeit\n10;Fräsen;12\n20;Bohren;8\n;Summe;20\n;Verteilzeit 10 %;2\n;Vorgabezeit;22",
    ],
)
def test_an_allowance_below_the_total_is_no_task(data):
    reading = read(data)
    assert (list(times(reading).values()), left_out(reading)) == ([12, 8], [4, 5, 6])


def test_unused_rows_above_a_signature():
    reading = read("No,Name,Time\n1,Mill,12\n2,Drill,8\n3,Tap,5\n4,,0\n5,,0\n,Total,25\nPrepared by:,AB,2026")
    assert times(reading) == {"1": 12, "2": 8, "3": 5}


def test_each_printed_page_repeats_the_title():
    page = "Routing 4711,,,Page {} of 2\nOp,Name,Time,Pred\n"
    reading = read(f"{page.format(1)}10,Mill,12,\n20,Drill,8,10\n{page.format(2)}30,Tap,5,20")
    assert (times(reading), left_out(reading)) == ({"10": 12, "20": 8, "30": 5}, [1, 5, 6])


@pytest.mark.parametrize(
    "data",
    [
        "Operation,Time\nMill,12\nDrill,8\nStation 1 total,21\nBore,5\nTap,6\nStation 2 total,11",
        "Op,Name,Time\n1,Mill,12\n2,Drill,8\n3,Front total,20\n4,Bore,5\n5,Tap,6\n6,Rear total,13",
        "Operation,Time\nMill,12\nDrill,8\nBore,5\nTap,6\nTotal for housing,33",
    ],
)
def test_a_typed_subtotal_may_be_out_of_date(data):
    reading = read(data)
    assert list(times(reading).values()) == [12, 8, 5, 6]
    assert sum("states a total" in note for note in reading.notes) == 1


@pytest.mark.parametrize("name", ["Takt time", "Check total runout"])
def test_a_task_that_reads_like_a_total_gets_a_note(name):
    reading = read(f"Op,Name,Time\n10,Mill,12\n20,Drill,8\n30,{name},19\n40,Bore,5")
    assert list(times(reading).values()) == [12, 8, 19, 5]
    assert any(f'Row 4, "{name}", was read as a task' in note for note in reading.notes)


def test_a_task_with_no_id_below_a_subtotal_is_not_dropped():
    assert "Row 5" in str(refusal("Op,Name,Time\n10,Mill,12\n20,Drill,8\n,Front time,20\n,Wash,6"))


@pytest.mark.parametrize(
    ("below", "kept"),
    [("Bore,21\nTap,4", ["Bore", "Tap"]), ("Demand,900\nScrap,4", []), (",\nScrap,4", [])],
)
def test_tasks_go_on_below_the_total_of_one_section(below, kept):
    reading = read(f"Operation,Time (s)\nMill,12\nDrill,8\nTotal front,20\n{below}\n".encode())
    assert list(times(reading)) == ["Mill", "Drill", *kept]
