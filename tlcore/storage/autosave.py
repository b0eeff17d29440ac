"""The autosaves of release 1.0, one file for each browser. They are copied to the list, and never changed."""

import hashlib
import zlib
from collections.abc import Container, Iterator
from pathlib import Path

from tlcore.model.errors import InputError
from tlcore.storage.database import StoreError
from tlcore.storage.parts import History, Parts
from tlcore.storage.project_file import load_project


def take_over_autosaves(parts: Parts, source: Parts) -> int:
    """A part's id comes from the file's content: each is taken once, and again if release 1.0 changes it."""
    new = list(autosaves(source, {entry.part for entry in parts.entries()}))
    for part, name, data in new:
        parts.add(part, History(name, [("", zlib.compress(data, 1))]))
    return len(new)


def autosaves(source: Parts, but: Container[str] = ()) -> Iterator[tuple[str, str, bytes]]:
    """Each with an id and a name."""
    for path, data in _files(source.folder / "autosave", source.key):
        if (part := hashlib.sha256(data).hexdigest()[:32]) in but:
            continue
        try:
            yield part, load_project(data).name, data
        except InputError:
            if path.suffix == ".json":  # of the others the user was told before
                yield part, f"Unreadable {path.name}", data


def _files(folder: Path, key: str) -> list[tuple[Path, bytes]]:
    """The last comes last. Release 1.0 set a file aside as unreadable even if it was only locked."""
    try:
        files = [path for path in folder.iterdir() if path.name.startswith(key)]
        ordered = [path for suffix in (".unreadable", ".json") for path in files if path.suffix == suffix]
        return [(path, path.read_bytes()) for path in ordered]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise StoreError(f"{error.filename} cannot be read now ({error.strerror}).") from error
