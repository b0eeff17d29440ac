"""Encodings, separators, workbooks, and what stands around the table."""

import openpyxl
import pytest

from tests.reading.shapes import (
    ARCS,
    HEADINGS,
    NAMES,
    TIMES,
    assert_line,
    lists,
    ods,
    read,
    refusal,
    rows,
    saved,
    text,
    xlsx,
)

TABLE = rows()
HEAD, BODY = TABLE[0], TABLE[1:]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (encoding, "Alésage Ø80")
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("cp1252", "Ébavurer la pièce"),
        ("cp1252", "Gehäuse fräsen, größer"),
        ("mac_roman", "Gehäuse fräsen"),
        ("cp1250", "Wiercenie otworów śrubowych łożyska"),
        ("cp1250", "Vrtání děr příruby"),
        ("cp1254", "Diş açma ve yüzey işleme"),
        ("cp1251", "Сверление отверстий"),
        ("cp1253", "Διάτρηση οπών"),
        ("gbk", "粗铣底面并钻孔"),
        ("gbk", "精镗轴承孔，去毛刺"),
        ("cp950", "粗銑底面並鑽孔"),
        ("cp874", "เจาะรูหน้าแปลน"),
        ("cp932", "フランジの穴あけ"),
        ("cp949", "플랜지 구멍 가공"),
    ],
)
def test_encodings(encoding, name):
    names = [name, *NAMES[1:]]
    assert_line(read(text(rows(name=names), ";", encoding)), names=names)


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(
    "headings",
    ["Tâche;Désignation;Durée (s);Antécédents;Incertaine", "Nº;Descripción;Duración;Predecesoras;Incierta"],
)
def test_western_code_pages_are_told_apart(encoding, headings):
    names = ["Alésage", *NAMES[1:]]
    reading = read(text(rows(headings.split(";"), name=names), ";", encoding))
    assert_line(reading, names=names)
    assert [column.label for column in reading.structure.columns] == headings.split(";")


def test_a_stray_byte_in_utf_8():
    reading = read("id,name,time\n1,Tür ölen ".encode() + b"\xe9,5")
    assert reading.tasks[0].name == "Tür ölen é"


def test_a_guessed_encoding_is_noted_and_can_be_corrected():
    data = text(rows(name=["Otvor č", *NAMES[1:]]), encoding="cp1250")
    assert any("encoding" in note for note in read(data).notes)
    assert read(data, encoding="cp1250").tasks[0].name == "Otvor č"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("end", [b"\n", b"\r", b"\r\r\n"])
def test_separators_and_line_ends(separator, end):
    assert_line(read(text(TABLE, separator).replace(b"\r\n", end)), names=NAMES)


@pytest.mark.parametrize(
    "data",
    [
        b"sep=;\n" + text(TABLE, ";"),
        "\n".join("".join(str(cell).ljust(22) for cell in row) for row in TABLE),
        "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [HEAD, ["---"] * 5, *BODY]),
        text([[",".join(map(str, row))] for row in TABLE]),
        xlsx(Tasks=[[";".join(map(str, row))] for row in TABLE]),
        text(zip(*TABLE, strict=True)),
        text([["", "", *row, "", ""] for row in TABLE]),
        ods(TABLE),
        ods(
            TABLE,
            '<table:table-row table:number-rows-repeated="1048569"><table:table-cell/></table:table-row>',
        ),
    ],
    ids=[
        "declared",
        "aligned",
        "markdown",
        "quoted-rows",
        "one-column",
        "sideways",
        "margins",
        "ods",
        "ods-padded",
    ],
)
def test_table_forms(data):
    assert_line(read(data), names=NAMES)


