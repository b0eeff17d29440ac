"""Ids, and the ways to list the arcs between them."""

import datetime

import pytest

from tests.reading.shapes import ARCS, IDS, assert_line, lists, read, refusal, rows, text, xlsx

PAIRS = [(IDS[a], IDS[b]) for a, b in sorted(ARCS)]
TASKS = text(rows(predecessors=None))


@pytest.mark.parametrize(
    "separator",
    [" ", ",", ", ", ";", " ; ", "|", "/", "+", " & ", " and ", " et ", "-", "\n", "、", " , ", " i "],
)
def test_list_separators(separator):
    assert_line(read(text(rows(predecessors=lists(write=separator.join)))))


@pytest.mark.parametrize(
    "write",
    [
        str,
        lambda ids: str(tuple(map(int, ids))),
        lambda ids: "{" + ",".join(ids) + "}",
        lambda ids: "[" + " ".join(ids) + "]",
        lambda ids: "".join(f"({task})" for task in ids),
        lambda ids: "".join(f"{task};" for task in ids),
        lambda ids: ",".join(f"{task}FS" for task in ids),
        lambda ids: ", ".join(f"#{task}" for task in ids),
        lambda ids: ", ".join(f"Task {task}" for task in ids),
        lambda ids: ", ".join(f"Op. {task}" for task in ids),
        lambda ids: " ".join(f"{task}.0" for task in ids),
    ],
)
def test_list_notations(write):
    assert_line(read(text(rows(predecessors=lists(write=write)))))


@pytest.mark.parametrize(
    "nothing", ["-", "—", "0", "None", "n/a", "NA", "keine", "aucune", "(none)", "----", "nan"]
)
def test_words_for_no_predecessor(nothing):
    assert_line(read(text(rows(predecessors=lists(write=lambda ids: " ".join(ids) or nothing)))))


@pytest.mark.parametrize(
    "ids",
    [
        "007|008|009|010|011|012",
        "1.1|1.10|1.2|1.20|2|2.0",
        "NA|None|null|nan|0|N",
        "OP 10|OP 20|OP 30|OP 40|OP 50|OP 60",
        "A-1|A-2|B-1|B-2|C-1|C-2",
        "a|b|c|d|e|f",
        "10|20|30|40|50|60",
        "1e3|1E4|0x1|1/2|3+|4*",
        "I|II|III|IV|V|VI",
        "T1|T2|T3|T4|T5|Total",
    ],
)
def test_ids_stay_text(ids):
    ids = ids.split("|")
    assert_line(read(text(rows(id=ids, predecessors=lists(ids, ", ".join)))), ids)


def test_letters_that_run_together():
    ids = list("ABCDEF")
    assert_line(read(text(rows(id=ids, predecessors=lists(ids, "".join)))), ids)


@pytest.mark.parametrize(("ids", "cell"), [("defg", "d e f"), ("DEFG", "d e f"), ("DEFG", "D, E e F")])
def test_a_task_is_not_taken_for_the_word_and(ids, cell):
    table = [["id", "time", "predecessors"], *([task, 5, ""] for task in ids[:3]), [ids[3], 5, cell]]
    assert read(text(table)).arcs == tuple((task, ids[3]) for task in ids[:3])


def test_links_that_leave_out_the_prefix_of_the_ids():
    ids = [f"OP{task}" for task in IDS]
    assert_line(read(text(rows(id=ids, predecessors=lists()))), ids)


def test_rows_that_the_links_count_from_zero():
    ids = list("012345")
    assert_line(read(text(rows(id=None, predecessors=lists(ids)))), ids)


def test_an_arcs_file_of_another_line_is_refused():
    assert "No row of the second file" in str(refusal(TASKS, "A,B\nB,C"))


def test_full_width_digits_are_digits():
    assert_line(read(text(rows(id=["１", *IDS[1:]], predecessors=lists()))))


def test_unquoted_lists_in_the_last_column():
    lines = [",".join(map(str, row)) for row in rows(uncertain=None, predecessors=lists(write=",".join))]
    assert_line(read("\n".join(lines)), flags=None)


