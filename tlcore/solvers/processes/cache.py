"""The folder in which workers keep the compiled search.

Numba is told of one that works. Left to look for itself it tries too few, and on Windows it tries a folder that it
may not write some 2³¹ times.
"""

import os
import secrets
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from tlcore.data_folder import NAME, data_folder, make_folder

_IN_PACKAGE = Path(__file__).resolve().parents[1] / "search" / "kernels" / "__pycache__"
_PREPARING = "The search was still being prepared for this computer, which"


def exists() -> bool:
    return _folder() is not None


def environment() -> dict[str, str]:
    """For a worker."""
    folder = _folder()
    if folder == _IN_PACKAGE:
        return {"NUMBA_CACHE_DIR": ""}
    return {"NUMBA_CACHE_DIR": str(folder or ""), "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator"}


def still_compiling() -> str:
    """The note on a solve that ended before the search was ready."""
    if exists():
        return f"{_PREPARING} happens once and takes about a minute. Solve again then, for a better answer."
    return (
        f"{_PREPARING} takes about a minute. No folder can be written to keep it in, so that happens in every "
        "run of the program. Give the solve a few minutes, or set NUMBA_CACHE_DIR to a folder of your own."
    )


@cache
def _folder() -> Path | None:
    places: list[Callable[[], Path]] = [
        lambda: Path(os.environ.get("NUMBA_CACHE_DIR") or _IN_PACKAGE).absolute(),
        lambda: user_cache_path(NAME, False),
        lambda: data_folder().absolute() / "compiled",
        _own_temporary_folder,
    ]
    for place in places:
        with suppress(OSError, RuntimeError):  # the latter with no home folder
            _try_writing(folder := place())
            return folder
    return None


def _own_temporary_folder() -> Path:
    """The cache is code that will be run, so a folder that another user has made will not do."""
    if not hasattr(os, "getuid"):  # each user of Windows has their own temporary files
        return Path(tempfile.gettempdir(), NAME)
    make_folder(folder := Path(tempfile.gettempdir(), f"{NAME}-{os.getuid()}"))
    if (status := folder.lstat()).st_uid != os.getuid() or status.st_mode & 0o022:
        raise PermissionError(folder)
    return folder


def _try_writing(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f"~{secrets.token_hex(4)}.tmp"
    probe.touch(exist_ok=False)
    probe.unlink()
