"""The parent's side of a child process."""

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread, Timer
from typing import Any

from tlcore.solvers.processes.messages import Job, Message, received, send

Inbox = SimpleQueue[tuple["Worker", Message]]

_HERE = Path(__file__).resolve().parent
_LINGER = 2.0  # seconds that a finished worker waits for the next solve of a batch

_lock = Lock()
_alive: set["Worker"] = set()
_idle: dict["Worker", Timer] = {}


class Worker:
    def __init__(self) -> None:
        self._inbox: Inbox = SimpleQueue()
        self._outbox: SimpleQueue[Message | None] = SimpleQueue()
        self._process = _spawn("-P", "-m", "tlcore.solvers.processes.child", stdout=subprocess.PIPE)
        self._guard = _spawn(
            "-I", "-S", str(_HERE / "guard.py"), str(self._process.pid), stdout=subprocess.DEVNULL
        )
        _alive.add(self)
        Thread(target=self._read, daemon=True).start()
        Thread(target=self._write, daemon=True).start()

    @classmethod
    def hire(cls, job: Job, inbox: Inbox, background: bool = False) -> "Worker":
        """Start a job. A background worker only gets the processor time that the others leave."""
        worker = (None if background else _take_idle()) or cls()
        worker._inbox = inbox
        if background and hasattr(os, "setpriority"):
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, worker._process.pid, 15)
        worker.tell(Message("job", job))
        return worker

    def tell(self, message: Message) -> None:
        self._outbox.put(message)

    def release(self) -> None:
        """Keep a worker that has finished for a moment: starting one takes longer than a small solve."""
        timer = Timer(_LINGER, self._retire)
        timer.daemon = True
        with _lock:
            _idle[self] = timer
        timer.start()

    def kill(self) -> None:
        self._outbox.put(None)
        for process in (self._guard, self._process):
            process.kill()
            process.wait()
        if self._guard.stdin:
            self._guard.stdin.close()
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
                self._inbox.put((self, message))
        self._inbox.put((self, Message("failed", "its process ended")))

    def _write(self) -> None:
        """In a thread of its own, because a busy worker does not read and its pipe fills up."""
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while message := self._outbox.get():
                send(stream, message)


def _take_idle() -> Worker | None:
    with _lock:
        if not _idle:
            return None
        worker, timer = _idle.popitem()
    timer.cancel()
    if worker._process.poll() is None:
        return worker
    worker.kill()
    return None


def _spawn(*arguments: str, stdout: int) -> "subprocess.Popen[bytes]":
    paths = [str(_HERE.parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
    # In a group of its own, Ctrl-C reaches the parent alone, which keeps the best layout.
    group: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return subprocess.Popen(
        [sys.executable, *arguments],
        stdin=subprocess.PIPE,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
        env=environment,
        **group,
    )


@atexit.register
def _kill_all() -> None:
    for worker in list(_alive):
        worker.kill()


def _disown_all() -> None:
    global _lock
    _lock = Lock()
    _alive.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)
