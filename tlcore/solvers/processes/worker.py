"""The parent's side of a child process."""

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread, Timer
from typing import Any

from tlcore import log
from tlcore.solvers import params
from tlcore.solvers.processes import cache
from tlcore.solvers.processes.messages import Cancel, Compiling, Ended, Engine, Message, Order, received, send

Inbox = SimpleQueue[tuple["Worker", Message]]

_PROGRAM = Path(__file__).resolve().with_name("launch.py")
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "NUMBA_LOOP_VECTORIZE": "0",  # the kernels' loops are short: vectors slow both them and their compilation
}

_KEPT_OUTPUT = 16_000  # bytes: the end of what a child wrote to its standard error
_LAST_OUTPUT = 1.0  # seconds to wait for that once it has ended
_WHOLE_RUN = 30 * 86_400  # seconds

_lock = Lock()
_alive: set["Worker"] = set()
_idle: dict["Worker", Timer] = {}


class Worker:
    """Kept for a while between jobs, since starting one takes longer than most solves."""

    def __init__(self) -> None:
        self.compiling, self.interruptible = False, True
        self._engines: set[type] = set()  # that it has run
        self._inboxes: list[Inbox] = []  # of the jobs that have not ended, the oldest first
        self._outbox: SimpleQueue[Message | None] = SimpleQueue()
        self._name, self._output, self._dismissed = "idle", b"", False
        self._process = _spawn()
        _alive.add(self)
        self._overhearing = Thread(target=self._overhear, daemon=True)
        self._overhearing.start()
        Thread(target=self._write, daemon=True).start()
        Thread(target=self._read, daemon=True).start()

    @classmethod
    def hire(cls, order: Order, inbox: Inbox) -> "Worker":
        """An engine that must be killed to be stopped does not get a worker that has loaded the kernels."""
        worker = _take_idle(order.engine) or cls()
        worker.interruptible, worker._name = order.engine.interruptible, order.engine.name
        worker._engines.add(type(order.engine))
        worker._inboxes.append(inbox)
        worker.tell(order)
        return worker

    def tell(self, message: Message) -> None:
        self._outbox.put(message)

    def release(self) -> None:
        """Stop its job, if that still runs."""
        if self._inboxes and not self.interruptible:
            self.kill()
            return
        self.tell(Cancel())
        # With no cache, the compiled search would go along with the worker.
        keep = self.interruptible and not cache.exists()
        timer = Timer(_WHOLE_RUN if keep else params.WORKER_LINGER, self._retire)
        timer.daemon = True
        with _lock:
            _idle[self] = timer
        timer.start()

    def kill(self) -> None:
        """One that is compiling for the cache ends by itself when it has finished."""
        self._dismissed = True
        self._outbox.put(None)
        if not (self.compiling and cache.exists()):
            self._process.kill()
            self._process.wait()
        _alive.discard(self)

    def _retire(self) -> None:
        with _lock:
            if _idle.pop(self, None) is None:
                return
        self.kill()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as stream:
            for message in received(stream):
                if isinstance(message, Compiling):
                    self.compiling = message.active
                elif self._inboxes:
                    inbox = self._inboxes.pop(0) if isinstance(message, Ended) else self._inboxes[0]
                    inbox.put((self, self._logged(message) if isinstance(message, Ended) else message))
        self.compiling = False
        code = self._process.wait()
        self._overhearing.join(_LAST_OUTPUT)
        ended = (
            Ended() if self._dismissed else self._logged(Ended(fault=f"its process ended with code {code}"))
        )
        for inbox in self._inboxes:
            inbox.put((self, ended))

    def _logged(self, ended: Ended) -> Ended:
        """Here, since the solve may have stopped listening. The fault then says where its details are."""
        if ended.fault is None:
            return ended
        details = f"{self._output.decode('utf-8', 'replace')}\n{ended.traceback}"
        place = log.record(f"The solver ({self._name}) stopped early: {ended.fault}", details)
        return replace(ended, fault=f"{ended.fault.rstrip('.')}. What it had found is kept. {place}")

    def _overhear(self) -> None:
        """Native code says why it aborts only there, and so does the fault handler."""
        assert self._process.stderr
        with self._process.stderr as stream:
            while output := os.read(stream.fileno(), _KEPT_OUTPUT):
                self._output = (self._output + output)[-_KEPT_OUTPUT:]

    def _write(self) -> None:
        """In a thread of its own, so that a full pipe never holds up the solve."""
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while message := self._outbox.get():
                send(stream, message)


def _take_idle(engine: Engine) -> Worker | None:
    """One that has run this engine before holds its memory already."""
    with _lock:
        fitting = (w for w in _idle if w.interruptible == engine.interruptible and w._process.poll() is None)
        if worker := max(fitting, key=lambda w: type(engine) in w._engines, default=None):
            _idle.pop(worker).cancel()
    return worker


def _spawn() -> "subprocess.Popen[bytes]":
    # In a group of its own, Ctrl-C reaches the parent alone, which keeps the best layout.
    group: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return subprocess.Popen(
        [sys.executable, "-P", "-X", "faulthandler", _PROGRAM],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | _ENVIRONMENT | cache.environment(),
        **group,
    )


@atexit.register
def dismiss_all() -> None:
    with _lock:
        _idle.clear()
    for worker in list(_alive):
        worker.kill()


def _disown_all() -> None:
    global _lock
    _lock = Lock()
    _alive.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
