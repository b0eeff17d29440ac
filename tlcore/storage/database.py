"""One SQLite file, which several servers may share. A transaction happens whole or not at all."""

import os
import secrets
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakSet

from tlcore.data_folder import make_folder
from tlcore.storage.atomic import draft_of, publish

_PATIENCE = 1.0  # seconds to wait for another program's lock
_REASONS = {
    "SQLITE_BUSY": "is locked by another program",
    "SQLITE_FULL": "is on a disk that is full",
    "SQLITE_READONLY": "is read-only, or in a folder that is",
    "SQLITE_CANTOPEN": "is held by another program, or you have no right to use it",
}
# Ours are sound statements, so a plain error means a changed table. Text that cannot be decoded has no code.
_SIGNS_OF_DAMAGE = ("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "")


class StoreError(Exception):
    """Saved work cannot be reached now, and was not changed. The message is a sentence for the user."""


class DamagedError(StoreError):
    """Waiting will not help."""


class Schema(NamedTuple):
    version: int
    tables: Sequence[str]  # the statements that make them
    misfits: str  # a query for rows that we cannot have written


class _Connection(sqlite3.Connection):
    """A query that is half read would keep the file open and locked, for as long as an exception refers to it."""

    @cached_property
    def _cursors(self) -> WeakSet[sqlite3.Cursor]:
        return WeakSet()

    def execute(self, sql: str, parameters: Any = ()) -> sqlite3.Cursor:
        self._cursors.add(cursor := super().execute(sql, parameters))
        return cursor

    def close(self) -> None:
        for cursor in self._cursors:
            cursor.close()
        super().close()


class Database:
    def __init__(self, path: Path, schema: Schema) -> None:
        self.path = path
        self._schema = schema
        self._sound: tuple[int, int] | None = None  # the stamp of the file when it was last known to be so

    @contextmanager
    def transaction(self, *, write: bool = False, checked: bool = True) -> Iterator[sqlite3.Connection]:
        """The file is open only meanwhile, since Windows lets no backup replace a file that is open."""
        with self._explained(), closing(self._connect(write)) as connection:
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            if checked and (stamp := self._stamp()) != self._sound:
                self._check(connection)
                self._sound = stamp
            yield connection
            connection.execute("COMMIT")
            if write:
                self._sound = self._stamp()

    def exists(self) -> bool:
        with self._explained():
            return self._stamp() is not None

    def copy_to(self, path: Path) -> None:
        with self.transaction() as connection, closing(sqlite3.connect(path)) as copy:
            connection.execute(
                "PRAGMA user_version"
            )  # takes the lock, which `backup` would wait for without end
            connection.backup(copy)

    def set_aside(self) -> Path:
        """Give the file a name under which nothing writes to it."""
        mark = f"{time.strftime('%Y-%m-%d')}-{secrets.token_hex(2)}"
        try:
            return self.path.rename(self.path.with_name(f"damaged-{mark}.sqlite3"))
        except OSError as error:
            raise StoreError(f"{self.path} cannot be set aside ({error.strerror}).") from error

    def damaged(self) -> DamagedError:
        return DamagedError(f"{self.path} is damaged.")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StoreError(f"The folder {self.path.parent} cannot be used ({error.strerror}).") from error
        except UnicodeDecodeError as error:  # SQLite's own message quotes the damage
            raise self.damaged() from error
        except sqlite3.DatabaseError as error:
            code = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            if code in _SIGNS_OF_DAMAGE:
                raise self.damaged() from error
            raise StoreError(f"{self.path} {_REASONS.get(code, f'cannot be used ({error})')}.") from error

    def _connect(self, write: bool) -> sqlite3.Connection:
        if self._stamp() is None:
            if not write:  # a mere visit leaves no file behind
                return self._new(":memory:")
            self._create()
        if not self.path.stat().st_size:
            raise DamagedError(
                f"{self.path} has been emptied, as may happen on a full disk or in a power cut."
            )
        return sqlite3.connect(self.path, timeout=_PATIENCE, isolation_level=None, factory=_Connection)

    def _create(self) -> None:
        """It has its tables before it has its name, so that an empty file is always a sign of damage."""
        make_folder(self.path.parent)
        with draft_of(self.path) as draft:
            self._new(draft).close()
            with suppress(FileExistsError):  # another server was first
                publish(draft, self.path)

    def _new(self, place: str | os.PathLike[str]) -> sqlite3.Connection:
        connection = sqlite3.connect(place, isolation_level=None)
        statements = [
            "BEGIN",
            *self._schema.tables,
            f"PRAGMA user_version = {self._schema.version}",
            "COMMIT",
        ]
        return connection.executescript(";".join(statements)).connection

    def _stamp(self) -> tuple[int, int] | None:
        """None if there is no file. `Path.exists` may say so of one that is only out of reach."""
        try:
            status = self.path.stat()
        except (FileNotFoundError, NotADirectoryError):
            return None
        return status.st_mtime_ns, status.st_size

    def _check(self, connection: sqlite3.Connection) -> None:
        """All of the file, whenever another has written to it: a write into a damaged one could spread the harm."""
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > self._schema.version:
            raise StoreError(
                f"{self.path} was written by a newer Transfer Line Designer. Update this one. "
                "If there is no newer one, the file is damaged: move it away, and restore a backup."
            )
        tables = {sql for (sql,) in connection.execute("SELECT sql FROM sqlite_master")}
        if (
            version != self._schema.version
            or not tables.issuperset(self._schema.tables)
            or connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",)
            or connection.execute(self._schema.misfits).fetchone()
        ):
            raise self.damaged()
