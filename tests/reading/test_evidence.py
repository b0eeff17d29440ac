"""Readings that the sheet itself bears out or speaks against, and the user's corrections."""

import pytest

from tests.reading.shapes import assert_line, read, refusal, rows, text, xlsx
from tlcore.reading import Address, ReadOptions, memory, proposals


def times(reading):
    return [task.time for task in reading.tasks]


@pytest.mark.parametrize(
    "headings",
    ["Setup (min),Run (min)", "Rüstzeit,Stückzeit", "Hours per batch,Hours per piece", "setup_min,cycle_min"],
)
def test_the_run_time_wins_against_the_set_up(headings):
    assert times(read(f"Op,{headings}\n10,30,2\n20,45,3\n30,20,4")) == [2, 3, 4]


def test_a_set_up_time_alone_is_a_warning():
    assert "Setup time" in read("Op,Setup time\n10,30\n20,45").warnings[0]


@pytest.mark.parametrize(
    ("headings", "last"), [("Time V6,V8", "7\n30,4,5\n40,3,9"), ("Time,Time AWD", "\n30,4,\n40,3,")]
)
def test_the_times_of_another_variant_are_not_passed_over_silently(headings, last):
    assert headings.split(",")[1] in read(f"Op,{headings}\n10,5,8\n20,6,{last}").warnings[0]


@pytest.mark.parametrize("headings", ["Time,Qty (pcs)", "Time per hole,No. of holes"])
def test_other_headings_of_a_quantity(headings):
    assert times(read(f"Op,{headings}\n10,5,1\n20,3,4", quantity="in_turn")) == [5, 12]


def test_a_row_with_tabs_among_commas():
    assert times(read("Op,Name,Time\n10,Mill,5\n20,Bore,6\n30\tWash\t4")) == [5, 6, 4]


def test_a_short_sheet_with_a_heading_of_times_is_not_the_task_list():
    tasks = [["Op", "Name", "GX"], *([10 * n, f"Mill face {'x' * n}", n + 4] for n in range(1, 6))]
    assert len(read(xlsx(Shifts=[["Shift", "Time (min)"], [1, 480], [2, 450]], Plan=tasks)).tasks) == 5


def test_routine_notes_are_no_warnings():
    reading = read(text([*rows(uncertain=None), ["Total", "", 81.5]]))
    assert (len(reading.notes), reading.warnings) == (1, ())


def test_a_lone_quantity_is_asked_about():
    data = "Op,Time (s),Qty,Max time\n10,5,1,\n20,3,4,4\n30,2,,"
    assert [question.option for question in refusal(data).structure.questions] == ["quantity"]
    assert times(read(data, quantity="together")) == [5, 3, 2]
    reading = read(data, quantity="in_turn")
    assert (times(reading), reading.tasks[1].spread) == ([5, 12, 2], 4)


def test_the_size_of_the_order_is_no_quantity():
    assert times(read("Op,Time (s),Qty\n10,5,500\n20,3,500")) == [5, 3]


@pytest.mark.parametrize(("column", "expected"), [("Time", [5, 3, 2]), ("Sum", [5, 12, 4])])
def test_the_choice_between_a_time_and_its_product_settles_the_quantity(column, expected):
    data = "Op,Time,Qty,Sum\n10,5,1,5\n20,3,4,12\n30,2,2,4"
    assert set(refusal(data).structure.doubts[0].answers) >= {"Time", "Sum"}
    assert times(read(data, roles={column: "time"})) == expected


def test_links_count_in_the_column_that_their_heading_names():
    body = "\n1,1,5,\n2,3,6,1\n3,2,7,3"
    assert read("ID,Unique ID,Time,Unique ID predecessors" + body).arcs == (("1", "3"), ("3", "2"))
    assert '"No." and "Op"' in str(refusal("No.,Op,Time,Predecessors" + body))


def test_a_product_id_is_no_task_id():
    reading = read("product_id,description,time\nP7,Mill,5\nP7,Bore,6\nP7,Drill,7\nP7,Wash,8")
    assert [task.id for task in reading.tasks] == list("1234")


