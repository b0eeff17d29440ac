"""Engines side by side, each in a process of its own, until the first proof or the end of the time."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any

from tlcore.solvers.line import Plan
from tlcore.solvers.processes.messages import Job, Message
from tlcore.solvers.processes.worker import Inbox, Worker
from tlcore.solvers.record import Record

_POLL = 0.02
_LAST_WORD = 0.01  # an engine that has just sent its proof is about to finish, and its process can be kept


@dataclass(frozen=True)
class Engine:
    name: str
    function: str
    arguments: dict[str, Any] = field(default_factory=dict)
    delay: float = 0.0  # most lines are proven before a heavy library has loaded
    background: bool = False
    ties_win: bool = False  # it refines the best plan, so a proof does not end it


class Race:
    def __init__(self, record: Record, keep_going: Callable[[], bool], seconds: float) -> None:
        self.record, self.keep_going = record, keep_going
        self.began = time.monotonic()
        self.deadline = self.began + seconds
        self.inbox: Inbox = SimpleQueue()
        self.running: dict[Worker, Engine] = {}

    def run(self, engines: Sequence[Engine]) -> None:
        waiting = sorted(engines, key=lambda engine: engine.delay)
        refining = any(engine.ties_win for engine in engines)
        try:
            while (waiting or self.running) and time.monotonic() < self.deadline and self.keep_going():
                if self.record.standing.settled and not refining:
                    self._listen(_LAST_WORD)
                    break
                if waiting and (not self.running or time.monotonic() - self.began >= waiting[0].delay):
                    self._start(waiting.pop(0))
                else:
                    self._listen(_POLL)
            self._listen(0)
        finally:
            for worker in self.running:
                worker.kill()

    def _start(self, engine: Engine) -> None:
        standing, seconds = self.record.standing, self.deadline - time.monotonic()
        job = Job(
            engine.function,
            standing.line,
            standing.bound,
            seconds,
            standing.plan,
            standing.goal,
            engine.arguments,
        )
        try:
            self.running[Worker.hire(job, self.inbox, engine.background)] = engine
        except OSError as error:
            self.record.note(f"The solver ({engine.name}) could not start: {error}.")

    def _listen(self, seconds: float) -> None:
        try:
            news = [self.inbox.get(timeout=seconds)]
        except Empty:
            return
        news += (self.inbox.get() for _ in range(self.inbox.qsize()))
        for worker in list(self.running):
            messages = [message for sender, message in news if sender is worker]
            self._take_latest(worker, [content for kind, content in messages if kind == "plan"])
            for message in messages:
                self._hear(worker, message)

    def _take_latest(self, worker: Worker, plans: list[Plan]) -> None:
        """Plans can come faster than they are checked. A later one is no worse, unless it fails the check."""
        engine = self.running[worker]
        for plan in reversed(plans):
            verdict = self.record.take_plan(plan, engine.name, engine.ties_win)
            if verdict == "best":
                self._broadcast(worker, Message("plan", self.record.standing.plan))
            if verdict != "inadmissible":
                return

    def _hear(self, worker: Worker, message: Message) -> None:
        (kind, content), engine, record = message, self.running.get(worker), self.record
        if engine is None:
            return
        if kind == "bound" and record.take_bound(content, engine.name):
            self._broadcast(worker, Message("bound", record.standing.bound))
        elif kind in ("done", "failed"):
            del self.running[worker]
            if kind == "failed":
                record.note(
                    f"The solver ({engine.name}) stopped early: {content}. What it had found is kept."
                )
            if kind == "done" and not engine.background:
                worker.release()
            else:
                worker.kill()

    def _broadcast(self, source: Worker, message: Message) -> None:
        for worker in self.running:
            if worker is not source:
                worker.tell(message)
