"""What a solve and its workers tell one another, as pickles over their private pipes."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import IO, Any, Literal, NamedTuple

from tlcore.model.quantities import Radius
from tlcore.solvers.line import Line, Plan


@dataclass(frozen=True)
class Job:
    function: str  # "module:name", called with a Standing and the arguments
    line: Line
    bound: Radius | None
    seconds: float
    plan: Plan | None
    goal: Fraction | None
    arguments: dict[str, Any] = field(default_factory=dict)


class Message(NamedTuple):
    kind: Literal["job", "plan", "bound", "done", "failed"]
    content: Any = None


def send(stream: IO[bytes], message: Message) -> None:
    pickle.dump(message, stream)
    stream.flush()


def received(stream: IO[bytes]) -> Iterator[Message]:
    """Messages until the other side is gone."""
    try:
        while True:
            yield pickle.load(stream)
    except (EOFError, OSError, ValueError, pickle.UnpicklingError):
        return