SURROUNDINGS = {
    "title": [["Pump housing, process plan"], [], *TABLE],
    "facts above": [["Part no.", "P-17"], ["Cycle time", 42], ["Machines", 3], [], *TABLE],
    "facts in a row": [["Part name", "Pump", "Cycle time (s)", 42, "Date", "2026-01-05"], *TABLE],
    "units": [HEAD, ["", "", "s", "", ""], *BODY],
    "dashes for units": [HEAD, ["-", "", "-", "", ""], *BODY],
    "bracketed units": [HEAD, ["[-]", "[-]", "[s]", "[-]", "(yes/no)"], *BODY],
    "two languages": [HEAD, ["Nr.", "Bezeichnung", "Zeit", "Vorgänger", "unsicher"], *BODY],
    "group headings": [["Task", "", "Planning", "", ""], *TABLE],
    "empty rows": [HEAD, [], *BODY[:3], [""] * 5, *BODY[3:], [], []],
    "sections": [HEAD, ["Roughing"], *BODY[:3], ["", "Finishing"], *BODY[3:]],
    "repeated headings": [HEAD, *BODY[:3], HEAD, *BODY[3:]],
    "total": [*TABLE, ["Total", "", 81.5]],
    "total by name": [*TABLE, ["", "Summe", 81.5]],
    "bare total": [*TABLE, ["", "", 81.5]],
    "sigma": [*TABLE, ["Σ", "", 81.5]],
    "total of every column": [*TABLE, ["Total", 6, 81.5, 16, 2]],
    "subtotals": [
        HEAD,
        *BODY[:3],
        ["", "Subtotal", 48],
        *BODY[3:],
        ["", "Subtotal", 33.5],
        ["", "Total", 81.5],
    ],
    "total first": [HEAD, ["", "Total", 81.5], *BODY],
    "figures below": [
        *TABLE,
        [],
        ["", "Total work content", 81.5],
        ["", "Takt time", 42],
        ["", "Min. stations", 2],
    ],
    "labelled subtotals": [HEAD, *BODY[:3], ["OP10 total", "", 48], *BODY[3:], ["Total OP20", "", 33.5]],
    "bare subtotals": [HEAD, *BODY[:3], ["", "", 48], *BODY[3:], ["", "", 33.5]],
    "sums in section titles": [HEAD, ["", "Roughing", 48], *BODY[:3], ["", "Finishing", 33.5], *BODY[3:]],
    "sums under codes": [HEAD, ["S1", "Roughing", 48], *BODY[:3], ["S2", "Finishing", 33.5], *BODY[3:]],
    "any figures below": [*TABLE, ["Total", "", 81.5], ["Stations needed", "", 3], ["OEE", "", 0.85]],
    "signatures": [
        *TABLE,
        [],
        ["Prepared by", "", "Checked by", "Approved by"],
        ["A. N.", "", "B. O.", "C. P."],
    ],
    "rows of zeros": [*TABLE, ["", "", 0], [0, 0, 0, 0, 0], [9, "", 0], [10], ["", "Total", 81.5]],
    "sub-headings": [
        ["id", "name", "time", "", *HEAD[3:]],
        ["", "", "Planned", "Method"],
        *([*r[:3], "CAM", *r[3:]] for r in BODY),
    ],
    "footnotes": [*TABLE, [], ["Times from the study of May, 2026"], ["Page 1 of 1"]],
}


