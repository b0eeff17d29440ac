"""The layout that `--today` names."""

import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from tlcore.cli.arguments import parse
from tlcore.cli.settings import layout_in
from tlcore.cli.source import file_bytes, open_source
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.tasks import Task


def read_today(path: str, tasks: Iterable[Task]) -> Layout:
    try:
        today = _from_json(file_bytes(path)) or layout_in(open_source(parse(["check", "--", path])))
    except InputError as error:
        raise InputError(*(f"--today: {message}" for message in error.messages)) from None
    if today.places.keys().isdisjoint(task.id for task in tasks):
        raise InputError(
            f"--today is {quoted(path)}, which has none of these tasks. Give a layout of this part."
        )
    return today


def _from_json(data: bytes) -> Layout | None:
    """A list of machines, each its blocks or [copies, blocks]; or what `--json` printed. None for any other file."""
    document = None
    with suppress(ValueError, RecursionError):
        document = json.loads(data)
    if isinstance(document, dict) and isinstance(document.get("machines"), list):
        return Layout(document["machines"], document.get("copies"))
    if not isinstance(document, list):
        return None
    stations = list(map(_station, document))
    return Layout([blocks for _, blocks in stations], [copies for copies, _ in stations])


def _station(entry: Any) -> tuple[Any, Any]:
    counted = isinstance(entry, list) and len(entry) == 2 and not isinstance(entry[0], list)
    return (entry[0], entry[1]) if counted else (1, entry)
