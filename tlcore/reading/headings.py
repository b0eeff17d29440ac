"""What a column's heading says about its role and its unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from tlcore.reading import vocabulary as words
from tlcore.reading.times import UNIT_OF
from tlcore.reading.vocabulary import fold

_UNIT_OF = {fold(word): unit for word, unit in UNIT_OF.items() if fold(word)}

TRAIT_MARK = "trait: "
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?[-−]")
_PER_BATCH = re.compile(r"([^\W\d_]+)\.? ?(?:/|per |pro |je |par |por ) ?(10+)(?!\d)")


class Hint(NamedTuple):
    """Of two columns that suggest one role, the stronger gets it. The role is empty if none is suggested."""

    role: str
    strength: int = 0


@lru_cache(maxsize=4096)
def hint(heading: str) -> Hint:
    if marked_trait(heading):
        return Hint("trait", 2)
    if len(heading) > 100 or not fold(heading):
        return Hint("")
    return _link_hint(heading) or _flag_hint(heading) or _time_hint(heading) or _label_hint(heading)


def _link_hint(heading: str) -> Hint | None:
    for role, opposite, vocabulary in (
        ("predecessors", "successors", words.PREDECESSORS),
        ("successors", "predecessors", words.SUCCESSORS),
    ):
        if not vocabulary.within(heading):
            continue
        if words.COUNT_OF.within(heading) or words.TIME.within(heading):
            return Hint("ignore")
        if _is_about_something_else(heading, vocabulary):
            return Hint("")
        turned = re.search(r"(?:ssor|ganger|folger|sseur) (?:of|to|von|de)$", fold(heading))
        return Hint(opposite if turned else role, 1 if words.TWO_WAY_LINKS.within(heading) else 2)
    return None


def _is_about_something_else(heading: str, links: words.Words) -> bool:
    rest = words.LOOSE_LINKS.remove_from(heading)
    if links.within(rest) or not words.LOOSE_LINKS.within(heading) or words.TASK.within(rest):
        return False
    for filler in (words.ID, words.NUMBER, words.LINK_FILLER):
        rest = filler.remove_from(rest)
    return any(map(str.isalpha, rest))


def spelt_out(cell: str) -> bool | None:
    """A word such as "variable" or "fixed" says what it means, whichever way round the heading asks."""
    if cell.isalpha() and (words.UNCERTAIN.within(cell) or words.MAY_VARY.within(cell)):
        return True
    return False if cell.isalpha() and words.CERTAIN.within(cell) else None


def _flag_hint(heading: str) -> Hint | None:
    """The words before any brackets come first: in "Certain (0 = uncertain)", the rest is a legend."""
    for text in (re.split(r"[(\[]", heading)[0], heading):
        for vocabulary in (words.UNCERTAIN, words.CERTAIN, words.MAY_VARY):
            if vocabulary.within(text):
                uncertain = (vocabulary is not words.CERTAIN) != _denies(text, vocabulary)
                sure = vocabulary is words.UNCERTAIN and not words.TIME.within(heading)
                return Hint("uncertain" if _one_is_uncertain(heading, uncertain) else "certain", 1 + sure)
    return None


def _denies(heading: str, flags: words.Words) -> bool:
    """True of "Never late" and "Risk-free", but not of "Uncertain or not" or "Yes/no: uncertain"."""
    before, after = flags.around(heading)
    offers_both = any(word in words.YES for word in before.split())
    return (words.NEGATION.within(before) and not offers_both) or after.split()[:1] == ["free"]


def _one_is_uncertain(heading: str, yes_is_uncertain: bool) -> bool:
    """A legend such as "0 = yes" may turn the usual meaning round."""
    for digit, word in re.findall(r"\b([01]) ?[=:] ?([^\W\d_]+)", heading.casefold()):
        if (meaning := spelt_out(word)) is None and word in words.YES | words.NO:
            meaning = (word in words.YES) == yes_is_uncertain
        if meaning is not None:
            return meaning == (digit == "1")
    return yes_is_uncertain


def _time_hint(heading: str) -> Hint | None:
    if words.NOT_A_TASK_TIME.within(heading):
        per_piece = words.TIME.within(heading) and (
            re.search(r"per unit|^unit time", fold(heading)) or "/unit" in heading.lower()
        )
        return Hint("time", 2) if per_piece else Hint("ignore")
    if words.TIME.within(heading):
        if words.SIDE_TIME.within(heading):
            return Hint("time", 0)
        other = words.OTHER_TIME.within(heading) or fold(heading).startswith("min ")
        return Hint("time", 1 if other else 2)
    unit_named = any(len(word) > 2 and word in _UNIT_OF for word in fold(heading).split())
    shorthand = words.TIME_SHORTHAND.within(heading) or unit_named
    return Hint("time", 1) if shorthand and not words.UNRELATED.within(heading) else None


def is_plain_time(heading: str) -> bool:
    """Whether the heading says no more than "Standard task time (s)" does."""
    rest = words.OWN_TIME.remove_from(words.TASK.remove_from(words.TIME.remove_from(heading)))
    return all(word in _UNIT_OF for word in rest.split())


def is_plain_kind(heading: str) -> bool:
    """Whether the heading says no more than "Type of time" does."""
    return not words.KIND.remove_from(words.TASK.remove_from(words.TIME.remove_from(heading)))


def speaks_of_time(heading: str) -> bool:
    return words.TIME.within(heading) or bool(heading_unit(heading))


def _says_only(heading: str, vocabulary: words.Words) -> bool:
    """True of "Max time (s)" and the words for a longest time, but not of "Max depth" or "Max setup time"."""
    rest = words.SPREAD_FILLER.remove_from(words.LONGEST.remove_from(vocabulary.remove_from(heading)))
    return vocabulary.within(heading) and is_plain_time(rest) and not words.SIDE_TIME.within(heading)


def spread_role(heading: str) -> str:
    """The kind of spread that a heading names; empty for none."""
    if re.match(r"3 (?:x )?(?:sigma|σ|sd)\b", fold(heading)):
        return "spread"
    for role, vocabulary in (
        ("variance", words.VARIANCE),
        ("deviation", words.DEVIATION),
        ("spread", words.SPREAD),
        ("spread", words.VARIATION),
        ("max_time", words.LONGEST),
    ):
        if _says_only(heading, vocabulary):
            return "variance" if role == "deviation" and fold(heading).split()[1:2] == ["2"] else role
    if words.TIME.within(heading) and not words.SIDE_TIME.within(heading):
        # Further words, as in "Max time with worn insert", are then about the task's own time.
        if words.DEVIATION.within(heading):
            return "deviation"
        if words.LONGEST.within(heading) and not words.NOT_A_TASK_TIME.within(heading):
            return "max_time"
    return "spread" if _PLUS_MINUS.search(heading) and is_plain_time(heading) else ""


def is_lower_bound(heading: str, longest: str) -> bool:
    """Beside "Time max", "Time min" is a shortest time. Beside "Max (min)", "Time (min)" is in minutes."""
    mirrored = re.sub(r"\bmax", "min", fold(longest), count=1)
    return _says_only(heading, words.SHORTEST) or fold(heading) in {mirrored, "min"} - {fold(longest)}


def reading_number(heading: str) -> tuple[str, int] | None:
    """For "3", "T3" or "Reading 3 (s)": the words around the number, and the number."""
    if len(numbers := re.findall(r"\d+", fold(heading))) != 1 or re.search(r"\d[.,:]", heading):
        return None
    stem = fold(re.sub(r"\d+(?: (?:st|nd|rd|th)\b)?", "", fold(heading)))
    rest = words.NUMBER.remove_from(words.READING.remove_from(stem))
    return (
        (stem, int(numbers[0]))
        if is_plain_time(re.sub(r"^[trx]\b", "", rest)) and not words.TASK.within(rest)
        else None
    )


def marked_trait(heading: str) -> str:
    """The name in "trait: time", which marks a trait whatever it is called; empty if there is no mark."""
    return heading[len(TRAIT_MARK) :] if heading.lower().startswith(TRAIT_MARK) else ""


def trait_family(heading: str) -> str:
    """ "face", "process" or "other" for a heading that names a usual trait and nothing else; else empty."""
    bare = words.TRAIT_FILLER.remove_from(words.KIND.remove_from(heading))
    if words.TIME.within(heading) or len(heading) > 100:
        return ""
    for family, vocabulary in (
        ("face", words.FACE),
        ("process", words.PROCESS),
        ("other", words.OTHER_TRAIT),
    ):
        rest = words.TRAIT_FILLER.remove_from(words.KIND.remove_from(vocabulary.remove_from(heading)))
        if vocabulary.within(heading) and not rest:
            return family
    return "process" if words.KIND.within(heading) and bare and words.OPERATION.within(bare) else ""


def _label_hint(heading: str) -> Hint:
    if words.ALLOWED.within(heading) and words.MACHINE.within(heading):
        return Hint("allowed_machines", 2)
    if words.UNRELATED.within(heading):
        return Hint("ignore")
    task = words.TASK.within(heading)
    for role, strength, vocabulary in (
        ("block", 2, words.BLOCK),
        ("machine", 2, words.MACHINE),
        ("name", 2, words.NAME),
        ("id", 4, words.ID),
        ("id", 1, words.SEQUENCE),
        ("id", 4 if task else 2, words.NUMBER),
        ("id", 3, words.TASK),
    ):
        if vocabulary.within(heading):
            return Hint(role, strength)
    return Hint("")


def arc_end(heading: str) -> str:
    """In a list of arcs: "from" for the earlier task's column, "to" for the later one's, else empty."""
    if end := {"predecessors": "from", "successors": "to"}.get(hint(heading).role):
        return end
    return plain_arc_end(heading)


def plain_arc_end(heading: str) -> str:
    """Like `arc_end`, for headings such as "From node" that could not name a task's own list."""
    rest = words.NUMBER.remove_from(words.ID.remove_from(words.TASK.remove_from(heading)))
    for end, vocabulary in (("from", words.EARLIER), ("to", words.LATER)):
        if rest and not vocabulary.remove_from(rest):
            return end
    return ""


