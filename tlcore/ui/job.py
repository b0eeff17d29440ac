"""Long work in a thread, so that pages keep answering."""

import time
from collections.abc import Callable
from threading import Event, Thread
from typing import Any

from tlcore import log
from tlcore.model.errors import InputError


class Job:
    """Runs `work(job)`, which should heed `job.stop`, may call `job.report`, and must not use Streamlit.

    `about` is whatever the work was asked, to tell later whether `result` still answers the question.
    """

    def __init__(self, work: Callable[["Job"], Any], about: Any = None) -> None:
        self.about = about
        self.stop = Event()
        self.progress: Any = None
        self.result: Any = None
        self.errors: tuple[str, ...] = ()
        self._started = time.monotonic()
        self._thread = Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def report(self, progress: Any) -> None:
        self.progress = progress

    def wait(self, age: float) -> None:
        """Until the work ends or is `age` seconds old. Quick work then needs no progress display."""
        self._thread.join(max(0, age - self.seconds))

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            self.result = work(self)
        except InputError as error:
            self.errors = error.messages
        except Exception:
            place = log.record_error("A background job failed")
            self.errors = (f"The calculation failed, and your work is untouched. {place}",)
