"""Telling the kinds of file apart."""

from collections.abc import Sequence
from typing import NamedTuple

from tlcore.model.errors import InputError
from tlcore.reading.findings import Stage
from tlcore.reading.limits import MAX_ARCS, MAX_ROWS, check_size
from tlcore.reading.options import ReadOptions
from tlcore.reading.sheets.decoding import decode
from tlcore.reading.sheets.delimited import split_text
from tlcore.reading.sheets.dot import read_dot
from tlcore.reading.sheets.line_balancing import read_instance
from tlcore.reading.sheets.sheet import Row, Sheet
from tlcore.reading.sheets.workbook import is_workbook, read_workbook


class Contents(NamedTuple):
    sheets: list[Sheet]  # a text file is one sheet, with no name
    arcs: Sequence[Row] = ()  # these two come with the formats of the line-balancing literature
    cycle_time: str = ""


def open_task_file(data: bytes, filename: str, options: ReadOptions) -> Stage[Contents]:
    check_size(len(data), "The file")
    if data.startswith(b"SQLite format 3\0"):
        raise InputError(
            "This is a backup of all parts. Open it with the pencil beside Part, under Restore parts."
        )
    if is_workbook(data):
        return Contents(read_workbook(data))
    text = yield from decode(data, options)
    if not text.strip():
        raise InputError("The file is empty. Save the task list again, and open that.")
    if read_dot(text) is not None:
        raise InputError("This is a graph with no times. Open the task list, and add this as a second file.")
    if instance := (yield from read_instance(text, filename)):
        return Contents([instance.tasks], instance.arcs, instance.cycle_time)
    return Contents([split_text(text, MAX_ROWS)])


def open_arcs_file(data: bytes, options: ReadOptions) -> Stage[list[Sheet]]:
    check_size(len(data), "The second file")
    try:
        if is_workbook(data):
            return read_workbook(data)
        text = yield from decode(data, options)
        return [split_text(text, MAX_ARCS) if (edges := read_dot(text)) is None else Sheet(edges)]
    except InputError as error:
        raise InputError(*(f"In the second file: {message}" for message in error.messages)) from None
