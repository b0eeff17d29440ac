"""One small line, and ways to write it down."""

import csv
import io
import zipfile
from fractions import Fraction
from xml.sax.saxutils import escape

import openpyxl
import pytest

from tlcore.reading import ReadError, ReadOptions, read_tasks

IDS = ["1", "2", "3", "4", "5", "6"]
NAMES = ["Mill base face", "Rough bore", "Drill flange holes", "Tap flange holes", "Finish bore", "Deburr"]
TIMES = [18, 21, 9, 6.5, 16, 11]
ARCS = {(0, 1), (0, 2), (2, 3), (1, 4), (3, 5), (4, 5)}
FLAGS = [False, True, False, True, False, False]
HEADINGS = ["id", "name", "time", "predecessors", "uncertain"]


def lists(ids=IDS, write=" ".join, *, successors=False):
    arcs = sorted((b, a) for a, b in ARCS) if successors else sorted(ARCS)
    return [write([ids[a] for a, b in arcs if b == task]) for task in range(len(ids))]


def columns(**changes):
    """Heading → cells. None drops a column; a new name adds one."""
    flags = ["yes" if flag else "no" for flag in FLAGS]
    plain = dict(zip(HEADINGS, (IDS, NAMES, TIMES, lists(changes.get("id") or IDS), flags), strict=True))
    return {heading: cells for heading, cells in (plain | changes).items() if cells is not None}


def rows(headings=None, **changes):
    table = columns(**changes)
    return [headings or list(table), *map(list, zip(*table.values(), strict=True))]


def text(table, separator=",", encoding="utf-8"):
    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(table)
    return output.getvalue().encode(encoding)


def xlsx(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, table in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in table:
            sheet.append(
                [None if cell == "" else float(cell) if isinstance(cell, Fraction) else cell for cell in row]
            )
    return saved(workbook)


def saved(workbook):
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def ods(table, tail=""):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Tasks">{body}{tail}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()


def read(data, arcs=None, **options):
    data, arcs = (part.encode() if isinstance(part, str) else part for part in (data, arcs))
    return read_tasks(data, arcs=arcs, options=ReadOptions(**options))


def refusal(data, arcs=None, **options):
    with pytest.raises(ReadError) as caught:
        read(data, arcs, **options)
    return caught.value


def assert_line(reading, ids=IDS, times=TIMES, flags=FLAGS, names=None):
    """With `flags=None`, every task is uncertain."""
    assert [task.id for task in reading.tasks] == ids
    assert [task.time for task in reading.tasks] == [Fraction(str(time)) for time in times]
    assert set(reading.arcs) == {(ids[a], ids[b]) for a, b in ARCS}
    assert [task.uncertain for task in reading.tasks] == (flags or [True] * len(ids))
    assert names is None or [task.name for task in reading.tasks] == names
