"""Whether the lanes of a task or a head have time for it, at every target at once.

Floats settle nearly all of them. Where they come too close to tell, the evaluator measures the machine.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tlcore.analysis.what_if.moves import Target, apply_move
from tlcore.model.evaluation import LaneReport, MachineReport, measure
from tlcore.model.lanes import as_run, head_feed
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
        heads = [
            () if new else machines[machine - 1].blocks[block - 1].tasks for machine, block, new in targets
        ]
        self._time, self._feed, self._fed_time = np.array([_figures(head) for head in heads]).T
        self._finely_timed = np.array(_finely_timed(problem, machines))[self._machine]
        self._loads: dict[object, Floats] = {}

    def overloaded(self, tasks: Sequence[Task], place: Place, among: Mask) -> Mask:
        """For tasks of one side and the same variants, and those targets whose head, if any, is of those too."""
        overhead = 0 if tasks[0].own_machine else float(self._problem.block_overhead)
        longer = self._head_times(tasks) - self._time + self._new * overhead
        excess = self._loads_without(tasks, place)[self._machine] + longer - self._available
        late = among & (excess > 0)
        close = among & (abs(excess) <= _TOO_CLOSE * self._available)
        late[close] = False  # with coarse times, so close means equal
        for index in np.flatnonzero(close & self._finely_timed):
            late[index] = self._overruns(tasks, self._targets[int(index)])
        return late

    def _head_times(self, tasks: Sequence[Task]) -> Floats:
        """With the tasks in: the slower feed, the head's or their own, stretches the other's work."""
        time, feed, fed_time = _figures(as_run(tasks))
        longest = np.maximum(self._time, time)
        if not feed:
            return longest
        ratio = np.where(self._feed > 0, self._feed / feed, 1)
        return np.max([longest, self._fed_time * ratio, fed_time / ratio], axis=0)

    def _loads_without(self, tasks: Sequence[Task], place: Place) -> Floats:
        """For each machine, the longest of the lanes that would run the tasks."""
        task, leaving = tasks[0], {each.id for each in tasks}
        kind = self._problem.side_of(task), self._problem.variants_of(task)
        if kind not in self._loads:
            self._loads[kind] = np.array([max(self._lane_loads(task, each)) for each in self._machines])
        home, loads = self._machines[place.machine - 1], self._loads[kind].copy()
        head = tuple(each.id for each in home.blocks[place.block - 1].tasks)
        mates = tuple(other for other in head if other not in leaving)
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

    def _overruns(self, tasks: Sequence[Task], target: Target) -> bool:
        machine = self._machines[target.machine - 1]
        alone = Layout([[[each.id for each in block.tasks] for block in machine.blocks]])
        (blocks,) = apply_move(alone, [task.id for task in tasks], target._replace(machine=1)).machines
        lanes = measure(self._problem, machine.number, blocks, machine.copies).lanes
        return any(lane.idle < 0 and _runs(lane, tasks[0]) for lane in lanes)


def _finely_timed(problem: Problem, machines: Sequence[MachineReport]) -> list[bool]:
    """For each machine, whether its load may miss its time by so little that floats see no difference."""
    settings = problem.cycle_time, problem.block_overhead, problem.machine_overhead
    steps = math.lcm(*(time.denominator for time in (*settings, *(task.time for task in problem.tasks))))
    return [
        machine.available * steps > 0.1 / _TOO_CLOSE or any(block.feed for block in machine.blocks)
        for machine in machines
    ]


def _figures(head: Sequence[Task]) -> tuple[float, float, float]:
    """Of tasks as they run: their time, their feed or 0, and the time that a slower feed would stretch."""
    time = max((task.time for task in head), default=0)
    fed_time = max((task.time for task in head if task.feed), default=0)
    return float(time), float(head_feed(task.feed for task in head) or 0), float(fed_time)


def _runs(lane: LaneReport, task: Task) -> bool:
    return any(each.id == task.id for block in lane.blocks for each in block.tasks)
