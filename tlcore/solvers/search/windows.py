"""Large neighbourhood search for long lines: a few machines around a binding one are searched as a short line."""

import random
from dataclasses import replace
from fractions import Fraction
from statistics import median_high

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


class WindowSearch:
    """Keeps a plan of its own, because mending one of several binding machines does not raise the radius yet."""

    def __init__(
        self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch, chance: random.Random
    ) -> None:
        self.incumbent, self.deadline, self.search, self.line = incumbent, deadline, search, incumbent.line
        self.random = chance
        self.plan: Plan = []
        self.radii: list[Fraction] = []
        self.failures = 0

    def _take(self, plan: Plan) -> None:
        self.plan, self.radii, self.failures = [], [], 0
        self._splice(0, plan + [[] for _ in range(self.line.machines - len(plan))])

    def mend(self) -> None:
        """Search one window around a binding machine of the best plan."""
        best, radius = self.incumbent.plan, self.incumbent.value
        if best is None or radius is None:
            return
        if not self.plan or radius > min(self.radii):
            self._take(best)
        rounds, turn = divmod(self.failures, len(params.WINDOW_ITEMS))
        window = self._window(self.radii.index(min(self.radii)), params.WINDOW_ITEMS[turn])
        width = min(params.WINDOW_WIDTH * 2**rounds, params.WIDEST_WINDOW_BEAM)
        better = self._search(window, Beam(width, self.random.random() < 0.5, self.random.randrange(12)))
        self.failures = 0 if better else self.failures + 1
        if better:
            self._splice(window.start, better + [[] for _ in range(len(window) - len(better))])
            if self.incumbent.value is None or min(self.radii) > self.incumbent.value:
                self.incumbent.offer(list(self.plan))

    def _splice(self, first: int, machines: Plan) -> None:
        top = Fraction(self.incumbent.objective.highest)
        self.plan[first : first + len(machines)] = machines
        radii = map(self.line.machine_radius, machines)
        self.radii[first : first + len(machines)] = [
            Fraction(-1 if r is None else min(top, r)) for r in radii
        ]

    def _window(self, binding: int, items: int) -> range:
        first, last, leftwards = binding, binding, self.random.random()
        items = min(items, self.line.size)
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
        enough = max(median_high(self.radii), min(self.radii) * Fraction(11, 10), self.incumbent.next_target)
        short = Incumbent(MostDelay(_short_line(self.line, kept, window)), enough, start)
        if not TargetSearch(short, self.deadline, self.search).raise_with(beam) or short.plan is None:
            return None
        return [[[kept[number] for number in block] for block in machine] for machine in short.plan]


def _short_line(line: Line, kept: list[int], window: range) -> Line:
    part = line.merged([[item] for item in kept])
    allowed = (
        machines and frozenset(machine - window.start for machine in machines if machine in window)
        for machines in part.allowed
    )
    return replace(part, machines=len(window), allowed=tuple(allowed))
