"""Errors that a user can mend."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. Each of `messages` is plain text that names a place, a value and a remedy."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(self.messages)


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it would drown the rest."""
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, with a leading space; empty if none is near."""
    matches = get_close_matches(word[:60], list(known), n=1)
    return f" Did you mean {quoted(matches[0])}?" if matches else ""


def check_choice(what: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        raise InputError(f"{what} is {quoted(value)}. Choose one of: {', '.join(choices)}.")
