"""Repairing a plan until it meets the next target: today's line, the best plan so far, or none at all."""

import math
import random
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import groupby

import numpy as np

from tlcore.solvers import params
from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, Plan, members
from tlcore.solvers.packing import Packing
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.kernels.chance import Chance
from tlcore.solvers.search.kernels.drafts import Draft, Seating
from tlcore.solvers.search.kernels.progress import FINISHED
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.repair import Repair, Temper, repair
from tlcore.solvers.search.kernels.sets import count
from tlcore.solvers.search.kernels.spots import Liking, Placer
from tlcore.solvers.search.records import Ints, blank, zeros
from tlcore.solvers.stopping import Deadline

_FEWEST_SEATS = 256  # on a machine, if the line has as many items


class Attempt:
    """One run of the kernel, for one packing."""

    def __init__(self, search: BeamSearch, packing: Packing, start: Plan, seed: int) -> None:
        posed = search.pose(packing)
        self._numbering, self._numbered, q = posed.numbering, packing.line.numbered, posed.question
        self.memory = _memory(q, start[: q.machines], np.argsort(posed.numbering), seed)
        self._advance = search.bound_to(repair, self.memory)
        self._possible = q.machines > 0 and max(packing.stretched) <= packing.capacity
        self._fewest_out = packing.line.size
        self.stalls = 0  # runs since one ended with fewer items out than any before

    def run(self, effort: float, wanted: Callable[[], bool]) -> Plan | None:
        """It can be run on."""
        until = self.memory.steps + effort
        while self._possible and self.memory.steps < until and wanted():
            if self._advance(int(min(params.SLICE, until - self.memory.steps + 1))) == FINISHED:
                return self._plan()
        out = count(self.memory.accepted.out)
        self.stalls = 0 if out < self._fewest_out else self.stalls + 1
        self._fewest_out = min(out, self._fewest_out)
        return None

    def _plan(self) -> Plan:
        seating = self.memory.accepted
        machines = (
            row[:taken].tolist() for row, taken in zip(seating.seats.array, seating.taken.array, strict=True)
        )
        return [
            [
                sorted(self._numbering[list(block)].tolist())
                for _, block in groupby(seats, seating.turn.__getitem__)
            ]
            for seats in machines
            if seats or self._numbered
        ]


class Repairing:
    """Goes on with one attempt for as long as its target is in doubt, and begins afresh when it stalls."""

    def __init__(
        self, incumbent: Incumbent, deadline: Deadline, search: BeamSearch, chance: random.Random
    ) -> None:
        self.incumbent, self.deadline, self.search, self.chance = incumbent, deadline, search, chance
        self._current: tuple[Fraction, Attempt] | None = None
        self._stride, self._failures = 0.0, 0

    def mend(self) -> None:
        known = self.incumbent
        if self._current is None or not known.in_doubt(self._current[0]):
            target = known.target_at(self._stride)
            packing = known.objective.packing(target)
            start, seed = self._start(packing), self.chance.randrange(1 << 30)
            self._current = target, Attempt(self.search, replace(packing, line=self._narrowed), start, seed)
        target, attempt = self._current
        plan = attempt.run(
            params.REPAIR_TURN, lambda: known.running(self.deadline) and known.in_doubt(target)
        )
        if plan:
            self._current = None
            self._stride = min(0.5, self._stride * 2 or params.SHORTEST_STRIDE) if known.offer(plan) else 0
        elif target > known.next_target:
            self._current = None
            self._stride = self._stride / 4 if self._stride / 4 >= params.SHORTEST_STRIDE else 0
        elif attempt.stalls > self._patience:
            self._current, self._failures = None, self._failures + 1

    @property
    def _patience(self) -> float:
        return (
            1 + self.incumbent.line.size / params.ITEMS_PER_STALL
        ) * params.REPAIR_PATIENCE**self._failures

    def _start(self, packing: Packing) -> Plan:
        if self.incumbent.plan:
            return self.incumbent.plan
        if packing.line.max_changes is not None:
            return today_as_plan(packing.line)
        # A beam that ends in a dead end has still placed most items well, and in their order.
        self.search.start(packing, Beam(1, self._failures % 2 == 1, self._failures))
        self.search.run(math.inf, lambda: self.incumbent.running(self.deadline))
        return self.search.furthest()

    @cached_property
    def _narrowed(self) -> Line:
        """Else items crowd onto machines that leave no room for an ancestor or descendant with few allowed ones."""
        line, known = self.incumbent.line, self.incumbent
        if not any(line.allowed):
            return line
        windows = machine_windows(known.objective.packing(known.objective.lowest))
        return replace(line, allowed=tuple(map(frozenset, windows)))


def today_as_plan(line: Line) -> Plan:
    plan: Plan = [[] for _ in range(line.machines if line.today else 0)]
    for machine, items in line.today:
        plan[machine].append(list(members(items)))
    return plan


def _memory(q: Question, start: Plan, numbers: np.ndarray, seed: int) -> Repair:
    size, machines = len(numbers), q.machines
    seats = min(size, max(_FEWEST_SEATS, 4 * size // max(1, machines)))
    blocks = [(machine, block) for machine, each in enumerate(start) for block in each]
    lengths = [len(block) for _, block in blocks]
    chance = random.Random(seed)
    liking, temper = (
        {name: chance.choice(values) for name, values in each.items()}
        for each in (params.LIKINGS, params.TEMPERS)
    )
    per_price = params.REPAIR_HEAD_WORTH / (q.prices.block or q.prices.machine or 1)
    placer = Placer(
        draft=_draft(q, seats),
        liking=Liking(**liking, per_price=per_price),
        chance=Chance(state=chance.getrandbits(63) | 1),
        block_values=zeros(len(q.limits.on_machines)),
    )
    return Repair(
        question=q,
        placer=placer,
        temper=Temper(**temper),
        accepted=_seating(q, seats),
        start=Ints(numbers[[item for _, block in blocks for item in block]]),
        start_machine=Ints(np.repeat([machine for machine, _ in blocks], lengths)),
        start_block=Ints(np.repeat(range(len(blocks)), lengths)),
        urgency=zeros(size),
        touched=zeros(machines // 64 + 1),
        queue=zeros(size),
        rank=zeros(size),
    )


def _seating(q: Question, seats: int) -> Seating:
    size = len(q.items.size)
    return Seating(
        seats=blank(q.machines, seats),
        taken=zeros(q.machines),
        machine=zeros(size),
        turn=zeros(size),
        out=Ints(q.items.every.array.copy()),
    )


def _draft(q: Question, seats: int) -> Draft:
    machines = q.machines
    return Draft(
        seating=_seating(q, seats),
        blocks=zeros(machines),
        load=zeros(machines),
        extra=zeros(machines),
        next_extra=zeros(machines),
        members=blank(machines, len(q.items.every)),
        values=blank(machines, len(q.limits.on_machines)),
        first_seat=blank(machines, seats + 1),
        size=blank(machines, seats),
        stretched=blank(machines, seats),
        spindles=blank(machines, seats),
    )
