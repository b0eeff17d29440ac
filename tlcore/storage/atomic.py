"""Writing a file so that a crash or a full disk leaves the earlier one whole."""

import os
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PAUSES = (0.05, 0.15, 0.4)  # seconds


def write_atomically(path: Path, data: bytes) -> None:
    with draft_of(path) as draft:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _patiently(draft.replace, path)


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A free name beside the path. It is short, as Windows limits a path to 260 characters."""
    draft = path.with_name(f"~{secrets.token_hex(4)}.tmp")
    try:
        yield draft
    finally:
        with suppress(OSError):  # it must not hide why the write failed
            draft.unlink()


def publish(draft: Path, path: Path) -> None:
    """Give a draft its name. Raises FileExistsError if that is taken."""
    try:
        path.hardlink_to(draft)
    except OSError:  # some disks have no links
        if path.exists():
            raise FileExistsError(path) from None
        _patiently(draft.rename, path)


def _patiently(move: Callable[[Path], object], path: Path) -> None:
    """Windows refuses while either file is open elsewhere, as a new one briefly is in a virus scanner."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            move(path)
            return
        time.sleep(pause)
    move(path)
