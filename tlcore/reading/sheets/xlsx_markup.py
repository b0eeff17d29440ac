"""The markup of an .xlsx or .xlsm workbook."""

import posixpath
import re
from typing import NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from tlcore.model.quantities import SECONDS
from tlcore.reading.limits import check_span
from tlcore.reading.sheets.sheet import Markup, Place
from tlcore.reading.times import UNIT_OF

_NOT_CALCULATED = "#formula not calculated"
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,8})")
_TERM = re.compile(r"([A-Z]{1,3})(\d{1,8})(?::\1(\d{1,8}))?")
_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\((?:10)?9,)([^()]*)\)")
_TRUE = ("1", "true")


class _Style(NamedTuple):
    struck: bool = False
    unit: str = ""
    indent: int = 0


def read_xlsx_markup(archive: ZipFile) -> dict[str, Markup]:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    paths, styles = sheet_paths(archive, "xl/_rels/workbook.xml.rels"), _styles(archive)
    # Programs that cannot calculate give each formula the result 0, and ask the spreadsheet to mend that.
    unsure = any(each.get("fullCalcOnLoad") in _TRUE for each in workbook.iterfind("{*}calcPr"))
    return {
        sheet.attrib["name"]: _SheetScanner(sheet.attrib["name"], styles).scan(
            archive.read(paths[link]), unsure
        )
        for sheet in workbook.iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link in paths
    }


def sheet_paths(archive: ZipFile, relations: str) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read(relations))
    paths = {link.get("Id", ""): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    members = set(archive.namelist())
    return {link: path for link, path in paths.items() if path in members}


def _styles(archive: ZipFile) -> dict[str, _Style]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    struck = {
        str(number)
        for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))
    }
    formats = root.iterfind("{*}numFmts/{*}numFmt")
    units = {"9": "%", "10": "%"} | {f.get("numFmtId", ""): _unit(f.get("formatCode", "")) for f in formats}
    return {
        str(number): _Style(
            style.get("fontId") in struck,
            units.get(style.get("numFmtId", ""), ""),
            sum(int(each.get("indent", 0)) for each in style.iterfind("{*}alignment")),
        )
        for number, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }


def _unit(number_format: str) -> str:
    positive = number_format.split(";")[0]
    literal = r'"([^"]*)"|\\(.)'
    if "%" in re.sub(literal, "", positive):
        return "%"
    unit = UNIT_OF.get("".join(map("".join, re.findall(literal, positive))).strip(" .").lower(), "")
    return unit if unit in SECONDS else ""


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _added_rows(formula: str, place: Place) -> list[range]:
    """Empty unless the formula does nothing but add up other cells of its own column."""
    plain = formula.replace("$", "").replace(" ", "").lstrip("+")
    terms = [_TERM.fullmatch(term) for term in re.split("[+,]", _SUM.sub(r"\1", plain))]
    own = [term for term in terms if term and _column(term[1]) == place[1]]
    if len(own) < len(terms) or (len(own) == 1 and "(" not in plain):
        return []
    return [range(int(term[2]), int(term[3] or term[2]) + 1) for term in own]


class _SheetScanner:
    """Event by event, since a tree of a large sheet would take gigabytes."""

    def __init__(self, name: str, styles: dict[str, _Style]) -> None:
        self.name, self.styles, self.markup = name, styles, Markup()
        self.row, self.column, self.height, self.width = 0, -1, 0, 0
        self.cell: dict[str, str] = {}
        self.parts: dict[str, str] = {}  # the text of the cell's formula and value
        self.tag = ""
        self.results: dict[Place, str] = {}  # of formulas

    def scan(self, xml: bytes, unsure: bool) -> Markup:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        if unsure and set(self.results.values()) == {"0"}:
            self.markup.errors.update(dict.fromkeys(self.results, _NOT_CALCULATED))
        return self.markup

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self.tag = tag.rpartition(":")[2]
        if self.tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), -1
            if attributes.get("hidden") in _TRUE:
                self.markup.hidden.add(self.row)
            if level := int(attributes.get("outlineLevel", 0)):
                self.markup.levels[self.row] = level
        elif self.tag == "c":
            address = _ADDRESS.fullmatch(attributes.get("r", ""))
            self.row, self.column = (
                (int(address[2]), _column(address[1])) if address else (self.row, self.column + 1)
            )
            self.cell, self.parts = attributes, {}
        elif self.tag in ("f", "v", "is"):
            self.parts[self.tag] = ""

    def _text(self, text: str) -> None:
        if self.tag in self.parts:
            self.parts[self.tag] += text

    def _end(self, tag: str) -> None:
        self.tag = ""
        if self.parts and tag.rpartition(":")[2] == "c":
            self._finish_cell((self.row, self.column))

    def _finish_cell(self, place: Place) -> None:
        if self.row > self.height or self.column >= self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column + 1)
            check_span(self.name, self.height * self.width)  # the native reader allocates the whole rectangle
        markup, kind, value = self.markup, self.cell.get("t", "n"), self.parts.get("v", "")
        style = self.styles.get(self.cell.get("s", ""), _Style())
        if style.struck:
            markup.struck.add(place)
        if style.indent:
            markup.indents[place] = style.indent
        if style.unit:
            markup.units[place] = style.unit
        if "f" in self.parts:
            self.results[place] = value
            if rows := _added_rows(self.parts["f"], place):
                markup.sums[place] = rows
        if kind == "e":
            markup.errors[place] = value or "#ERROR"
        elif "f" in self.parts and not value and kind != "str":
            markup.errors[place] = _NOT_CALCULATED
        elif kind == "n" and value.startswith("-") and self.cell.get("s", "0") != "0":
            markup.errors[place] = f"{float(value):.15g}"  # as a time, it would wrap round to 23:59
