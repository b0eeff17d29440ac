"""Projects kept on disk under unguessable keys, so that work survives a refresh or a restart."""

import os
import re
import secrets
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from tlcore.model.errors import InputError
from tlcore.model.project import Project
from tlcore.reading.limits import MAX_PROJECT_BYTES, MB
from tlcore.storage.atomic import write_atomically
from tlcore.storage.project_file import dump_project, load_project

_KEY = re.compile(r"[0-9a-f]{32}")
_REMEDY = "Download the project file to keep your work."


def new_key() -> str:
    return secrets.token_hex(16)


def is_key(text: object) -> bool:
    """Keys come back from the browser, and become file names."""
    return isinstance(text, str) and _KEY.fullmatch(text) is not None


def data_folder() -> Path:
    return Path(os.environ.get("TLCORE_DATA_DIR") or user_data_path("transfer-line-designer", False))


def _set_aside(path: Path) -> str:
    """Out of the way of the next save, and never over a file set aside earlier. Says where it is."""
    places = (path.with_suffix(f".{number}.unreadable" if number else ".unreadable") for number in count())
    try:
        kept = path.replace(next(place for place in places if not place.exists()))
    except OSError:
        return f"Copy {path} to a safe place before you go on."
    return f"The file is kept as {kept}."


class Autosave:
    """Past either bound, the projects that were used longest ago make room."""

    def __init__(self, folder: Path | None = None, max_files: int = 500, max_bytes: int = 200 * MB) -> None:
        self.folder = folder or data_folder() / "autosave"
        self.max_files = max_files
        self.max_bytes = max_bytes

    def save(self, key: str, project: Project) -> str | None:
        """None when saved; otherwise a sentence for the user. The earlier save then stays whole."""
        path, data = self._path(key), dump_project(project)
        if len(data) > min(MAX_PROJECT_BYTES, self.max_bytes):
            return f"This project is too large to be saved automatically. {_REMEDY}"
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_atomically(path, data)
        except OSError as error:
            return f"Autosave cannot write to {self.folder} ({error.strerror}). {_REMEDY}"
        self._prune(keep=path)
        return None

    def load(self, key: object, warn: Callable[[str], object] = lambda _: None) -> Project | None:
        """None if nothing readable is stored under the key. `warn` is told of a save that cannot be read."""
        if not is_key(key):
            return None
        path = self._path(str(key))
        try:
            project = load_project(path.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, InputError) as error:
            reason = f"{error.strerror}." if isinstance(error, OSError) else error.messages[0]
            warn(f"Your saved work could not be opened. {_set_aside(path)} {reason}")
            return None
        with suppress(OSError):
            os.utime(path)
        return project

    def _path(self, key: str) -> Path:
        if not is_key(key):
            raise ValueError(f"not an autosave key: {key!r}")
        return self.folder / f"{key}.json"

    def _prune(self, keep: Path) -> None:
        # Another session may be pruning too, and a file that vanishes is no fault.
        with suppress(OSError):
            others = [(p.stat(), p) for p in self.folder.iterdir() if is_key(p.name[:32]) and p != keep]
            others.sort(key=lambda entry: entry[0].st_mtime_ns, reverse=True)
            size = keep.stat().st_size
            for number, (status, path) in enumerate(others, 2):
                size += status.st_size
                if number > self.max_files or size > self.max_bytes:
                    path.unlink(missing_ok=True)
