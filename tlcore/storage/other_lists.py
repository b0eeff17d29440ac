"""The lists on this computer besides one's own: those of other browsers, and of earlier releases."""

from collections import Counter
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from tlcore.data_folder import earlier_folders
from tlcore.storage.autosave import autosaves, take_over_autosaves
from tlcore.storage.database import StoreError
from tlcore.storage.parts import Parts
from tlcore.storage.places import is_key
from tlcore.storage.transfer import Fate, take_in


class OtherList(NamedTuple):
    source: Parts
    names: list[str]  # of its parts; none if it cannot be read
    changed: float


def other_lists(parts: Parts) -> list[OtherList]:
    """Those that hold any part, the one changed last first."""
    found = (
        _described(key, folder, changed)
        for folder in _folders(parts)
        for key, changed in _keys(folder).items()
        if (key, folder) != (parts.key, parts.folder)
    )
    return sorted(filter(None, found), key=lambda each: -each.changed)


def take_over(parts: Parts, source: Parts) -> Counter[Fate]:
    """All that was saved under another key, or in another folder. It is left as it is."""
    fates = take_in(parts, source, "other version")
    return fates + Counter({Fate.ADDED: take_over_autosaves(parts, source)})


def take_over_key(parts: Parts, key: str) -> Counter[Fate]:
    """All that a browser has saved, in any release."""
    return sum((take_over(parts, Parts(key, folder)) for folder in _folders(parts)), Counter())


def take_over_earlier(parts: Parts) -> None:
    """What earlier releases saved under the list's own key."""
    if not parts.database.exists():
        for folder in earlier_folders():
            take_over(parts, Parts(parts.key, folder))
    take_over_autosaves(parts, parts)


def _folders(parts: Parts) -> list[Path]:
    return [parts.folder, *earlier_folders()]


def _keys(folder: Path) -> dict[str, float]:
    """Each with the time of its last change."""
    keys: dict[str, float] = {}
    with suppress(OSError):
        for path in (*folder.glob("parts/*.sqlite3"), *folder.glob("autosave/*.*")):
            if is_key(key := path.name.partition(".")[0]):
                keys[key] = max(keys.get(key, 0), path.stat().st_mtime)
    return keys


@lru_cache(maxsize=1000)
def _described(key: str, folder: Path, changed: float) -> OtherList | None:
    """Read again only when it has changed, as that takes all of its files."""
    source = Parts(key, folder)
    try:
        entries = source.entries()
        earlier = [name for _, name, _ in autosaves(source, {entry.part for entry in entries})]
    except StoreError:
        return OtherList(source, [], changed)
    names = [entry.name for entry in entries if not entry.deleted] + earlier
    return OtherList(source, names, changed) if names else None
