"""The program that a worker runs: one job after another, until its parent closes the pipe."""

import os
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from typing import IO

from tlcore.model.quantities import Radius
from tlcore.solvers.line import Plan
from tlcore.solvers.processes.messages import Job, Message, received, send
from tlcore.solvers.standing import Standing


class SharedStanding(Standing):
    """Tells the parent of every advance, and learns of the other engines' advances."""

    def __init__(self, job: Job, inbox: SimpleQueue[Message], outbox: IO[bytes]) -> None:
        super().__init__(job.line, job.bound, job.seconds, job.plan, job.goal)
        self._inbox, self._outbox = inbox, outbox

    def running(self) -> bool:
        news = dict(self._inbox.get() for _ in range(self._inbox.qsize()))
        if "bound" in news:
            super().cap(news["bound"])
        if "plan" in news and self.improves(news["plan"]):
            super().adopt(news["plan"])
        return super().running()

    def adopt(self, plan: Plan) -> None:
        super().adopt(plan)
        send(self._outbox, Message("plan", plan))

    def cap(self, bound: Radius | None) -> None:
        super().cap(bound)
        send(self._outbox, Message("bound", bound))


def main() -> None:
    # CBC prints to the standard output whatever it is told, so the messages move to a copy of it.
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # On Windows a blocked read of the standard input stalls the loading of native libraries.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    inbox: SimpleQueue[Message] = SimpleQueue()
    Thread(target=_listen, args=(source, inbox), daemon=True).start()
    while True:
        kind, job = inbox.get()
        if kind == "job":
            send(outbox, _run(job, SharedStanding(job, inbox, outbox)))


def _listen(source: IO[bytes], inbox: SimpleQueue[Message]) -> None:
    for message in received(source):
        inbox.put(message)
    os._exit(0)


def _run(job: Job, standing: Standing) -> Message:
    module, name = job.function.split(":")
    try:
        getattr(import_module(module), name)(standing, **job.arguments)
    except Exception as error:
        return Message("failed", f"{type(error).__name__}: {error}")
    return Message("done")


if __name__ == "__main__":
    main()
