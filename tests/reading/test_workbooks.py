"""What a workbook shows beyond its values, in each of its formats."""

import io
import sys
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from tests.reading.shapes import NAMES, assert_line, ods, read, refusal, rows, xlsx
from tlcore.reading import Address

FOLDER = Path(__file__).parents[1] / "fixtures" / "workbooks"
TABLE = rows()


def written(table, change):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(table):
            sheet.write_row(number, 0, row)
        change(sheet, workbook.add_format)
    return output.getvalue()


def ids(reading):
    return "".join(task.id for task in reading.tasks)


@pytest.mark.parametrize("name", ["plain.xlsm", "plain.xlsb", "plain.xls"])
def test_formats(name):
    assert_line(read((FOLDER / name).read_bytes()), names=NAMES)


def test_the_binary_format_says_what_it_cannot_tell():
    assert any("struck-out" in warning for warning in read((FOLDER / "plain.xlsb").read_bytes()).warnings)


@pytest.mark.parametrize("name", ["xlsx", "hidden-row.xlsb", "hidden-row.ods", "hidden-row.xls"])
def test_a_hidden_row_is_read_unless_the_user_says_otherwise(name):
    data = (
        written(TABLE, lambda sheet, _: sheet.set_row(3, options={"hidden": True}))
        if name == "xlsx"
        else (FOLDER / name).read_bytes()
    )
    assert_line(reading := read(data))
    assert any("Row 4 is hidden" in note for note in reading.notes)
    reading = read(data, hidden_rows="skip")
    assert (ids(reading), ("1", "4") in reading.arcs) == ("12456", True)


@pytest.mark.parametrize("name", ["xlsx", "struck-row.ods", "struck-row.xls"])
def test_a_struck_row_is_left_out_unless_the_user_says_otherwise(name):
    def strike(sheet, style):
        sheet.write_row(3, 0, TABLE[3], style({"font_strikeout": True}))

    data = written(TABLE, strike) if name == "xlsx" else (FOLDER / name).read_bytes()
    assert ids(reading := read(data)) == "12456"
    assert any("Row 4 is struck out" in note for note in reading.notes)
    assert_line(read(data, struck_rows="keep"))
    assert_line(read(data, keep_rows={4}))


def test_a_struck_row_beside_its_new_version():
    def strike(sheet, style):
        sheet.write_row(7, 0, ["3", "Old", 99, "2", "no"], style({"font_strikeout": True}))

    assert_line(read(written(TABLE, strike)))


@pytest.mark.parametrize("name", ["xlsx", "error.xlsb", "error.ods", "error.xls"])
def test_an_error_is_not_an_empty_list(name):
    data = (
        written(TABLE, lambda sheet, _: sheet.write_formula("D4", "=A99", None, "#REF!"))
        if name == "xlsx"
        else (FOLDER / name).read_bytes()
    )
    assert 'Row 4: task 3 follows "#REF!"' in str(refusal(data))


def test_a_result_that_no_spreadsheet_has_calculated_is_not_zero():
    assert "not calculated" in str(
        refusal(written(TABLE, lambda sheet, _: sheet.write_formula("C4", "=3*3")))
    )
    assert_line(read(written(TABLE, lambda sheet, _: sheet.write_formula("C4", "=3*3", None, 9))))


@pytest.mark.parametrize("formula", ["=SUM(C3:C4)", "=C3+C4", "=SUBTOTAL(9,$C$3:$C$4)"])
def test_a_formula_gives_a_subtotal_away(formula):
    table = [
        ["id", "name", "time"],
        [1, "Top", ""],
        [2, "Mill", 4],
        [3, "Bore", 6],
        [4, "Wash", 7],
        [5, "Dry", 1],
    ]

    def add_up(sheet, _):
        sheet.write_formula("C2", formula, None, 10)
        sheet.write_formula("C6", "=C5/7", None, 1)

    assert ids(read(written(table, add_up))) == "2345"


@pytest.mark.parametrize(
    ("times", "grouped", "tasks"), [([10, 4, 6, 7], (2, 3), "234"), ([4, 6, 10, 7], (1, 2), "124")]
)
def test_grouped_rows_give_a_subtotal_away(times, grouped, tasks):
    def group(sheet, _):
        for row in grouped:
            sheet.set_row(row, options={"level": 1})

    assert ids(read(written([["id", "time"], *enumerate(times, 1)], group))) == tasks


def test_number_formats_that_give_a_unit_or_a_percentage():
    def formats(sheet, style):
        sheet.write_column("B2", [1.125, 2], style({"num_format": '0.0 "min"'}))
        sheet.write_column("C2", [0.08, 0.15], style({"num_format": "0%"}))

    reading = read(written([["id", "time", "Tolerance"], [1], [2]], formats))
    assert [(task.time, float(task.spread)) for task in reading.tasks] == [(1.125, 0.09), (2, 0.3)]
    assert reading.unit == "min"


def test_a_negative_time_cell_does_not_wrap_round():
    def clock(sheet, style):
        sheet.write_column("B2", [72 / 86400, -0.001], style({"num_format": "mm:ss"}))

    assert 'task 2 is "-0.001"' in str(refusal(written([["id", "time"], [1], [2]], clock)))


