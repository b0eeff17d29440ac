"""The moves for a rebuild: bold beams, and a few stations searched again with the machines that they may use."""

from dataclasses import replace
from fractions import Fraction
from itertools import chain

from tlcore.solvers import params
from tlcore.solvers.line import Line, bit_set, members, union
from tlcore.solvers.rebuilding import LeastRebuild
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.search.trimming import Trimming, in_items


class Refitting(Trimming):
    """Its draft is always as cheap as the best plan."""

    @property
    def objective(self) -> LeastRebuild:
        assert isinstance(self.incumbent.objective, LeastRebuild)
        return self.incumbent.objective

    def try_boldly(self) -> None:
        """Near the bound, the budget guides a narrow beam better than any estimate, and ends it sooner."""
        target = self.incumbent.target_at(self.chance.choice(params.BOLD_SHARES))
        TargetSearch(self.incumbent, self.deadline, self.search).start(target, self._beam(params.BOLD_WIDTHS))

    def trim(self) -> None:
        known = self.incumbent
        if known.value != self._best:
            self.draft, self._best, self.radius = (
                self._kept(known.plan or []),
                known.value,
                self.objective.radius,
            )
        self._search_a_window()
        if known.offer(list(self.draft)):
            self._best = known.value

    def _worth_a_look(self) -> list[int]:
        return self.objective.paid_stations(self.draft) or super()._worth_a_look()

    def _search_a_window(self) -> None:
        window = self._window()
        stations, olds = self.draft[window.start : window.stop], self._free_for(window)
        parts = self._with_todays_heads(self._parts(list(chain(*stations))), olds)
        machines = self._machines(stations) + self.line.machines - self._machines(self.draft)
        short = self._standing_on(self._confined(self.line.merged(parts), window, machines), parts, olds)
        objective = self.objective.for_parts(short, parts)
        numbers = {item: number for number, part in enumerate(parts) for item in part}
        before = objective.value(
            [[sorted({numbers[item] for item in head}) for head in each] for each in stations]
        )
        assert before is not None
        found = self._plan_for(objective.packing(Fraction(before)), params.REFITTING_WIDTHS)
        if found and (now := objective.value(found)) is not None and now >= before:
            self._put(window, in_items(found, parts))

    def _free_for(self, window: range) -> range:
        """The machines of today between those that the other stations stand for."""
        pairs = self.objective.stands_for(self.draft)
        first = max((old + 1 for number, old in pairs.items() if number < window.start), default=0)
        later = (old for number, old in pairs.items() if number >= window.stop)
        return range(first, min(later, default=len(self.objective.line.standing)))

    def _with_todays_heads(self, parts: list[list[int]], olds: range) -> list[list[int]]:
        """Broken up further, so that each of today's heads can be put together again."""
        held, heads = bit_set(chain(*parts)), self.objective.line.standing_heads[olds.start : olds.stop]
        whole = [head for head in chain(*heads) if not head & ~held]
        mixed = [any(bits & head and bits & ~head for head in whole) for bits in map(bit_set, parts)]
        return [
            p
            for part, split in zip(parts, mixed, strict=True)
            for p in ([[i] for i in sorted(part)] if split else [part])
        ]

    def _standing_on(self, short: Line, parts: list[list[int]], olds: range) -> Line:
        """An own machine whose task is elsewhere is of no use here."""
        line, numbers = self.objective.line, {item: n for n, part in enumerate(parts) for item in part}
        held = union(map(bit_set, parts))
        usable = [old for old in olds if line.standing_own[old] < 0 or line.standing_own[old] in numbers]
        today = (
            (place, bit_set(numbers[item] for item in members(head)))
            for place, old in enumerate(usable)
            for head in line.standing_heads[old]
            if not head & ~held
        )
        return replace(short, today=tuple(today), standing=tuple(line.standing[old] for old in usable))
