"""No more solves run at once than there are cores."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Semaphore

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

_turns = Semaphore(CORES)


@contextmanager
def turn(keep_waiting: Callable[[], bool]) -> Iterator[bool]:
    """Wait for a core. Gives False if `keep_waiting` gave up first."""
    while not _turns.acquire(timeout=0.1):
        if not keep_waiting():
            yield False
            return
    try:
        yield True
    finally:
        _turns.release()
