"""Headings of cutting data, of a task's own machine, and of variants."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tlcore.reading import vocabulary as words
from tlcore.reading.headings.units import is_unit
from tlcore.reading.vocabulary import Words, fold

_INCH = Fraction("25.4")
_MILLIMETRES: dict[str, Fraction] = {
    **{unit: Fraction(size) for unit, size in (("mm", 1), ("мм", 1), ("cm", 10), ("m", 1000))},
    **dict.fromkeys(("in", "inch", "inches", "ipm", "ipr"), _INCH),
    **dict.fromkeys(("ft", "sfm"), 12 * _INCH),
}
_PER = {"min": "min", "minute": "min", "мин": "min", "ipm": "min", "sfm": "min", "s": "s", "sec": "s"}
_FILLER = Words("per pro par rate of cut cutting working spindle tool table f fn n l d 1")
_ABOUT_COPIES = words.COPIES | words.MACHINE | words.COUNT_OF | words.IN
_ABOUT_VARIANTS = words.VARIANTS | words.PART | words.IN | Words("for used")
_PARTS = Words("in parts pieces pcs pc units cycles teile stück stk")
_NO_NAME = words.VARIANTS | words.TIME
_BRACKETS = re.compile(r"[(\[].*")


class Unit(NamedTuple):
    """Of a length, a feed or a speed. What it does not say is None or empty."""

    millimetres: Fraction | None
    per: str  # min, s or rev


def unit_in(text: str) -> Unit:
    parts = fold(text).split()
    # In "Feed in mm/min" the last length counts.
    lengths = [_MILLIMETRES[part] for part in parts if part in _MILLIMETRES]
    per = next((_PER[part] for part in parts if part in _PER), "rev" * words.PER_REVOLUTION.within(text))
    return Unit(lengths[-1] if lengths else None, per)


def is_only_unit(text: str) -> bool:
    rest = _FILLER.remove_from(words.PER_REVOLUTION.remove_from(text))
    return all(part in _MILLIMETRES or part in _PER or part == "rpm" for part in rest.split())


@lru_cache(maxsize=4096)
def machining_role(heading: str) -> str:
    """Empty for a heading that says anything more, as "Feed direction" and "Feed per tooth" do."""
    unit, bare = unit_in(heading), _BRACKETS.sub("", heading)
    if not fold(heading) and "⌀" not in heading:
        return ""
    for role, vocabulary in (
        ("stroke", words.STROKE),
        ("feed_per_rev" if unit.per == "rev" else "feed", words.FEED),
        ("cutting_speed", words.CUTTING_SPEED),
        ("cutting_speed" if unit.millimetres else "spindle_speed", words.SPEED),
        ("diameter", words.DIAMETER),
    ):
        if vocabulary.within(heading) and is_only_unit(vocabulary.remove_from(heading)):
            # "Feed (s)" and "Travel (min)" are times.
            timed = unit.per in ("s", "min") and not unit.millimetres and not re.search("/|per|-1|⁻", heading)
            return "" if timed or (role in ("stroke", "diameter") and unit.per) else role
    if re.search("[Øø⌀]", heading) and is_only_unit(re.sub("[Øø⌀]", "", heading)):
        return "diameter"
    if is_only_unit(heading) and unit.millimetres and unit.per and re.match(r"fn?\b", fold(heading)):
        return "feed_per_rev" if unit.per == "rev" else "feed"
    if words.PRICE.within(bare) and ("maschinen" in fold(bare) or words.MACHINE.within(bare)):
        return "" if re.search(r"/|\bper\b|hour", heading.lower()) else "machine_cost"
    if words.TOOL_LIFE.within(heading):  # one in minutes or metres is no number of parts
        return "" if _PARTS.remove_from(words.TOOL_LIFE.remove_from(heading)) else "tool_life"
    if words.OWN_MACHINE.within(bare):
        return "own_machine"
    return "copies" if words.COPIES.within(bare) and not _ABOUT_COPIES.remove_from(bare) else ""


def lists_variants(heading: str) -> bool:
    """True of "Variants" and "Part variant(s)", but not of "Variant B"."""
    return words.VARIANTS.within(heading) and not _ABOUT_VARIANTS.remove_from(heading.replace("(s)", ""))


@lru_cache(maxsize=4096)
def variant_name(heading: str) -> str:
    """ "B" for "Variant B" and for "Time B (s)"; empty if the heading names none."""
    parts = [part for part in re.split(r"[\s()\[\]_:,]+", heading) if part.strip("-–")]
    named = [part for part in parts if not _NO_NAME.within(part)]
    # A unit is in lower case, so a variant may be called S, M or H.
    return " ".join(part for part in named if not (is_unit(part) and (part.islower() or len(part) > 1)))
