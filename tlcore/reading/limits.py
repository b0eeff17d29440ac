"""How much the readers take in. All of it is well above real use."""

from tlcore.model.errors import InputError, quoted
from tlcore.model.tasks import MAX_TASKS

MB = 2**20
MAX_FILE_BYTES = 10 * MB
MAX_UNPACKED_BYTES = 50 * MB
MAX_PROJECT_BYTES = 50 * MB
MAX_CELLS = 3_000_000
MAX_ROWS = 50_000  # of a task list, which may spend a row on each link
MAX_COLUMNS = 2_100
MAX_ARCS = 600_000  # a fully listed closure of 1,000 tasks has 499,500
MAX_LINES = 1_200_000  # of a text file, empty ones included; a spreadsheet has fewer
MAX_MESSAGES = 50


def check_lines(text: str) -> None:
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The file has more than the limit of {MAX_LINES:,} lines. Delete the empty ones.")


def check_size(size: int, what: str, most: int = MAX_FILE_BYTES) -> None:
    if size > most:
        raise InputError(
            f"{what} is larger than the limit of {most // MB} MB. "
            "Copy just the task list to a new file, and open that."
        )


def check_span(sheet: str, cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"With sheet {quoted(sheet)}, the workbook spans more than the limit of {MAX_CELLS:,} cells. "
            "Delete stray cells far from the table, or copy the table to a new workbook."
        )


def check_task_count(count: int) -> None:
    if count > MAX_TASKS:
        raise InputError(f"The list has {count:,} tasks; the limit is {MAX_TASKS:,}. Split the line.")
    if not count:
        raise InputError("The list has no tasks. Give one row for each task, with its id and its time.")
