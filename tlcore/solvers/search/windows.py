"""Mending a long line where it binds: a few neighbouring machines are searched as a short line of their own."""

import random
from dataclasses import replace
from fractions import Fraction
from statistics import median_high

from tlcore.solvers.line import Line, Plan
from tlcore.solvers.search.beam import Beam, climb_with
from tlcore.solvers.search.parts import only
from tlcore.solvers.standing import Standing

SHORT_LINE = 60  # items; no window would be easier than the line
_ITEMS = (20, 30, 45, 60)  # in a window, after each failure in turn
_FIRST_WIDTH = 24
_WIDEST = 2000


class Mender:
    """Keeps a plan of its own, because mending one of several binding machines does not raise the radius yet."""

    def __init__(self, standing: Standing) -> None:
        self.standing, self.line = standing, standing.line
        self.random = random.Random(0)
        self.plan: Plan = []
        self.radii: list[Fraction] = []
        self.failures = 0

    def mend(self) -> bool:
        """Search one window around a binding machine. Returns whether it gained."""
        rounds, turn = divmod(self.failures, len(_ITEMS))
        window = self._window(self.radii.index(min(self.radii)), _ITEMS[turn])
        beam = Beam(min(_FIRST_WIDTH * 2**rounds, _WIDEST), backwards=self.random.random() < 0.5)
        better = self._search(window, beam)
        self.failures = 0 if better else self.failures + 1
        if better:
            self._splice(window.start, better + [[] for _ in range(len(window) - len(better))])
            self.standing.offer(list(self.plan))
        return better is not None

    def take(self, plan: Plan) -> None:
        """The plan must obey the rules. It may be overloaded."""
        self.plan, self.radii, self.failures = [], [], 0
        self._splice(0, plan + [[] for _ in range(self.line.machines - len(plan))])

    def catch_up(self) -> None:
        best, radius = self.standing.plan, self.standing.radius
        if best and radius is not None and (not self.plan or radius > min(self.radii)):
            self.take(best)

    def finish(self, plan: Plan) -> None:
        """Mend a plan until a window of every size has failed."""
        self.take(plan)
        while self.failures < len(_ITEMS) and self.standing.running():
            self.mend()

    def _splice(self, first: int, machines: Plan) -> None:
        top = Fraction(self.standing.ladder.top)
        self.plan[first : first + len(machines)] = machines
        radii = map(self.line.machine_radius, machines)
        self.radii[first : first + len(machines)] = [
            Fraction(-1 if r is None else min(top, r)) for r in radii
        ]

    def _window(self, binding: int, items: int) -> range:
        first, last, leftwards = binding, binding, self.random.random()
        while sum(len(block) for machine in self.plan[first : last + 1] for block in machine) < items:
            if first > 0 and (last == len(self.plan) - 1 or self.random.random() < leftwards):
                first -= 1
            else:
                last += 1
        return range(first, last + 1)

    def _search(self, window: range, beam: Beam) -> Plan | None:
        machines = self.plan[window.start : window.stop]
        kept = sorted(item for machine in machines for block in machine for item in block)
        numbers = {item: number for number, item in enumerate(kept)}
        start = [[[numbers[item] for item in block] for block in machine] for machine in machines]
        # Far above the other machines, a gain here is of no use yet.
        enough = max(median_high(self.radii), min(self.radii) * Fraction(11, 10), self.standing.next_target)
        short = Standing(_short_line(self.line, kept, window), enough, self.standing.seconds_left)
        short.offer(start)
        climb_with(short, beam)
        if short.plan is None or short.plan is start:
            return None
        return [[[kept[number] for number in block] for block in machine] for machine in short.plan]


def _short_line(line: Line, kept: list[int], window: range) -> Line:
    part = only(line, kept)
    allowed = (
        machines and frozenset(machine - window.start for machine in machines if machine in window)
        for machines in part.allowed
    )
    return replace(part, machines=len(window), allowed=tuple(allowed))
