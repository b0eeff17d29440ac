"""Workbook bytes on stdin, sheets as JSON on stdout.

A script of its own, because a damaged workbook can make the native reader abort its whole process.
"""

import datetime
import io
import json
import sys
from typing import Any

STARTED = "started\n"  # whatever fails before this is written is no fault of the file


class TooLarge(Exception):
    """Holds the name of the sheet."""


def read_sheets(data: bytes, most_cells: int) -> list[dict[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    sys.stdout.buffer.write(STARTED.encode())
    sys.stdout.flush()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0
        if most_cells < 0:
            raise TooLarge(about.name)
        grid = enumerate(sheet.to_python(skip_empty_area=False), 1)
        sheets.append(
            {
                "name": about.name,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "rows": [(number, list(map(_typed, row))) for number, row in grid if set(row) - {""}],
                "merged": [
                    (top + 1, left, last + 1) for (top, left), (last, _) in sheet.merged_cell_ranges or ()
                ],
            }
        )
    return sheets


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


if __name__ == "__main__":
    try:
        answer: dict[str, Any] = {"sheets": read_sheets(sys.stdin.buffer.read(), int(sys.argv[1]))}
    except TooLarge as error:
        answer = {"too_large": error.args[0]}
    sys.stdout.write(json.dumps(answer))
