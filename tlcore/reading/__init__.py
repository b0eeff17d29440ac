"""Reading task lists in the shapes in which designers have them. See docs/formats.md."""

from tlcore.reading.reader import UPLOAD_TYPES, Reading, read_tasks
from tlcore.reading.survey import ROLES, Column, Question, ReadError, ReadOptions, Structure, Survey

__all__ = [
    "ROLES",
    "UPLOAD_TYPES",
    "Column",
    "Question",
    "ReadError",
    "ReadOptions",
    "Reading",
    "Structure",
    "Survey",
    "read_tasks",
]
