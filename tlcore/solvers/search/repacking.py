"""Large neighbourhood search over the whole line: most heads are taken as given, and only their places are searched.

Grouping items into heads and packing heads into machines are each much easier than doing both at once.
"""

import random
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.least_heads import best_groups
from tlcore.solvers.line import Plan, members
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


class Repacking:
    def __init__(
        self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch, chance: random.Random
    ) -> None:
        self.incumbent, self.deadline, self.search, self.chance = incumbent, deadline, search, chance
        self.line = line = incumbent.line
        self.roomy = replace(line, machines=int(line.machines * params.SPARE_MACHINES) + 1)
        self.groups = [list(members(group)) for group in best_groups(packing_at(line, incumbent.next_target))]

    def regroup(self) -> None:
        """Form new heads with machines to spare, where a narrow beam wastes little to make them fit."""
        beam, target = self._beam(params.REGROUPING_WIDTHS), self.incumbent.next_target
        # Under ρ1, heads that hide their uncertain tasks pay only where that spares a whole machine the delay.
        # So they are also formed for other delays than the real one.
        if self.line.norm == "l1":
            target = Fraction(round(target * self.chance.choice(params.REGROUPING_SCALES)))
        self.search.start(packing_at(self.roomy, target), beam)
        if plan := self.search.run(float("inf"), lambda: self.incumbent.running(self.deadline)).plan:
            self.repack(plan)

    def loosen(self) -> None:
        """Break up the heads of a few groups."""
        loose: list[int] = []
        for group in self.chance.sample(self.groups, len(self.groups)):
            loose += self.chance.sample(group, min(len(group), params.LOOSE_ITEMS))
            if len(loose) >= params.LOOSE_ITEMS:
                break
        if self.incumbent.plan:
            self.repack(self.incumbent.plan, set(loose))

    def repack(self, plan: Plan, loose: Collection[int] = ()) -> None:
        """Look for a better plan with the heads of this one, save those that hold a loose item."""
        known, parts = self.incumbent, []
        for head in (head for machine in plan for head in machine):
            parts += [[item] for item in sorted(head)] if any(item in loose for item in head) else [head]
        if not parts or known.bound is None:
            return
        line = self.line.merged(parts)
        objective = MostDelay(line if loose else replace(line, block_size=1))
        packed = Incumbent(objective, min(known.bound, objective.highest))
        packed.value = known.value
        TargetSearch(packed, self.deadline, self.search).raise_with(self._beam(params.REPACKING_WIDTHS))
        if packed.plan:
            known.offer(
                [[[item for part in head for item in parts[part]] for head in m] for m in packed.plan]
            )

    def _beam(self, widths: tuple[int, ...]) -> Beam:
        return Beam(self.chance.choice(widths), self.chance.random() < 0.5, self.chance.randrange(1 << 30))
