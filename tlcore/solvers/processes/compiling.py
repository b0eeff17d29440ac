"""How a worker learns that it is compiling, without loading Numba to ask."""

from collections.abc import Callable

# Each is called with True when a kernel is not in the cache, and with False once it is.
observers: list[Callable[[bool], None]] = []


def announce(active: bool) -> None:
    for observer in observers:
        observer(active)
