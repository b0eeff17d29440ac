"""Text to rows, whatever separates the cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from tlcore.model.errors import InputError
from tlcore.reading.cells import clean, is_code, unguard
from tlcore.reading.headings.hints import hint
from tlcore.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_lines
from tlcore.reading.sheets.sheet import Markup, Row, Sheet, indents
from tlcore.reading.times import scan_time

_SEPARATORS = "\t;|,"
# Rules and fences that are drawn around a table.
_DRAWING = re.compile(r"^(?:[ \t]*```\w*|[ |+:]*[-=]{3}[-= |+:]*)$", re.MULTILINE)
_BOLD = re.compile(r"(?:(?<=\| )|(?<=\|))\*\*([^|*\n]+)\*\*(?= *\|)")
_SEVERAL_FIELDS = re.compile(r"(?:\d+|[A-Z]|[A-Za-z]{1,3}\d+) +(?:.* )?[\d.]+")


def split_text(text: str, most_rows: int) -> Sheet:
    # A spreadsheet may save a million empty rows after the table.
    end = text.find("\n", len(text.rstrip(f"{_SEPARATORS} \n")))
    text = text if end < 0 else text[: end + 1]
    check_lines(text)
    text = _DRAWING.sub("", text)
    if declared := re.match(r'"?sep=([^\n"])"?[^\w\n]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _find_separator(text)
    if separator == "|":  # a table in Markdown
        text = _BOLD.sub(r"\1", text)
    if separator != " ":
        return Sheet(
            _rows(_split(text, separator), most_rows), separator=separator, markup=_markup(text, separator)
        )
    starts = _aligned_columns(text)
    rows = _rows(_split_at_spaces(text, starts), most_rows)
    return Sheet(rows if starts or len(rows) > MAX_ROWS else _names_rejoined(rows), separator=separator)


def _markup(text: str, separator: str) -> Markup:
    with suppress(csv.Error):
        if "  " in text or "\xa0\xa0" in text:
            records = islice(csv.reader(io.StringIO(text), delimiter=separator), MAX_ROWS)
            return Markup(indents=indents(enumerate(records, 1)))
    return Markup()


def unpacked(sheet: Sheet, most_rows: int) -> Sheet:
    """A CSV file that a spreadsheet opened with the wrong separator has each whole row in one cell."""
    if not sheet.rows or any(len(row.filled) > 1 for row in sheet.rows):
        return sheet
    lines = {row.number: row.filled[0] for row in sheet.rows}
    headed = any(
        len({hint(cell).role for cell in re.split("[;,|]", line)[:50]} - {""}) > 1
        for line in islice(lines.values(), 20)
    )
    if not headed:
        return sheet
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
    return replace(
        split_text(text, most_rows),
        name=sheet.name,
        hidden=sheet.hidden,
        markup=Markup(hidden=sheet.markup.hidden),
    )


def _split(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text).readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    width = read = 0
    try:
        for number, record in enumerate(reader, 1):
            first, read = read, reader.line_num
            if len(record) > width:
                width = len(record)
            if '"' in lines[first]:
                if _has_open_quote(record, "".join(lines[first:read]), separator, width):
                    raise InputError(f'Row {number}: a quotation mark (") is not closed. Close or remove it.')
                record = _unwrapped(record, separator, width)
            yield record[0].split("\t") if len(record) == 1 and "\t" in record[0].strip() else record
    except csv.Error:
        raise InputError(
            f'Line {reader.line_num}: a cell is far too long. Look for a quotation mark (") that is not closed.'
        ) from None


def _has_open_quote(record: list[str], written: str, separator: str, width: int) -> bool:
    """Whether a cell has swallowed further rows, or further cells of its own row."""
    if any("\n" in cell and cell.count(separator) >= max(width - 1, 1) for cell in record):
        return True
    return written.count('"') % 2 == 1 and len(record) < width and any(separator in cell for cell in record)


def _unwrapped(record: list[str], separator: str, width: int) -> list[str]:
    """A spreadsheet that held a whole row in one cell saves it in quotation marks, if it has any itself."""
    if len(record) == 1 and '"' in record[0] and "\n" not in record[0]:
        cells = next(csv.reader(record, delimiter=separator))
        return cells if len(cells) == width else record
    return record


def _rows(records: Iterable[list[str]], most_rows: int) -> list[Row]:
    rows: list[Row] = []
    cells = 0
    tidy = lru_cache(4096)(lambda cell: unguard(clean(cell)))  # arcs name the same tasks over and over
    for number, record in enumerate(records, 1):
        cells += len(record) or 1
        if len(rows) > most_rows or cells > MAX_CELLS or any(record[MAX_COLUMNS:]):
            raise InputError(
                f"The file is too large at row {number:,}. The limits are {most_rows:,} rows, "
                f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Keep just the task list."
            )
        if any(record) and any(row := list(map(tidy, record[:MAX_COLUMNS]))):
            rows.append(Row(number, row))
    return rows


def _find_separator(text: str) -> str:
    """A space if no other separator splits most rows."""
    lines = (line[:2000] for line in io.StringIO(text) if line.strip() and not line.startswith("# "))
    sample = [line.rstrip("\n") + "\n" for line in islice(lines, 60)]
    scores = {mark: score for mark in _SEPARATORS if (score := _score(sample, mark))}
    wrapped = all(re.fullmatch(r'"(?:[^"]|"")*"\n', line) for line in sample)
    return max(scores, key=lambda mark: scores[mark], default="\t" if wrapped else " ")


def _score(lines: list[str], separator: str) -> tuple[int, float] | None:
    records = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    split = [record for record in records if len(record) > 1]
    roles = max((len({hint(cell).role for cell in record[:50]} - {""}) for record in split), default=0)
    if roles < 2 or len(split) < 2:
        # "7 6,25" is two cells and a decimal comma, not the cells "7 6" and "25".
        run_together = sum(1 for record in split if _SEVERAL_FIELDS.fullmatch(record[0].strip()[:200]))
        if not split or len(split) < len(records) / 2 or run_together > len(split) / 2:
            return None
    usual = Counter(map(len, split)).most_common(1)[0][1]
    return roles if roles > 1 else 0, round(usual / len(records), 1)


def _split_at_spaces(text: str, starts: list[int]) -> Iterator[list[str]]:
    for line in io.StringIO(text):
        if starts and all(line[start - 1 : start].strip() == "" for start in starts[1:]):
            yield [line[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
        elif line.startswith("# "):
            yield [line]
        else:
            # "3, 5" is one list, and a name may be in quotation marks.
            fields = re.findall(r'"([^"]*)"|((?:[^\s,;]|[,;] ?)+)', line)
            yield [inside or plain for inside, plain in fields]


def _names_rejoined(rows: list[Row]) -> list[Row]:
    """In "2 Rough bore 21", the words between the id and the first number are one cell."""
    ends = {
        row.number: end
        for row in rows
        if all(row.cells) and is_code(row.cells[0])
        if (end := next((i for i, cell in enumerate(row.cells) if i and scan_time(cell)), 0))
    }
    if len(set(ends.values())) < 2 or sum(end > 1 for end in ends.values()) <= len(rows) / 2:
        return rows
    return [
        Row(
            number,
            [cells[0], " ".join(cells[1:end]), *cells[end:]] if (end := ends.get(number, 0)) else cells,
        )
        for number, cells in rows
    ]


def _aligned_columns(text: str) -> list[int]:
    """Where the columns start, if they are lined up with spaces. Only so can an empty cell be seen."""
    lines = [line.rstrip() for line in islice(io.StringIO(text), 3000) if "  " in line.strip()]
    width = max(map(len, lines), default=0)
    if len(lines) < 2 or width > 400:
        return []
    used = "".join("x" if any(line[i : i + 1].strip() for line in lines) else " " for i in range(width))
    starts = [0, *(gap.end() for gap in re.finditer(r"(?<=x) {2,}", used))]
    ends = [*starts[1:], width]
    apart = not any("  " in line[a:b].strip() for line in lines for a, b in zip(starts, ends, strict=True))
    return starts if apart and len(starts) > 1 else []
