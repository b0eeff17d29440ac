"""The markup of an OpenDocument spreadsheet: hidden rows, and cells that are struck out, merged or at fault."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from tlcore.reading.limits import check_span
from tlcore.reading.sheets.sheet import Markup, Place


def read_ods_markup(archive: ZipFile) -> dict[str, Markup]:
    root = fromstring(archive.read("content.xml"))
    struck = {
        _get(style, "name")
        for style in root.iterfind(".//{*}style")
        if any(_get(text, "text-line-through-style") not in ("", "none") for text in style)
    }
    return {_get(table, "name"): _sheet(table, struck) for table in root.iterfind(".//{*}table")}


def _get(element: Element, name: str) -> str:
    """The last attribute of this name: LibreOffice adds a value-type of its own, which tells of errors."""
    return next((value for key, value in reversed(element.attrib.items()) if key.endswith("}" + name)), "")


def _spans(elements: Iterable[Element], repeats: str, start: int) -> Iterator[tuple[range, Element]]:
    for element in elements:
        span = range(start, start + int(_get(element, repeats) or 1))
        yield span, element
        start = span.stop


def _sheet(table: Element, struck: set[str]) -> Markup:
    markup, width = Markup(), 0
    for rows, row in _spans(table.iterfind(".//{*}table-row"), "number-rows-repeated", 1):
        cells = [span for span in _spans(row, "number-columns-repeated", 0) if len(span[1])]
        if not cells:
            continue
        width = max(width, cells[-1][0].stop)
        check_span(_get(table, "name"), (rows.stop - 1) * width)
        if _get(row, "visibility") in ("collapse", "filter"):
            markup.hidden.update(rows)
        for columns, cell in cells:
            _add_cell(markup, [(number, column) for number in rows for column in columns], cell, struck)
    return markup


def _add_cell(markup: Markup, places: list[Place], cell: Element, struck: set[str]) -> None:
    if _get(cell, "style-name") in struck:
        markup.struck.update(places)
    if (kind := _get(cell, "value-type")) == "error":
        markup.errors.update(dict.fromkeys(places, "".join(cell.itertext()) or "#ERROR"))
    elif kind == "percentage":
        markup.units.update(dict.fromkeys(places, "%"))
    if (height := int(_get(cell, "number-rows-spanned") or 1)) > 1:
        markup.merged.extend((place, place[0] + height - 1) for place in places)
