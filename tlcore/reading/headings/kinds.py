"""Headings of columns that sort tasks into kinds, or into parts."""

from functools import lru_cache

from tlcore.reading import vocabulary as words

TRAIT_MARK = "trait: "
NOTE_MARK = "note: "  # in an export, so that a printed speed or stroke is not read as one


def marked_trait(heading: str) -> str:
    """The name in "trait: time", which marks a trait whatever it is called; empty if there is no mark."""
    return heading[len(TRAIT_MARK) :] if heading.lower().startswith(TRAIT_MARK) else ""


@lru_cache(maxsize=4096)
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


def names_parts(heading: str) -> bool:
    """True of "Part no." and "Material", but not of "Part weight"."""
    rest = heading
    for vocabulary in (words.PART, words.VARIANT, words.NUMBER, words.ID, words.NAME):
        rest = vocabulary.remove_from(rest)
    return not rest and (words.PART.within(heading) or words.VARIANT.within(heading))


def is_plain_kind(heading: str) -> bool:
    """Whether the heading says no more than "Type of time" does."""
    return not words.KIND.remove_from(words.TASK.remove_from(words.TIME.remove_from(heading)))
