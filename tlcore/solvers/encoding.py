"""From a Problem to the engines' Line, and between their plans and Layouts."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from tlcore.model.changes import stations_of, without_gone_tasks
from tlcore.model.layout import Layout
from tlcore.model.pairing import Built
from tlcore.model.precedence import digraph
from tlcore.model.problem import Problem
from tlcore.model.quantities import SHARE_NORMS, Radius
from tlcore.model.robustness import growth
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit, values_of
from tlcore.solvers.line import Line, Plan, ValueLimit, members, transitive_reduction, union
from tlcore.solvers.tooling import with_tooling


class Encoding:
    """`contradictory` is set when the rules clash whatever the times are; `line` is then meaningless.

    Today's line is changed in place under `max_changes`, and with none it is rebuilt.
    """

    def __init__(
        self, problem: Problem, norm: str, today: Layout | None = None, max_changes: int | None = None
    ) -> None:
        self.problem = problem
        stations = stations_of(problem, today).values() if today and max_changes is None else ()
        self._standing = [each for each in stations if each.own is None or each.own in problem.by_id]
        self.today = without_gone_tasks(problem, today) if today and max_changes is not None else Layout([])
        self.items = _tied_groups(problem, ["same_block"])
        self.item_of = {task: index for index, ids in enumerate(self.items) for task in ids}
        times = [problem.cycle_time, problem.block_overhead, problem.machine_overhead]
        times += (task.time for task in problem.tasks)
        times += (growth(task, norm) for task in problem.tasks if norm == "spread")
        self.step = common_step(times)
        self.radius_step = Fraction(1) if norm in SHARE_NORMS else self.step
        self.contradictory = False
        self.line = self._line(norm, max_changes)

    def layout(self, plan: Plan, copies: Sequence[int] | None = None) -> Layout:
        """Longest task first in each block, and no idle machine that can be left out."""

        def tasks(block: list[int]) -> list[str]:
            ids = (task for item in sorted(block) for task in self.items[item])
            return sorted(ids, key=lambda task: self.problem.by_id[task].time, reverse=True)

        kept = [number for number, machine in enumerate(plan) if machine or self.line.numbered]
        while kept and not plan[kept[-1]]:
            kept.pop()
        counts = self._with_todays_copies(plan, list(copies or [1] * len(plan)))
        return Layout((map(tasks, plan[number]) for number in kept), (counts[number] for number in kept))

    def _with_todays_copies(self, plan: Plan, copies: list[int]) -> list[int]:
        """A copy that stands today is not taken down while the line has room for it."""
        spare = self.problem.machines - sum(count for count, m in zip(copies, plan, strict=True) if m)
        for number, (machine, standing) in enumerate(zip(plan, self.today.copies, strict=False)):
            if machine:
                more = max(0, min(spare, min(standing, self.problem.max_copies) - copies[number]))
                copies[number], spare = copies[number] + more, spare - more
        return copies

    def plan(self, layout: Layout) -> Plan:
        machines = [machine for machine in layout.machines if machine or self.line.numbered]
        plan = [[sorted({self.item_of[task] for task in block}) for block in m] for m in machines]
        return plan[: self.line.machines]

    def in_time(self, radius: Radius) -> Radius:
        return radius if radius == math.inf else radius * self.radius_step

    def on_grid(self, radius: Radius) -> Radius:
        return radius if radius == math.inf else radius / self.radius_step

    def _line(self, norm: str, max_changes: int | None) -> Line:
        problem = self.problem
        groups = [[problem.by_id[task] for task in ids] for ids in self.items]
        machines = _machines_worth_having(problem, self.today)
        limits = (_value_limit(limit, groups) for limit in problem.limits)
        line = Line(
            norm=norm,
            paces=tuple(tuple(self._pace(task, norm) for task in group) for group in groups),
            predecessors=self._predecessors(),
            apart_block=self._apart("different_blocks"),
            apart_machine=self._apart("different_machines"),
            bundles=self._bundles(),
            allowed=tuple(_allowed(group, machines) for group in groups),
            limits=tuple(limit for limit in limits if not limit.allows(range(len(groups)))),
            capacity=self._steps(problem.cycle_time - problem.machine_overhead),
            machines=machines,
            block_size=min(problem.max_tasks_per_block, len(problem.tasks)),
            block_overhead=self._steps(problem.block_overhead),
            max_blocks=problem.max_blocks_per_machine,
            strict=problem.strict_precedence,
            today=tuple(self._keepable_heads(machines)),
            max_changes=max_changes,
            standing=tuple(min(each.copies, problem.max_copies, machines) for each in self._standing),
        )
        line = with_tooling(line, problem, groups, self._steps(problem.cycle_time))
        self.contradictory |= _clashes(line) or any(_is_mixed(problem, group) for group in groups)
        return line

    def _steps(self, time: Fraction) -> int:
        return time.numerator * self.step.denominator // (time.denominator * self.step.numerator)

    def _pace(self, task: Task, norm: str) -> tuple[int, int]:
        rate = growth(task, norm)
        return self._steps(task.time), self._steps(rate) if norm in SHARE_NORMS else int(rate)

    def _predecessors(self) -> tuple[int, ...]:
        direct = [0] * len(self.items)
        for before, after in self.problem.arcs:
            first, second = self.item_of[before], self.item_of[after]
            if first != second:
                direct[second] |= 1 << first
            elif self.problem.strict_precedence:
                self.contradictory = True
        return transitive_reduction(direct)

    def _apart(self, kind: str) -> tuple[int, ...]:
        apart = [0] * len(self.items)
        for rule in self.problem.rules:
            if rule.kind == kind:
                bits = self._bits(rule.tasks)
                self.contradictory |= bits.bit_count() < len(rule.tasks)
                for item in members(bits):
                    apart[item] |= bits ^ (1 << item)
        return tuple(apart)

    def _keepable_heads(self, machines: int) -> Iterator[tuple[int, int]]:
        """Today's heads, but for those on a machine that is gone, or with only a part of an item."""
        stations = self.today.machines[:machines] or map(self._reusable, self._standing)
        for machine, blocks in enumerate(stations):
            for block in blocks:
                items = self._bits(block)
                if sum(len(self.items[item]) for item in members(items)) == len(block):
                    yield machine, items

    def _reusable(self, station: Built) -> list[list[str]]:
        """In a fixed order. A task that now has its own machine keeps no head."""
        if station.own:
            return [[station.own]]
        return sorted(map(sorted, filter(self.problem.own_machine_tasks.isdisjoint, station.heads)))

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


