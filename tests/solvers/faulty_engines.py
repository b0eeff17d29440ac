"""Engines that go wrong in a chosen way. They run in real worker processes."""

import os
import time
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module

from tlcore.solvers import engines
from tlcore.solvers.construction import build_start
from tlcore.solvers.processes import compiling


@dataclass
class Faulty:
    fault: str
    name = "faulty"
    interruptible = False

    def run(self, incumbent, deadline):
        build_start(incumbent, deadline, 1)
        getattr(self, self.fault)(incumbent)

    def crash(self, _):
        os._exit(9)

    def abort(self, _):
        os.write(2, b"native code: corrupt table\n")
        os.abort()

    def fail(self, _):
        raise MemoryError("out of memory")

    def hang(self, _):
        time.sleep(3600)

    def overload(self, incumbent):
        incumbent.adopt([[[item] for item in range(incumbent.line.size)]])

    def understate_the_bound(self, incumbent):
        incumbent.cap(Fraction(-1))


class Stillborn:
    """Fails before it finds anything, and leaves its worker fit for the next job."""

    name = "faulty"
    interruptible = True

    def run(self, incumbent, deadline):
        raise IndexError("a bad index")


class Unreadable(Stillborn):
    """Its order cannot be unpickled."""

    def __reduce__(self):
        return import_module, ("no_such_engine",)


def break_the_engines(monkeypatch):
    """So that every search that runs an engine has one fail, though quick proofs and layouts still come."""
    monkeypatch.setattr(engines, "engines_for", lambda *_: [Stillborn()])
    monkeypatch.setattr(engines, "Economiser", lambda _: Stillborn())


class NeverCompiled:
    name = "search"
    interruptible = True

    def run(self, incumbent, deadline):
        compiling.announce(True)
        while incumbent.running(deadline):
            time.sleep(0.01)
        compiling.announce(False)
