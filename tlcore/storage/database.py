"""One SQLite file, which several servers may share. A transaction happens whole or not at all."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

_PATIENCE = 1.0  # seconds to wait for another program's lock
_REASONS = {
    "SQLITE_BUSY": "is locked by another program",
    "SQLITE_FULL": "is on a disk that is full",
    "SQLITE_READONLY": "is read-only, or in a folder that is",
    "SQLITE_CANTOPEN": "is held by another program, or you have no right to use it",
    "SQLITE_NOTADB": "is damaged: put back a backup of it, or move it away to start a new list",
}
_REASONS["SQLITE_CORRUPT"] = _REASONS["SQLITE_NOTADB"]


class StoreError(Exception):
    """Saved work cannot be reached now, and was not changed. The message is a sentence for the user."""


class Database:
    def __init__(self, path: Path, tables: Sequence[str], version: int) -> None:
        self.path = path
        self._tables = tables
        self._version = version

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[sqlite3.Connection]:
        """The file is open only meanwhile, since Windows lets no backup replace a file that is open."""
        try:
            with closing(self._connect(write)) as connection:
                connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                self._prepare(connection)
                yield connection
                connection.execute("COMMIT")
        except OSError as error:
            raise StoreError(f"The folder {self.path.parent} cannot be used ({error.strerror}).") from error
        except sqlite3.DatabaseError as error:
            code = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
            raise StoreError(f"{self.path} {_REASONS.get(code, f'cannot be used ({error})')}.") from error

    def _connect(self, write: bool) -> sqlite3.Connection:
        if write:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A mere visit leaves no file behind.
        place = self.path if write or self._exists() else ":memory:"
        return sqlite3.connect(place, timeout=_PATIENCE, isolation_level=None)

    def _exists(self) -> bool:
        """`Path.exists` may say no to a file that is only out of reach."""
        try:
            self.path.stat()
        except (FileNotFoundError, NotADirectoryError):
            return False
        return True

    def _prepare(self, connection: sqlite3.Connection) -> None:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version > self._version:
            raise StoreError(f"{self.path} was written by a newer Transfer Line Designer. Update this one.")
        if version == 0:
            for statement in (*self._tables, f"PRAGMA user_version = {self._version}"):
                connection.execute(statement)