def test_a_row_for_each_link():
    table = rows()
    table[-1:] = [["6", "Deburr", 11, before, "no"] for before in "45"]
    assert_line(read(text(table)))


def test_a_dash_with_two_meanings_is_asked_about():
    data = "id,time,predecessors\n1,5,\n2,5,\n3,5,\n4,5,1-3"
    assert [question.option for question in refusal(data).structure.questions] == ["dash"]
    assert len(read(data, dash="range").arcs) == 3
    assert len(read(data, dash="list").arcs) == 2


@pytest.mark.parametrize("cell", ["1..3", "1 to 3", "1~3", "1 through 3"])
def test_ranges(cell):
    assert len(read(f"id,time,predecessors\n1,5,\n2,5,\n3,5,\n4,5,{cell}").arcs) == 3


@pytest.mark.parametrize("cell", ["4 or 5", "4SS", "4FS+2 days", "all but 3", "all drilling", "45"])
def test_links_that_the_model_lacks_are_refused(cell):
    assert "Row 7" in str(refusal(text(rows(predecessors=[*lists()[:-1], cell]))))


@pytest.mark.parametrize(("cell", "cause"), [(4.5, "a number"), (datetime.date(2026, 4, 5), "a date")])
def test_a_list_that_the_spreadsheet_converted(cell, cause):
    assert cause in str(refusal(xlsx(Tasks=rows(predecessors=[*lists()[:-1], cell]))))


def test_a_list_that_lost_its_last_zero():
    lines = ["id;time;predecessors", *(f"{n};5;" for n in range(1, 11)), "11;5;7,1"]
    assert '"7; 10"' in str(refusal("\n".join(lines)))


@pytest.mark.parametrize(
    "arcs",
    [
        text([("from", "to"), *PAIRS]),
        text([("to", "from"), *(pair[::-1] for pair in PAIRS)]),
        text([("Task", "Predecessor"), *(pair[::-1] for pair in PAIRS)]),
        text([("Vorgänger", "Nachfolger"), *PAIRS], ";"),
        text([("No.", "Predecessor", "Successor"), *((n, *pair) for n, pair in enumerate(PAIRS, 1))]),
        text([("source", "target", "weight"), *((*pair, 1) for pair in PAIRS)]),
        text([("Task", "Successors"), *zip(IDS, lists(successors=True), strict=True)]),
        text(PAIRS, "\t"),
        "\n".join(f"{a} -> {b}" for a, b in PAIRS),
        "\n".join(f"({a}, {b})" for a, b in PAIRS),
        "\n".join(f"{a} < {b}" for a, b in PAIRS),
        "\n".join(f"{a}-{b}" for a, b in PAIRS),
        ", ".join(f"({a},{b})" for a, b in PAIRS),
        "1 -> 2 -> 5 -> 6\n1 -> 3 -> 4 -> 6",
        'digraph { rankdir=LR; node [shape=box]\n1 -> {2 3} // two\n2 -> 5 -> 6; 3 -> 4 [label="1 -> 6"] 4 -> 6 }',
        '/* pump */ strict digraph "p" {\n"1" [label="Mill"];\nsubgraph cluster_a {1->2; 1->3}\n'
        "6 -> {4; 5} [dir=back]\n3:e -> 4:w\n2 -> 5\n# 1 -> 6\n}",
        "graph { 1 -- 2 -- 5 -- 6; 1 -- 3 -- 4 -- 6 }",
        "1: 2 3\n2: 5\n3: 4\n4: 6\n5: 6\n6:",
        "1,2,3\n2,5\n3,4\n4,6\n5,6",
        "Task,Predecessors,\n1,0,\n2,1,\n3,1,\n4,3,\n5,2,\n6,4,5",
        text([["", *IDS], *([a, *(int((a, b) in PAIRS) for b in IDS)] for a in IDS)]),
        text([[int((a, b) in PAIRS) for b in IDS] for a in IDS], " "),
    ],
    ids=repr,
)
def test_arcs_in_a_second_file(arcs):
    assert_line(read(TASKS, arcs))


