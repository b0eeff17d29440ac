"""What a column's heading says about its role."""

import re
from functools import lru_cache
from typing import NamedTuple

from tlcore.reading import vocabulary as words
from tlcore.reading.headings.kinds import NOTE_MARK, marked_trait
from tlcore.reading.headings.units import UNIT_OF_WORD, is_rate, unit_per_piece
from tlcore.reading.vocabulary import fold


class Hint(NamedTuple):
    """Of two columns that suggest one role, the stronger gets it. The role is empty if none is suggested."""

    role: str
    strength: int = 0


@lru_cache(maxsize=4096)
def hint(heading: str) -> Hint:
    if marked_trait(heading):
        return Hint("trait", 2)
    if heading.startswith(NOTE_MARK):
        return Hint("note", 2)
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
    for filler in (words.ID, words.NUMBER, words.FILLER):
        rest = filler.remove_from(rest)
    return any(map(str.isalpha, rest.removesuffix("s")))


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
    named, per_piece = words.TIME.within(heading), unit_per_piece(heading)
    each = per_piece or (named and re.search(r"per unit|^unit time", fold(heading.replace("/", " per "))))
    if words.NOT_A_TASK_TIME.within(heading) and not each:
        return Hint("ignore")
    shorthand = words.TIME_SHORTHAND.within(heading)
    if not (named or per_piece):
        if is_rate(heading) and not shorthand:
            return Hint("ignore")
        unit_named = any(len(word) > 2 and word in UNIT_OF_WORD for word in fold(heading).split())
        if not (shorthand or unit_named) or words.UNRELATED.within(heading):
            return None
    other = not named or words.OTHER_TIME.within(heading) or fold(heading).startswith("min ")
    return Hint("time", 0 if words.SIDE_TIME.within(heading) else 1 if other else 2)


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


@lru_cache(maxsize=4096)
def plain_arc_end(heading: str) -> str:
    """Like `arc_end`, for headings such as "From node" that could not name a task's own list."""
    rest = words.NUMBER.remove_from(words.ID.remove_from(words.TASK.remove_from(heading)))
    for end, vocabulary in (("from", words.EARLIER), ("to", words.LATER)):
        if rest and not vocabulary.remove_from(rest):
            return end
    return ""
