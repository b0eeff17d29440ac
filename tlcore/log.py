"""The log of failures, for a user to send with a report. Tracebacks go here, and never to the screen."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from threading import Lock

from tlcore.data_folder import data_folder, make_folder

MOST_BYTES = 500_000  # of the log, and of the one before it
_LONGEST_ENTRY = 20_000  # characters

_lock = Lock()


def log_path() -> Path:
    return data_folder() / "failures.log"


def record(title: str, details: str) -> str:
    """Returns a sentence that says where the details are. A log that cannot be written is no further failure."""
    system = f"Python {platform.python_version()}, {platform.platform()}"
    entry = (
        f"=== {datetime.now():%Y-%m-%d %H:%M:%S} {title} ({system})\n{details[-_LONGEST_ENTRY:].strip()}\n\n"
    )
    try:
        with _lock:
            _append(path := log_path(), entry.encode("utf-8", "replace"))
    except (OSError, RuntimeError):  # the latter with no home folder
        return "The details could not be written to the log."
    return f"The details are in the log, {path}."


def record_error(title: str) -> str:
    """As `record`, for the exception that is being handled."""
    return record(title, traceback.format_exc())


def _append(path: Path, entry: bytes) -> None:
    """The file is open only meanwhile, since several programs may share it."""
    make_folder(path.parent)
    with suppress(FileNotFoundError):
        if path.stat().st_size + len(entry) > MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
    with path.open("ab") as log:
        log.write(entry)
