"""The markup of an OpenDocument spreadsheet."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from tlcore.reading.limits import MAX_COLUMNS, check_span
from tlcore.reading.sheets.archive import Archive
from tlcore.reading.sheets.sheet import NOT_CALCULATED, STRUCK_BY_RULE, Markup, Place, Run

_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


def read_ods_markup(archive: Archive) -> dict[str, Markup]:
    root = archive.tree("content.xml")
    struck = _struck_styles(
        [*archive.tree("styles.xml").iterfind(".//{*}style"), *root.iterfind(".//{*}style")]
    )
    by_rule = any(struck.get(_get(each, "apply-style-name")) for each in root.iter())
    return {_get(table, "name"): _sheet(table, struck, by_rule) for table in root.iterfind(".//{*}table")}


def _get(element: Element, name: str) -> str:
    """The last attribute of this name: LibreOffice adds a value-type of its own, which tells of errors."""
    return next((value for key, value in reversed(element.attrib.items()) if key.endswith("}" + name)), "")


def _struck_styles(styles: Iterable[Element]) -> dict[str, bool]:
    """A style that says nothing of it is left out, or follows its parent."""
    struck: dict[str, bool] = {}
    for style in styles:
        if line := next(filter(None, (_get(text, "text-line-through-style") for text in style)), ""):
            struck[_get(style, "name")] = line != "none"
        elif (parent := _get(style, "parent-style-name")) in struck:
            struck[_get(style, "name")] = struck[parent]
    return struck


def _spans(elements: Iterable[Element], repeats: str, start: int) -> Iterator[tuple[range, Element]]:
    for element in elements:
        span = range(start, start + int(_get(element, repeats) or 1))
        yield span, element
        start = span.stop


def _sheet(table: Element, struck: dict[str, bool], by_rule: bool) -> Markup:
    markup, width = Markup(cautions=[STRUCK_BY_RULE] * by_rule), 0
    usual = {
        index: _get(column, "default-cell-style-name")
        for span, column in _spans(table.iterfind(".//{*}table-column"), "number-columns-repeated", 0)
        for index in range(span.start, min(span.stop, MAX_COLUMNS))
    }
    for rows, row in _spans(table.iterfind(".//{*}table-row"), "number-rows-repeated", 1):
        cells = [
            (at, c) for at, c in _spans(row, "number-columns-repeated", 0) if len(c) or _get(c, "formula")
        ]
        if not cells:
            continue
        width = max(width, cells[-1][0].stop)
        check_span(_get(table, "name"), (rows.stop - 1) * width)
        if _get(row, "visibility") in ("collapse", "filter"):
            markup.hidden.update(rows)
        for columns, cell in cells:
            for place in ((number, column) for number in rows for column in columns):
                style = (
                    _get(cell, "style-name") or _get(row, "default-cell-style-name") or usual.get(place[1])
                )
                own = struck.get(style or "", False)
                runs = [
                    run for line in cell.iterfind("{*}p") for run in (*_runs(line, own, struck), (" ", own))
                ]
                _add_cell(markup, place, cell, runs)
    return markup


def _runs(element: Element, outer: bool, struck: dict[str, bool]) -> Iterator[Run]:
    own = struck.get(_get(element, "style-name"), outer)
    yield element.text or " " * element.tag.endswith("}s"), own
    for child in element:
        yield from _runs(child, own, struck)
        yield child.tail or "", own


def _add_cell(markup: Markup, place: Place, cell: Element, runs: list[Run]) -> None:
    markup.strike(place, runs)
    kind, formula = _get(cell, "value-type"), _get(cell, "formula")
    text = "".join(text for text, _ in runs).strip()
    # Plain ODF has no type for errors: only the text shows one.
    if kind == "error" or (formula and _ERROR.fullmatch(text)):
        markup.texts[place] = text or "#ERROR"
    elif formula and not kind and not runs:
        markup.texts[place] = NOT_CALCULATED
    elif kind == "percentage":
        markup.formats[place] = "0%"
    markup.add_formula(place, re.sub(r"^\w*:?=|[\[\].]", "", formula).replace(";", ","))
    if (height := int(_get(cell, "number-rows-spanned") or 1)) > 1:
        markup.merged.append((place, place[0] + height - 1))
