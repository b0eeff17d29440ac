"""Numba's part: how the kernels are compiled, cached on disk, and compiled again when that cache is damaged.

A kernel works on one NumPy record, which is passed as a pointer. So it allocates nothing, and counts no references.
"""

import hashlib
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

import filelock
import numba
import numpy as np
from numba.core import event
from numba.extending import intrinsic, register_jitable

from tlcore.solvers.processes import compiling

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba notices a change only in the file of a kernel's entry point. As part of the record's type, this notices all.
_SOURCES = sorted(Path(__file__).parent.glob("kernels/*.py"))
_VERSION = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:16]


def record_type(**fields: Any) -> np.dtype:
    """Each field is a NumPy type, or a type with a shape."""
    return np.dtype([*fields.items(), (f"version_{_VERSION}", "i8")], align=True)


def compiled(function: Function) -> Function:
    return register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function)


def inlined(function: Function) -> Function:
    return register_jitable(error_model="numpy", no_cfunc_wrapper=True, forceinline=True)(function)


class _CacheMiss(event.Listener):
    """Raises filelock.Timeout if another process is compiling the same kernel."""

    def __init__(self, lock: Path | None) -> None:
        self.happened = False
        self._lock = lock and filelock.FileLock(lock)

    def on_start(self, event: Any) -> None:
        if not self.happened:
            self.happened = True
            compiling.announce(True)
            self.take_turn(wait=False)

    def take_turn(self, wait: bool) -> None:
        try:
            if self._lock:
                self._lock.acquire(blocking=wait)
        except filelock.Timeout:
            raise
        except (OSError, NotImplementedError):  # a folder without locks only costs double work
            pass

    def close(self) -> None:
        if self._lock:
            self._lock.release()
        if self.happened:
            compiling.announce(False)

    def on_end(self, event: Any) -> None:
        """Too early: the cache is written after it."""


class Kernel:
    """An entry point, called with an array of one record and a number of steps."""

    def __init__(self, function: Callable[[Any, int], int]) -> None:
        njit: Any = numba.njit
        options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        try:
            self._dispatcher = njit(cache=True, **options)(function)
        except RuntimeError:  # no folder for the cache can be written
            self._dispatcher = njit(**options)(function)
        self._name = function.__name__

    def load(self, record: np.dtype) -> None:
        """From the cache, or else by compiling."""
        signature = (numba.from_dtype(record)[::1], numba.int64)
        try:
            self._compile(signature)
        except Exception:  # a damaged cache file raises whatever its bytes lead the unpickler to
            for path in Path(self._dispatcher.stats.cache_path or _SOURCES[0]).glob(
                f"*.{self._name}-*.nb[ic]"
            ):
                with suppress(OSError):
                    path.unlink()
            self._compile(signature)

    def _compile(self, signature: tuple[Any, ...]) -> None:
        """One process compiles; the others wait for it, and read its work from the cache."""
        folder = self._dispatcher.stats.cache_path
        miss = _CacheMiss(Path(folder, f"{self._name}.lock") if folder else None)
        with closing(miss), event.install_listener("numba:compile", miss):
            try:
                self._dispatcher.compile(signature)
            except filelock.Timeout:
                miss.take_turn(wait=True)
                self._dispatcher.compile(signature)

    def __call__(self, records: np.ndarray, steps: int) -> int:
        if not self._dispatcher.signatures:
            self.load(records.dtype)
        return self._dispatcher(records, steps)


def _lowest_bit(_context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda context, builder, _, args: builder.cttz(
        args[0], context.get_constant(numba.boolean, False)
    )


def _bit_count(_context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _, builder, __, args: builder.ctpop(args[0])


lowest_bit: Any = intrinsic(_lowest_bit)
bit_count: Any = intrinsic(_bit_count)