def heading_unit(heading: str) -> str:
    """The unit in "Time (s)", "durationSec" or "Zeit [min]"; empty if there is none."""
    if (batch := _PER_BATCH.search(heading[:120].lower())) and batch[1] in _UNIT_OF:
        return f"{_UNIT_OF[batch[1]]} for {batch[2]} parts"
    if re.search(r"1/100|0[.,]01|centi|hundredth", heading.lower()):
        return "cmin"
    if heading == "m" or words.LIKELY.within(heading):
        heading = re.sub(r"\bm\b", "", heading)  # the most likely time, between a and b
    bracketed = " ".join(re.findall(r"[(\[（]([^)\]）]*)", heading[:120]))
    outside = fold(heading).split()
    # There is no unit in "Min time", nor in "Temps d'usinage".
    inner = [word for word in outside[1:-1] if len(word) > 1]
    for word in (*fold(bracketed).split(), *inner, *outside[-1:]):
        if word in _UNIT_OF:
            return _UNIT_OF[word]
    return next((_UNIT_OF[word] for word in outside if word in _UNIT_OF and len(word) > 3), "")


def without_units(heading: str) -> str:
    """ "Time" for "Time (min)", and nothing for "Seconds"."""
    return " ".join(word for word in re.split(r"[\s()\[\]_,]+", heading) if word and not is_unit(word))


