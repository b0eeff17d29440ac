"""Headings of columns that sort tasks into kinds, or into parts; and labels of rows that are no tasks."""

import re
from functools import lru_cache

from tlcore.reading import vocabulary as words
from tlcore.reading.times import UNIT_OF

_JOB = re.compile(r"(?:job|project)\b|order (?:id|no)\b")
TRAIT_MARK = "trait: "
NOTE_MARK = "note: "  # in an export, so that a printed speed or stroke is not read as one


def marked_trait(heading: str) -> str:
    """The name in "trait: time", which marks a trait whatever it is called; empty if there is no mark."""
    return heading[len(TRAIT_MARK) :] if heading.lower().startswith(TRAIT_MARK) else ""


@lru_cache(maxsize=4096)
def trait_family(heading: str) -> str:
    """ "face", "process" or "other" for a heading that names a usual trait and nothing else; else empty."""
    bare = words.FILLER.remove_from(words.KIND.remove_from(heading))
    if words.TIME.within(heading) or len(heading) > 100:
        return ""
    for family, vocabulary in (
        ("face", words.FACE),
        ("process", words.PROCESS),
        ("other", words.OTHER_TRAIT),
    ):
        rest = words.FILLER.remove_from(words.KIND.remove_from(vocabulary.remove_from(heading)))
        if vocabulary.within(heading) and not rest:
            return family
    return "process" if words.KIND.within(heading) and bare and words.OPERATION.within(bare) else ""


def names_parts(heading: str) -> bool:
    """True of "Part no." and "Material", but not of "Part weight"."""
    rest = heading
    for vocabulary in (words.PART, words.VARIANT, words.NUMBER, words.ID, words.NAME):
        rest = vocabulary.remove_from(rest)
    return not rest and (words.PART.within(heading) or words.VARIANT.within(heading))


def names_jobs(heading: str) -> bool:
    """Only if its values repeat: a "Job" may be a task too."""
    return bool(_JOB.match(words.fold(heading)))


def is_plain_kind(heading: str) -> bool:
    """Whether the heading says no more than "Type of time" does."""
    return not words.KIND.remove_from(words.TASK.remove_from(words.TIME.remove_from(heading)))


def names_figure(label: str) -> bool:
    """True of "Total for housing", "Demand per shift" and "Allowance 10 %", but not of "Mill shift fork"."""
    if not words.FIGURE.within(label):
        return False
    if (
        words.TOTAL.within(label)
        and re.match(r"\w+ (?:for|of|für|pour) ", label)
        and not words.TOTAL.around(label)[0]
    ):
        return True
    rest = words.FIGURE.remove_from(re.sub(r"[\d.,]+ ?%", "", label[:120]))
    return all(
        word in UNIT_OF for word in words.FIGURE_FILLER.remove_from(words.TIME.remove_from(rest)).split()
    )
