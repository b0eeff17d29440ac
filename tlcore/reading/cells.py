"""Cells of a table. All are text; those that a workbook had typed remember it."""

import re
import unicodedata

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\ufeff]")
# A spreadsheet may split a line at another separator than ours, so a cell can start after any of them.
_CELL_START = r"((?:^|[,;]) *+)"
_FORMULA_START = r"(?=[\"' ]*+[=+\-@＝＋－＠])"
_EXPOSED, _GUARDED = re.compile(_CELL_START + _FORMULA_START), re.compile(f"{_CELL_START}'{_FORMULA_START}")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


class NumberCell(str):
    """A number: its decimal mark is a point, and any leading or trailing zeros are lost."""


class ClockCell(str):
    """A time of day or a duration, as h:mm:ss."""


class DateCell(str):
    """A date, which is often what a spreadsheet made of "3-5" or "7.5"."""


def clean(text: str) -> str:
    """The text as it looks: on one line, trimmed, with nothing invisible."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def guard(text: str) -> str:
    """Text for a CSV cell that no spreadsheet will run as a formula."""
    return _EXPOSED.sub(r"\1'", clean(text))


def unguard(text: str) -> str:
    """Undoes `guard`, and the ="007" with which other programs keep leading zeros."""
    if "'" in text:
        return _GUARDED.sub(r"\1", text)
    kept = _TEXT_FORMULA.fullmatch(text) if text.startswith("=") else None
    return kept[1] if kept else text


def natural_order(text: str) -> list[tuple[int, str]]:
    """A sort key that puts OP2 before OP10."""
    parts = re.findall(r"[0-9]+|[^0-9]+", text.casefold())
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if "0" <= part[0] <= "9" else (-1, part) for part in parts
    ]


def is_code(text: str) -> bool:
    """Whether the text looks like an id such as 7, B or OP 10, rather than like a name."""
    return 0 < len(text) <= 3 or (len(text) <= 24 and text.count(" ") < 2 and any(map(str.isdigit, text)))


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
