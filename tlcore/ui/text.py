"""Users' text stays text. Nearly every Streamlit label and message is read as Markdown."""

import re
from collections.abc import Sequence

import streamlit as st

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, icons, links and arrows are found after escapes are undone. An invisible joiner splits them.
_SHORTCUTS = re.compile(r":(?=\S)|(?<=www)(?=\.)|@|[<>~-](?=[-=>])", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:s|min|h|ms)\b|\\%)")
_JOINER = "\u2060"


def md(text: object) -> str:
    """Markdown that shows exactly this text, on one line."""
    split = _SHORTCUTS.sub(rf"\g<0>{_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", split)


def prose(sentence: str) -> str:
    """As `md`, and a number never parts from its unit at the end of a line."""
    return _BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", md(sentence))


def bullets(lines: Sequence[str]) -> str:
    return md(lines[0]) if len(lines) == 1 else "\n".join(f"- {md(line)}" for line in lines)


def errors(messages: Sequence[str], title: str | None = None) -> None:
    st.error(bullets(messages), title=title and md(title), icon=":material/error:")


def warnings(messages: Sequence[str]) -> None:
    """Always takes one place on the page, so that what follows does not shift."""
    place = st.empty()
    if messages:
        place.warning(bullets(messages), icon=":material/warning:")


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
