"""Large files are read, files past the limits are refused, and no bytes crash the reader."""

import io
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reading.shapes import read, refusal, rows, saved, text, xlsx
from tlcore import Problem
from tlcore.model.tasks import MAX_TASKS
from tlcore.reading import ReadError
from tlcore.reading.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES


def chain(size):
    return "id,time,predecessors\n" + "".join(f"{n},5,{n - 1}\n" for n in range(1, size + 1))


def test_the_longest_chain():
    reading = read(chain(MAX_TASKS))
    assert (len(reading.tasks), len(reading.arcs)) == (MAX_TASKS, MAX_TASKS - 1)


def test_a_fully_listed_closure():
    lines = (f"{n},5,{' '.join(map(str, range(1, n)))}\n" for n in range(1, 1001))
    assert len(read("id,time,predecessors\n" + "".join(lines)).arcs) == 499_500


def test_too_many_tasks():
    assert "limit is 2,000" in str(refusal(chain(MAX_TASKS + 1)))


def test_too_many_bytes():
    assert "10 MB" in str(refusal(b"1,5\n" * (MAX_FILE_BYTES // 4 + 1)))


def test_a_workbook_that_unpacks_to_too_much():
    output = io.BytesIO(xlsx(Tasks=rows()))
    with zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(MAX_UNPACKED_BYTES))
    assert "unpacked" in str(refusal(output.getvalue()))


def test_a_stray_cell_in_the_far_corner():
    workbook = openpyxl.Workbook()
    workbook.active["A1"], workbook.active["XFD1048576"] = "id", "x"
    assert "stray cells" in str(refusal(saved(workbook)))


def test_a_million_empty_rows_after_the_table():
    assert len(read(text(rows()) + b",,,,\r\n" * 2**20).tasks) == 6


def test_millions_of_empty_lines_within_the_table():
    assert "1,200,000 lines" in str(refusal(b"id,time" + b"\r\n" * 2**22 + b"1,5"))


def test_ranges_cannot_multiply_the_work():
    assert "Name each task once" in str(refusal(chain(1000) + "1001,5," + "1..999 " * 500))


def test_errors_are_bounded():
    error = refusal("id,time\n" + "".join(f"{n},tbd\n" for n in range(500)))
    assert (len(error.messages), len(error.structure.faults)) == (4, 300)
    assert "may be no task list" in error.messages[0]


def assert_read_or_refused(data, arcs=None):
    with suppress(ReadError):
        reading = read(data, arcs)
        assert len(Problem(reading.tasks, reading.arcs, 1, 1, 1).order) == len(reading.tasks)


WORDS = """id|name|time|Time (s)|unit|predecessors|successors|uncertain|machine|block|allowed machines|from|to|Total
x|yes|no|0|1|2|3|4|007|1.0|1.10|1,5|1.250|1:12|0:01:00|1-3|1..3|3..1|1/0|²|٣|½|-|(|[]|["1"]|"|#|s|min|OP1|A
Max time|Std dev|Tolerance|±2|15%|Face|Part|Outline level|Summary|Parent|1.1|high|3FS+2|M1/M2
||1 2|5 min|Task 1|1 -> 2|\0"""
CELLS = st.sampled_from(WORDS.replace("\n", "|").split("|"))
TABLES = st.lists(st.lists(CELLS, max_size=6), max_size=7)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.binary(max_size=300) | st.text(max_size=200).map(str.encode))
def test_any_bytes(data):
    assert_read_or_refused(data)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(TABLES, st.sampled_from(",;\t "), st.none() | TABLES)
def test_any_table(table, separator, arcs):
    assert_read_or_refused(text(table, separator), None if arcs is None else text(arcs))


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 4), CELLS), max_size=4))
def test_any_damage_to_a_good_table(changes):
    table = rows()
    for row, column, cell in changes:
        table[row][column] = cell
    assert_read_or_refused(text(table))


@pytest.mark.parametrize(
    "data", ["id,time,Face\n1,4,Top\n2,3,Top\n,5,Top", "id,time,Parent\n1,,\n,5,1\n2,5,\n3,5,2"]
)
def test_rows_with_no_id_among_traits_and_groups(data):
    assert "has no id" in str(refusal(data))


def test_an_empty_column_of_ids_is_numbered():
    assert [(task.id, task.traits) for task in read("id,time,Face\n,5,Top").tasks] == [("1", {"Face": "Top"})]


@pytest.mark.parametrize("share", [0.1, 0.4, 0.7, 0.99])
def test_a_damaged_workbook(share):
    data = xlsx(Tasks=rows())
    at = int(len(data) * share)
    assert "damaged" in str(refusal(data[:at]))
    assert_read_or_refused(data[:at] + bytes(40) + data[at + 40 :])
