"""Headings that say how much longer a task may take."""

import re
from functools import lru_cache

from tlcore.reading import vocabulary as words
from tlcore.reading.headings.units import is_plain_time
from tlcore.reading.machines import ROMAN
from tlcore.reading.vocabulary import fold

_PLUS_MINUS = re.compile(r"±|\+ ?/? ?[-−]")


@lru_cache(maxsize=4096)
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


@lru_cache(maxsize=4096)
def reading_number(heading: str) -> tuple[str, int] | None:
    """For "3", "III", "T3" or "Reading 3 (s)": the words around the number, and the number."""
    if heading in ROMAN:
        return "", ROMAN[heading]
    if len(numbers := re.findall(r"\d+", fold(heading))) != 1 or re.search(r"\d[,:]", heading):
        return None
    stem = fold(re.sub(r"\d+(?: (?:st|nd|rd|th|a|o|e|er|re|eme)\b)?", "", fold(heading)))
    rest = words.NUMBER.remove_from(words.READING.remove_from(stem))
    return (
        (stem, int(numbers[0]))
        if is_plain_time(re.sub(r"^[trx]\b", "", rest)) and not words.TASK.within(rest)
        else None
    )


def _says_only(heading: str, vocabulary: words.Words) -> bool:
    """True of "Max time (s)" and the words for a longest time, but not of "Max depth" or "Max setup time"."""
    rest = words.SPREAD_FILLER.remove_from(words.LONGEST.remove_from(vocabulary.remove_from(heading)))
    return vocabulary.within(heading) and is_plain_time(rest) and not words.SIDE_TIME.within(heading)
