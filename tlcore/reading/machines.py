"""Machines as people name them: 1, M2, "Station 3" or C, and lists of these."""

import re
from collections.abc import Sequence

from tlcore.model.tasks import MAX_MACHINES
from tlcore.reading.vocabulary import AND, ANY, MACHINE, OR

NOWHERE = ("", "-", "–", "—")
_NUMBERED = re.compile(r"(\D*?) ?(\d{1,6})(?:\.0)?")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = {"X" * (number // 10) + _UNITS[number % 10]: number for number in range(1, 40)}
_TITLE = re.compile(r"([^\W\d_]+)[ .-]?(?=\d)")


def is_numbered(cells: Sequence[str]) -> bool:
    """Whether the cells are places, rather than kinds of machine."""
    places = set(cells).difference(NOWHERE)
    letters = all(len(place) == 1 and place.isalpha() for place in places)
    dotted = all(re.fullmatch(r"\D*\d+[.-]\d+", place) for place in places)
    return letters or dotted or place_numbers(places) is not None


def place_numbers(places: set[str]) -> dict[str, int] | None:
    if places and places <= ROMAN.keys():
        return {place: ROMAN[place] for place in places}
    found = {place: match for place in places if (match := _NUMBERED.fullmatch(place))}
    if len(found) < len(places) or len({match[1].casefold() for match in found.values()} - {""}) > 1:
        return None
    return {place: int(match[2]) for place, match in found.items()}


def machine_list(cell: str) -> list[int] | None:
    """Empty for all machines; None if the cell is no list of machine numbers."""
    if cell in NOWHERE or cell.casefold() in ANY:
        return []
    text = _TITLE.sub(lambda title: "" if _is_title(title[1]) else title[0], cell.strip("[]() "))
    numbers: list[int] = []
    for part in re.split(r"[ ,;|/'\"]+", re.sub(r" ?(?:-|–|\.\.) ?", "-", text).strip("'\" ")):
        if span := re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", part):
            if not 1 <= int(span[1]) <= int(span[2] or span[1]) <= MAX_MACHINES:
                return None
            numbers += range(int(span[1]), int(span[2] or span[1]) + 1)
        elif part.casefold() not in AND | OR:
            return None
    return numbers or None


def _is_title(word: str) -> bool:
    return word.casefold() in ("m", "p", "s", "st", "mach") or MACHINE.within(word)
