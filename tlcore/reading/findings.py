"""What the stages of reading have to tell the user.

A stage is a generator: it yields its findings, and returns its result. So all of a file's faults are
reported together, and no stage sees what another has found.
"""

from collections.abc import Generator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from tlcore.reading.options import CHOICES, Address, ReadOptions

LINKS_BELOW = "the list of links"  # on the sheet of tasks


class Located(str):
    """The start of a message, such as "Row 3", that knows its cell. What is added to it keeps that."""

    at: Address

    def __add__(self, more: str) -> "Located":
        return located(f"{self}{more}", self.at)


def located(text: str, at: Address) -> Located:
    start = Located(text)
    start.at = at
    return start


def row_of(table: str, number: int) -> Located:
    """In a table other than that of the tasks."""
    return located(f"Row {number} of {table}", Address("" if table == LINKS_BELOW else table, number))


@dataclass(frozen=True)
class Note:
    """A routine remark."""

    text: str


class Guess(Note):
    """A warning: if it is wrong, then so is a time, a link or the number of tasks."""


@dataclass(frozen=True)
class Fault:
    """A reason why the file cannot be used."""

    text: str


@dataclass(frozen=True)
class Doubt(Fault):
    """A question on the roles. Each answer has its words, and gives roles to some columns by their labels."""

    question: str  # to stand before the answers, in place of the text
    answers: Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Question:
    """A field of `ReadOptions` that matters for this file. With no answer, the file cannot be used."""

    option: str
    prompt: str
    choices: Mapping[str, str]
    answer: str | None
    assumed: bool = False  # the answer is a guess that the user should check


@dataclass(frozen=True)
class Column:
    index: int
    label: str
    role: str
    examples: tuple[str, ...]
    reason: str = ""  # why it is not used
    sheet: str = ""  # if that is not the sheet of the tasks


@dataclass(frozen=True)
class LeftOutRow:
    number: int
    text: str
    reason: str
    taken_back: bool = False  # by the user


Finding = Note | Fault | Question | Column | LeftOutRow
T = TypeVar("T")
Stage = Generator[Finding, None, T]


def ask(
    options: ReadOptions,
    option: str,
    prompt: str,
    guess: str | None = None,
    choices: Mapping[str, str] | None = None,
    *,
    quietly: bool = False,
) -> Stage[str | None]:
    """The user's answer, else the guess, else None."""
    choices = choices or CHOICES[option]
    given = getattr(options, option)
    answer = guess if given is None else given
    yield Question(option, prompt, choices, answer, given is None and guess is not None and not quietly)
    return answer


def result_of(stage: Stage[T]) -> T:
    """For a trial, whose findings do not count."""
    while True:
        try:
            next(stage)
        except StopIteration as end:
            return end.value
