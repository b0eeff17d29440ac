"""The partition model: a binary for each possible station, with no order among the stations.

It admits stations that wait for each other, so it can refute a budget but yields no plan. It knows the true price of
every station, which the other models learn only by branching on copies and heads.
"""

from collections.abc import Iterator
from typing import NamedTuple

import mip
from mip.cbc import cbc_set_parameter

from tlcore.solvers.line import members, union
from tlcore.solvers.milp.catalogue import Catalogue, Head
from tlcore.solvers.milp.stations import keep_budget
from tlcore.solvers.packing import Packing
from tlcore.solvers.real_bounds import copies_for, lane_items, own_items

_MOST_TRIED = 400_000  # sets of heads; about a second


class Station(NamedTuple):
    items: int
    copies: int
    heads: int


class _Draft(NamedTuple):
    """Some heads on one station."""

    heads: int
    items: int
    machines: int  # the set of those that it can be
    before: int  # the ancestors of its items
    after: int
    barred: int
    lanes: tuple[tuple[int, int], ...]  # the load of each, and its largest extra


def possible_stations(catalogue: Catalogue) -> list[Station] | None:
    """None if there are too many. A task's own machine is left out, as it is from a budget."""
    line, stations = catalogue.line, set()
    heads = [head for head in catalogue.heads if not head.items & own_items(line)]
    drafts = _Drafts(catalogue.packing)
    for draft in drafts.every(heads):
        # Whatever lies between two of its items, or is tied to one, must be on it too.
        if not draft.before & draft.after & ~draft.items:
            copies = copies_for(catalogue.packing, max(map(sum, draft.lanes)))
            stations.add(Station(draft.items, copies, draft.heads))
    return None if drafts.tried > _MOST_TRIED else _leanest(stations)


def _leanest(stations: set[Station]) -> list[Station]:
    """Without those whose items fit with no more copies and no more heads."""
    kept: list[Station] = []
    for station in sorted(stations):
        if not kept or kept[-1].items != station.items or station.heads < kept[-1].heads:
            kept.append(station)
    return kept


class _Drafts:
    def __init__(self, packing: Packing) -> None:
        self.packing, self.line, self.lanes = packing, packing.line, lane_items(packing.line)
        self.limits = [limit for limit in self.line.counted_limits if not limit.on_blocks]
        self.tried = 0

    def every(self, heads: list[Head]) -> Iterator[_Draft]:
        """It gives up once it has `tried` too many."""
        alone = list(map(self._alone, heads))
        return self._grown(alone, alone)

    def _alone(self, head: Head) -> _Draft:
        line, items = self.line, list(members(head.items))
        tied = union(line.bundles[item] for item in items)
        before, after, barred = (
            union(sets[item] for item in items)
            for sets in (line.ancestors, line.descendants, line.machine_conflicts)
        )
        lanes = tuple((head.size, head.extra) if head.items & lane else (0, 0) for lane in self.lanes)
        return _Draft(1, head.items, head.machines, before | tied, after | tied, barred | head.items, lanes)

    def _grown(self, drafts: list[_Draft], last_heads: list[_Draft]) -> Iterator[_Draft]:
        """The drafts differ only in their last head. What one of them cannot take, none that grows from it can."""
        for number, draft in enumerate(drafts):
            if self.tried > _MOST_TRIED:
                return
            yield draft
            if draft.heads < (self.line.max_blocks or self.line.size):
                self.tried += len(drafts) - number
                tried = ((self._joined(draft, head), head) for head in last_heads[number + 1 :])
                fitting = [(joined, head) for joined, head in tried if joined]
                yield from self._grown([joined for joined, _ in fitting], [head for _, head in fitting])

    def _joined(self, draft: _Draft, head: _Draft) -> _Draft | None:
        if head.items & draft.barred or not draft.machines & head.machines:
            return None
        pairs = zip(draft.lanes, head.lanes, strict=True)
        lanes = tuple((load + size, max(extra, more)) for (load, extra), (size, more) in pairs)
        items = draft.items | head.items
        if max(map(sum, lanes)) > self.packing.capacity:
            return None
        if not all(limit.allows(members(items)) for limit in self.limits):
            return None
        before, after, barred = (
            draft.before | head.before,
            draft.after | head.after,
            draft.barred | head.barred,
        )
        return _Draft(draft.heads + 1, items, draft.machines & head.machines, before, after, barred, lanes)


def partition_model(packing: Packing, stations: list[Station]) -> mip.Model:
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.cuts = 0, 0
    cbc_set_parameter(model.solver, "heur", "off")
    chosen = {station: model.add_var(var_type=mip.BINARY) for station in stations}
    for item in members((1 << packing.line.size) - 1 & ~own_items(packing.line)):
        model.add_constr(mip.xsum(x for station, x in chosen.items() if station.items >> item & 1) == 1)
    machines = mip.xsum(station.copies * x for station, x in chosen.items())
    keep_budget(model, packing, machines, mip.xsum(s.copies * s.heads * x for s, x in chosen.items()))
    return model
