"""The folder for all that the program keeps on disk: saved work, and the log."""

import os
import sys
from pathlib import Path

from platformdirs import user_data_path

NAME = "transfer-line-designer"
_SETTING = "TLCORE_DATA_DIR"
_WINDOWS = sys.platform == "win32"


def data_folder() -> Path:
    """Not AppData: the Microsoft Store's Python keeps its own copy of that, which goes when it is removed."""
    if chosen := os.environ.get(_SETTING):
        return Path(chosen)
    return Path.home() / f".{NAME}" if _WINDOWS else user_data_path(NAME, False)


def earlier_folders() -> list[Path]:
    """Where the first two releases kept their work on Windows, as far as it is there and within reach."""
    if not _WINDOWS or os.environ.get(_SETTING):
        return []
    usual = user_data_path(NAME, False)
    of_the_store = usual.parent.glob(f"Packages/PythonSoftwareFoundation.*/LocalCache/Local/{NAME}")
    return [folder for folder in (usual, *of_the_store) if _can_be_listed(folder)]


def make_folder(folder: Path) -> None:
    """For the user alone. On Windows the profile is so already, and a mode would lock the user out of a folder
    that was first made "as administrator".
    """
    folder.mkdir(mode=0o777 if _WINDOWS else 0o700, parents=True, exist_ok=True)


def _can_be_listed(folder: Path) -> bool:
    try:
        return any(folder.iterdir())
    except OSError:
        return False
