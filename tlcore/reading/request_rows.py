"""The demand, the working time and the budget: rows of a label and its value, on any sheet."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from tlcore.model.errors import InputError, quoted
from tlcore.model.request import FIGURES, LABELS, Request, in_lower_case
from tlcore.reading.findings import Note, Stage
from tlcore.reading.headings.machining import lists_variants
from tlcore.reading.request_text import read_figure, read_shares
from tlcore.reading.setting_sheets import SHARE_LABEL
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.tasks.own_machines import currency_in, read_scale
from tlcore.reading.times import UNIT_OF
from tlcore.reading.vocabulary import TOTAL, Words, fold

_YEAR, _PARTS = "(?:year|yr|annum|jahr|an)", "(?:demand|volume|quantity|parts|pieces|pcs|units|stuckzahl)"
# A label must be one of these whole, but for the filler: "Daily demand" and "Days a week" are other figures.
_LABELS = {
    "demand": rf"(?:(?:annual|yearly) {_PARTS}(?: {_PARTS})?(?: {_YEAR})?|{_PARTS}(?: {_PARTS})? {_YEAR}"
    "|jahres(?:bedarf|stuckzahl|menge))",
    "days": rf"(?:days|(?:arbeits)?tage|jours) {_YEAR}",
    "shifts": "(?:shifts|schichten|equipes)(?: day| tag| jour)?",
    "hours": "(?:(?:hours|stunden|heures) (?:shift|schicht|equipe)|shift length)(?: h| hours)?",
    "oee": "oee|trs",
    "availability": "availability machine|machine availability",
    "tool_change": r"(?:time tool change|tool change time|werkzeugwechselzeit)(?: s| sec| min)?",
    "budget": r"(?:investment )?budget(?: [ktm]| mio)?(?: [ktm]?(?:eur|usd|gbp|chf|cny|jpy|inr|pln|czk|sek))?",
    "currency": "currency|wahrung",
}
_FILLER = Words("a per pro par of in working production planned target number")
_SHARE = Words("share* mix anteil*")
_MOST_ROWS = 200  # of a sheet


def field_of(row: Row) -> str:
    """The field of a request that the row gives; empty for none."""
    label, *values = row.filled
    if not values or len(label) > 100:
        return ""
    if label.startswith(SHARE_LABEL):
        return "shares"
    texts = [" ".join(_FILLER.remove_from(text).split()) for text in (label, f"{label} {values[-1]}")]
    return next((name for name, known in _LABELS.items() if any(re.fullmatch(known, t) for t in texts)), "")


def gives_request(rows: Sequence[Row]) -> bool:
    return any(_found(rows))


def read_request(tables: Mapping[str, Sequence[Row]], variants: Collection[str]) -> Stage[Request]:
    """`tables` go by their name in messages. A value in doubt is left out with a note: it can be typed in."""
    found = defaultdict(list)
    for source, rows in tables.items():
        for name, row in _found(rows):
            found[name].append((f"Row {row.number} of {source}", row))
    request = Request()
    for name, places in found.items():
        try:
            request = replace(request, **(yield from _values(name, [row for _, row in places], variants)))
        except InputError as error:
            yield Note(f"{places[0][0]} was not taken. {error}")
    if taken := [f"{in_lower_case(LABELS[name])} {request.text(name)}" for name in request.given()]:
        yield Note(f"The file also gives: {'; '.join(taken)}.")
    return request


def _found(rows: Sequence[Row]) -> Iterator[tuple[str, Row]]:
    for at, row in enumerate(rows := rows[:_MOST_ROWS]):
        if name := field_of(row):
            yield name, row
        elif len(row.filled) == 2 and lists_variants(row.filled[0]) and _SHARE.within(row.filled[1]):
            below = takewhile(
                lambda pair: pair[0] == pair[1].number, enumerate(rows[at + 1 :], row.number + 1)
            )
            listed = (each for _, each in below if len(each.filled) > 1 and not field_of(each))
            yield from (("shares", each) for each in listed if not TOTAL.within(each.filled[0]))


def _values(name: str, rows: Sequence[Row], variants: Collection[str]) -> Stage[dict[str, Any]]:
    if name == "shares":
        pairs = [(row.filled[0].removeprefix(SHARE_LABEL), _cell(row)) for row in rows]
        return {name: read_shares(pairs, variants)}
    label, cell = rows[0].filled[0], _cell(rows[0])
    others = [*map(_cell, rows[1:]), *(each for each in rows[0].filled[2:] if each[0].isdigit())]
    if rival := next((each for each in others if each != cell), None):
        raise InputError(f"{LABELS[name]} is both {quoted(cell)} and {quoted(rival)}. Give just one.")
    if name not in FIGURES:
        return {name: str(cell)}
    words = " ".join([label, *rows[0].filled[2:3]])
    if name == "tool_change" and (unit := UNIT_OF.get(fold(words).split()[-1])) and cell[-1].isdigit():
        cell = f"{cell} {unit}"
    value = read_figure(name, cell, (yield from read_scale(words)) if name in ("demand", "budget") else 1)
    currency = currency_in(f"{words} {cell}") if name == "budget" else ""
    return {name: value} | ({"currency": currency} if currency else {})


def _cell(row: Row) -> str:
    """With a per cent sign that stands in the next cell."""
    _, cell, *rest = row.filled
    return f"{cell} %" if rest[:1] == ["%"] and "%" not in cell else cell
