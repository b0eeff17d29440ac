"""The rival: a compact CP-SAT model with our machine windows, slot counts and upper bound, on eight workers."""

import math
import time
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from tlcore import Layout, Problem, Result, evaluate
from tlcore.solvers.bounds import first_bound, machine_windows
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.line import Line, Plan, members
from tlcore.solvers.milp.size import compact_slots
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.packing import packing_at
from tlcore.solvers.radii import Radii

_WORKERS = 8


def solve_with_cpsat(problem: Problem, norm: str, time_limit: float) -> Result:
    began = time.monotonic()
    encoding = Encoding(problem, norm)
    top = None if encoding.contradictory else first_bound(MostDelay(encoding.line))
    if top is None:
        return Result("infeasible", norm)
    model = _Model(encoding.line, Fraction(0 if top == math.inf else top))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = _WORKERS
    solver.parameters.max_time_in_seconds = max(0.1, time_limit - (time.monotonic() - began))
    status = solver.solve(model.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result("infeasible" if status == cp_model.INFEASIBLE else "unknown", norm)
    layout: Layout = encoding.layout(model.plan(solver))
    radius = evaluate(problem, layout).radius(norm)
    if status == cp_model.OPTIMAL:
        return Result("optimal", norm, radius, radius, layout)
    bound = min(top, Fraction(math.floor(solver.best_objective_bound) + 1, model.scale))
    return Result("feasible", norm, radius, encoding.in_time(bound), layout)


class _Model:
    """Times are multiplied by `scale`, so that two different radii never round to the same whole number."""

    def __init__(self, line: Line, top: Fraction) -> None:
        self.line, self.model = line, cp_model.CpModel()
        self.scale = Radii(line).finest ** 2
        self.capacity = line.capacity * self.scale
        self.top = math.floor(top * self.scale)
        self.radius = self.model.new_int_var(0, self.top, "")
        packing = packing_at(line, Fraction(0))
        self.positions = compact_slots(packing)
        self.choices = [
            {(p, k): self.model.new_bool_var("") for p in window for k in range(self.positions)}
            for window in machine_windows(packing)
        ]
        self.items_in: dict[tuple[int, int], dict[int, Any]] = defaultdict(dict)
        for item, choices in enumerate(self.choices):
            self.model.add_exactly_one(choices.values())
            for slot, chosen in choices.items():
                self.items_in[slot][item] = chosen
        self.keep_precedence()
        self.keep_rules()
        for machine in range(line.machines):
            load = self.load_of_tasks(machine) if line.block_size == 1 else self.load_of_blocks(machine)
            self.model.add(load <= self.capacity)
        self.model.maximize(self.radius)

    def nominal(self, item: int) -> int:
        return (self.line.times[item] + self.line.block_overhead) * self.scale

    def delayed(self, item: int) -> list[Any]:
        """The time of each of its tasks that can run late."""
        overhead, paces = self.line.block_overhead, self.line.paces[item]
        return [(time + overhead) * self.scale + rate * self.radius for time, rate in paces if rate]

    def amount(self) -> Any:
        return self.model.new_int_var(0, self.capacity, "")

    def load_of_tasks(self, machine: int) -> Any:
        items = self.items_in[machine, 0]
        extras, shared = [], self.amount()
        for item, chosen in items.items():
            for delayed in self.delayed(item):
                extras.append(extra := shared if self.line.norm == "l1" else self.amount())
                self.model.add(extra >= delayed - self.nominal(item)).only_enforce_if(chosen)
        if self.line.max_blocks:
            self.model.add(sum(items.values()) <= self.line.max_blocks)
        load = sum(self.nominal(item) * chosen for item, chosen in items.items())
        return load + (shared if self.line.norm == "l1" else sum(extras))

    def load_of_blocks(self, machine: int) -> Any:
        line, model = self.line, self.model
        extra = self.amount() if line.norm == "l1" else 0
        times = [self.amount() for _ in range(self.positions)]
        slots = [self.items_in[machine, position] for position in range(self.positions)]
        for block_time, items in zip(times, slots, strict=True):
            model.add(sum(line.spindles[item] * chosen for item, chosen in items.items()) <= line.block_size)
            for item, chosen in items.items():
                model.add(block_time >= self.nominal(item) * chosen)
                for delayed in self.delayed(item):
                    model.add(block_time + extra >= delayed).only_enforce_if(chosen)
        for first, second in pairwise(slots):
            model.add(sum(second.values()) <= line.block_size * sum(first.values()))
        return sum(times) + extra

    def keep_precedence(self) -> None:
        last = self.line.machines * self.positions
        numbers = [self.model.new_int_var(0, last, "") for _ in self.choices]
        gap = int(self.line.strict and self.line.block_size > 1)
        for item, choices in enumerate(self.choices):
            self.model.add(
                numbers[item] == sum((p * self.positions + k) * x for (p, k), x in choices.items())
            )
            for earlier in members(self.line.predecessors[item]):
                self.model.add(numbers[earlier] + gap <= numbers[item])

    def keep_rules(self) -> None:
        line = self.line
        if not (any(line.apart_block) or any(line.apart_machine) or len(set(line.bundles)) < line.size):
            return
        for first, second in combinations(range(line.size), 2):
            if line.bundles[first] >> second & 1:
                self.model.add(self.machine_of(first) == self.machine_of(second))
            if line.apart_machine[first] >> second & 1:
                self.model.add(self.machine_of(first) != self.machine_of(second))
            if line.apart_block[first] >> second & 1 and line.block_size > 1:
                for slot in self.choices[first].keys() & self.choices[second].keys():
                    self.model.add_at_most_one(self.choices[first][slot], self.choices[second][slot])

    def machine_of(self, item: int) -> Any:
        return sum(machine * chosen for (machine, _), chosen in self.choices[item].items())

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        plan: Plan = [[] for _ in range(self.line.machines)]
        for (machine, _), items in sorted(self.items_in.items()):
            if block := [item for item, chosen in items.items() if solver.value(chosen)]:
                plan[machine] += [[item] for item in block] if self.line.block_size == 1 else [block]
        return plan
