"""Writing a file so that a crash or a full disk leaves the earlier one whole."""

import os
import secrets
import time
from contextlib import suppress
from pathlib import Path

_PAUSES = (0.05, 0.15, 0.4)  # seconds


def write_atomically(path: Path, data: bytes) -> None:
    draft = path.with_name(
        f"~{secrets.token_hex(4)}.tmp"
    )  # short, as Windows limits a path to 260 characters
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(draft, path)
    finally:
        with suppress(OSError):  # it must not hide why the write failed
            draft.unlink()


def _replace(draft: Path, path: Path) -> None:
    """Windows refuses while either file is open elsewhere, as a new one briefly is in a virus scanner."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)
