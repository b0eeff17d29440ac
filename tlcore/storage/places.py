"""Each list of parts has an unguessable key, which names its files. One of them is the owner's."""

import re
import secrets
from contextlib import suppress

from tlcore.data_folder import data_folder, make_folder
from tlcore.storage.atomic import write_atomically

_KEY = re.compile(r"[0-9a-f]{32}")


def new_key() -> str:
    return secrets.token_hex(16)


def is_key(text: object) -> bool:
    """Keys come back from the browser, and become file names."""
    return isinstance(text, str) and _KEY.fullmatch(text) is not None


def owner_key() -> str | None:
    """That of whoever starts the dashboard, and so may read all of its files anyway."""
    with suppress(OSError):
        return _stored_key()
    return None


def keep_owner_key() -> str:
    """A lost key is replaced. Its list is then among the others, which the owner can reach. May raise OSError."""
    if key := _stored_key():
        return key
    make_folder(folder := data_folder() / "parts")
    write_atomically(folder / "key", (key := new_key()).encode())
    return key


def _stored_key() -> str | None:
    with suppress(FileNotFoundError):
        key = (data_folder() / "parts" / "key").read_text("ascii", "replace").strip()
        return key if is_key(key) else None
    return None


def is_owner(key: str) -> bool:
    return is_key(key) and secrets.compare_digest(key, owner_key() or "")