def test_merged_cells_hold_for_each_of_their_rows():
    def merge(sheet, _):
        sheet.merge_range("B2:B3", 5)
        sheet.merge_range("C2:C3", "Top")

    reading = read(written([["id", "time", "Face"], [1], [2], [3, 7, "Rear"]], merge))
    assert [(task.time, task.traits["Face"]) for task in reading.tasks] == [
        (5, "Top"),
        (5, "Top"),
        (7, "Rear"),
    ]
    assert any("merged over rows 2 to 3" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("Uncertain", [[2], [4]]),
        ("Sheet2", [["Uncertain tasks"], ["2, 4"]]),
        ("Sheet2", [["Uncertain tasks:", 2, 4]]),
        ("Unsicher", [["Nr.", "Bezeichnung"], [2, "Rough bore"], [4, "Tap"]]),
        ("Uncertain", [["Task"], [NAMES[1]], [NAMES[3]]]),
        ("Uncertain", [["Task", "Uncertain"], [1, "no"], [2, "yes"], [4, "yes"]]),
        ("Fixed tasks", [[1], [3], [5], [6]]),
    ],
)
def test_a_sheet_that_lists_the_uncertain_tasks(name, table):
    data = xlsx(Tasks=rows(uncertain=None), **{name: table})
    assert_line(read(data))
    assert_line(read(data, uncertain_sheet=""), flags=None)


def test_a_sheet_of_uncertain_tasks_with_their_longest_times():
    reading = read(xlsx(Tasks=rows(uncertain=None), Uncertain=[["Task", "Max time"], [2, 24], [4, 8]]))
    assert_line(reading)
    assert [task.spread for task in reading.tasks if task.uncertain] == [3, 1.5]


def test_an_unknown_task_on_that_sheet():
    data = xlsx(Tasks=rows(uncertain=None), Uncertain=[["Task"], [22], [4]])
    assert 'Row 2 of sheet "Uncertain" names "22"' in str(refusal(data))


def repacked(data, rename=str, change=lambda name, content: content):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(rename(name), change(name, old.read(name)))
    return output.getvalue()


def struck_row():
    return written(
        TABLE, lambda sheet, style: sheet.write_row(3, 0, TABLE[3], style({"font_strikeout": True}))
    )


@pytest.mark.parametrize(
    "rename", [lambda name: name.replace("sheet1", "Sheet1"), lambda name: name.replace("/", "\\")]
)
def test_members_under_other_spellings(rename):
    assert ids(read(repacked(struck_row(), rename))) == "12456"


def test_a_strike_out_from_a_named_style():
    def by_style(name, content):
        own = b'<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>'
        named = content.replace(b"</cellStyleXfs>", b'<xf fontId="1"/></cellStyleXfs>')
        return named.replace(own, b'<xf numFmtId="0" fontId="0" xfId="1"/>')

    assert ids(read(repacked(struck_row(), change=by_style))) == "12456"


def test_a_conditional_strike_out_is_a_warning():
    def rule(sheet, style):
        struck = style({"font_strikeout": True})
        sheet.conditional_format("A2:E7", {"type": "formula", "criteria": "=$C2>20", "format": struck})

    assert "conditional format" in read(written(TABLE, rule)).warnings[0]


def test_a_struck_link_is_a_warning():
    data = written(TABLE, lambda sheet, style: sheet.write("D3", "1", style({"font_strikeout": True})))
    assert 'Row 3: "1" is struck out' in read(data).warnings[0]
    assert read(data, cells={Address("", 3, 3): ""}).warnings == ()


def test_text_that_is_struck_out_in_an_ods_cell():
    def strike(name, content):
        style = (
            b'<office:automatic-styles xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0">'
            b'<style:style style:name="A"><style:text-properties style:text-line-through-style="solid"/></style:style>'
            b'<style:style style:name="B" style:parent-style-name="A"/></office:automatic-styles><office:body>'
        )
        content = content.replace(b"<office:body>", style)
        return content.replace(b">4 5<", b'><text:span text:style-name="B">3 </text:span>4 5<')

    assert_line(read(repacked(ods(TABLE), change=strike)))


def test_a_digit_that_is_struck_out_in_an_xls_cell():
    assert_line(reading := read((FOLDER / "struck-digit.xls").read_bytes()))
    assert '"12" is struck out' in reading.warnings[0]


def test_one_formula_that_was_never_calculated_among_others():
    def formulas(sheet, _):
        sheet.write_formula("C3", "=3*7", None, 21)
        sheet.write_formula("C4", "=3*3")

    assert list(refusal(written(TABLE, formulas)).structure.faults) == [Address("", 4, 2)]


@pytest.mark.parametrize(("number_format", "time"), [("0\\:00", 90), ('0" s"_)', 130), ("[Blue]0_%", 130)])
def test_literals_in_a_number_format(number_format, time):
    data = written(
        [["id", "time"], [1]],
        lambda sheet, style: sheet.write("B2", 130, style({"num_format": number_format})),
    )
    assert read(data).tasks[0].time == time


@pytest.mark.parametrize("broken", ["interpreter", "library"])
def test_a_process_that_cannot_start_is_not_blamed_on_the_file(broken, monkeypatch, tmp_path):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    if broken == "interpreter":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    message = str(refusal(xlsx(Tasks=TABLE)))
    assert "not at fault" in message
    assert broken == "interpreter" or "DLL load failed" in message
