"""Less common ways to write a list down, several of which could pass for something else."""

import pytest

from tests.reading.shapes import FLAGS, IDS, assert_line, lists, read, refusal, rows, text, xlsx

FIRST, SECOND = ["", "1", "1", "3", "2", "4"], ["", "", "", "", "", "5"]


def with_last_list(cell):
    return text(rows(predecessors=[*lists()[:-1], cell]))


def marks(no, yes):
    return [yes if flag else no for flag in FLAGS]


@pytest.mark.parametrize("cell", ["5FS+2", "4;5FS + 1", "5EA+3", "5SS+1", "5FS-2 days"])
def test_a_lag_is_not_a_second_task(cell):
    assert "no lag" in str(refusal(with_last_list(cell)))


@pytest.mark.parametrize("cell", ["4EA;5EA", "4FD;5FD", "4، 5"])
def test_lists_of_other_programs_and_scripts(cell):
    assert_line(read(with_last_list(cell)))


@pytest.mark.parametrize("cell", ['"', "”", "〃", '-"-', "''"])
def test_a_ditto_mark_does_not_mean_none(cell):
    assert "cell above" in str(refusal(with_last_list(cell)))


def test_ids_in_brackets():
    ids = [f"({task})" for task in IDS]
    assert_line(read(text(rows(id=ids, predecessors=lists(ids, ", ".join)))), ids)


@pytest.mark.parametrize("heading", ["Unnamed: 4", "Column1", "Spalte5", "...5"])
def test_lists_go_on_under_a_made_up_heading(heading):
    assert_line(read(text(rows(predecessors=FIRST, uncertain=None, **{heading: SECOND}))), flags=None)


def test_lists_that_may_go_on_under_another_heading():
    data = text(rows(predecessors=FIRST, uncertain=None, Also=SECOND))
    assert '"Also" may list other tasks' in str(refusal(data))
    assert_line(read(data, roles={"Also": "predecessors"}), flags=None)


@pytest.mark.parametrize("heading", ["Blocks", "Notes"])
def test_the_only_lists_stand_under_an_unlikely_heading(heading):
    data = text(rows(predecessors=None, **{heading: lists(successors=True)}))
    assert "may list other tasks" in str(refusal(data))
    assert_line(read(data, roles={heading: "successors"}))


@pytest.mark.parametrize(
    ("heading", "no", "yes"),
    [
        ("Kind", "deterministic", "stochastic"),
        ("Time type", "fixed", "variable"),
        ("Art", "sicher", "unsicher"),
        ("Certain", "fija", "aleatoria"),
        ("不確実", "×", "○"),
        ("Tidak pasti", "tidak", "ya"),
        ("Không chắc chắn", "Không", "Có"),
    ],
)
def test_flags_in_words(heading, no, yes):
    assert_line(read(text(rows(uncertain=None, **{heading: marks(no, yes)}))))


@pytest.mark.parametrize(
    ("heading", "no", "yes"),
    [
        ("Incertaine (oui/non)", "non", "oui"),
        ("Incertaine oui/non", "non", "oui"),
        ("Yes/no: uncertain", "no", "yes"),
        ("Uncertain or not", "no", "yes"),
        ("Unsicher (0 = nicht)", "0", "1"),
        ("Uncertain (1 = uncertain, 0 = not)", "0", "1"),
        ("Flag (1 = fixed, 0 = variable)", "1", "0"),
        ("Uncertain (0 = yes, 1 = no)", "1", "0"),
        ("Certain (1 = certain, 0 = uncertain)", "1", "0"),
        ("No uncertainty", "yes", "no"),
        ("Cannot vary", "yes", "no"),
        ("Risk-free", "yes", "no"),
        ("Sans aléa", "oui", "non"),
        ("Not fixed", "no", "yes"),
    ],
)
def test_denials_and_legends_in_the_heading_of_the_flags(heading, no, yes):
    assert_line(read(text(rows(uncertain=None, **{heading: marks(no, yes)}))))


