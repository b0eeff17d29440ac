"""Excel and OpenDocument workbooks to sheets."""

import io
import json
import struct
import subprocess
import sys
import zipfile
import zlib
from decimal import Decimal
from typing import Any
from xml.parsers.expat import ExpatError

from tlcore.model.errors import InputError, quoted
from tlcore.reading.cells import ClockCell, DateCell, NumberCell, clean
from tlcore.reading.findings import Note, Stage
from tlcore.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES, check_size, check_span
from tlcore.reading.sheets import workbook_process
from tlcore.reading.sheets.ods_markup import read_ods_markup
from tlcore.reading.sheets.sheet import Markup, Row, Sheet, indents
from tlcore.reading.sheets.xlsb_markup import read_xlsb_markup
from tlcore.reading.sheets.xlsx_markup import read_xlsx_markup
from tlcore.reading.times import unambiguous

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKUP_READERS = {
    "xl/workbook.xml": read_xlsx_markup,
    "xl/workbook.bin": read_xlsb_markup,
    "content.xml": read_ods_markup,
}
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
_OLD_FORMAT = (
    "In an .xls file, hidden and struck-out rows are read like any other, and a cell with an error counts as "
    "empty. If there are such, save the file as .xlsx."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes) -> Stage[list[Sheet]]:
    markups = _markups(data) if data.startswith(_ZIP) else {}
    answer = _run_reader(data)
    if "too_large" in answer:
        check_span(answer["too_large"], MAX_CELLS + 1)
    if data.startswith(_COMPOUND):
        yield Note(_OLD_FORMAT)
    return [_sheet(sheet, markups.get(sheet["name"], Markup())) for sheet in answer["sheets"]]


def _markups(data: bytes) -> dict[str, Markup]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        size = sum(member.file_size for member in archive.infolist())
        check_size(size, "The unpacked workbook", MAX_UNPACKED_BYTES)
        readers = (read for member, read in _MARKUP_READERS.items() if member in archive.namelist())
        return next((read(archive) for read in readers), {})
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(_UNREADABLE) from None


def _run_reader(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", workbook_process.__file__, str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE, check=True)
    except subprocess.SubprocessError:
        raise InputError(_UNREADABLE) from None
    return json.loads(done.stdout)


def _sheet(sheet: dict[str, Any], markup: Markup) -> Sheet:
    grid: dict[int, list[str]] = {number: list(map(_cell, cells)) for number, cells in sheet["rows"]}
    widths = [*map(len, grid.values()), *(column + 1 for _, column in markup.errors)]
    if max(widths, default=0) > MAX_COLUMNS:
        raise InputError(
            f"Sheet {quoted(sheet['name'])} has more than the limit of {MAX_COLUMNS:,} columns. "
            "Copy just the task list to a new workbook."
        )
    markup.merged.extend(((top, left), bottom) for top, left, bottom in sheet["merged"])
    markup.indents.update(indents(sheet["rows"]))
    _as_shown(grid, markup)
    rows = [Row(number, cells) for number, cells in sorted(grid.items()) if any(cells)]
    _fill_merged(rows, markup)
    return Sheet(rows, sheet["name"], sheet["hidden"], markup=markup)


def _cell(cell: str | list[str]) -> str:
    return clean(cell) if isinstance(cell, str) else _TYPES[cell[0]](cell[1])


def _as_shown(grid: dict[int, list[str]], markup: Markup) -> None:
    for (number, column), unit in markup.units.items():
        if isinstance(cell := Row(number, grid.get(number, [])).cell(column), NumberCell):
            amount = (Decimal(cell) * (100 if unit == "%" else 1)).normalize()
            grid[number][column] = f"{unambiguous(f'{amount:f}')} {unit}"
    for (number, column), text in markup.errors.items():
        cells = grid.setdefault(number, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def _fill_merged(rows: list[Row], markup: Markup) -> None:
    """A cell merged over several rows, such as a station, belongs to each of them."""
    last_rows, running = dict(markup.merged), dict[int, tuple[int, str]]()
    for row in rows if last_rows else ():
        for column, cell in enumerate(row.cells):
            if last := last_rows.get((row.number, column)):
                running[column] = last, cell
            elif column in running and row.number <= running[column][0]:
                row.cells[column] = running[column][1]
