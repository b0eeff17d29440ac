"""JSON that people can read and edit, and that keeps numbers exact."""

import json
import math
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from json.encoder import encode_basestring
from typing import Any

from tlcore.model.errors import InputError, did_you_mean, quoted
from tlcore.model.quantities import Radius, exact_text

_KINDS = {dict: "an object in { }", list: "a list in [ ]", str: "text in quotes", bool: "true or false"}
_REQUIRED = object()


class TextPairs(list[tuple[str, str]]):
    """A list that may be very long, and so is written by a quicker way."""


def exact_json(value: Radius | None) -> int | float | str | None:
    """A JSON number where that is exact, else text such as "10/3" or "inf"."""
    if value is None:
        return None
    if value == math.inf:
        return "inf"
    number = Fraction(value)
    if number.denominator == 1:
        return int(number)
    return float(number) if Fraction(repr(float(number))) == number else exact_text(number)


def present(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def to_json(value: Any, indent: str = "") -> str:
    """One line for each field of an object and for each item of a list; items stay on their line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_line(key)}: {to_json(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        return f"[\n{inner}" + f",\n{inner}".join(_items(value, inner)) + f"\n{indent}]"
    return _line(value)


def _items(items: list[Any], indent: str) -> list[str]:
    if isinstance(items, TextPairs):
        return [f"[{encode_basestring(first)}, {encode_basestring(second)}]" for first, second in items]
    return [to_json(item, indent) if _is_nested(item) else _line(item) for item in items]


_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _is_nested(item: object) -> bool:
    """A task stays on one line, traits and all."""
    parts = item.items() if isinstance(item, dict) else ()
    return any(isinstance(part, dict) and key not in ("traits", "notes") for key, part in parts)


def from_json(data: bytes) -> Any:
    try:
        return json.loads(data, parse_float=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno} of the project file is not valid JSON "
            f"({error.msg}). Mend it there, or open an earlier copy."
        ) from None
    except InputError:
        raise
    except (ValueError, ArithmeticError, RecursionError):
        raise InputError("The project file is not JSON in UTF-8. Open an earlier copy.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The project file gives {quoted(key)} twice in one place. Remove one.")
        fields[key] = value
    return fields


class Fields:
    """A JSON object whose faults are reported with their place in the file."""

    def __init__(self, value: object, place: str, known: Collection[str]) -> None:
        self.place = place
        self.values: dict[str, Any] = _checked(value, dict, place)
        # A misspelt field that was passed over would silently drop a rule or a setting.
        for key in self.values:
            if key not in known:
                remedy = (
                    did_you_mean(key, known) or " Remove it, or update this program if a later one wrote it."
                )
                raise InputError(f"In the project file, {place} has the unknown field {quoted(key)}.{remedy}")

    def get(self, key: str, kind: type = object, default: Any = _REQUIRED) -> Any:
        value = self.values.get(key)
        if value is not None:
            return _checked(value, kind, f'"{key}" of {self.place}')
        if default is _REQUIRED:
            raise InputError(f'In the project file, {self.place} has no "{key}". Add it.')
        return default

    def texts(self, key: str) -> tuple[str, ...]:
        place = f'an item in "{key}" of {self.place}'
        return tuple(_checked(item, str, place) for item in self.get(key, list, ()))

    def each(self, key: str, noun: str, known: Collection[str]) -> list["Fields"]:
        items = enumerate(self.get(key, list, ()), 1)
        return [Fields(item, f"{noun} {number} of {self.place}", known) for number, item in items]


def _checked(value: Any, kind: type, place: str) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"In the project file, {place} is {quoted(value)}. Give {_KINDS[kind]}.")
    return value