def test_variable_costs_are_not_uncertain_times():
    assert_line(read(text(rows(uncertain=None, **{"Cost type": marks("fixed", "variable")}))), flags=None)


@pytest.mark.parametrize("cell", ["1 min 28", "1'28", "1'28''", "PT1M28S", "0 days 00:01:28", "12:01:28 AM"])
def test_minutes_and_seconds(cell):
    reading = read(text([["id", "time"], ["1", cell], ["2", "5 s"]]))
    assert ([task.time for task in reading.tasks], reading.unit) == ([88, 5], "s")


@pytest.mark.parametrize(
    "data",
    [
        "id,Time (mm.ss)\n1,1.30\n2,0.05\n3,2",
        "id;Zeit [min,sek]\n1;1,30\n2;0,05\n3;2",
        xlsx(Tasks=[["id", "Time (m.ss)"], [1, 1.3], [2, 0.05], [3, 2]]),
    ],
    ids=["point", "comma", "workbook"],
)
def test_seconds_after_a_decimal_mark(data):
    reading = read(data)
    assert ([task.time for task in reading.tasks], reading.unit) == ([90, 5, 120], "s")


def test_seconds_after_a_decimal_mark_stay_below_sixty():
    assert "1.75" in str(refusal("id,Time (mm.ss)\n1,1.75\n2,0.05"))


def test_plain_numbers_under_a_clock_heading():
    data = "id,Time (min:sec)\n1,1.30\n2,0.45"
    assert "asks for m:ss" in str(refusal(data))
    assert read(data, unit="min").unit == "min"


@pytest.mark.parametrize("heading", ["Zeit (min/100 Stk)", "Time (hours per 1000 pcs)"])
def test_times_for_a_batch_are_not_shown_as_times_for_a_part(heading):
    reading = read(f"id,{heading}\n1,12\n2,30")
    assert reading.unit == ""
    assert any("parts" in note for note in reading.notes)


@pytest.mark.parametrize("heading", ["Completion time", "Load (s)", "Work content (s)"])
def test_unknown_numbers_do_not_win_against_a_heading_that_speaks_of_time(heading):
    assert "could each be" in str(refusal(f"Task,Fixture,{heading}\nA,3,12\nB,1,30\nC,4,9"))


def test_time_for_each_unit():
    assert [task.time for task in read("Task,Fixture,Time/unit\nA,3,12\nB,1,30").tasks] == [12, 30]


def test_a_footnote_mark_is_not_a_digit():
    assert "12¹" in str(refusal("id,time\n1,12¹\n2,30"))


def test_fractions_get_a_note():
    assert any("fractions" in note for note in read("id,time\n1,12/15\n2,30").notes)


def test_a_number_with_two_decimals_does_not_list_task_zero():
    assert read("id;time;predecessors\n0;5;\n1;5;\n2;5;1,00").arcs == (("1", "2"),)


@pytest.mark.parametrize("heading", ["Start after", "No. of preceding task"])
def test_single_links_under_an_unlikely_heading(heading):
    assert "may list other tasks" in str(refusal(text(rows(predecessors=None, **{heading: FIRST}))))


def test_headings_broken_over_two_rows():
    top = [["Task", "Name", "Standard", "Immediate", "Uncertain"], ["", "", "Time", "Predecessors", ""]]
    assert_line(read(text(top + rows()[1:])))


def test_an_open_quotation_mark_that_swallows_the_time():
    data = 'id,name,time,predecessors\n1,Mill,5,\n2,Bore,6,1\n3,"Wash,26,"1, 2"\n'
    assert "Row 4: a quotation mark" in str(refusal(data))


@pytest.mark.parametrize("separator", [",", ";"])
def test_whole_rows_saved_as_single_cells(separator):
    lines = text(rows(predecessors=lists(write=",".join))).decode().splitlines()
    assert_line(read(text([[line] for line in lines], separator)))
