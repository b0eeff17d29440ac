"""One field of a request as people write it: in a sheet, in the dashboard or on the command line."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tlcore.model.errors import InputError, quoted
from tlcore.model.request import FIGURES, LABELS, Request, Shares
from tlcore.reading.names import as_spelt
from tlcore.reading.tasks.own_machines import read_amount
from tlcore.reading.times import parse_time, plain_number, scan_time

EXAMPLES = {
    "demand": "380,000",
    "days": "240",
    "shifts": "3",
    "hours": "7.5",
    "oee": "80 %",
    "availability": "99 %",
    "tool_change": "120 s",
    "shares": "A 60 %, B 40 %",
    "budget": "6,500,000",
    "currency": "EUR",
}
_CHANGE = re.compile(r"([-+−]) ?([\d.,]+) ?%")
_SHARE = re.compile(r" *(\S.*?)[ =:]+(-?\d+(?:[.,]\d+)? ?%?) *(?:[;,]|$)")


def typed_into(request: Request, texts: Mapping[str, str], variants: Collection[str]) -> Request:
    """With these fields as they were typed. An empty text clears its field, and "+20 %" raises the demand."""
    return replace(request, **{name: _typed(request, name, text, variants) for name, text in texts.items()})


def _typed(request: Request, name: str, text: str, variants: Collection[str]) -> Any:
    if not (text := " ".join(text.split())):
        return getattr(Request(), name)
    if name == "currency":
        return text
    if name == "shares":
        if _SHARE.sub("", text):
            raise InputError(
                f"The shares are {quoted(text)}. Give each after its variant, as in {EXAMPLES[name]}."
            )
        return read_shares(_SHARE.findall(text), variants)
    if name == "demand" and (change := _CHANGE.fullmatch(text)) and (percent := _number(change[2])):
        if request.demand is None:
            raise InputError(f"There is no demand to change by {quoted(text)}. Give the parts a year.")
        return round(request.demand * (1 + (percent if change[1] == "+" else -percent) / 100))
    return read_figure(name, text)


def read_figure(name: str, text: str, scale: int = 1) -> Fraction:
    """`scale` is that of a heading such as "Budget (kEUR)". Up to 1, a bare number is a share: 0.8 is 80 %."""
    if name == "tool_change":
        return parse_time(text, "s", LABELS[name])
    if name == "hours" and (time := scan_time(text)) and time.units != {""}:
        return parse_time(f"{text}:00" if text.count(":") == 1 else text, "h", LABELS[name])
    if name in ("demand", "budget"):
        value = read_amount(text, scale)
    elif (value := _number(text)) and FIGURES[name].unit == "%" and (value > 1 or "%" in text):
        value /= 100
    if value is None or ("%" in text and FIGURES[name].unit != "%"):
        raise InputError(f"{LABELS[name]} is {quoted(text)}. Give a number, such as {EXAMPLES[name]}.")
    return value


def read_shares(pairs: Sequence[tuple[str, str]], variants: Collection[str]) -> Shares:
    """From each variant's name and cell. "A (FWD)" is the tasks' variant A."""
    numbers = []
    for name, cell in pairs:
        if (number := _number(cell)) is None:
            raise InputError(f"The share of variant {quoted(name)} is {quoted(cell)}. Give from 0 to 100 %.")
        numbers.append(number)
    percent = any(number > 1 for number in numbers) or any("%" in cell for _, cell in pairs)
    names = [_variant(name, variants) for name, _ in pairs]
    if lacking := [name for name in variants if name not in names]:
        raise InputError(f"Variant {quoted(lacking[0])} has no share. Give it one, or 0 if it is not made.")
    return tuple(zip(names, (number / 100 if percent else number for number in numbers), strict=True))


def _variant(name: str, variants: Collection[str]) -> str:
    bare = re.split(r" ?[(\[]", name)[0]
    return str(next((each for each in as_spelt([name, bare], variants) if each in variants), name))


def _number(text: str) -> Fraction | None:
    """All of them are small, so a point or a comma is a decimal mark."""
    written = scan_time(text.removesuffix("%").rstrip())
    return plain_number(written, "," if "," in text else ".") if written and written.units == {""} else None
