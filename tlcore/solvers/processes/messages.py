"""What a solve and its workers tell one another, as pickles over their private pipes."""

import pickle
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Protocol

from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Plan
from tlcore.solvers.objectives import Objective, Value
from tlcore.solvers.stopping import Deadline


class Engine(Protocol):
    @property
    def name(self) -> str:
        """For people."""

    @property
    def interruptible(self) -> bool:
        """Whether it heeds its deadline within moments. If not, its process is killed."""

    def run(self, incumbent: Incumbent, deadline: Deadline) -> str | None:
        """Report plans and bounds to the incumbent. An engine that writes a file returns its text."""


@dataclass(frozen=True)
class Order:
    """To a worker. It replaces the job before it."""

    engine: Engine
    objective: Objective
    bound: Value | None
    plan: Plan | None
    seconds: float


@dataclass(frozen=True)
class Cancel:
    """To a worker, which answers with `Ended` once it has stopped."""


@dataclass(frozen=True)
class Proposed:
    plan: Plan


@dataclass(frozen=True)
class Bounded:
    bound: Value | None


@dataclass(frozen=True)
class Compiling:
    """From a worker, when it starts and when it ends compiling a kernel."""

    active: bool


@dataclass(frozen=True)
class Ended:
    """From a worker, once for each job."""

    text: str | None = None
    fault: str | None = None  # for the user
    traceback: str = ""  # of the fault, for the log


Message = Order | Cancel | Proposed | Bounded | Compiling | Ended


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
