"""Tasks, and the rules that tie them together or keep them apart."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.quantities import Number, count, duration, exact, price
from tlcore.model.traits import Traits

MAX_TASKS = 2_000
MAX_MACHINES = 2_000
MAX_FEED = 10**9
MAX_TOOL_LIFE = 10**9
LABEL_FIELDS = ("name", "tool_life", "notes")  # of a task: no layout, margin or price depends on them

RULE_WORDS = {
    "same_block": "must be in the same head",
    "same_machine": "must be on the same machine",
    "different_blocks": "must be in different heads",
    "different_machines": "must be on different machines",
}
RULE_KINDS = tuple(RULE_WORDS)


def freeze(instance: object, **values: object) -> None:
    """Set the fields of a frozen dataclass from its own `__init__`."""
    vars(instance).update(values)


def task_id(value: object) -> str:
    if isinstance(value, str) and value.strip():
        return value  # first, since a list of arcs may hold a million
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)
    raise InputError(f'A task id is {quoted(value)}. Give some text, such as "7" or "OP10".')


def as_tuple(values: object, what: str) -> tuple[Any, ...]:
    # Text is iterable too, and "67" would silently mean tasks 6 and 7.
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{what} is {quoted(values)}. Give a list.")
    return tuple(values)


@dataclass(frozen=True, init=False)
class Task:
    """One operation. `machines` holds the 1-based machines that may run it; None allows all.

    `spread` is how much longer it may take. It counts only while the task is uncertain.
    With no `variants` it belongs to all. `machine_cost` is the price of its own machine; None is the line's.
    `tool_life` is in parts. `notes` are further cells of its row, by heading, for the set-up sheets.
    """

    id: str
    time: Fraction
    uncertain: bool
    name: str
    machines: tuple[int, ...] | None
    spread: Fraction | None
    traits: Mapping[str, str]
    variants: tuple[str, ...]
    feed: Fraction | None
    own_machine: bool
    machine_cost: Fraction | None
    tool_life: Fraction | None
    notes: Mapping[str, str]

    def __init__(
        self,
        id: str,
        time: Number,
        uncertain: bool = False,
        name: str = "",
        machines: Iterable[int] | None = None,
        spread: Number | None = None,
        traits: Mapping[str, str | None] | None = None,
        variants: Iterable[str] | None = None,
        feed: Number | None = None,
        own_machine: bool = False,
        machine_cost: Number | None = None,
        tool_life: Number | None = None,
        notes: Mapping[str, str | None] | None = None,
    ) -> None:
        label = f"task {quoted(task_id(id))}"
        if uncertain not in (True, False):
            raise InputError(f"The uncertain flag of {label} is {quoted(uncertain)}. Give True or False.")
        if not isinstance(name, str):
            raise InputError(f"The name of {label} is {quoted(name)}. Give some text.")
        freeze(
            self,
            id=task_id(id),
            time=duration(time, f"The time of {label}"),
            uncertain=bool(uncertain),
            name=name,
            machines=None if machines is None else _allowed_machines(machines, label),
            spread=None if spread is None else duration(spread, f"The spread of {label}"),
            traits=Traits(traits, label),
            variants=() if variants is None else _variants(variants, label),
            feed=None if feed is None else _feed(feed, label),
            **_own_machine(own_machine, machine_cost, label),
            tool_life=None if tool_life is None else _tool_life(tool_life, label),
            notes=Traits(notes, label),
        )

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}".rstrip()


def _allowed_machines(machines: Iterable[int], label: str) -> tuple[int, ...]:
    listed = as_tuple(machines, f"The list of machines for {label}")
    if not listed:
        raise InputError(f"The list of machines for {label} is empty. List one, or allow all with None.")
    return tuple(sorted({count(number, f"A machine for {label}", MAX_MACHINES) for number in listed}))


def _variants(variants: object, label: str) -> tuple[str, ...]:
    listed = as_tuple(variants, f"The list of variants of {label}")
    for name in listed:
        if isinstance(name, bool) or not isinstance(name, str | Integral) or not str(name).strip():
            raise InputError(f'A variant of {label} is {quoted(name)}. Give a name, such as "A".')
    return tuple(dict.fromkeys(map(str, listed)))


def _feed(value: object, label: str) -> Fraction:
    feed = exact(value, f"The feed of {label}")
    if not 0 < feed <= MAX_FEED:
        raise InputError(
            f"The feed of {label} is {quoted(value)}. Give a feed per minute above 0, up to {MAX_FEED:,},"
            " or leave it out."
        )
    return feed


def _tool_life(value: object, label: str) -> Fraction:
    life = exact(value, f"The tool life of {label}")
    if not 1 <= life <= MAX_TOOL_LIFE:
        raise InputError(
            f"The tool life of {label} is {quoted(value)}. Give from 1 to {MAX_TOOL_LIFE:,} parts,"
            " or leave it out."
        )
    return life


def _own_machine(own: object, cost: object, label: str) -> dict[str, object]:
    if own not in (True, False):
        raise InputError(f"The own-machine flag of {label} is {quoted(own)}. Give True or False.")
    if cost is not None and not own:
        raise InputError(
            f"The machine price of {label} is {quoted(cost)}, but it has no machine of its own."
            " Give it one, or leave the price out."
        )
    amount = None if cost is None else price(cost, f"The machine price of {label}")
    return {"own_machine": bool(own), "machine_cost": amount}


@dataclass(frozen=True, init=False)
class Rule:
    """The listed tasks all share one block or machine, or no two of them do."""

    kind: str
    tasks: tuple[str, ...]

    def __init__(self, kind: str, tasks: Iterable[str]) -> None:
        check_choice("The kind of a rule", kind, RULE_KINDS)
        ids = tuple(dict.fromkeys(map(task_id, as_tuple(tasks, f"The task list of a {kind} rule"))))
        if len(ids) < 2:
            raise InputError(f"A {kind} rule lists {quoted(', '.join(ids))}. List two tasks or more.")
        freeze(self, kind=kind, tasks=ids)

    @property
    def together(self) -> bool:
        return self.kind.startswith("same")

    @property
    def on_blocks(self) -> bool:
        return "block" in self.kind

    def describe(self) -> str:
        return f"Tasks {', '.join(self.tasks[:-1])} and {self.tasks[-1]} {RULE_WORDS[self.kind]}"