def test_figures_below_do_not_blur_the_columns():
    data = "Xq,Yy,Time\nA,,5\nB,A,6\nC,B,7\nD,B,9\n\nTotal time,,27\nCycle time,,42\nNumber of stations,,3"
    assert read(data).arcs == (("A", "B"), ("B", "C"), ("B", "D"))


def test_repeated_measurements_are_not_silently_tasks():
    assert "already listed" in str(refusal("Task,Time\n" + "A,5\nB,6\nA,6\nB,7\nA,4\nB,8"))
    assert "repeat" in read("Task,Time\n" + "Mill top,5\nBore hole,6\nMill top,6\nBore hole,8").warnings[0]


def test_links_by_name_go_by_the_order_of_the_rows():
    tasks = "Task,Time\nTurn,5\nMill,6\nDrill,7\nBore,8"
    assert (
        refusal(tasks, "Task,Xyz\nMill,Turn\nDrill,Mill\nBore,Drill").structure.questions[0].option
        == "arc_order"
    )
    assert read(tasks, "Turn,Mill\nMill,Drill").arcs == (("Turn", "Mill"), ("Mill", "Drill"))


def test_a_pair_of_names_with_hyphens_in_one_cell():
    data = xlsx(
        Tasks=[["Task", "Time"], ["pre-drill", 5], ["semi-finish", 6]],
        Links=[["Links"], ["pre-drill - semi-finish"]],
    )
    assert read(data).arcs == (("pre-drill", "semi-finish"),)


@pytest.mark.parametrize("headings", ["Op,Name,GX-4,Coolant", "工序,名称,时间,冷却"])
def test_yes_and_no_under_another_heading_are_no_flags(headings):
    assert all(
        task.uncertain for task in read(f"{headings}\n10,Mill,5,yes\n20,Bore,6,no\n30,Wash,9,no").tasks
    )


def test_times_between_their_limits_have_spreads():
    assert [task.spread for task in read("Op,Time (s),Min,Max\n10,18,17,20\n20,9,8,12").tasks] == [2, 3]


def test_a_row_with_another_separator_in_a_workbook():
    reading = read(xlsx(Tasks=[*rows()[:-1], ["6;Deburr;11;4 5;no"]]))
    assert_line(reading)
    assert "Row 7" in reading.warnings[0]


@pytest.mark.parametrize(
    "captions",
    [
        [[], ["Operator", "Supervisor"]],
        [["Prepared by", "Approved by"]],
        [[], ["Opgesteld", "Akkoord", "Datum"]],
    ],
)
def test_captions_under_a_list_of_names(captions):
    assert times(
        read(text([["Task", "Time", "Predecessors"], ["Mill", 5], ["Bore", 6, "Mill"], *captions]))
    ) == [5, 6]


def test_a_total_that_is_no_exact_sum_and_has_no_id_to_tell_by_is_asked_about():
    data = "Operation,Time\nMill,12\nDrill,8\nBore,5\nHousing total,27"
    assert "no exact sum" in str(refusal(data))
    assert [read(data, subtotals=answer).total_time for answer in ("skip", "keep")] == [25, 52]


@pytest.mark.parametrize(
    "data",
    [
        "Task,Time\nMill,5\nBore,6\nStack approved parts,tbd",
        "Task,Time,Predecessors\nMill,5,\nBore,6,Mill\n\nWash,,Bore",
        "Op,Name,Time\n10,Mill,5\n20,Bore,6\n30 Wash 4",
        "Op,Name,Time\n10,Mill,5\n20,Bore,6\n30,Face to overall length,11",
    ],
)
def test_a_row_that_may_be_a_task_is_not_left_out_silently(data):
    assert any("take it back" in warning for warning in read(data).warnings)


def test_what_is_no_task_list_gets_one_message():
    (message,) = refusal("Name,Town\n" + "Anna,Lyon\nBen,Graz\n" * 40).messages
    assert "does not look like a task list" in message


