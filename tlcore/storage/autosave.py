"""The autosaves of release 1.0, one file for each browser. They are copied to the list, and never changed."""

import hashlib
from pathlib import Path

from tlcore.model.errors import InputError
from tlcore.storage.database import StoreError
from tlcore.storage.parts import Parts
from tlcore.storage.project_file import load_project


def take_over_autosaves(parts: Parts) -> None:
    """A part's id comes from the file's content: each is taken once, and again if release 1.0 changes it."""
    taken = {entry.part for entry in parts.entries()}
    for path, data in _autosaves(parts.folder / "autosave", parts.key):
        if (part := hashlib.sha256(data).hexdigest()[:32]) in taken:
            continue
        try:
            parts.add_file(part, load_project(data).name, data)
        except InputError:
            if path.suffix == ".json":  # of the others the user was told before
                parts.add_file(part, f"Unreadable {path.name}", data)


def _autosaves(folder: Path, key: str) -> list[tuple[Path, bytes]]:
    """The last comes last. Release 1.0 set a file aside as unreadable even if it was only locked."""
    try:
        files = [path for path in folder.iterdir() if path.name.startswith(key)]
        ordered = [path for suffix in (".unreadable", ".json") for path in files if path.suffix == suffix]
        return [(path, path.read_bytes()) for path in ordered]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise StoreError(f"{error.filename} cannot be read now ({error.strerror}).") from error
