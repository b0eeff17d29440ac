"""Excel and OpenDocument workbooks to sheets."""

import io
import json
import subprocess
import sys
import zipfile
from typing import Any

from tlcore.model.errors import InputError, quoted
from tlcore.reading.cells import ClockCell, DateCell, NumberCell, clean
from tlcore.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES, check_size
from tlcore.reading.sheets import workbook_process
from tlcore.reading.sheets.sheet import Row, Sheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TYPES = {"number": NumberCell, "clock": ClockCell, "date": DateCell}
_PATIENCE = 60  # seconds
_UNREADABLE = (
    "This file cannot be opened as a workbook: it is damaged, has a password, or is another kind of file. "
    "Save it again as .xlsx or CSV, without a password."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes) -> list[Sheet]:
    if data.startswith(_ZIP):
        check_size(_unpacked_size(data), "The unpacked workbook", MAX_UNPACKED_BYTES)
    answer = _run_reader(data)
    if "too_large" in answer:
        raise InputError(
            f"With sheet {quoted(answer['too_large'])}, the workbook spans more than the limit of "
            f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or copy the table to a new workbook."
        )
    return [_sheet(sheet) for sheet in answer["sheets"]]


def _unpacked_size(data: bytes) -> int:
    try:
        return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        raise InputError(_UNREADABLE) from None


def _run_reader(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", workbook_process.__file__, str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE, check=True)
    except subprocess.SubprocessError:
        raise InputError(_UNREADABLE) from None
    return json.loads(done.stdout)


def _sheet(sheet: dict[str, Any]) -> Sheet:
    rows = [Row(number, [_cell(cell) for cell in cells]) for number, cells in sheet["rows"]]
    if any(len(row.cells) > MAX_COLUMNS for row in rows):
        raise InputError(
            f"Sheet {quoted(sheet['name'])} has more than the limit of {MAX_COLUMNS:,} columns. "
            "Copy just the task list to a new workbook."
        )
    return Sheet([row for row in rows if any(row.cells)], sheet["name"], sheet["hidden"])


def _cell(cell: str | list[str]) -> str:
    return clean(cell) if isinstance(cell, str) else _TYPES[cell[0]](cell[1])