@pytest.mark.parametrize(
    "data",
    [
        "step_id,step_name,sequence\n1,Clean,1\n2,Coat,2\n3,Etch,3",
        "step_id,step_name,yield\n1,Clean,94.5\n2,Coat,97\n3,Etch,88",
        "Parameter,Value\nThe annual demand,1600\nThe takt time,1.5\nNumber of nodes,9",
    ],
)
def test_other_numbers_are_no_times(data):
    assert "does not look like a task list" in str(refusal(data))


@pytest.mark.parametrize("label", ["{} Mill", "{}: Mill", "{}. Mill"])
@pytest.mark.parametrize("codes", ["ABC", ["3", "1", "2"]])
def test_links_may_give_the_code_that_starts_a_label(label, codes):
    a, b, c = map(label.format, codes)
    assert read(f"Task,Time,Predecessors\n{a},5,\n{b},6,{codes[0]}\n{c},7,{codes[1]}").arcs == (
        (a, b),
        (b, c),
    )


def test_one_end_of_a_pair_that_is_left_out_takes_the_other_along():
    assert read("id,time,From,To\n1,5,1,2\n2,6,,", roles={"From": "ignore", "To": "ignore"}).arcs == ()
    assert read("id,time,From,To\n1,5,Store,Line\n2,6,Line,Dock", roles={"From": "ignore"}).arcs == ()


def test_bold_cells_in_markdown():
    assert read("| No | Time | Pred |\n|---|---|---|\n| **1** | 5 | |\n| 2 | **6** | 1 |").arcs == (
        ("1", "2"),
    )


def test_another_table_below_is_left_out_with_a_warning():
    reading = read("Task,Time,Start,Slack\nA,5,0,0\nB,3,5,1\nC,4,8,0\nEvent,Early,Late\n1,0,0\n2,5,6")
    assert times(reading) == [5, 3, 4]
    assert "another table" in reading.warnings[0]


def test_faults_know_their_cells():
    error = refusal("id,time,predecessors,uncertain,Feed\n1,tbd,,no,\n2,5,9,maybe,0\n2,5,,no,")
    assert {at[1:] for at in error.structure.faults} == {(2, 1), (3, 2), (3, 3), (3, 4), (4, 0)}


def test_a_row_with_too_many_cells_can_be_left_out_or_mended():
    data = "id,time\n1,18\n2,7,5"
    assert times(read(data, skip_rows={3})) == [18]
    assert times(read(data, cells={Address("", 3, 1): "7.5", Address("", 3, 2): ""})) == [18, 7.5]


def test_the_chosen_unit_leaves_another_stated_unit_alone():
    reading = read("id,Time (h),Max time (s)\n1,2,180\n2,1,", unit="min")
    assert (times(reading), reading.tasks[0].spread, reading.unit) == ([2, 1], 1, "min")


def test_the_price_in_a_remark_is_proposed():
    tasks = read("Op;Time;Remarks\n1;5;bought-in, 260 kEUR\n2;6;Rz 10, 4 holes\n3;7;€ 5,000 or more").tasks
    assert list(map(proposals.remarked_price, tasks)) == [260_000, None, None]


def recalled(old, new, **options):
    corrections = memory.remember(ReadOptions(**options), read(old, **options).structure, "", None)
    return memory.recall(corrections, lambda each: read(new, **vars(each)).structure)


def test_a_row_is_found_again_by_its_words_when_the_list_is_renumbered():
    old, new = "No,Name,Time\n1,Mill,5\n2,Trial cut,3", "No,Name,Time\n1,Load,2\n2,Mill,5\n3,Trial cut,4"
    assert recalled(old, new, skip_rows={3}) == (ReadOptions(skip_rows=frozenset({4})), [])
    options, (lost,) = recalled(old, new.replace("Trial cut", "Bore"), skip_rows={3})
    assert (options, "Trial cut" in lost) == (ReadOptions(), True)


def test_a_remembered_unit_yields_to_a_new_heading():
    options, (lost,) = recalled("No,Time\n1,5", "No,Time (s)\n1,300", unit="min")
    assert (options.unit, "unit" in lost) == (None, True)
