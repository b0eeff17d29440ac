"""Engines side by side, each in a process of its own, until the first proof or the deadline."""

from collections.abc import Callable, Sequence
from queue import Empty, SimpleQueue

from tlcore import log
from tlcore.solvers.processes.messages import Bounded, Ended, Engine, Message, Order, Proposed
from tlcore.solvers.processes.worker import Inbox, Worker
from tlcore.solvers.stopping import Deadline
from tlcore.solvers.verification import VerifiedIncumbent

_POLL = 0.02
_LAST_WORD = 0.02  # an engine that has just sent its proof is about to finish, and need not be killed


class Portfolio:
    def __init__(self, incumbent: VerifiedIncumbent, deadline: Deadline) -> None:
        self.incumbent, self.deadline = incumbent, deadline
        self.inbox: Inbox = SimpleQueue()
        self.running: dict[Worker, Engine] = {}
        self.compiling = False  # whether the engines were still being compiled at the end
        self.text: str | None = None

    def run(
        self,
        engines: Sequence[Engine],
        stand_ins: Callable[[], Sequence[Engine]] = tuple,
        until_compiling: bool = False,
    ) -> "Portfolio":
        """The `stand_ins` work for as long as the engines must first be compiled. `until_compiling` does not wait."""
        covering: list[Worker] | None = None
        try:
            self._start(engines)
            while (
                self.running
                and self.incumbent.running(self.deadline)
                and not (until_compiling and self.compiling)
            ):
                self._listen(_POLL)
                self.compiling = any(worker.compiling for worker in self.running)
                if self.compiling and covering is None:
                    covering = self._start(
                        [each for each in stand_ins() if type(each) not in map(type, engines)]
                    )
                elif covering and not self.compiling:
                    self._release(covering)
            self._listen(0 if all(worker.interruptible for worker in self.running) else _LAST_WORD)
        finally:
            self._release(list(self.running))
        return self

    def _start(self, engines: Sequence[Engine]) -> list[Worker]:
        known, workers = self.incumbent, []
        for engine in engines:
            order = Order(engine, known.objective, known.bound, known.plan, self.deadline.seconds_left)
            try:
                workers.append(Worker.hire(order, self.inbox))
                self.running[workers[-1]] = engine
            except OSError as error:
                fault = f"The solver ({engine.name}) could not start: {error}"
                known.note(f"{fault}. {log.record_error(fault)}")
        return workers

    def _release(self, workers: list[Worker]) -> None:
        for worker in workers:
            if self.running.pop(worker, None):
                worker.release()

    def _listen(self, seconds: float) -> None:
        try:
            news = [self.inbox.get(timeout=seconds)]
        except Empty:
            return
        news += (self.inbox.get() for _ in range(self.inbox.qsize()))
        for worker, engine in list(self.running.items()):
            self.incumbent.source = engine.name
            messages = [message for sender, message in news if sender is worker]
            self._take_latest(worker, [message for message in messages if isinstance(message, Proposed)])
            for message in messages:
                self._hear(worker, message)

    def _take_latest(self, worker: Worker, finds: list[Proposed]) -> None:
        """Plans can come faster than they are checked. A later one is no worse, unless it fails the check."""
        known, before = self.incumbent, self.incumbent.plan
        for found in reversed(finds):
            value = known.objective.value(found.plan)
            if value is not None and known.value is not None and value <= known.value:
                return
            known.adopt(found.plan)
            if known.plan is not before:
                self._broadcast(worker, found)
                return

    def _hear(self, worker: Worker, message: Message) -> None:
        known, before = self.incumbent, self.incumbent.bound
        if isinstance(message, Bounded):
            known.cap(message.bound)
            if known.bound != before:
                self._broadcast(worker, message)
        elif isinstance(message, Ended):
            self.text = message.text
            if message.fault:
                known.note(f"The solver ({known.source}) stopped early: {message.fault}")
            self._release([worker])

    def _broadcast(self, source: Worker, message: Message) -> None:
        for worker in self.running:
            if worker is not source:
                worker.tell(message)
