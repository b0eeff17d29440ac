"""Whether the lanes of a task have time for it, at every target at once.

Floats settle nearly all of them. Where they come too close to tell, the evaluator measures the machine.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tlcore.analysis.what_if.moves import Target, apply_move
from tlcore.model.evaluation import BlockReport, LaneReport, MachineReport, measure
from tlcore.model.layout import Layout, Place
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]

_TOO_CLOSE = 1e-9  # of the time that a machine has


class Rooms:
    def __init__(
        self, problem: Problem, machines: Sequence[MachineReport], targets: Sequence[Target]
    ) -> None:
        self._problem, self._machines, self._targets = problem, machines, targets
        self._machine = np.array([target.machine - 1 for target in targets])
        self._new = np.array([target.new for target in targets])
        self._available = np.array([float(each.available) for each in machines])[self._machine]
        heads = [None if new else machines[machine - 1].blocks[block - 1] for machine, block, new in targets]
        self._time, self._feed, self._fed_time = np.array([_figures(head) for head in heads]).T
        self._finely_timed = np.array(_finely_timed(problem, machines))[self._machine]
        self._loads: dict[object, Floats] = {}

    def overloaded(self, task: Task, place: Place, among: Mask) -> Mask:
        """For those of the targets whose head, if they have one, is of the task's side and variants."""
        overhead = 0 if task.own_machine else float(self._problem.block_overhead)
        longer = self._head_times(task) - self._time + self._new * overhead
        excess = self._loads_without(task, place)[self._machine] + longer - self._available
        late = among & (excess > 0)
        close = among & (abs(excess) <= _TOO_CLOSE * self._available)
        late[close] = False  # with coarse times, so close means equal
        for index in np.flatnonzero(close & self._finely_timed):
            late[index] = self._overruns(task, self._targets[int(index)])
        return late

    def _head_times(self, task: Task) -> Floats:
        """With the task in: the slower feed, the head's or its own, stretches the other's work."""
        if not task.feed:
            return np.maximum(self._time, float(task.time))
        ratio = np.where(self._feed > 0, self._feed / float(task.feed), 1)
        return np.max([self._time, self._fed_time * ratio, float(task.time) / np.minimum(ratio, 1)], axis=0)

    def _loads_without(self, task: Task, place: Place) -> Floats:
        """For each machine, the longest of the lanes that would run the task."""
        kind = self._problem.side_of(task), self._problem.variants_of(task)
        if kind not in self._loads:
            self._loads[kind] = np.array([max(self._lane_loads(task, each)) for each in self._machines])
        home, loads = self._machines[place.machine - 1], self._loads[kind].copy()
        head = tuple(each.id for each in home.blocks[place.block - 1].tasks)
        mates = tuple(other for other in head if other != task.id)
        before, after = (measure(self._problem, 0, (ids,) if ids else ()) for ids in (head, mates))
        now, whole, rest = (np.array(self._lane_loads(task, each)) for each in (home, before, after))
        loads[place.machine - 1] = max(now - whole + rest)
        return loads

    def _lane_loads(self, task: Task, machine: MachineReport) -> list[float]:
        """For each variant of the task, on its side. A lane with no head yet has the machine's overhead."""
        loads = dict.fromkeys(self._problem.variants_of(task) or [""], self._problem.machine_overhead)
        for lane in machine.lanes:
            if lane.side == self._problem.side_of(task):
                loads |= dict.fromkeys(loads.keys() & (lane.variants or loads), lane.load)
        return [float(loads[variant]) for variant in sorted(loads)]

    def _overruns(self, task: Task, target: Target) -> bool:
        machine = self._machines[target.machine - 1]
        alone = Layout([[[each.id for each in block.tasks] for block in machine.blocks]])
        (blocks,) = apply_move(alone, task.id, target._replace(machine=1)).machines
        lanes = measure(self._problem, machine.number, blocks, machine.copies).lanes
        return any(lane.idle < 0 and _runs(lane, task) for lane in lanes)


def _finely_timed(problem: Problem, machines: Sequence[MachineReport]) -> list[bool]:
    """For each machine, whether its load may miss its time by so little that floats see no difference."""
    settings = problem.cycle_time, problem.block_overhead, problem.machine_overhead
    steps = math.lcm(*(time.denominator for time in (*settings, *(task.time for task in problem.tasks))))
    return [
        machine.available * steps > 0.1 / _TOO_CLOSE or any(block.feed for block in machine.blocks)
        for machine in machines
    ]


def _figures(head: BlockReport | None) -> tuple[float, float, float]:
    """Its time, its feed or 0, and the time of the tasks that a slower feed would stretch."""
    if head is None:
        return 0, 0, 0
    fed_time = max((task.time for task in head.tasks if task.feed), default=0)
    return float(head.time), float(head.feed or 0), float(fed_time)


def _runs(lane: LaneReport, task: Task) -> bool:
    return any(each.id == task.id for block in lane.blocks for each in block.tasks)
