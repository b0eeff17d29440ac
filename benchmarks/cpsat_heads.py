"""The rival on real parts: a CP-SAT model in which each head is known by its longest task, on eight workers.

It suits lines whose only rules are strict precedence and limits of one value per head. Real machines have a
model of their own, which is run from here.
"""

import math
import time
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.cpsat_stations import Stations
from tlcore import Problem, Result, evaluate
from tlcore.model.prices import machine_price
from tlcore.solvers import params
from tlcore.solvers.bounds import first_bound, machine_windows
from tlcore.solvers.construction import build_start
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, Plan
from tlcore.solvers.objectives import MostDelay, Objective
from tlcore.solvers.questions import Cheapest, MostRobust
from tlcore.solvers.stopping import Deadline

_WORKERS = 8
_STEPS = 2520  # of the radius, in one step of the times; what CP-SAT proves on this grid counts as a proof


def solve_with_heads(problem: Problem, norm: str, delay: Fraction | None, time_limit: float) -> Result:
    """The most robust layout, or the cheapest that absorbs the delay."""
    began = time.monotonic()
    question = MostRobust(problem, norm, None, None) if delay is None else Cheapest(problem, norm, delay)
    encoding, line = question.encoding, question.encoding.line
    top = math.floor(Fraction(first_bound(MostDelay(line)) or 0) * _STEPS)
    heads = Stations(line, _windows(question.objective), top, _STEPS) if line.is_real else _Heads(line, top)
    if delay is None:
        heads.model.maximize(heads.radius)
    else:
        heads.model.add(heads.radius == math.ceil(delay / encoding.radius_step * _STEPS))
        heads.model.minimize(_cost(heads, encoding))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = _WORKERS
    solver.parameters.max_time_in_seconds = max(0.1, time_limit - (time.monotonic() - began))
    status = solver.solve(heads.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result("infeasible" if status == cp_model.INFEASIBLE else "unknown", norm)
    plan, bound = heads.plan(solver), round(solver.best_objective_bound)
    layout = encoding.layout(plan, question.objective.copies(plan))
    found = evaluate(problem, layout)
    word: Any = "optimal" if status == cp_model.OPTIMAL else "feasible"
    if delay is None:
        bound += 1 + (line.max_blocks or line.size) * bool(line.feeds)  # each slowed head is rounded up
        return Result(word, norm, found.radius(norm), encoding.in_time(Fraction(bound, _STEPS)), layout)
    return Result(
        word, norm, found.radius(norm), math.inf, layout, cost=found.cost, cost_bound=Fraction(bound)
    )


def _windows(objective: Objective) -> list[list[int]]:
    """Those of the plans that are as good as our greedy one."""
    build_start(greedy := Incumbent(objective, objective.highest), Deadline(math.inf), params.GREEDY_ATTEMPTS)
    return machine_windows(objective.packing(Fraction(greedy.value or objective.lowest)))


def _cost(heads: "Stations | _Heads", encoding: Encoding) -> Any:
    problem = encoding.problem
    prices = int(problem.machine_cost), int(problem.block_cost)
    if isinstance(heads, _Heads):
        return heads.cost(*prices)
    own = {
        encoding.item_of[task]: int(machine_price(problem, ((task,),))) for task in problem.own_machine_tasks
    }
    return heads.cost(*prices, own)


class _Heads:
    def __init__(self, line: Line, top: int) -> None:
        self.line, self.model, self.items = line, cp_model.CpModel(), range(line.size)
        self.radius = self.model.new_int_var(0, top, "")
        self.machine = [self.model.new_int_var(0, line.machines - 1, "") for _ in self.items]
        self.turn = [self.model.new_int_var(0, line.size, "") for _ in self.items]
        self.leads_on = [[self.model.new_bool_var("") for _ in range(line.machines)] for _ in self.items]
        self.extra = [self.amount() for _ in self.items]
        # For each leader, the tasks that it may lead.
        self.joins: list[dict[int, Any]] = [{} for _ in self.items]
        for item in self.items:
            self.choose_leader(item)
        for item in self.items:
            self.place(item)
        for machine in range(line.machines):
            self.keep_cycle(machine)

    def amount(self) -> Any:
        return self.model.new_int_var(0, self.line.capacity * _STEPS, "")

    def choose_leader(self, item: int) -> None:
        times, (own, rate), choices = self.line.times, self.line.paces[item][0], []
        for leader in self.items:
            if (own, item) <= (times[leader], leader) and not self.line.block_conflicts[item] >> leader & 1:
                choices.append(joins := self.model.new_bool_var(""))
                self.joins[leader][item] = joins
                for place in (self.machine, self.turn):
                    self.model.add(place[item] == place[leader]).only_enforce_if(joins)
                if rate:
                    beyond = (own - times[leader]) * _STEPS + rate * self.radius
                    self.model.add(self.extra[leader] >= beyond).only_enforce_if(joins)
        self.model.add_exactly_one(choices)

    def place(self, item: int) -> None:
        leads = self.joins[item][item]
        self.model.add(sum(self.joins[item].values()) <= self.line.block_size * leads)
        self.model.add(sum(self.leads_on[item]) == leads)
        for machine, here in enumerate(self.leads_on[item]):
            self.model.add(self.machine[item] == machine).only_enforce_if(here)
        for before in self.line.predecessor_lists[item]:
            self.model.add(self.machine[before] <= self.machine[item])
            self.model.add(self.turn[before] < self.turn[item])

    def keep_cycle(self, machine: int) -> None:
        line, times = self.line, []
        extras = [self.amount() for _ in range(1 if line.norm == "l1" else line.size)]
        for item in self.items:
            here = self.leads_on[item][machine]
            self.model.add(extras[item % len(extras)] >= self.extra[item]).only_enforce_if(here)
            times.append((line.times[item] + line.block_overhead) * _STEPS * here)
        self.model.add(sum(times) + sum(extras) <= line.capacity * _STEPS)

    def cost(self, machine_price: int, head_price: int) -> Any:
        last = self.model.new_int_var(0, self.line.machines - 1, "")
        self.model.add_max_equality(last, self.machine)
        return machine_price * (last + 1) + head_price * sum(self.joins[item][item] for item in self.items)

    def plan(self, solver: cp_model.CpSolver) -> Plan:
        plan: Plan = [[] for _ in range(self.line.machines)]
        for leader in sorted(self.items, key=lambda item: solver.value(self.turn[item])):
            if block := [item for item, joins in self.joins[leader].items() if solver.value(joins)]:
                plan[solver.value(self.machine[leader])].append(block)
        return plan
