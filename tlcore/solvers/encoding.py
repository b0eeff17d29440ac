"""From a Problem to the engines' Line, and between their plans and Layouts."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from tlcore.model.layout import Layout
from tlcore.model.precedence import digraph
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius
from tlcore.model.robustness import growth
from tlcore.model.tasks import Task
from tlcore.solvers.line import Line, Plan, members, transitive_reduction


class Encoding:
    """`contradictory` is set when the rules clash whatever the times are; `line` is then meaningless."""

    def __init__(self, problem: Problem, norm: str) -> None:
        self.problem = problem
        self.items = _tied_groups(problem, ["same_block"])
        self.item_of = {task: index for index, ids in enumerate(self.items) for task in ids}
        settings = [problem.cycle_time, problem.block_overhead, problem.machine_overhead]
        settings += [growth(task, norm) for task in problem.tasks if norm == "spread"]
        self.step = common_step([*settings, *(task.time for task in problem.tasks)])
        self.radius_step = Fraction(1) if norm in SHARE_NORMS else self.step
        self.contradictory = False
        self.line = self._line(norm)

    def layout(self, plan: Plan) -> Layout:
        """Longest task first in each block, and no idle machine that can be left out."""
        by_id = self.problem.by_id

        def tasks(block: list[int]) -> list[str]:
            ids = (task for item in sorted(block) for task in self.items[item])
            return sorted(ids, key=lambda task: by_id[task].time, reverse=True)

        machines = [list(map(tasks, machine)) for machine in plan if machine or self.line.has_allowed_lists]
        while machines and not machines[-1]:
            machines.pop()
        return Layout(machines)

    def plan(self, layout: Layout) -> Plan:
        machines = [machine for machine in layout.machines if machine or self.line.has_allowed_lists]
        plan = [[sorted({self.item_of[task] for task in block}) for block in m] for m in machines]
        return plan[: self.line.machines]

    def in_time(self, radius: Radius) -> Radius:
        return radius if radius == math.inf else radius * self.radius_step

    def on_grid(self, radius: Radius) -> Radius:
        return radius if radius == math.inf else radius / self.radius_step

    def _line(self, norm: str) -> Line:
        problem = self.problem
        groups = [[problem.by_id[task] for task in ids] for ids in self.items]
        machines = _machines_worth_having(problem)
        predecessors = self._predecessors()
        line = Line(
            norm=norm,
            times=tuple(self._steps(max(task.time for task in group)) for group in groups),
            exposed=tuple(map(self._exposed, groups)),
            paces=tuple(
                tuple((self._steps(t.time), self._steps(growth(t, norm) * self.radius_step)) for t in group)
                for group in groups
            ),
            spindles=tuple(map(len, groups)),
            predecessors=predecessors,
            apart_block=self._apart("different_blocks", predecessors if problem.strict_precedence else ()),
            apart_machine=self._apart("different_machines", ()),
            bundles=self._bundles(),
            allowed=tuple(_allowed(group, machines) for group in groups),
            capacity=self._steps(problem.cycle_time - problem.machine_overhead),
            machines=machines,
            block_size=min(problem.max_tasks_per_block, len(problem.tasks)),
            block_overhead=self._steps(problem.block_overhead),
            max_blocks=problem.max_blocks_per_machine,
            strict=problem.strict_precedence,
        )
        self.contradictory |= _clashes(line)
        return line

    def _steps(self, time: Fraction) -> int:
        return int(time / self.step)

    def _exposed(self, group: Sequence[Task]) -> int | None:
        return max((self._steps(task.time) for task in group if task.uncertain), default=None)

    def _predecessors(self) -> tuple[int, ...]:
        direct = [0] * len(self.items)
        for before, after in self.problem.arcs:
            first, second = self.item_of[before], self.item_of[after]
            if first != second:
                direct[second] |= 1 << first
            elif self.problem.strict_precedence:
                self.contradictory = True
        return transitive_reduction(direct)

    def _apart(self, kind: str, predecessors: Sequence[int]) -> tuple[int, ...]:
        apart = list(predecessors) or [0] * len(self.items)
        for item, before in enumerate(predecessors):
            for other in members(before):
                apart[other] |= 1 << item
        for rule in self.problem.rules:
            if rule.kind == kind:
                bits = self._bits(rule.tasks)
                self.contradictory |= bits.bit_count() < len(rule.tasks)
                for item in members(bits):
                    apart[item] |= bits ^ (1 << item)
        for limit in self.problem.limits:
            if limit.most == 1 and limit.on_blocks == (kind == "different_blocks"):
                holders: dict[str, list[str]] = {}
                for task in self.problem.tasks:
                    if limit.trait in task.traits:
                        holders.setdefault(task.traits[limit.trait], []).append(task.id)
                everyone = self._bits(task for ids in holders.values() for task in ids)
                for bits in map(self._bits, holders.values()):
                    for item in members(bits):
                        apart[item] |= everyone ^ bits
        return tuple(apart)

    def _bundles(self) -> tuple[int, ...]:
        bundles = [1 << item for item in range(len(self.items))]
        if any(rule.together for rule in self.problem.rules):
            for bits in map(self._bits, _tied_groups(self.problem, ["same_block", "same_machine"])):
                for item in members(bits):
                    bundles[item] = bits
        return tuple(bundles)

    def _bits(self, ids: Iterable[str]) -> int:
        return sum(1 << item for item in {self.item_of[task] for task in ids})


def _tied_groups(problem: Problem, kinds: Sequence[str]) -> list[tuple[str, ...]]:
    """The groups that these rules force, with every task that lies between two members, in order."""
    ties = [pair for rule in problem.rules if rule.kind in kinds for pair in pairwise(rule.tasks)]
    if not ties:
        return [(task,) for task in problem.order]
    import networkx as nx

    rank = {task: index for index, task in enumerate(problem.order)}
    merged = nx.condensation(digraph(rank, [*problem.arcs, *ties, *((b, a) for a, b in ties)]))
    groups = {node: tuple(sorted(ids, key=rank.__getitem__)) for node, ids in merged.nodes(data="members")}
    order = nx.lexicographical_topological_sort(merged, key=lambda node: rank[groups[node][0]])
    return [groups[node] for node in order]


def common_step(times: Sequence[Fraction]) -> Fraction:
    """The largest time of which all these are multiples."""
    return Fraction(math.gcd(*(t.numerator for t in times)), math.lcm(*(t.denominator for t in times)))


def _machines_worth_having(problem: Problem) -> int:
    last_listed = max((max(task.machines) for task in problem.tasks if task.machines), default=0)
    return min(problem.machines, last_listed + len(problem.tasks))


def _allowed(group: Sequence[Task], machines: int) -> frozenset[int] | None:
    lists = [frozenset(n - 1 for n in task.machines if n <= machines) for task in group if task.machines]
    return frozenset.intersection(*lists) if lists else None


def _clashes(line: Line) -> bool:
    for bundle in set(line.bundles):
        lists = [allowed for item in members(bundle) if (allowed := line.allowed[item]) is not None]
        if lists and not frozenset.intersection(*lists):
            return True
        if any(line.apart_machine[item] & bundle for item in members(bundle)):
            return True
    return max(line.spindles) > line.block_size
