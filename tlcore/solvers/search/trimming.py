"""Large neighbourhood search for real lines: a few stations are searched again, with most of their heads kept whole.

It works on a draft that absorbs the delay asked for, on however many machines. While those are too many, it looks for
fewer; then for less cost. A window that costs the same is taken too, so the draft keeps changing.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from tlcore.solvers import params
from tlcore.solvers.copies import least_copies
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, Plan, members
from tlcore.solvers.objectives import LeastCost, Value
from tlcore.solvers.packing import Budget, Packing, packing_at
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.stations.pieces import station_groups
from tlcore.solvers.stopping import Deadline

_ANY_PRICE = 1 << 40


def in_items(plan: Plan, parts: list[list[int]]) -> Plan:
    """From a plan for the line whose items are these parts."""
    return [[[item for part in head for item in parts[part]] for head in station] for station in plan]


class Trimming:
    def __init__(
        self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch, chance: random.Random
    ) -> None:
        self.incumbent, self.deadline, self.search, self.chance = incumbent, deadline, search, chance
        line = incumbent.line
        self.line = line = replace(line, today=(), standing=()) if line.standing else line
        self.roomy = self._confined(line, range(line.machines), params.DRAFT_MACHINES * line.machines + 1)
        self.groups = {item: group for group in station_groups(line) for item in members(group)}
        self.draft: Plan = []
        self.radius = Fraction(0)
        self.stride = params.FIRST_STRIDE  # of the gap
        self.failures = 0
        self._best: Value | None = None  # when the draft was begun

    def trim(self) -> None:
        known = self.incumbent
        if known.value != self._best:
            self._begin(known.plan)
        elif self.failures >= self._patience() or not self.draft:
            self._give_up()
        if self.draft:
            self._search_a_window()
            if known.offer(list(self.draft)):
                self.stride = min(params.FIRST_STRIDE, self.stride * 2 or params.SHORTEST_STRIDE)

    def _patience(self) -> int:
        least = self.incumbent.objective.delay(self.incumbent.next_target)
        return params.TRIMMING_PATIENCE if self.radius == least else params.STRIDE_PATIENCE

    def _give_up(self) -> None:
        """Ask for less. Where no less can be asked, start again: afresh, or from the best plan."""
        before, self.stride = self.radius, self.stride / 4 * (self.stride / 4 >= params.SHORTEST_STRIDE)
        if self._next_radius() < before:
            self._begin(self.draft)
        else:
            self._begin(self.chance.choice([None, self.incumbent.plan]))

    def _next_radius(self) -> Fraction:
        known = self.incumbent
        return known.objective.delay(known.target_at(self.stride) if known.plan else known.next_target)

    def _begin(self, plan: Plan | None) -> None:
        self.radius, self.failures, self._best = self._next_radius(), 0, self.incumbent.value
        if not (plan and self._absorbs(plan)):
            plan = self._found(
                self.roomy, Budget(*self._prices(too_long=True), _ANY_PRICE), [params.FIRST_WIDTH]
            )
        self.draft = self._kept(plan) if plan and self._absorbs(plan) else []

    def _search_a_window(self) -> None:
        window, spare = self._window(), self.line.machines - self._machines(self.draft)
        stations, prices = self.draft[window.start : window.stop], self._prices(too_long=spare < 0)
        parts, cost = self._parts(list(chain(*stations))), self._cost(stations, *prices)
        short = self._confined(self.line.merged(parts), window, self._machines(stations) + max(0, spare))
        self.failures += 1
        if found := self._found(short, Budget(*prices, cost), params.TRIMMING_WIDTHS):
            plan = in_items(found, parts)
            if self._absorbs(plan) and (now := self._cost(plan, *prices)) <= cost:
                self._put(window, plan)
                self.failures *= now == cost

    def _put(self, window: range, plan: Plan) -> None:
        self.draft[window.start : window.stop] = self._kept(plan + [[]] * (len(window) - len(plan)))

    def _beam(self, widths: Sequence[int]) -> Beam:
        return Beam(self.chance.choice(widths), self.chance.random() < 0.5, self.chance.randrange(1 << 30))

    def _found(self, line: Line, budget: Budget, widths: Sequence[int]) -> Plan | None:
        return self._plan_for(replace(packing_at(line, self.radius), budget=budget), widths)

    def _plan_for(self, packing: Packing, widths: Sequence[int]) -> Plan | None:
        self.search.start(packing, self._beam(widths))
        return self.search.run(math.inf, lambda: self.incumbent.running(self.deadline)).plan

    def _kept(self, stations: Plan) -> Plan:
        return [list(station) for station in stations if station or self.line.numbered]

    def _absorbs(self, stations: Plan) -> bool:
        radii = map(self.line.machine_radius, stations, least_copies(self.line, stations, self.radius))
        return all(radius is not None and radius >= self.radius for radius in radii)

    def _machines(self, stations: Plan) -> int:
        return sum(least_copies(self.line, list(filter(None, stations)), self.radius))

    def _cost(self, stations: Plan, machine_price: int, head_price: int) -> int:
        """As a `Budget` counts it."""
        cutting = [each for each in stations if each and not self.line.has_own_machine(each[0][0])]
        copies = least_copies(self.line, cutting, self.radius)
        return sum(n * (machine_price + head_price * len(m)) for n, m in zip(copies, cutting, strict=True))

    def _prices(self, too_long: bool) -> tuple[int, int]:
        """Even where only machines count, heads get a price: else a beam fills the stations with needless ones."""
        asked = self.incumbent.objective
        if isinstance(asked, LeastCost) and not too_long:
            return asked.prices
        return self.chance.choice(params.HEADS_PER_MACHINE), 1

    def _worth_a_look(self) -> list[int]:
        return [number for number, station in enumerate(self.draft) if station]

    def _window(self) -> range:
        first = last = self.chance.choice(self._worth_a_look())
        heads = min(self.chance.choice(params.TRIMMING_HEADS), sum(map(len, self.draft)))
        while sum(map(len, self.draft[first : last + 1])) < heads:
            if first > 0 and (last == len(self.draft) - 1 or self.chance.random() < 0.5):
                first -= 1
            else:
                last += 1
        return range(first, last + 1)

    def _parts(self, heads: list[list[int]]) -> list[list[int]]:
        """The heads, with those of a few groups broken into their items."""
        turn = {self.groups.get(head[0]): self.chance.random() for head in heads}
        wanted, loose = self.chance.choice(params.TRIMMING_LOOSE), set()
        for head in sorted(heads, key=lambda head: (turn[self.groups.get(head[0])], self.chance.random())):
            if wanted > 0:
                wanted -= len(head) - 1
                loose.update(head)
        return [part for h in heads for part in ([[item] for item in sorted(h)] if h[0] in loose else [h])]

    def _confined(self, line: Line, stations: range, machines: int) -> Line:
        """With so many machines. Where their numbers matter, it has these stations alone, numbered from 0."""
        if not self.line.numbered:
            return replace(line, machines=machines)
        allowed = (
            frozenset(number - stations.start for number in stations if line.allows(item, number))
            for item in range(line.size)
        )
        return replace(line, machines=max(machines, len(stations)), allowed=tuple(allowed))
