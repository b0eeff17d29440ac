"""The markup of an .xlsb workbook: hidden and grouped rows, errors and merged cells."""

import struct
from collections.abc import Iterator

from tlcore.reading.sheets.archive import Archive
from tlcore.reading.sheets.sheet import Markup

_ROW, _ERROR, _FORMULA_ERROR, _SHEET, _MERGED = 0, 3, 11, 156, 176  # kinds of record
_ERRORS = {7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_UNSEEN = (
    "In an .xlsb file, struck-out text counts, and 11 % is 0.11. If it has such cells, save it as .xlsx."
)


def read_xlsb_markup(archive: Archive, path: str) -> dict[str, Markup]:
    paths = archive.relations(path)
    found = {}
    for kind, record in _records(archive.read(path)):
        if kind == _SHEET:
            link, end = _text(record, 8)
            if link in paths:
                found[_text(record, end)[0]] = _sheet(archive.read(paths[link].path))
    return found


def _sheet(data: bytes) -> Markup:
    markup, row = Markup(cautions=[_UNSEEN]), 0
    for kind, record in _records(data):
        if kind == _ROW:
            row, flags = struct.unpack_from("<I", record)[0] + 1, record[11]
            if flags & 0x10:
                markup.hidden.add(row)
            if level := flags & 0x07:
                markup.levels[row] = level
        elif kind in (_ERROR, _FORMULA_ERROR):
            markup.texts[row, struct.unpack_from("<I", record)[0]] = _ERRORS.get(record[8], "#ERROR")
        elif kind == _MERGED:
            top, bottom, left = struct.unpack_from("<3I", record)
            markup.merged.append(((top + 1, left), bottom + 1))
    return markup


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, start: int) -> tuple[int, int]:
    """Seven bits a byte; the eighth says that another follows."""
    number = 0
    for at in range(start, start + 4):
        number |= (data[at] & 0x7F) << 7 * (at - start)
        if data[at] < 0x80:
            break
    return number, at + 1


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", record, at)[0]
    return record[at + 4 : end].decode("utf-16-le"), end