@pytest.mark.parametrize("heading", ["Precedence", "From;To", ""])
@pytest.mark.parametrize("separator", [";", ",", ", ", " ", "|", "-", " > "])
def test_pairs_in_one_cell(heading, separator):
    pairs = [[heading], *([separator.join(pair)] for pair in PAIRS)]
    assert_line(read(xlsx(Tasks=rows(predecessors=None), Sheet2=pairs)))


@pytest.mark.parametrize("arcs", ["digraph { 3 -> 2 -> 1 }", "3 -> 2\n2 -> 1"])
def test_arrows_give_the_direction(arcs):
    assert read("id,time\n1,5\n2,5\n3,5", arcs).arcs == (("3", "2"), ("2", "1"))


@pytest.mark.parametrize("cell", [100110, "100110"])
def test_a_list_that_became_thousands(cell):
    table = [["id", "time", "predecessors"], [100, 5, ""], [110, 5, ""], [120, 5, cell]]
    message = str(refusal(xlsx(Tasks=table)))
    assert '"100; 110"' in message
    assert "Did you mean" not in message


@pytest.mark.parametrize(
    ("cell", "finishing"),
    [
        ("4;5FS+2", "45"),
        ("4FS+2 days,5FS-1d", "45"),
        ("4EA+0,5 Tage;5", "45"),
        ("4+2d;5", "45"),
        ("4, 5CC", "4"),
        ("4SS+50%;5FF", ""),
        ("4FS 5SS", "4"),
    ],
)
def test_links_with_a_type_or_a_lag_get_one_question(cell, finishing):
    data = text(rows(predecessors=[*lists()[:-1], cell]))
    (message,) = refusal(data).messages
    assert "a type or a lag" in message
    assert_line(read(data, typed_links="plain"))
    assert [a for a, b in read(data, typed_links="finish").arcs if b == "6"] == list(finishing)


def test_arcs_that_count_from_zero_beside_tasks_that_do_not():
    assert "count from 0" in str(refusal(TASKS, text(sorted(ARCS))))


@pytest.mark.parametrize("headings", [(), ("Task", "After"), ("tail", "head")])
def test_pairs_that_seem_to_run_backwards_are_asked_about(headings):
    arcs = text([headings, *(pair[::-1] for pair in PAIRS)])
    assert refusal(TASKS, arcs).structure.questions[0].option == "arc_order"
    assert_line(read(TASKS, arcs, arc_order="backward"))


def test_arcs_below_the_tasks():
    assert_line(read(TASKS + b"\n" + text([("from", "to"), *PAIRS])))


def test_arcs_below_the_tasks_under_other_headings():
    assert_line(read(TASKS + b"\nPrecedence relations\n" + text([("Predecessor", "Successor"), *PAIRS])))


def test_arcs_beside_the_tasks():
    assert_line(
        read(text(rows(predecessors=None, **{"From": [a for a, _ in PAIRS], "To": [b for _, b in PAIRS]})))
    )


def test_a_matrix_beside_the_tasks():
    marks = {a: ["x" if (a, b) in PAIRS else "" for b in IDS] for a in IDS}
    assert_line(read(text(rows(predecessors=None, **marks))))


def test_all_errors_come_at_once():
    data = "id,time,predecessors,uncertain\n1,tbd,3,no\n2,5,99,maybe\n3,-4,1,no\n3,5,,no"
    messages = refusal(data).messages
    for cause in ("tbd", "99", "maybe", "-4", "already listed", "loop"):
        assert sum(cause in message for message in messages) == 1


def test_a_task_that_follows_itself():
    assert "Row 3" in str(refusal("id,time,predecessors\n1,5,\n2,5,2"))


@pytest.mark.parametrize("task", ["", "6"])
def test_links_that_go_on_in_the_next_row(task):
    assert_line(read(text([*rows(predecessors=[*lists()[:-1], "4"]), [task, "", "", "5", ""]])))
