"""When to stop."""

import time
from collections.abc import Callable


class Deadline:
    """Reached when the time is up, or as soon as `cancelled` says so."""

    def __init__(self, seconds: float, cancelled: Callable[[], bool] = lambda: False) -> None:
        self._end, self._cancelled = time.monotonic() + seconds, cancelled

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def reached(self) -> bool:
        return self._cancelled() or not self.seconds_left

    def extended_to(self, seconds: float) -> "Deadline":
        return Deadline(max(seconds, self.seconds_left), self._cancelled)

    def within(self, seconds: float) -> "Deadline":
        return Deadline(min(seconds, self.seconds_left), self._cancelled)
