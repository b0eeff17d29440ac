"""Layouts in a project file: machines → blocks → task ids. A station that is built several times says so."""

from typing import Any

from tlcore.model.layout import Layout
from tlcore.model.tasks import as_tuple
from tlcore.storage.json_text import Fields


def layout_to_json(layout: Layout | None) -> list[Any] | None:
    """Checksums rest on its very form, tuples included."""
    if layout is None:
        return None
    stations = zip(layout.machines, layout.copies, strict=True)
    return [blocks if copies == 1 else {"copies": copies, "blocks": blocks} for blocks, copies in stations]


def layout_from_json(fields: Fields, key: str) -> Layout | None:
    stations = fields.get(key, list, None)
    return None if stations is None else layout_of(stations, f'"{key}" of {fields.place}')


def layout_of(stored: object, place: str) -> Layout:
    listed = enumerate(as_tuple(stored, "The layout"), 1)
    stations = [_station(each, f"machine {number} in {place}") for number, each in listed]
    return Layout([blocks for blocks, _ in stations], [copies for _, copies in stations])


def _station(stored: object, place: str) -> tuple[Any, Any]:
    if not isinstance(stored, dict):
        return stored, 1
    fields = Fields(stored, place, ("copies", "blocks"))
    return fields.get("blocks", list), fields.get("copies", default=1)
