"""Parts go from one list to another: from a backup, another browser's list, or a damaged one. None is replaced."""

import hashlib
import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from tempfile import TemporaryDirectory

from tlcore.storage.database import DamagedError, StoreError
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key


class Fate(Enum):
    ADDED = auto()
    BESIDE = auto()  # the list has the part in another state, and now has both
    THERE = auto()
    LOST = auto()


def take_in(parts: Parts, source: Parts, remark: str) -> Counter[Fate]:
    """Deleted parts come along, but are not counted. `remark` goes after the name of a part's second version."""
    with suppress(DamagedError):
        source.entries()  # which refuses a list that is locked, or too new
    listed = {entry.part: not entry.deleted for entry in parts.entries()}
    return Counter(filter(None, (_take(parts, listed, source, part, remark) for part in source.ids())))


def backup(parts: Parts) -> bytes:
    with _scratch_list() as copy:
        parts.database.copy_to(copy.database.path)
        return copy.database.path.read_bytes()


def restore(parts: Parts, name: str, data: bytes) -> Counter[Fate]:
    with _scratch_list() as source:
        source.database.path.write_bytes(data)
        try:
            return take_in(parts, source, "from the backup")
        except StoreError as error:
            if (place := str(source.database.path)) not in str(error):
                raise
            if isinstance(error, DamagedError):
                raise StoreError(
                    f"{name} is no backup of a list of parts, or is damaged. Nothing was changed. Choose a "
                    "file that came from Back up all parts; a single project opens from the box at the top."
                ) from None
            raise StoreError(str(error).replace(place, name)) from None


def start_anew(parts: Parts) -> tuple[Path, Counter[Fate]]:
    """Set a damaged list aside, and make a new one of all that can be read in it."""
    with _scratch_list() as source:
        shutil.copyfile(parts.database.path, source.database.path)
        kept = parts.database.set_aside()
        with suppress(DamagedError):
            return kept, take_in(parts, source, "")
        return kept, Counter()


def _take(parts: Parts, listed: dict[str, bool], source: Parts, part: str, remark: str) -> Fate | None:
    history = None
    with suppress(DamagedError):
        history = source.history(part)
    if history is None:
        return Fate.LOST
    differs = part in listed and getattr(parts.history(part), "state", None) != history.state
    if differs:
        part = hashlib.sha256(part.encode() + history.state).hexdigest()[:32]  # so it is taken only once
    if history.deleted:
        if not differs:
            parts.add(part, history)
        return None
    if listed.get(part):
        return Fate.THERE
    if part in listed:
        parts.mark(part)  # deleted since
    else:
        parts.add(part, history)
        if differs:
            _add_remark(parts, part, remark)
    return Fate.BESIDE if differs else Fate.ADDED


def _add_remark(parts: Parts, part: str, remark: str) -> None:
    with suppress(StoreError):  # the list still tells the two apart
        saved = parts.read(part)
        parts.write(saved, [("", replace(saved.project, name=f"{saved.project.name} ({remark})"))])


@contextmanager
def _scratch_list() -> Iterator[Parts]:
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            scratch = Parts(new_key(), Path(folder))
            scratch.database.path.parent.mkdir()
            yield scratch
    except OSError as error:
        raise StoreError(f"A temporary copy of the list cannot be made ({error.strerror}).") from error
