"""How the kernels are compiled, cached on disk, and compiled again when their sources change or that cache is damaged.

Every function of a kernel stays plain Python when Python calls it. Only a `Kernel` runs compiled code.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, TypeVar, get_type_hints

import filelock
import llvmlite.binding
import numba
from numba.core import event
from numba.extending import register_jitable

from tlcore.solvers.processes import compiling
from tlcore.solvers.search import lowering
from tlcore.solvers.search.records import Record

Function = TypeVar("Function", bound=Callable[..., Any])
Memory = TypeVar("Memory", bound=Record)

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    return register_jitable(**_OPTIONS)(function)


def inlined(function: Function) -> Function:
    return register_jitable(**_OPTIONS, forceinline=True)(function)


def fingerprint(module: ModuleType) -> str:
    """Of all that can be compiled into a module's functions: its source, the numbers that it imports, and so on
    for each module of ours from which it imports anything else. Numba itself looks at the first source alone.
    """
    reached, facts = [module], []
    for each in reached:
        facts.append(inspect.getsource(each))
        for name, value in vars(each).items():
            home = value if inspect.ismodule(value) else sys.modules.get(getattr(value, "__module__", ""))
            if isinstance(value, int | float):
                facts.append(f"{name} = {value}")
            elif home and home.__name__.startswith("tlcore.") and home not in reached:
                reached.append(home)
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16]


@cache
def _keep_loops_rolled() -> None:
    """Most loops go over one or two words. Unrolled, they run slower and take twice as long to compile."""
    llvmlite.binding.set_option("", "--unroll-runtime=false")


class _CacheMiss(event.Listener):
    """Raises filelock.Timeout if another process is compiling the same kernel."""

    def __init__(self, lock: Path | None) -> None:
        self.happened = False
        self._lock = lock and filelock.FileLock(lock)

    def on_start(self, event: Any) -> None:
        if not self.happened:
            self.happened = True
            _keep_loops_rolled()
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


class Kernel(Generic[Memory]):
    """An entry point. It works on a record for about so many steps, and returns its status."""

    def __init__(self, function: Callable[[Memory, int], int]) -> None:
        self.interpreted, self._name = function, function.__name__
        self._loaded = bool(numba.config.DISABLE_JIT)  # type: ignore[attr-defined]

    @cached_property
    def _dispatcher(self) -> Any:
        function, njit = self.interpreted, numba.njit
        function.__qualname__ = (
            f"{self._name}-{fingerprint(sys.modules[function.__module__])}"  # names the cache
        )
        try:
            return njit(cache=True, nogil=True, **_OPTIONS)(function)
        except RuntimeError:  # no folder for the cache can be written
            return njit(nogil=True, **_OPTIONS)(function)

    def load(self) -> None:
        """From the cache, or else by compiling."""
        if self._loaded:
            return
        try:
            self._compile()
        except Exception:  # a damaged cache file raises whatever its bytes lead the unpickler to
            self._delete_cache(keep_current=False)
            self._compile()
        self._loaded = True

    def _compile(self) -> None:
        """One process compiles; the others wait for it, and read its work from the cache."""
        memory, *_ = get_type_hints(self.interpreted).values()
        signature, folder = (lowering.numba_type(memory), numba.int64), self._dispatcher.stats.cache_path
        miss = _CacheMiss(Path(folder, f"{self._name}.lock") if folder else None)
        with closing(miss), event.install_listener("numba:compile", miss):
            try:
                self._dispatcher.compile(signature)
            except filelock.Timeout:
                miss.take_turn(wait=True)
                self._dispatcher.compile(signature)
        if miss.happened:
            self._delete_cache(keep_current=True)

    def _delete_cache(self, keep_current: bool) -> None:
        folder = self._dispatcher.stats.cache_path
        for path in Path(folder).glob(f"*.{self._name}-*.nb[ic]") if folder else ():
            if not (keep_current and self.interpreted.__qualname__ in path.name):
                with suppress(OSError):
                    path.unlink()

    def __call__(self, memory: Memory, steps: int) -> int:
        self.load()
        return self._dispatcher(memory, steps)
