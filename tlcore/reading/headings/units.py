"""The unit that a heading or a title names."""

import re
from itertools import pairwise

from tlcore.reading import vocabulary as words
from tlcore.reading.times import UNIT_OF
from tlcore.reading.vocabulary import fold

UNIT_OF_WORD = {fold(word): unit for word, unit in UNIT_OF.items() if fold(word)}
_PER = r"\.? ?(?:/|per |pro |je |par |por ) ?"
_PER_BATCH = re.compile(rf"([^\W\d_]+){_PER}(10+)(?!\d)")
_RATIO = re.compile(rf"\b(\w+){_PER}([^\W\d_]+)")


def heading_unit(heading: str) -> str:
    """The unit in "Time (s)", "durationSec" or "Zeit [min]"; empty if there is none."""
    if (batch := _PER_BATCH.search(heading[:120].lower())) and batch[1] in UNIT_OF_WORD:
        return f"{UNIT_OF_WORD[batch[1]]} for {batch[2]} parts"
    if re.search(r"1/100|0[.,]01|centi|hundredth", heading.lower()):
        return "cmin"
    if unit := unit_per_piece(heading):
        return unit
    if heading == "m" or words.LIKELY.within(heading):
        heading = re.sub(r"\bm\b", "", heading)  # the most likely time, between a and b
    bracketed = " ".join(re.findall(r"[(\[（]([^)\]）]*)", heading[:120]))
    outside = fold(heading).split()
    # There is no unit in "Min time", nor in "Temps d'usinage".
    inner = [word for before, word in pairwise(outside[:-1]) if len(word) > 1 or words.IN.within(before)]
    for word in (*fold(bracketed).split(), *inner, *outside[-1:]):
        if word in UNIT_OF_WORD:
            return UNIT_OF_WORD[word]
    return next((UNIT_OF_WORD[word] for word in outside if word in UNIT_OF_WORD and len(word) > 3), "")


def unit_per_piece(heading: str) -> str:
    """The unit in "Min per part" or "s/pc"."""
    pairs = _RATIO.findall(heading[:120].lower().replace("_", " "))
    return next(
        (UNIT_OF[what] for what, per in pairs if what in UNIT_OF and what != "m" and words.PIECE.within(per)),
        "",
    )


def is_rate(heading: str) -> bool:
    """True of "Parts per hour" and "Feed (mm/min)", but not of "Min/sec" or "Sec per part"."""
    pairs = _RATIO.findall(heading[:120].lower())
    return any(per in UNIT_OF and (what == "m" or what not in UNIT_OF) for what, per in pairs)


def is_unit(cell: str) -> bool:
    return fold(cell) in UNIT_OF_WORD or fold(cell) in (
        "mm ss",
        "m ss",
        "hh mm ss",
        "h mm ss",
        "hh mm",
        "h mm",
    )


def without_units(heading: str) -> str:
    """ "Time" for "Time (min)", and nothing for "Seconds"."""
    return " ".join(word for word in re.split(r"[\s()\[\]_,]+", heading) if word and not is_unit(word))


def caption_unit(text: str) -> str:
    """The unit in "All times in minutes" or "Unit: s", but not in "Cycle time 42 s" or "Parts per hour"."""
    tail = text[-100:]
    if not _is_about_other_time(tail):
        return _announced_unit(tail)
    clauses = [each for each in re.split("[,;] ", tail) if len(each.split()) > 2]
    return next((_announced_unit(each) for each in clauses if not _is_about_other_time(each)), "")


def _is_about_other_time(text: str) -> bool:
    return words.OTHER_TIME.within(text) or words.SIDE_TIME.within(text)


def _announced_unit(text: str) -> str:
    bracketed = re.findall(r"[(\[](\w+)\.?[)\]]", text.casefold())
    parts = fold(text).split()
    for at, word in enumerate(parts[1:], 1):
        before, unit = parts[at - 1], UNIT_OF_WORD.get(word)
        announced = words.IN.within(before) or words.TIME.within(before) or words.UNIT.within(before)
        # Elsewhere in a sentence, "s" or "h" is more likely something else.
        clear = len(word) > 2 or (at == len(parts) - 1 and word != "m")
        if unit and unit not in ("day", "week") and clear and (announced or word in bracketed):
            return unit
    return ""


def is_plain_time(heading: str) -> bool:
    """Whether the heading says no more than "Standard task time (s)" does."""
    rest = words.FILLER.remove_from(words.TASK.remove_from(words.TIME.remove_from(heading)))
    return all(word in UNIT_OF_WORD for word in rest.split())


def speaks_of_time(heading: str) -> bool:
    return words.TIME.within(heading) or bool(heading_unit(heading))
