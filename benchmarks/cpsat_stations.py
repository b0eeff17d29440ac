"""The rival on real machines: a CP-SAT model in which each head is known by the task with the lowest feed.

It suits lines with strict precedence, limits of one value per head, and any limits on machines, under `spread`.
"""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from tlcore.solvers.line import Line, Plan, ValueLimit, members, union
from tlcore.solvers.real_bounds import lane_items, own_items


class Stations:
    """Times are multiplied by `steps`, and the radius runs up to `top` of those."""

    def __init__(self, line: Line, windows: list[list[int]], top: int, steps: int) -> None:
        self.line, self.model, self.items, self.steps = line, cp_model.CpModel(), range(line.size), steps
        self.radius = self.model.new_int_var(0, top, "")
        self.on = [{station: self.flag() for station in window} for window in windows]
        self.station = [self.model.new_int_var(window[0], window[-1], "") for window in windows]
        self.turn = [self.model.new_int_var(0, line.size, "") for _ in self.items]
        self.leads_on = [{station: self.flag() for station in window} for window in windows]
        self.extra = [self.amount() for _ in self.items]  # of a head, beyond its leader's time
        self.joins: list[dict[int, Any]] = [{} for _ in self.items]  # for each leader, by task
        self.built = [
            [self.flag() for _ in range(line.max_copies)] for _ in range(max(map(max, windows)) + 1)
        ]
        for item in self.items:
            self.choose_leader(item)
        for item in self.items:
            self.place(item)
        self.count_machines()
        for station in range(len(self.built)):
            self.keep_cycle(station)
            self.keep_company(station)

    def flag(self) -> Any:
        return self.model.new_bool_var("")

    def amount(self) -> Any:
        return self.model.new_int_var(0, self.line.capacity_of(self.line.max_copies) * self.steps, "")

    def rank(self, item: int) -> tuple[bool, int, int, int]:
        (feed,) = self.line.tooling[item].feeds
        return not feed, feed, -self.line.times[item], item

    def choose_leader(self, item: int) -> None:
        line, choices = self.line, []
        ((time, rate),), (feed,) = line.paces[item], line.tooling[item].feeds
        for leader in self.items:
            if self.rank(leader) <= self.rank(item) and not line.block_conflicts[item] >> leader & 1:
                choices.append(joins := self.flag())
                self.joins[leader][item] = joins
                for place in (self.station, self.turn):
                    self.model.add(place[item] == place[leader]).only_enforce_if(joins)
                own, slide = (feed, line.tooling[leader].feeds[0]) if feed else (1, 1)
                length, needed = line.times[leader] * self.steps + self.extra[leader], time * self.steps
                self.model.add(slide * length >= own * (needed + rate * self.radius)).only_enforce_if(joins)
        self.model.add_exactly_one(choices)

    def place(self, item: int) -> None:
        model, leads = self.model, self.joins[item][item]
        model.add(sum(self.joins[item].values()) <= self.line.block_size * leads)
        model.add(sum(self.leads_on[item].values()) == leads)
        model.add_exactly_one(self.on[item].values())
        model.add(self.station[item] == sum(station * here for station, here in self.on[item].items()))
        for station, here in self.on[item].items():
            model.add_implication(self.leads_on[item][station], here)
            model.add_implication(here, self.built[station][0])
        for before in self.line.predecessor_lists[item]:
            gap = self.line.machine_conflicts[item] >> before & 1
            model.add(self.station[before] + gap <= self.station[item])
            model.add(self.turn[before] < self.turn[item])

    def count_machines(self) -> None:
        for series in [*self.built, [copies[0] for copies in self.built]]:
            for first, second in pairwise(series):
                self.model.add_implication(second, first)
        self.model.add(sum(map(sum, self.built)) <= self.line.machines)

    def heads_on(self, station: int) -> dict[int, Any]:
        return {item: leads[station] for item, leads in enumerate(self.leads_on) if station in leads}

    def keep_cycle(self, station: int) -> None:
        line, (in_use, *further), lengths = self.line, self.built[station], {}
        for leader, here in self.heads_on(station).items():
            self.model.add((extra := self.amount()) >= self.extra[leader]).only_enforce_if(here)
            lengths[leader] = (line.times[leader] + line.overhead_of(leader)) * self.steps * here + extra
        room = (line.capacity * in_use + line.cycle * sum(further)) * self.steps
        for lane in lane_items(line):
            self.model.add(sum(length for leader, length in lengths.items() if lane >> leader & 1) <= room)

    def keep_company(self, station: int) -> None:
        line, heads = self.line, self.heads_on(station)
        self.model.add(sum(heads.values()) <= (line.max_blocks or line.size))
        for item in heads.keys() & members(own_items(line)):
            self.model.add(sum(heads.values()) == 1).only_enforce_if(heads[item])
        for limit in line.limits:
            if not limit.on_blocks:
                self.keep_limit(limit, station)

    def keep_limit(self, limit: ValueLimit, station: int) -> None:
        held: dict[int, Any] = defaultdict(self.flag)
        for item in self.heads_on(station):
            for value in members(limit.values[item]):
                self.model.add_implication(self.on[item][station], held[value])
        self.model.add(sum(held.values()) <= limit.most)
        if limit.sets:
            alone = (1 << value for value in held if not union(limit.sets) >> value & 1)
            chosen = {each: self.flag() for each in (*limit.sets, *alone)}
            self.model.add_at_most_one(chosen.values())
            for value, there in held.items():
                self.model.add(there <= sum(flag for each, flag in chosen.items() if each >> value & 1))

    def cost(self, machine_price: int, head_price: int, own_prices: dict[int, int]) -> Any:
        line, prices = self.line, []
        own = [own_prices[item] for item in members(own_items(line))]
        least, most = (
            min([machine_price + head_price, *own]),
            max([machine_price + head_price * line.size, *own]),
        )
        for station, (in_use, *further) in enumerate(self.built):
            one = machine_price * in_use + sum(
                (own_prices[item] - machine_price if line.has_own_machine(item) else head_price) * here
                for item, here in self.heads_on(station).items()
            )
            prices.append(one)
            for copy in further:
                prices.append(again := self.model.new_int_var(0, most, ""))
                self.model.add(again >= one).only_enforce_if(copy)
                self.model.add(again >= least * copy)
        return sum(prices)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        plan: Plan = [[] for _ in self.built]
        for leader in sorted(self.items, key=lambda item: solver.value(self.turn[item])):
            if block := [item for item, joins in self.joins[leader].items() if solver.value(joins)]:
                plan[solver.value(self.station[leader])].append(block)
        return plan
