"""One list of parts on disk, each with its undo history. See docs/saved-work.md."""

import secrets
import sqlite3
import time
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tlcore.analysis.known.project import Project
from tlcore.data_folder import data_folder
from tlcore.model.errors import InputError, quoted
from tlcore.reading.limits import MAX_PROJECT_BYTES, MB
from tlcore.storage.database import Database, Schema, StoreError
from tlcore.storage.places import is_key
from tlcore.storage.project_file import dump_project, load_project

MOST_STEPS = 100  # that can be undone
_TABLES = (
    """CREATE TABLE parts (
        id TEXT PRIMARY KEY, name TEXT, created REAL, used REAL, deleted INTEGER DEFAULT 0,
        revision INTEGER DEFAULT 0, step INTEGER DEFAULT 0)""",
    "CREATE TABLE steps (number INTEGER PRIMARY KEY AUTOINCREMENT, part TEXT, label TEXT, project BLOB)",
    "CREATE INDEX steps_of_part ON steps (part, number, label)",
)
_MISFITS = """SELECT 1 FROM parts WHERE
    typeof(id) || typeof(name) || typeof(revision) != 'texttextinteger' OR revision NOT BETWEEN 1 AND 1e15
    OR NOT coalesce(created BETWEEN 1e5 AND 1e10, 0)
    OR NOT EXISTS (SELECT 1 FROM steps WHERE part = id AND number = step)
    UNION ALL SELECT 1 FROM steps WHERE typeof(label) || typeof(project) != 'textblob'"""
_SCHEMA = Schema(1, _TABLES, _MISFITS)


class OutdatedError(Exception):
    """The part was saved from elsewhere since it was read."""


class Listing(NamedTuple):
    part: str
    name: str
    created: float
    deleted: bool = False


class Step(NamedTuple):
    """`label` says what led to this state, and follows "Undo", as in "Undo the move of task 7"."""

    number: int
    label: str


class Saved(NamedTuple):
    """A part as it stands on disk. Every write raises its revision, from 0 for a part that is not there yet."""

    part: str
    project: Project
    revision: int = 0
    steps: tuple[Step, ...] = ()
    step: int = 0  # the number of the present one


class History(NamedTuple):
    """A part with all of its steps, packed, on its way from one list to another."""

    name: str
    steps: Sequence[tuple[str, bytes]]  # each a label, and a project file compressed with zlib
    present: int = 0  # the index of the present one
    created: float | None = None
    used: float | None = None
    deleted: bool = False

    @property
    def state(self) -> bytes:
        return self.steps[self.present][1]


class Parts:
    """Every method may raise StoreError."""

    def __init__(self, key: str, folder: Path | None = None) -> None:
        if not is_key(key):
            raise ValueError(f"not a browser's key: {key!r}")
        self.key, self.folder = key, folder or data_folder()
        self.database = Database(self.folder / "parts" / f"{key}.sqlite3", _SCHEMA)

    def entries(self) -> list[Listing]:
        """The one used last comes first."""
        with self.database.transaction() as db:
            rows = db.execute("SELECT id, name, created, deleted FROM parts ORDER BY used DESC, rowid DESC")
            return [Listing(part, name, created, bool(deleted)) for part, name, created, deleted in rows]

    def read(self, part: str) -> Saved:
        with self.database.transaction() as db:
            return _read(db, part)

    def latest(self, saved: Saved) -> Saved:
        """Reads the part again only if it has changed. One that has gone from the disk counts as not saved."""
        with self.database.transaction() as db:
            revision = _revision(db, saved.part)
            if revision == saved.revision:
                return saved
            return _read(db, saved.part) if revision else Saved(saved.part, saved.project)

    def write(self, saved: Saved, states: Sequence[tuple[str, Project]]) -> Saved:
        """Each state with a label is a new step. One without takes the place of the present step."""
        packed = [(label, _pack(project)) for label, project in states]
        part, step, project = saved.part, saved.step, states[-1][1]
        with self.database.transaction(write=True) as db:
            _claim(db, saved)
            for label, data in packed:
                step = _put(db, part, step, label, data)
            if step != saved.step:
                db.execute("UPDATE parts SET used = ?, deleted = 0 WHERE id = ?", (time.time(), part))
            return _stand_at(db, part, step, project)

    def travel(self, saved: Saved, step: int) -> Saved:
        """Undo or redo: make another step the present one."""
        with self.database.transaction(write=True) as db:
            _claim(db, saved)
            return _stand_at(db, saved.part, step, _project(db, saved.part, step))

    def mark(self, part: str, *, deleted: bool = False) -> None:
        """As used just now, and as in the list or deleted. A deleted part stays on disk."""
        with self.database.transaction(write=True) as db:
            db.execute("UPDATE parts SET used = ?, deleted = ? WHERE id = ?", (time.time(), deleted, part))

    def ids(self) -> list[str]:
        """Even of a damaged list, as far as it can be read."""
        with self.database.transaction(checked=False) as db:
            return [part for (part,) in db.execute("SELECT id FROM parts ORDER BY rowid") if is_key(part)]

    def history(self, part: str) -> History | None:
        """Of a damaged list too: the steps that are whole. None if the present one is not among them."""
        with self.database.transaction(checked=False) as db:
            query = "SELECT name, step, created, used, deleted FROM parts WHERE id = ?"
            if (row := db.execute(query, (part,)).fetchone()) is None:
                return None
            name, step, created, used, deleted = row
            whole = _whole_steps(db, part, step)
        if step not in whole:
            return None
        steps, present = list(whole.values()), list(whole).index(step)
        return History(str(name), steps, present, _moment(created), _moment(used), deleted == 1)

    def add(self, part: str, history: History) -> None:
        """Unless a part has that id already. No window that had such a part open can take it for its own."""
        with self.database.transaction(write=True) as db:
            if _revision(db, part):
                return
            numbers = [_append(db, part, label, data) for label, data in history.steps]
            now, revision = time.time(), 1 + secrets.randbits(40)
            facts = _text(history.name), history.created or now, history.used or now, history.deleted
            db.execute(
                "INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?, ?)",
                (part, *facts, revision, numbers[history.present]),
            )


