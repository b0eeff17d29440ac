"""Compiling the annealing ahead of the first solve. Numba keeps the result on disk."""

import time
from dataclasses import replace

from tlcore.model.problem import Problem
from tlcore.model.tasks import Task
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.lineup import ANNEALING
from tlcore.solvers.race import Race
from tlcore.solvers.record import Record

_PATIENCE = 300


def warm_up() -> bool:
    """Anneal a line of one task, at low priority. Returns whether that worked."""
    problem = Problem([Task("1", 1)], [], cycle_time=1, machines=1, max_tasks_per_block=1)
    record = Record(Encoding(problem, "l1"), _PATIENCE, time.monotonic(), goal=None)
    Race(record, lambda: True, _PATIENCE).run([replace(ANNEALING, background=True)])
    return record.layout is not None