def _machines_worth_having(problem: Problem, today: Layout) -> int:
    last_listed = max((max(task.machines) for task in problem.tasks if task.machines), default=0)
    stations = max(last_listed, len(today.machines)) + len(problem.tasks)
    return min(problem.machines, max(stations, len(problem.tasks) * problem.max_copies))


def _allowed(group: Sequence[Task], machines: int) -> frozenset[int] | None:
    lists = [frozenset(n - 1 for n in task.machines if n <= machines) for task in group if task.machines]
    return frozenset.intersection(*lists) if lists else None


def _value_limit(limit: Limit, groups: Sequence[Sequence[Task]]) -> ValueLimit:
    values = values_of(limit.trait, (task.traits for group in groups for task in group))
    bits: dict[str | None, int] = {value: 1 << number for number, value in enumerate(values)}
    most, sets = limit.most, limit.sets if limit.most > 1 else ()
    if sets and max(map(len, sets)) <= most and sum(map(len, sets)) == len(set().union(*sets)):
        # Each set is a family, which counts as one value. The bounds gain much from a limit of one.
        bits |= {value: bits[family[0]] for family in sets for value in family}
        most, sets = 1, ()
    held = (union(bits.get(task.traits.get(limit.trait), 0) for task in group) for group in groups)
    return ValueLimit(
        limit.on_blocks, most, tuple(held), tuple(union(map(bits.__getitem__, s)) for s in sets)
    )


def _is_mixed(problem: Problem, group: Sequence[Task]) -> bool:
    """Links can force tasks into one head that no rule names together."""
    kinds = {(problem.side_of(task), problem.variants_of(task)) for task in group}
    return len(kinds) > 1 or (len(group) > 1 and any(task.own_machine for task in group))


def _clashes(line: Line) -> bool:
    if not all(limit.allows([item]) for limit in line.limits for item in range(line.size)):
        return True
    for bundle in set(line.bundles):
        items = list(members(bundle))
        lists = [allowed for item in items if (allowed := line.allowed[item]) is not None]
        if lists and not frozenset.intersection(*lists):
            return True
        if any(line.apart_machine[item] & bundle for item in items):
            return True
        if not all(limit.on_blocks or limit.allows(items) for limit in line.limits):
            return True
    return max(map(len, line.paces)) > line.block_size
