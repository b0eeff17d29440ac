"""Excel and OpenDocument workbooks to sheets."""

import json
import re
import struct
import subprocess
import sys
import zipfile
import zlib
from decimal import Decimal
from typing import Any
from xml.parsers.expat import ExpatError

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import SECONDS
from tlcore.reading.cells import ClockCell, DateCell, NumberCell, clean
from tlcore.reading.limits import MAX_CELLS, MAX_COLUMNS, check_span
from tlcore.reading.sheets import workbook_process
from tlcore.reading.sheets.archive import Archive
from tlcore.reading.sheets.ods_markup import read_ods_markup
from tlcore.reading.sheets.sheet import Markup, Row, Sheet, indents, with_texts
from tlcore.reading.sheets.xls_markup import read_xls_markup
from tlcore.reading.sheets.xlsb_markup import read_xlsb_markup
from tlcore.reading.sheets.xlsx_markup import read_xlsx_markup
from tlcore.reading.times import UNIT_OF, unambiguous

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, struct.error, ExpatError, SyntaxError),
    *(ValueError, LookupError, RuntimeError, EOFError, OSError),
)
_TYPES = {"number": NumberCell, "clock": ClockCell, "date": DateCell}
_PATIENCE = 60  # seconds
_UNREADABLE = (
    "This file cannot be opened as a workbook: it is damaged, has a password, or is another kind of file. "
    "Save it again as .xlsx or CSV, without a password."
)
_ONLY_VALUES = (
    "Only the values of this sheet could be read. So hidden and struck-out rows count, a cell with an error is "
    "empty, and 11 % is 0.11. If it has such cells, save it again as .xlsx."
)
# In a number format: text, an escaped character, padding, or a colour or condition.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes) -> list[Sheet]:
    markups = _zipped_markups(data) if data.startswith(_ZIP) else {}
    answer = _run_reader(data)
    if "too_large" in answer:
        check_span(answer["too_large"], MAX_CELLS + 1)
    markups = read_xls_markup(data) if data.startswith(_COMPOUND) else markups
    return [
        _sheet(each, markups.get(each["name"], Markup(cautions=[_ONLY_VALUES]))) for each in answer["sheets"]
    ]


def _zipped_markups(data: bytes) -> dict[str, Markup]:
    try:
        archive = Archive(data)
        if "content.xml" in archive:
            return read_ods_markup(archive)
        usual = "xl/workbook.bin" if "xl/workbook.bin" in archive else "xl/workbook.xml"
        path = archive.related("", "officeDocument", usual)
        return (read_xlsb_markup if path.endswith(".bin") else read_xlsx_markup)(archive, path)
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(_UNREADABLE) from None


def _run_reader(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", workbook_process.__file__, str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE, check=False)
    except OSError as error:
        raise _cannot_start(str(error)) from None
    except subprocess.TimeoutExpired:
        raise InputError(
            f"The workbook took over {_PATIENCE} seconds to open. Try again, or save the task list as CSV."
        ) from None
    _, started, answer = done.stdout.decode(errors="replace").partition(workbook_process.STARTED)
    if not started:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        raise _cannot_start(said[-1][:300] if said else f"exit code {done.returncode}")
    if done.returncode:
        raise InputError(_UNREADABLE)
    return json.loads(answer)


def _cannot_start(cause: str) -> InputError:
    return InputError(
        f"The program that opens workbooks could not start ({cause}). Your file is not at fault. "
        "Save the task list as CSV, or install Transfer Line Designer again."
    )


def _sheet(sheet: dict[str, Any], markup: Markup) -> Sheet:
    rows = [Row(number, list(map(_cell, cells))) for number, cells in sheet["rows"]]
    widths = [*(len(row.cells) for row in rows), *(column + 1 for _, column in markup.texts)]
    if max(widths, default=0) > MAX_COLUMNS:
        raise InputError(
            f"Sheet {quoted(sheet['name'])} has more than the limit of {MAX_COLUMNS:,} columns. "
            "Copy just the task list to a new workbook."
        )
    markup.merged.extend(((top, left), bottom) for top, left, bottom in sheet["merged"])
    markup.indents.update(indents(sheet["rows"]))
    for number, cells in rows if markup.formats else ():
        cells[:] = (_as_shown(cell, markup.formats.get((number, at), "")) for at, cell in enumerate(cells))
    rows = with_texts(rows, markup.texts)
    _fill_merged(rows, markup)
    return Sheet(rows, sheet["name"], sheet["hidden"], markup=markup)


def _cell(cell: str | list[str]) -> str:
    return clean(cell) if isinstance(cell, str) else _TYPES[cell[0]](cell[1])


def _as_shown(cell: str, number_format: str) -> str:
    """Where the format changes what a number means: a percentage, a unit, or 130 shown as 1:30."""
    if not number_format or not isinstance(cell, NumberCell):
        return cell
    positive = number_format.split(";")[0]
    words = "".join(map("".join, _LITERAL.findall(positive))).strip(" .±+").lower()
    scaled = "%" in _LITERAL.sub("", positive)
    if words and not words.strip(":") and cell.isdecimal():
        digits = cell.zfill(2 * len(words) + 1)
        return re.sub(rf"(?=(?:\d\d){{1,{len(words)}}}$)", ":", digits)
    unit = "%" if scaled or words == "%" else UNIT_OF.get(words, "")
    amount = (Decimal(cell) * (100 if scaled else 1)).normalize()
    return f"{unambiguous(f'{amount:f}')} {unit}" if unit in ("%", *SECONDS) else cell


def _fill_merged(rows: list[Row], markup: Markup) -> None:
    """A cell merged over several rows, such as a station, belongs to each of them."""
    last_rows, running = dict(markup.merged), dict[int, tuple[int, str]]()
    for row in rows if last_rows else ():
        for column, cell in enumerate(row.cells):
            if last := last_rows.get((row.number, column)):
                running[column] = last, cell
            elif column in running and row.number <= running[column][0]:
                row.cells[column] = running[column][1]
