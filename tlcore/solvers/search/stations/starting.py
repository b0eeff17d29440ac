"""Setting up one station search: its taste, its guide and its memory."""

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.line import Line
from tlcore.solvers.packing import FULL
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.states import SETS
from tlcore.solvers.search.kernels.stations.memory import Head, Loose, StationSearch
from tlcore.solvers.search.kernels.stations.question import GUIDE, Appraisals, Guide
from tlcore.solvers.search.kernels.stations.states import LANES
from tlcore.solvers.search.records import Ints, blank, zeros
from tlcore.solvers.search.stations.appraising import UNIT
from tlcore.solvers.search.stations.tables import PosedStations


def state_length(posed: PosedStations) -> int:
    q = posed.question
    return (
        SETS + 2 * len(q.items.every) + len(q.limits.on_machines) + LANES + 2 * posed.stations.variant_count
    )


def guide_for(line: Line, posed: PosedStations, appraisals: Appraisals, seed: int) -> tuple[Guide, Ints]:
    """With the bonus of each item. Any seed but 0 draws other weights."""
    chance = np.random.default_rng(seed)
    weight = {name: chance.choice(values) if seed else values[0] for name, values in params.GUIDES.items()}
    machine = max(appraisals.machine[GUIDE], UNIT // 4)
    depth, prices = _depths(line, posed), posed.question.prices
    guide = Guide(
        caution=weight["caution"],
        hope=weight["hope"],
        per_weight=weight["work"] * machine / FULL,
        per_change=UNIT * prices.counts_changes,
        per_price=UNIT
        / max(1, prices.machine + prices.block, posed.today.forfeit.array.max(initial=0) >> 16),
        housing=weight["housing"],
        depth=Ints(weight["depth"] * machine * depth),
        by_depth=Ints(np.argsort(-depth, kind="stable")),
    )
    luck = chance.uniform(-1, 1, line.size) * bool(seed)
    return guide, Ints(machine * (weight["urgency"] * depth + weight["luck"] * luck))


def _depths(line: Line, posed: PosedStations) -> np.ndarray:
    """Roughly, the stations that the longest chain from each item takes."""
    numbers = np.argsort(posed.numbering)
    shares = np.maximum(
        posed.question.items.weight.array / FULL / posed.copies, 1 / (line.max_blocks or line.size)
    )
    own, depth = shares[numbers].tolist(), [0.0] * line.size
    for item in reversed(range(line.size)):
        depth[item] += own[item]
        for earlier in line.predecessor_lists[item]:
            apart = line.machine_conflicts[item] >> earlier & 1
            depth[earlier] = max(depth[earlier], np.ceil(depth[item]) if apart else depth[item])
    return np.array(depth)[posed.numbering]


def station_search(s: Search, posed: PosedStations, appraisals: Appraisals, guide: Guide) -> StationSearch:
    q, figures = s.question, len(appraisals.machine) + 2
    size, words = len(q.items.size), len(q.items.every)
    depths, values = q.block_size + 1, len(q.limits.on_machines)
    s.tails = Ints(posed.tails)
    head = Head(
        items=zeros(depths),
        size=zeros(depths),
        stretched=zeros(depths),
        spindles=zeros(depths),
        suited=blank(depths, words),
        open=blank(depths, words),
        needs=blank(depths, words),
        barred=blank(depths, words),
        block_values=blank(depths, values),
        machine_values=blank(depths, values),
        size_of=zeros(size),
        stretched_of=zeros(size),
        loose=zeros(words),
    )
    if_closed, if_open = (
        Loose(items=zeros(words), group_figures=blank(len(q.groups.small), figures), figures=zeros(figures))
        for _ in range(2)
    )
    return StationSearch(
        search=s,
        stations=posed.stations,
        feeds=posed.feeds,
        today=posed.today,
        appraisals=appraisals,
        guide=guide,
        head=head,
        group_figures=blank(len(q.groups.small), figures),
        figures=zeros(figures),
        child_figures=zeros(figures),
        scratch_figures=zeros(figures),
        loose_if_closed=if_closed,
        loose_if_open=if_open,
        lanes=zeros(2 * posed.stations.variant_count),
        ready=zeros(words),
        near=zeros(words),
        among=zeros(words),
    )
