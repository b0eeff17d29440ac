"""Workbook bytes on stdin, sheets as JSON on stdout.

A script of its own, because a damaged workbook can make the native reader abort its whole process.
"""

import datetime
import io
import json
import posixpath
import re
import sys
import zipfile
from typing import Any
from xml.etree import ElementTree

_CELL = re.compile(
    rb'<(?:\w+:)?c\b(?=[^>]*?\br="([A-Z]{1,3})(\d{1,8})")([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.S
)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")


class TooLarge(Exception):
    """Holds the name of the sheet."""


def read_sheets(data: bytes, most_cells: int) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    faults = {name: _faulty_cells(name, xml, most_cells) for name, xml in _xlsx_sheets(data).items()}
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if most_cells < 0:
            raise TooLarge(about.name)
        rows = _rows(sheet, faults.get(about.name, {}))
        sheets.append({"name": about.name, "hidden": about.visible != SheetVisibleEnum.Visible, "rows": rows})
    return sheets


def _rows(sheet: Any, faults: dict[tuple[int, int], str]) -> list[tuple[int, list[Any]]]:
    grid = [[_typed(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), text in faults.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = text
    # A cell merged over several rows, such as a station, belongs to each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])) and any(cell != "" for cell in cells):
                cells[left] = grid[top][left]
    return [(number, cells) for number, cells in enumerate(grid, 1) if any(cell != "" for cell in cells)]


def _typed(value: object) -> str | tuple[str, str]:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return "number", f"{value:.15g}"
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, milliseconds = divmod(round(value.total_seconds() * 1000), 60_000)
        seconds = f"{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".")
        return "clock", f"{minutes // 60}:{minutes % 60:02d}:{seconds}"
    return ("date", str(value)) if isinstance(value, datetime.date) else str(value)


def _xlsx_sheets(data: bytes) -> dict[str, bytes]:
    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    return {
        sheet.attrib["name"]: archive.read(paths[value])
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and paths.get(value) in archive.namelist()
    }


def _faulty_cells(name: str, xml: bytes, most_cells: int) -> dict[tuple[int, int], str]:
    """Errors and formulas without a result, which the native reader would hand over as empty cells."""
    faults = {}
    height = width = 0
    for cell in _CELL.finditer(xml):
        letters, row, attributes, content = cell.groups()
        column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
        height, width = max(height, int(row)), max(width, column)
        if height * width > most_cells:  # the native reader allocates the whole rectangle
            raise TooLarge(name)
        value = _VALUE.search(content)
        if b't="e"' in attributes:
            faults[int(row) - 1, column - 1] = value[1].decode() if value else "#ERROR"
        elif not value and b't="str"' not in attributes and re.search(rb"<(?:\w+:)?f[ >]", content):
            faults[int(row) - 1, column - 1] = "#formula not calculated"
    return faults


if __name__ == "__main__":
    try:
        answer: dict[str, Any] = {"sheets": read_sheets(sys.stdin.buffer.read(), int(sys.argv[1]))}
    except TooLarge as error:
        answer = {"too_large": error.args[0]}
    sys.stdout.write(json.dumps(answer))
