"""The program that a worker runs: one job after another, until its parent closes the pipe."""

import os
import threading
import traceback
from contextlib import suppress
from dataclasses import dataclass, field
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import IO

from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Plan
from tlcore.solvers.objectives import Value
from tlcore.solvers.processes import compiling
from tlcore.solvers.processes.messages import (
    Bounded,
    Cancel,
    Compiling,
    Ended,
    Message,
    Order,
    Proposed,
    received,
    send,
)
from tlcore.solvers.stopping import Deadline

_LONGEST_GIST = 120  # characters of an exception's message


@dataclass
class _Assignment:
    order: Order
    news: SimpleQueue[Proposed | Bounded] = field(default_factory=SimpleQueue)
    cancelled: Event = field(default_factory=Event)


class _Child:
    def __init__(self, outbox: IO[bytes]) -> None:
        self._outbox, self._assignments = outbox, SimpleQueue[_Assignment]()
        self._compiling = Lock()
        compiling.observers.append(self._note_compiling)

    def tell(self, message: Message) -> None:
        with suppress(OSError):  # the parent is gone, and `listen` is about to end this process
            send(self._outbox, message)

    def listen(self, source: IO[bytes]) -> None:
        """In a thread of its own. The kernels and CBC release the interpreter lock, so it always gets its turn."""
        latest = None
        for message in received(source):
            if isinstance(message, Order):
                self._assignments.put(latest := _Assignment(message))
            elif latest and isinstance(message, Cancel):
                latest.cancelled.set()
            elif latest and isinstance(message, Proposed | Bounded):
                latest.news.put(message)
        # A compilation is finished first. Otherwise a series of short solves would never get to its end.
        with self._compiling:
            os._exit(0)

    def work(self) -> None:
        while True:
            self.tell(self._run(self._assignments.get()))

    def _run(self, assignment: _Assignment) -> Ended:
        order = assignment.order
        if assignment.cancelled.is_set():
            return Ended()
        try:
            deadline = Deadline(order.seconds, assignment.cancelled.is_set)
            return Ended(order.engine.run(_SharedIncumbent(assignment, self), deadline))
        except Exception as error:
            gist = str(error).strip().partition("\n")[0][:_LONGEST_GIST]
            return Ended(
                fault=f"{type(error).__name__}: {gist}".removesuffix(": "), traceback=traceback.format_exc()
            )

    def _note_compiling(self, active: bool) -> None:
        self.tell(Compiling(active))
        if active:
            self._compiling.acquire()
        else:
            self._compiling.release()


class _SharedIncumbent(Incumbent):
    """Tells the parent of every advance, and learns of the other engines' advances."""

    def __init__(self, assignment: _Assignment, child: _Child) -> None:
        super().__init__(assignment.order.objective, assignment.order.bound, assignment.order.plan)
        self._news, self._child = assignment.news, child

    def running(self, deadline: Deadline) -> bool:
        latest = {type(message): message for message in (self._news.get() for _ in range(self._news.qsize()))}
        for message in latest.values():
            if isinstance(message, Bounded):
                super().cap(message.bound)
            elif self.improves(message.plan):
                super().adopt(message.plan)
        return super().running(deadline)

    def adopt(self, plan: Plan) -> None:
        super().adopt(plan)
        self._child.tell(Proposed(plan))

    def cap(self, bound: Value | None) -> None:
        super().cap(bound)
        self._child.tell(Bounded(bound))


def _give_up(failure: threading.ExceptHookArgs) -> None:
    """With no thread to hear its orders, the process would wait in silence until the time is up."""
    traceback.print_exception(failure.exc_value)
    os._exit(1)


def main() -> None:
    threading.excepthook = _give_up
    # CBC prints to the standard output whatever it is told, so the messages move to a copy of it.
    child = _Child(os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # On Windows a blocked read of the standard input stalls the loading of native libraries.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    Thread(target=child.listen, args=(source,), daemon=True).start()
    child.work()
