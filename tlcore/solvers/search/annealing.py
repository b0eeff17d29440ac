"""Local search for the lines that are too large to prove: simulated annealing towards a rising target."""

import math
import time
from dataclasses import replace
from fractions import Fraction
from itertools import count

import numpy as np

from tlcore.solvers.construction import construct
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search import annealing_kernel as kernel
from tlcore.solvers.search.annealing_state import plan_of, set_target, state_of
from tlcore.solvers.search.windows import SHORT_LINE, Mender
from tlcore.solvers.standing import Standing

_FIRST_STEPS = 10_000  # for each item; every later cooling takes twice as many as the last
_HASTY_COOLINGS, _HASTY_STEPS = 2, 2_500  # before those, while there is no plan at all
_BARREN_COOLINGS = 5  # in a row, after which the core is better left to CBC
_CHUNK = 10  # steps for each item between two adjustments
_HOT, _COLD = 0.3, 0.015  # temperatures, in mean task times
_OVERLOADED = 0.15  # the share of the machines that the target overloads when the cooling starts
_SETTLED = 0.7  # the point of the cooling at which that share reaches zero
_STUCK = 20  # a weight that shows a bottleneck, and so brings the target down
_TIME_SHARE = 0.9  # of the time left, for one cooling
_NUDGE = 0.0005  # of the capacity
_WEIGHT_UP, _WEIGHT_DOWN, _HEAVIEST = 1.06, 0.997, 50
_LOAD_PRICE = 0.35  # rewards blocks of well-matched tasks
_RULE_PRICE = 0.2
_TOLL = 0.04  # in mean task times, for any overload: the last hair of it would else exert no pressure
_NEAR = 0.3  # the share of partners chosen for a similar time
_BLOCK_MOVES = 0.3


def anneal(standing: Standing) -> None:
    size, barren = standing.line.size, 0
    for number in range(_HASTY_COOLINGS):
        if standing.plan is None and standing.running():
            _Cooling(standing, seed=100 + number).run(_HASTY_STEPS * size * 2**number)
    for number in count():
        if barren == _BARREN_COOLINGS or not standing.running():
            return
        before = standing.radius
        _Cooling(standing, seed=number + 1).run(_FIRST_STEPS * size * 2**number)
        barren = barren + 1 if standing.radius == before else 0


class _Cooling:
    """Overloaded machines gain weight, so that work drains away from them along the line."""

    def __init__(self, standing: Standing, seed: int) -> None:
        self.standing, self.line = standing, standing.line
        self.state = state_of(self.line, standing.plan or _overloaded_plan(self.line), seed)
        self.totals = self.state.totals[0]
        self.totals["load_price"] = _LOAD_PRICE
        self.totals["rule_price"], self.totals["near"] = _RULE_PRICE, _NEAR
        self.totals["block_moves"] = _BLOCK_MOVES if self.line.block_size > 1 else 1
        self.scale = 1.0 if self.line.norm == "relative" else float(self.line.capacity)
        self.target = -1.0
        self.aim(0.0)
        self.mean_time = float(self.state.items["size"].mean()) or 1.0
        self.totals["toll"] = _TOLL * self.mean_time

    def run(self, steps: int) -> None:
        mendable = self.line.size > SHORT_LINE and self.standing.goal is None
        if self.cool(steps) and mendable and not self.totals["broken"]:
            plan = plan_of(self.state)
            if all(len(machine) <= self.totals["max_blocks"] for machine in plan):
                self.standing.offer(plan)
                Mender(self.standing).finish(plan)

    def cool(self, steps: int) -> bool:
        """Returns whether it got to the end."""
        chunk = max(_CHUNK * self.line.size, 1000)
        from_scratch = self.standing.plan is None  # then any first plan ends this cooling
        hot = _HOT / 3 if from_scratch else _HOT
        began, seconds = time.monotonic(), self.standing.seconds_left * _TIME_SHARE
        for done in range(0, steps, chunk):
            if not self.standing.running() or (from_scratch and self.standing.plan):
                return False
            progress = max(done / steps, (time.monotonic() - began) / seconds)
            if progress > 1:
                break
            self.steer(progress)
            self.totals["temperature"] = self.mean_time * hot * (_COLD / hot) ** progress
            if kernel.wander(self.state, chunk):
                self.standing.offer(plan_of(self.state))
            else:
                self.reweigh()
        return True

    def reweigh(self) -> None:
        machines = self.state.machines
        factors = np.where(machines["overload"] > 0, _WEIGHT_UP, _WEIGHT_DOWN)
        machines["weight"] = np.clip(machines["weight"] * factors, 1, _HEAVIEST)
        kernel.refresh(self.state)
        price = self.totals["rule_price"] * (_WEIGHT_UP if self.totals["broken"] else _WEIGHT_DOWN)
        self.totals["rule_price"] = min(max(price, _RULE_PRICE), _RULE_PRICE * _HEAVIEST)

    def steer(self, progress: float) -> None:
        """While it is hot, hold the target where a few machines miss it. It then comes down to meet the best."""
        wanted = _OVERLOADED * max(0.0, 1 - progress / _SETTLED) * self.line.machines
        stuck = self.totals["broken"] or self.state.machines["weight"].max() >= _STUCK
        direction = 1 if self.totals["overloaded"] <= wanted and not stuck else -1
        self.aim(self.target + direction * _NUDGE * self.scale)

    def aim(self, target: float) -> None:
        standing, least = self.standing, float(self.standing.next_target)
        if standing.radius is None or standing.goal is not None:
            target = least
        else:
            # Floats cannot tell the steps of a very fine grid apart.
            least = max(least, standing.radius + 1e-9 * self.scale)
            target = max(least, min(target, float(standing.bound or 0)))
        if target != self.target:
            self.target = target
            set_target(self.state, self.line, target)


def _overloaded_plan(line: Line) -> Plan:
    """Greedy blocks for an endless line, spread evenly over the machines that there are."""
    endless = replace(line, allowed=(None,) * line.size)
    greedy = construct(packing_at(endless, Fraction(0)), attempt=0)
    blocks = [block for machine in greedy for block in machine] if greedy else [[i] for i in range(line.size)]
    times = [max(line.times[item] for item in block) + line.block_overhead + 1 for block in blocks]
    plan: Plan = [[] for _ in range(line.machines)]
    clock, total = 0, sum(times)
    for block, block_time in zip(blocks, times, strict=True):
        plan[math.floor(line.machines * (clock + block_time / 2) / total)].append(block)
        clock += block_time
    return plan
