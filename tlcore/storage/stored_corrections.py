"""The corrections to the reading of a part's sheet, as JSON."""

import base64
from typing import Any

from tlcore.model.corrections import Corrections, Mend
from tlcore.model.errors import InputError
from tlcore.storage.json_text import Fields, present

_FIELDS = ("columns", "answers", "roles", "headings", "kept", "skipped", "mends", "links_name", "links")


def corrections_to_json(corrections: Corrections | None) -> dict[str, Any] | None:
    if corrections is None:
        return None
    return present(
        {
            "columns": corrections.columns,
            "answers": dict(corrections.answers) or None,
            "roles": dict(corrections.roles) or None,
            "headings": corrections.headings,
            "kept": [{"row": row} for row in corrections.kept] or None,
            "skipped": [{"row": row} for row in corrections.skipped] or None,
            "mends": [mend._asdict() for mend in corrections.mends] or None,
            "links_name": corrections.links_name or None,
            "links": None if corrections.links is None else base64.b64encode(corrections.links).decode(),
        }
    )


def corrections_from_json(origin: Fields) -> Corrections | None:
    if (value := origin.get("corrections", dict, None)) is None:
        return None
    fields = Fields(value, "the corrections", _FIELDS)
    return Corrections(
        columns=fields.texts("columns"),
        answers=_pairs(fields, "answers"),
        roles=_pairs(fields, "roles"),
        headings=None if fields.get("headings", list, None) is None else fields.texts("headings"),
        kept=tuple(each.texts("row") for each in fields.each("kept", "kept row", ("row",))),
        skipped=tuple(each.texts("row") for each in fields.each("skipped", "skipped row", ("row",))),
        mends=tuple(map(_mend, fields.each("mends", "mended cell", Mend._fields))),
        links_name=fields.get("links_name", str, ""),
        links=_links(fields),
    )


def _pairs(owner: Fields, key: str) -> tuple[tuple[str, str], ...]:
    values = owner.get(key, dict, {})
    fields = Fields(values, f'"{key}" of {owner.place}', values)
    return tuple((name, fields.get(name, str)) for name in values)


def _mend(fields: Fields) -> Mend:
    if type(column := fields.get("column")) is not int or column < 0:
        raise InputError(f"In the project file, {fields.place} has no column. Give its number, from 0.")
    return Mend(fields.texts("row"), column, fields.get("text", str), fields.get("table", str, ""))


def _links(fields: Fields) -> bytes | None:
    text = fields.get("links", str, None)
    try:
        return None if text is None else base64.b64decode(text, validate=True)
    except ValueError:
        raise InputError(f'In the project file, "links" of {fields.place} is damaged. Remove it.') from None
