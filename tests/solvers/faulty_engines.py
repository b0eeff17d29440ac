"""Engines that go wrong, each in its own way. They run in real worker processes."""

import os
import time
from fractions import Fraction

from tlcore.solvers.start import build_start


def _find_a_plan(standing):
    build_start(standing, [0], 1, lambda: True)


def crash(standing):
    _find_a_plan(standing)
    os._exit(9)


def fail(standing):
    _find_a_plan(standing)
    raise MemoryError("out of memory")


def hang(standing):
    _find_a_plan(standing)
    time.sleep(3600)


def overload(standing):
    _find_a_plan(standing)
    standing.adopt([[[item] for item in range(standing.line.size)]])


def understate_the_bound(standing):
    _find_a_plan(standing)
    standing.cap(Fraction(-1))
