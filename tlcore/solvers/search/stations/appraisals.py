"""The appraisals that one search gets: one of the machines, one of the heads, one of the cost, and its guide."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.line import Line
from tlcore.solvers.search.kernels.question import NO_CAP
from tlcore.solvers.search.kernels.stations.pricing import Pieces, Pricing
from tlcore.solvers.search.kernels.stations.question import Appraisals
from tlcore.solvers.search.records import Ints, Table, blank, zeros
from tlcore.solvers.search.stations.appraising import TOLERANCE, UNIT, Appraisal, Price, appraise
from tlcore.solvers.search.stations.pieces import least_heads
from tlcore.solvers.search.stations.tables import PosedStations
from tlcore.solvers.search.tables import as_matrix, as_sets

_ENDLESS = 2.0**61


@dataclass(frozen=True)
class _Pieces:
    """As the kernels' `Pieces`, in NumPy's terms."""

    size: np.ndarray
    stretched: np.ndarray
    lanes: np.ndarray
    values: np.ndarray
    conflicts: np.ndarray
    copies: np.ndarray  # the fewest that each needs alone


class Appraiser:
    """Remembers its last few appraisals, since a line and its mirror often have the same pieces."""

    def __init__(self, price: Price) -> None:
        self._price = price
        self._known: dict[object, Appraisal] = {}

    def appraisals(self, line: Line, posed: PosedStations, thorough: bool = True) -> Appraisals:
        """Unless `thorough`, it spares the linear program for the machines, which takes longer than a narrow beam."""
        q = posed.question
        firsts, shapes = q.groups.first.array, np.stack([q.items.size.array, q.items.stretched.array], axis=1)
        heads = least_heads(line, posed.numbering, firsts, shapes)
        numbers = np.arange(line.size)
        pieces = _describe(posed, (heads.first[:, None] <= numbers) & (numbers <= heads.last[:, None]))
        chosen = self._choose(posed, pieces, thorough)
        worth = np.stack([each.worth for each in chosen], axis=1)
        block = np.array([each.block for each in chosen])
        best_net, best_rate = _best_nets(pieces, worth, block, posed.stations.capacity.array)
        return Appraisals(
            machine=Ints([each.machine for each in chosen]),
            block=Ints(block),
            worth=Table(worth),
            best_net=Table(best_net),
            best_rate=Table(best_rate),
            first_piece=Ints(np.searchsorted(heads.first, firsts)),
            last_item=Ints(heads.last),
        )

    def _choose(self, posed: PosedStations, pieces: _Pieces, thorough: bool) -> Sequence[Appraisal]:
        prices = posed.question.prices
        priced = not prices.counts_changes and prices.block > 0
        share = prices.block / (prices.machine + prices.block) if priced else params.GUIDING_HEAD_SHARE
        machine, block = UNIT - int(share * UNIT), int(share * UNIT)
        plain = _plain_appraisals(posed, pieces)
        by_heads = [Appraisal(0, UNIT, pieces.copies * UNIT)] if priced else []
        if not 0 < len(pieces.size) <= params.MOST_PIECES:
            worth = max((each.worth for each in plain), key=np.sum) * machine // UNIT + pieces.copies * block
            return [Appraisal(machine, block, worth), *plain, *by_heads]
        guide = self._solved(posed, pieces, machine, block)
        solved = [guide] * priced + ([self._solved(posed, pieces, UNIT, 0)] if thorough or not priced else [])
        return [guide, *(each for each in solved if each.sure), *plain, *by_heads]

    def _solved(self, posed: PosedStations, pieces: _Pieces, machine: int, block: int) -> Appraisal:
        q, stations = posed.question, posed.stations
        rows = (q.limits.scope, q.limits.most, q.limits.on_blocks, stations.value_sets, stations.first_set)
        arrays = (*vars(pieces).values(), stations.capacity.array, *(row.array for row in rows))
        key = (machine, block, q.rules.max_blocks, *((each.shape, each.tobytes()) for each in arrays))
        if key not in self._known:
            if len(self._known) >= params.KEPT_APPRAISALS:
                del self._known[next(iter(self._known))]
            self._known[key] = appraise(_pricing(posed, pieces), self._price, pieces.copies, machine, block)
        return self._known[key]


def _describe(posed: PosedStations, holds: np.ndarray) -> _Pieces:
    """`holds` has, for each piece, the items that may stand for it. A piece has only what they all have."""
    q, stations = posed.question, posed.stations
    size, stretched = (
        np.where(holds, row.array, 1 << 62).min(axis=1) for row in (q.items.size, q.items.stretched)
    )
    some, counts = holds.argmax(axis=1), holds.astype(np.float32)
    sides = stations.side.array[some, None] == np.arange(len(stations.earlier_sides))
    variants = as_matrix(stations.variants, stations.variant_count)[some]
    lanes = (sides[:, :, None] & variants[:, None, :]).reshape(len(some), sides.shape[1] * variants.shape[1])
    values = counts @ ~as_matrix(q.limits.values, 64 * len(q.limits.on_machines)) == 0
    conflicts = counts @ ~posed.never_meet @ counts.T == 0
    copies = 1 + np.searchsorted(stations.capacity.array[1:], stretched)
    return _Pieces(size, stretched, lanes, values, conflicts, copies)


def _plain_appraisals(posed: PosedStations, pieces: _Pieces) -> list[Appraisal]:
    """Of the machines: by the time that a station has, in its busiest lane or in all; and by its cap on heads.

    A lane has the most time for each machine with the most copies.
    """
    stations, cap = posed.stations, posed.question.rules.max_blocks
    per_machine = max(1, stations.capacity.array[-1]) / (len(stations.capacity) - 1)
    shares = pieces.size / per_machine * UNIT * (1 - 1e-12)
    in_all = pieces.lanes.sum(axis=1) / (stations.most_sides * stations.variant_count)
    by_time = max((shares * each for each in (in_all, *pieces.lanes.T)), key=np.sum)
    by_count = [] if cap == NO_CAP else [pieces.copies * UNIT // cap]
    return [Appraisal(UNIT, 0, worth.astype(np.int64)) for worth in (by_time, *by_count)]


def _best_nets(
    pieces: _Pieces, worth: np.ndarray, block: np.ndarray, capacities: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    nets, rates = np.zeros((2, len(capacities), len(block)), np.int64)
    room = pieces.size * pieces.lanes.sum(axis=1).astype(float)
    for copies, capacity in enumerate(capacities.tolist()):
        net = (worth - copies * block)[pieces.copies <= copies]
        lengths = room[pieces.copies <= copies, None]
        rate = np.where(
            lengths > 0, net * (capacity * (1 + 1e-9) / np.maximum(lengths, 1)), _ENDLESS * (net > 0)
        )
        nets[copies], rates[copies] = (
            net.max(axis=0, initial=0),
            np.minimum(rate.max(axis=0, initial=0) + 1, _ENDLESS),
        )
    nets[0] = nets.max(axis=0)
    return nets, rates


def _pricing(posed: PosedStations, pieces: _Pieces) -> Pricing:
    q, count = posed.question, len(pieces.size)
    places, depths, words = count * (len(posed.stations.capacity) - 1), count + 2, -(-count // 64)
    return Pricing(
        pieces=Pieces(
            size=Ints(pieces.size),
            stretched=Ints(pieces.stretched),
            lanes=as_sets(pieces.lanes),
            values=as_sets(pieces.values),
            conflicts=as_sets(pieces.conflicts),
        ),
        stations=posed.stations,
        limits=q.limits,
        max_blocks=min(count, q.rules.max_blocks),
        machine_price=0,
        block_price=0,
        worth=zeros(count),
        order=zeros(count),
        tolerance=TOLERANCE,
        excess=zeros(places),
        best=blank(places, words),
        rank=zeros(depths),
        gain=zeros(depths),
        loads=blank(depths, 2 * pieces.lanes.shape[1]),
        held=blank(depths, len(q.limits.on_machines)),
        barred=blank(depths, words),
        rest=zeros(count + 1),
    )
