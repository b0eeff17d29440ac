"""Reading task lists in the shapes in which designers have them. See docs/formats.md."""

from tlcore.reading.findings import Column, LeftOutRow, Question
from tlcore.reading.options import ROLES, Address, ReadOptions
from tlcore.reading.reader import UPLOAD_TYPES, read_tasks
from tlcore.reading.result import ReadError, Reading, Structure

__all__ = [
    "ROLES",
    "UPLOAD_TYPES",
    "Address",
    "Column",
    "LeftOutRow",
    "Question",
    "ReadError",
    "ReadOptions",
    "Reading",
    "Structure",
    "read_tasks",
]