def caption_unit(text: str) -> str:
    """The unit in "All times in minutes" or "Unit: s", but not in "Cycle time 42 s" or "Parts per hour"."""
    tail = text[-100:]
    if words.OTHER_TIME.within(tail) or words.SIDE_TIME.within(tail):
        return ""
    parts = fold(tail).split()
    for at, word in enumerate(parts[1:], 1):
        before, unit = parts[at - 1], _UNIT_OF.get(word)
        announced = words.IN.within(before) or words.TIME.within(before) or words.UNIT.within(before)
        # Elsewhere in a sentence, "s" or "h" is more likely something else.
        clear = len(word) > 2 or (at == len(parts) - 1 and word != "m")
        if unit and unit not in ("day", "week") and clear and (announced or f"({word})" in tail.casefold()):
            return unit
    return ""


def names_parts(heading: str) -> bool:
    """True of "Part no." and "Material", but not of "Part weight"."""
    rest = heading
    for vocabulary in (words.PART, words.VARIANT, words.NUMBER, words.ID, words.NAME):
        rest = vocabulary.remove_from(rest)
    return not rest and (words.PART.within(heading) or words.VARIANT.within(heading))


def is_unit(cell: str) -> bool:
    return fold(cell) in _UNIT_OF or fold(cell) in ("mm ss", "m ss", "hh mm ss", "h mm ss", "hh mm", "h mm")
