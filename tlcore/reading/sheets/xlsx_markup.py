"""The markup of an .xlsx or .xlsm workbook."""

import re
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from tlcore.reading.cells import column_index, column_letter
from tlcore.reading.limits import check_span
from tlcore.reading.sheets.archive import Archive
from tlcore.reading.sheets.sheet import NOT_CALCULATED, STRUCK_BY_RULE, Markup, Place

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,8})")
_REFERENCE = re.compile(r"(\$?)([A-Z]{1,3})(\$?)(\d{1,8})")
_TRUE = ("1", "true")


class _Style(NamedTuple):
    struck: bool = False
    number_format: str = ""
    indent: int = 0


class _Book(NamedTuple):
    styles: dict[str, _Style]
    striking_rules: set[str]
    rich_texts: dict[str, Element]  # the shared texts that have several runs
    uncalculated: bool  # its program gave each formula the result 0, and asks the spreadsheet to mend that


def read_xlsx_markup(archive: Archive, path: str) -> dict[str, Markup]:
    workbook, sheets = archive.tree(path), archive.relations(path)
    styles = archive.tree(archive.related(path, "styles", "xl/styles.xml"))
    texts = archive.tree(archive.related(path, "sharedStrings", "xl/sharedstrings.xml"))
    book = _Book(
        _styles(styles),
        {str(at) for at, rule in enumerate(styles.iterfind("{*}dxfs/{*}dxf")) if _strikes(rule)},
        {str(at): text for at, text in enumerate(texts) if text.find("{*}r") is not None},
        any(each.get("fullCalcOnLoad") in _TRUE for each in workbook.iterfind("{*}calcPr")),
    )
    return {
        sheet.attrib["name"]: _SheetScanner(sheet.attrib["name"], book).scan(archive.read(sheets[link].path))
        for sheet in workbook.iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link in sheets
    }


def _strikes(element: Element) -> bool:
    return any(strike.get("val", "1") in _TRUE for strike in element.iterfind(".//{*}strike"))


def _styles(root: Element) -> dict[str, _Style]:
    fonts = {str(at) for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _strikes(font)}
    named = {
        str(at) for at, xf in enumerate(root.iterfind("{*}cellStyleXfs/{*}xf")) if xf.get("fontId") in fonts
    }
    formats = {"9": "0%", "10": "0%"}
    formats |= {f.get("numFmtId", ""): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/{*}numFmt")}
    return {
        str(at): _Style(
            style.get("fontId") in fonts
            or (style.get("xfId") in named and style.get("applyFont") not in _TRUE),
            formats.get(style.get("numFmtId", ""), ""),
            sum(int(each.get("indent", 0)) for each in style.iterfind("{*}alignment")),
        )
        for at, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }


class _SheetScanner:
    """Cell by cell, since a tree of a large sheet would take gigabytes."""

    def __init__(self, name: str, book: _Book) -> None:
        self.name, self.book, self.markup = name, book, Markup()
        self.row, self.column, self.height, self.width = 0, -1, 0, 0
        self.cell: TreeBuilder | None = None
        self.shared: dict[str, tuple[str, Place]] = {}  # a formula that was filled in is stored only once

    def scan(self, xml: bytes) -> Markup:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self.markup

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
            if attributes.get("hidden") in _TRUE:
                self.markup.hidden.add(self.row)
            if level := int(attributes.get("outlineLevel", 0)):
                self.markup.levels[self.row] = level
        elif tag == "cfRule" and attributes.get("dxfId") in self.book.striking_rules:
            self.markup.cautions.append(STRUCK_BY_RULE)
        elif tag == "c":
            address = _ADDRESS.fullmatch(attributes.get("r", ""))
            self.row = int(address[2]) if address else self.row
            self.column = column_index(address[1]) if address else self.column + 1
            self.cell = TreeBuilder()
        if self.cell:
            self.cell.start(tag, attributes)

    def _text(self, text: str) -> None:
        if self.cell:
            self.cell.data(text)

    def _end(self, tag: str) -> None:
        if self.cell and (element := self.cell.end(tag.rpartition(":")[2])).tag == "c":
            self.cell = None
            if len(element):
                self._add_cell((self.row, self.column), element)

    def _add_cell(self, place: Place, cell: Element) -> None:
        if self.row > self.height or self.column >= self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column + 1)
            check_span(self.name, self.height * self.width)  # the native reader allocates the whole rectangle
        markup, kind, value = self.markup, cell.get("t", "n"), cell.findtext("v")
        style = self.book.styles.get(cell.get("s", ""), _Style())
        rich = self.book.rich_texts.get(value or "") if kind == "s" else cell.find("is")
        runs = [
            (run.findtext("{*}t", ""), style.struck if run.find("{*}rPr") is None else _strikes(run))
            for run in (() if rich is None else rich.iterfind("{*}r"))
        ]
        if runs:
            markup.strike(place, runs)
        elif style.struck:
            markup.struck.add(place)
        if style.indent:
            markup.indents[place] = style.indent
        if style.number_format:
            markup.formats[place] = style.number_format
        if kind == "e":
            markup.texts[place] = value or "#ERROR"
        elif kind == "n" and value and value.startswith("-") and cell.get("s", "0") != "0":
            markup.texts[place] = f"{float(value):.15g}"  # as a time, it would wrap round to 23:59
        if (formula := cell.find("f")) is not None:
            markup.add_formula(place, self._written_out(formula, place))
            if value is None or (not value and kind != "str") or (self.book.uncalculated and value in "0"):
                markup.texts[place] = NOT_CALCULATED

    def _written_out(self, formula: Element, place: Place) -> str:
        if formula.get("t") != "shared":
            return formula.text or ""
        text, (row, column) = self.shared.setdefault(formula.get("si", ""), (formula.text or "", place))

        def moved(found: re.Match[str]) -> str:
            letters = (
                found[2] if found[1] else column_letter(max(0, column_index(found[2]) + place[1] - column))
            )
            return f"{letters}{int(found[4]) + (0 if found[3] else place[0] - row)}"

        return _REFERENCE.sub(moved, text)
