"""An engine that finds a plan, then goes wrong in a chosen way. It runs in a real worker process."""

import os
import time
from dataclasses import dataclass
from fractions import Fraction

from tlcore.solvers.construction import build_start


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

    def fail(self, _):
        raise MemoryError("out of memory")

    def hang(self, _):
        time.sleep(3600)

    def overload(self, incumbent):
        incumbent.adopt([[[item] for item in range(incumbent.line.size)]])

    def understate_the_bound(self, incumbent):
        incumbent.cap(Fraction(-1))