@pytest.mark.parametrize("write", [text, lambda table: xlsx(Tasks=table)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("name", SURROUNDINGS)
def test_surroundings(name, write):
    assert_line(read(write(SURROUNDINGS[name])), names=NAMES)


def test_a_total_is_not_a_task_where_rows_are_numbered():
    table = [*rows(id=None), ["Total", 81.5]]
    assert_line(read(text(table)))


def test_an_unlabelled_total_where_rows_are_numbered():
    assert_line(read(text([*rows(id=None), ["", 81.5]])))


def test_a_task_may_be_called_total():
    names = [*NAMES[:-1], "Total"]
    assert_line(read(text(rows(name=names))), names=names)


def test_a_task_with_no_id_is_refused():
    assert "Row 8" in str(refusal(text([*TABLE, ["", "Wash", 12, "", "no"]])))


def test_an_unquoted_decimal_comma_is_refused():
    assert "Row 3" in str(refusal("id,time,uncertain\n1,18,no\n2,7,5,no"))


def test_a_quotation_mark_that_is_not_closed():
    assert "quotation mark" in str(refusal('id,name,time\n1,"Mill,18\n2,Drill,7\n3,Tap,4'))


def test_inches_in_a_name():
    assert read('id,name,time\n1,Drill 1/4" hole,18\n2,Tap 1/4" hole,7').tasks[1].name == 'Tap 1/4" hole'


def test_tasks_and_arcs_on_later_sheets():
    arcs = [["From", "To"], *([a + 1, b + 1] for a, b in sorted(ARCS))]
    assert_line(read(xlsx(Cover=[["Pump housing"]], Links=arcs, Plan=rows(predecessors=None))))


def test_two_task_sheets_are_asked_about():
    data = xlsx(Petrol=rows(time=TIMES[::-1]), Diesel=TABLE)
    assert refusal(data).structure.sheets == ("Petrol", "Diesel")
    assert_line(read(data, sheet="Diesel"))


def workbook_of(table):
    workbook = openpyxl.Workbook()
    for row in table:
        workbook.active.append(row)
    return workbook


def test_a_formula_with_no_result_is_refused():
    workbook = workbook_of(TABLE)
    workbook.active["D3"] = "=A2"
    assert "formula" in str(refusal(saved(workbook)))


def test_one_heading_over_several_columns_of_links():
    first, second = (lists(write=lambda ids, n=n: "".join(ids[n : n + 1])) for n in (0, 1))
    workbook = workbook_of(rows([*HEADINGS[:4], None], predecessors=first, uncertain=second))
    workbook.active.merge_cells("D1:E1")
    assert_line(read(saved(workbook)), flags=None)


@pytest.mark.parametrize(
    "data", [b"", b" \n", b"%PDF-1.7", b"PK\x03\x04broken", b"\x89PNG\r\n\x1a\n" + bytes(range(32))]
)
def test_other_files_are_refused(data):
    assert "Save" in str(refusal(data))


def test_in2():
    arcs = "".join(f"{a + 1},{b + 1}\n" for a, b in ARCS)
    assert_line(read("6\n" + "".join(f"{time}\n" for time in TIMES) + arcs + "-1,-1\n"), flags=None)


def test_alb_brings_its_cycle_time():
    times = "".join(f"{n} {time}\n" for n, time in enumerate(TIMES, 1))
    arcs = "".join(f"{a + 1},{b + 1}\n" for a, b in ARCS)
    reading = read(
        f"<number of tasks>\n6\n\n<cycle time>\n42\n\n<task times>\n{times}<precedence relations>\n{arcs}<end>"
    )
    assert_line(reading, flags=None)
    assert reading.settings == {"cycle_time": 42}


def test_a_cut_off_in2_file():
    assert "announces 6 tasks" in str(refusal("6\n18\n21\n1,2\n-1,-1"))


def test_a_list_that_goes_on_in_further_columns():
    halves = zip([HEAD, *BODY[:3]], [HEAD, *BODY[3:]], strict=True)
    assert_line(read(text([*left, "", *right] for left, right in halves)))


@pytest.mark.parametrize("ids", [NAMES, list("ABCDEF")])
def test_figures_below_ids_that_are_no_numbers(ids):
    table = rows(
        ["Task", "Time", "After"], id=ids, name=None, uncertain=None, predecessors=lists(ids, ";".join)
    )
    figures = [["Work content", 81.5], ["CT", 42], ["Number of stations", 2], ["Max", 21]]
    assert_line(read(text([*table, *figures])), ids, flags=None)


def test_a_heading_known_by_its_plain_letters_speaks_for_no_code_page():
    reading = read("Nr;Text;Rüstzeit;Zeit\n10;Planfräsen;30;4\n20;Bohren;15;3".encode("cp1252"))
    assert [(task.name, task.time) for task in reading.tasks] == [("Planfräsen", 4), ("Bohren", 3)]
