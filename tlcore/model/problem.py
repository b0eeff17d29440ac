"""The design problem, validated on construction."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from tlcore.model.clashes import limit_faults, side_faults, tie_faults
from tlcore.model.errors import InputError, check_choice, did_you_mean, quoted
from tlcore.model.precedence import (
    Arc,
    describe_loop,
    find_loop,
    order_strength,
    topological_order,
)
from tlcore.model.quantities import Number, count, duration, price
from tlcore.model.robustness import NORMS, growth
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS, Rule, Task, as_tuple, freeze, task_id
from tlcore.model.traits import Limit

LINE_SETTINGS = ("cycle_time", "machines", "max_tasks_per_block")  # those that have no default
PRICES = ("machine_cost", "block_cost")
_MOST_MESSAGES = 50


@dataclass(frozen=True, init=False)
class Problem:
    """Tasks, their order, and the line that they must fit. Times are exact and share one unit."""

    tasks: tuple[Task, ...]
    arcs: tuple[Arc, ...]
    cycle_time: Fraction
    machines: int
    max_tasks_per_block: int
    rules: tuple[Rule, ...]
    strict_precedence: bool
    max_blocks_per_machine: int | None
    block_overhead: Fraction
    machine_overhead: Fraction
    limits: tuple[Limit, ...]
    machine_cost: Fraction
    block_cost: Fraction
    sides: str | None  # the trait that says from which side a head cuts
    max_copies: int
    currency: str = field(compare=False)  # only a label on its prices

    def __init__(
        self,
        tasks: Iterable[Task],
        arcs: Iterable[Sequence[str]] = (),
        cycle_time: Number | None = None,
        machines: int | None = None,
        max_tasks_per_block: int | None = None,
        *,
        rules: Iterable[Rule] = (),
        strict_precedence: bool = False,
        max_blocks_per_machine: int | None = None,
        block_overhead: Number = 0,
        machine_overhead: Number = 0,
        limits: Iterable[Limit] = (),
        machine_cost: Number = 0,
        block_cost: Number = 0,
        sides: str | None = None,
        max_copies: int = 1,
        currency: str = "",
    ) -> None:
        freeze(
            self,
            tasks=_all_of(Task, tasks, "tasks"),
            arcs=tuple(dict.fromkeys(map(_arc, as_tuple(arcs, "The list of arcs")))),
            rules=_all_of(Rule, rules, "rules"),
            limits=tuple(dict.fromkeys(_all_of(Limit, limits, "limits"))),
            machine_cost=price(machine_cost, "The cost of a machine"),
            block_cost=price(block_cost, "The cost of a head"),
            currency=currency,
            **_settings(
                cycle_time=cycle_time,
                machines=machines,
                max_tasks_per_block=max_tasks_per_block,
                strict_precedence=strict_precedence,
                max_blocks_per_machine=max_blocks_per_machine,
                block_overhead=block_overhead,
                machine_overhead=machine_overhead,
                sides=sides,
                max_copies=max_copies,
            ),
        )
        if messages := list(islice(self._faults(), _MOST_MESSAGES)):
            raise InputError(*messages)

    def replace(self, **changes: Any) -> "Problem":
        """A validated copy with some fields changed."""
        values = {each.name: getattr(self, each.name) for each in fields(self)} | changes
        if "tasks" in changes:
            values["tasks"] = _all_of(Task, changes["tasks"], "tasks")
        if values["arcs"] is not self.arcs or [task.id for task in values["tasks"]] != list(self.by_id):
            return Problem(**values)
        # The graph is the same and was checked, which can take a second.
        values["arcs"] = ()
        copy = Problem(**values)
        freeze(copy, arcs=self.arcs, order=self.order)
        return copy

    @cached_property
    def by_id(self) -> Mapping[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def order(self) -> tuple[str, ...]:
        """Task ids, each after its predecessors."""
        return tuple(topological_order(list(self.by_id), self.arcs))

    @cached_property
    def order_strength(self) -> Fraction:
        return order_strength(list(self.by_id), self.arcs)

    @cached_property
    def traits(self) -> tuple[str, ...]:
        """The headings under which some task has a value."""
        return tuple(dict.fromkeys(trait for task in self.tasks for trait in task.traits))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """The headings under which some task has a note."""
        fullest_first = sorted(self.tasks, key=lambda task: -len(task.notes))  # it has the sheet's order
        return tuple(dict.fromkeys(heading for task in fullest_first for heading in task.notes))

    @cached_property
    def variants(self) -> tuple[str, ...]:
        """All that some task names."""
        return tuple(sorted({variant for task in self.tasks for variant in task.variants}))

    @cached_property
    def own_machine_tasks(self) -> frozenset[str]:
        return frozenset(task.id for task in self.tasks if task.own_machine)

    def variants_of(self, task: Task) -> frozenset[str]:
        return frozenset(task.variants or self.variants)

    def side_of(self, task: Task) -> str | None:
        """None where the line has no sides, and for a task with its own machine."""
        return None if self.sides is None or task.own_machine else task.traits.get(self.sides)

    @cached_property
    def has_spreads(self) -> bool:
        """Whether some task is uncertain, and each that is has a spread."""
        spreads = [task.spread for task in self.tasks if task.uncertain]
        return bool(spreads) and None not in spreads

    @property
    def norms(self) -> tuple[str, ...]:
        """The measures worth showing for these tasks."""
        return tuple(norm for norm in NORMS if norm != "spread" or self.has_spreads)

    @property
    def has_prices(self) -> bool:
        return bool(self.machine_cost or self.block_cost) or any(task.machine_cost for task in self.tasks)

    def check_norm(self, norm: str) -> None:
        """Refuse a measure that is unknown, or for which a task lacks its figure."""
        check_choice("The norm", norm, NORMS)
        if norm == "spread" and not self.has_spreads:
            for task in self.tasks:
                growth(task, norm)

    def _faults(self) -> Iterator[str]:
        if not 1 <= len(self.tasks) <= MAX_TASKS:
            yield f"The line has {len(self.tasks):,} tasks. Give from 1 to {MAX_TASKS:,}."
            return
        for repeated, times in Counter(task.id for task in self.tasks).items():
            if times > 1:
                yield f"Task {quoted(repeated)} is listed {times} times. Give each task its own id."
        known = self.by_id
        for arc in self.arcs:
            if arc[0] not in known or arc[1] not in known:
                yield from self._strangers(arc, f"The link {quoted(arc[0])} → {quoted(arc[1])}")
        for number, rule in enumerate(self.rules, 1):
            yield from self._strangers(rule.tasks, f"Rule {number}")
        if loop := find_loop(self.arcs):
            yield describe_loop(loop)
        for limit in self.limits:
            yield from limit_faults(limit, self.tasks, self.traits, self.rules)
        if self.sides is not None:
            yield from side_faults(self.sides, self.tasks, self.traits)
        yield from tie_faults(self.tasks, self.rules, self.side_of, self.variants_of)

    def _strangers(self, ids: Iterable[str], place: str) -> Iterator[str]:
        for name in ids:
            if name not in self.by_id:
                remedy = did_you_mean(name, self.by_id) or " Add that task, or remove it here."
                yield f"{place} names task {quoted(name)}, which is not in the list.{remedy}"


def _settings(**given: Any) -> dict[str, object]:
    cycle_time = duration(given["cycle_time"], "The cycle time")
    if cycle_time == 0:
        raise InputError('The cycle time is "0". Give a time above zero.')
    strict, cap = given["strict_precedence"], given["max_blocks_per_machine"]
    if strict not in (True, False):
        raise InputError(f"Strict precedence is {quoted(strict)}. Give True or False.")
    if not isinstance(given["sides"], str | None):
        raise InputError(f'The column of sides is {quoted(given["sides"])}. Give a heading, such as "Face".')
    return {
        "sides": given["sides"],
        "max_copies": count(given["max_copies"], "The most copies of a station", MAX_MACHINES),
        "cycle_time": cycle_time,
        "machines": count(given["machines"], "The number of machines", MAX_MACHINES),
        "max_tasks_per_block": count(
            given["max_tasks_per_block"], "The number of spindles per head", MAX_TASKS
        ),
        "strict_precedence": bool(strict),
        "max_blocks_per_machine": None
        if cap is None
        else count(cap, "The most heads per machine", MAX_TASKS),
        "block_overhead": duration(given["block_overhead"], "The overhead per head"),
        "machine_overhead": duration(given["machine_overhead"], "The overhead per machine"),
    }


def _all_of(kind: type, values: object, what: str) -> tuple[Any, ...]:
    items = as_tuple(values, f"The list of {what}")
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"The list of {what} holds {quoted(item)}. Give {kind.__name__} objects.")
    return items


def _arc(pair: object) -> Arc:
    ends = pair if isinstance(pair, (tuple, list)) else as_tuple(pair, "An arc")
    if len(ends) != 2:
        raise InputError(f"An arc is {quoted(pair)}. Give two task ids: the earlier, then the later.")
    return task_id(ends[0]), task_id(ends[1])