def _whole_steps(db: sqlite3.Connection, part: str, present: int) -> dict[int, tuple[str, bytes]]:
    """By number. Each is read by itself, so that one damaged page costs only the steps on it."""
    numbers, whole = [present], {}
    with suppress(sqlite3.DatabaseError):
        numbers = sorted(step.number for step in _steps(db, part))
    for number in numbers:
        with suppress(sqlite3.DatabaseError, zlib.error, TypeError):
            label, data = db.execute(
                "SELECT label, project FROM steps WHERE number = ?", (number,)
            ).fetchone()
            _unpack(data)
            whole[number] = str(label), data
    return whole


def _revision(db: sqlite3.Connection, part: str) -> int:
    row = db.execute("SELECT revision FROM parts WHERE id = ?", (part,)).fetchone()
    return row[0] if row else 0


def _claim(db: sqlite3.Connection, saved: Saved) -> None:
    if _revision(db, saved.part) != saved.revision:
        raise OutdatedError
    db.execute("INSERT OR IGNORE INTO parts (id, created) VALUES (?, ?)", (saved.part, time.time()))
    db.execute("UPDATE parts SET revision = revision + 1 WHERE id = ?", (saved.part,))


def _put(db: sqlite3.Connection, part: str, step: int, label: str, data: bytes) -> int:
    """Returns the number of the step that holds the data."""
    if step and not label:
        db.execute("UPDATE steps SET project = ? WHERE number = ?", (data, step))
        return step
    db.execute("DELETE FROM steps WHERE part = ? AND number > ?", (part, step))
    db.executemany("DELETE FROM steps WHERE number = ?", [old[:1] for old in _steps(db, part)[:-MOST_STEPS]])
    return _append(db, part, label, data)


def _append(db: sqlite3.Connection, part: str, label: str, data: bytes) -> int:
    return db.execute("INSERT INTO steps VALUES (NULL, ?, ?, ?)", (part, _text(label), data)).lastrowid or 0


def _stand_at(db: sqlite3.Connection, part: str, step: int, project: Project) -> Saved:
    db.execute("UPDATE parts SET step = ?, name = ? WHERE id = ?", (step, _text(project.name), part))
    return Saved(part, project, _revision(db, part), _steps(db, part), step)


def _read(db: sqlite3.Connection, part: str) -> Saved:
    row = db.execute("SELECT revision, step FROM parts WHERE id = ?", (part,)).fetchone()
    if row is None:
        raise StoreError("That part is not in this list of parts.")
    revision, step = row
    return Saved(part, _project(db, part, step), revision, _steps(db, part), step)


def _steps(db: sqlite3.Connection, part: str) -> tuple[Step, ...]:
    rows = db.execute("SELECT number, label FROM steps WHERE part = ? ORDER BY number", (part,))
    return tuple(map(Step._make, rows))


def _project(db: sqlite3.Connection, part: str, step: int) -> Project:
    query = "SELECT name, project FROM parts, steps WHERE id = ? AND number = ?"
    name, data = db.execute(query, (part, step)).fetchone()
    try:
        return load_project(_unpack(data))
    except (InputError, zlib.error) as error:
        reason = error.messages[0] if isinstance(error, InputError) else "It is damaged."
        raise StoreError(f"The part {quoted(name)} cannot be read, and is left as it is. {reason}") from None


def _pack(project: Project) -> bytes:
    data = dump_project(project)
    if len(data) > MAX_PROJECT_BYTES:  # it could not be read back
        raise StoreError(f"The part is larger than {MAX_PROJECT_BYTES // MB} MB. Delete some scenarios.")
    return zlib.compress(data, 1)


def _unpack(data: bytes) -> bytes:
    """No more than a project may hold, whatever a backup claims."""
    stream = zlib.decompressobj()
    unpacked = stream.decompress(data, MAX_PROJECT_BYTES + 1)
    if not stream.eof:
        raise zlib.error
    return unpacked


def _moment(value: object) -> float | None:
    return value if isinstance(value, float) and 1e5 < value < 1e10 else None


def _text(value: str) -> str:
    """SQLite refuses a lone surrogate."""
    return value.encode("utf-8", "replace").decode()
