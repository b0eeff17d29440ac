"""The part of the set-up that a list of real machining needs: sides, copies, sets, feeds and own machines.

Each question is put only if the sheet suggests it, and returns how it changes the line. That is read from the
widgets when Solve is pressed, since the click may come with an answer that has not been drawn.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import streamlit as st

from tlcore.model.quantities import MAX_PRICE, exact
from tlcore.model.summary import counted, listed
from tlcore.model.tasks import Task
from tlcore.model.traits import Limit, values_of
from tlcore.reading import Reading, proposals
from tlcore.ui import text
from tlcore.ui.common import choices
from tlcore.ui.upload.answers import tick
from tlcore.ui.upload.attempt import Source

Line = dict[str, Any]  # the tasks and the other fields of Problem
Answer = Callable[[Line], Line]

_MOST_PROPOSED_COPIES = 4  # beyond that, the cycle time is more likely mistyped
_MOST_PRICES = 12
_LINE_PRICES = {"machine_cost": "Price of any other machine", "block_cost": "Price of a head"}


def draw(
    source: Source, reading: Reading, numbers: Mapping[str, Any], limits: Sequence[Limit]
) -> list[Answer]:
    """`numbers` and `limits` are what has been answered above."""
    face = reading.settings.get("sides") or proposals.trait_of_family("face", reading.tasks)
    real = bool(face) or any(task.own_machine or task.feed or task.variants for task in reading.tasks)
    overlong = _overlong(reading.tasks, numbers)
    if not (real or overlong or _given_copies(reading) > 1):
        return []
    answers = []
    # On one row, so that Solve does not move away under the pointer when the cycle time is entered.
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if face:
            answers.append(_sides(source, reading, face))
        answers.append(_copies(source, reading, numbers))
        if overlong:
            st.caption(
                f"Longer than the cycle time, with the overheads: {text.md(listed(overlong))}.",
                width="stretch",
            )
    if real:
        answers += _own_machines(source, reading)
        answers += _tapping(source, reading.tasks)
        answers += _sets(source, reading, face, limits)
    return answers


def _sides(source: Source, reading: Reading, face: str) -> Answer:
    given, traits = reading.settings.get("sides"), (trait for task in reading.tasks for trait in task.traits)
    columns = list(dict.fromkeys([face, *traits]))
    key = f"new_sides~{source.key} {given} {columns}"
    with st.container(width=230):
        choices.sides(key, columns, given)
    return lambda line: line | {"sides": st.session_state[key] or None}


def _copies(source: Source, reading: Reading, numbers: Mapping[str, Any]) -> Answer:
    """The proposal follows the cycle time until the user chooses."""
    key = f"chosen_copies~{source.key}"

    def most(line: Mapping[str, Any]) -> int:
        given = _given_copies(reading)
        proposed = (
            given if "max_copies" in reading.settings else max(given, _proposed_copies(reading.tasks, line))
        )
        return st.session_state.get(key, proposed)

    with st.container(width=230):
        choices.copies("new_max_copies", most(numbers), partial(st.session_state.__setitem__, key))
    return lambda line: line | {"max_copies": most(line)}


def _given_copies(reading: Reading) -> int:
    return reading.settings.get("max_copies") or max(reading.layout.copies if reading.layout else [1])


def _cycles(task: Task, time: Fraction, line: Mapping[str, Any]) -> int:
    """How many it takes on a machine by itself."""
    cycle, head, machine = (
        exact(line.get(name) or 0, name) for name in ("cycle_time", "block_overhead", "machine_overhead")
    )
    return math.ceil((time + machine + (0 if task.own_machine else head)) / cycle) if cycle else 1


def _overlong(tasks: Sequence[Task], line: Mapping[str, Any]) -> list[str]:
    return [task.id for task in tasks if _cycles(task, task.time, line) > 1]


def _proposed_copies(tasks: Sequence[Task], line: Mapping[str, Any]) -> int:
    """Enough for every task at its worst."""
    if not _overlong(tasks, line):
        return 1
    needed = max(_cycles(task, task.time + task.uncertain * (task.spread or 0), line) for task in tasks)
    return needed if needed <= _MOST_PROPOSED_COPIES else 1


def _own_machines(source: Source, reading: Reading) -> Iterator[Answer]:
    tasks = {task.id: task for task in reading.tasks}
    given = [task.id for task in reading.tasks if task.own_machine]
    if not (given or reading.layout or reading.settings):
        given = proposals.bought_in(reading.tasks)
    key = f"new_own_machines~{source.key} {given}"
    chosen = st.multiselect(
        "Tasks with a machine of their own",
        tasks,
        given,
        format_func=lambda task: _described(tasks[task]),
        help="Washing, testing and the like. Such a task has a machine to itself, with no head and no side.",
        placeholder="None",
        key=key,
        persist_state="session",
        wrap=True,
    )
    yield lambda line: line | {"tasks": [_owning(task, st.session_state[key]) for task in line["tasks"]]}
    if chosen:
        yield from _prices(source, reading, [tasks[task] for task in chosen[:_MOST_PRICES]])


def _owning(task: Task, chosen: Sequence[str]) -> Task:
    own = task.id in chosen
    return replace(task, own_machine=own, machine_cost=task.machine_cost if own else None)


def _prices(source: Source, reading: Reading, own: Sequence[Task]) -> Iterator[Answer]:
    with st.container(horizontal=True):
        for task in own:
            given = task.machine_cost if task.own_machine else proposals.remarked_price(task)
            price = _price(source, f"price {task.id}", f"Machine price for {task.id}", given, "As any other")
            yield partial(_with_own_price, task.id, price)
        # Without these, the price of the line would be that of its washer.
        for name, label in _LINE_PRICES.items():
            yield partial(_with_price, name, _price(source, name, label, reading.settings.get(name), "0"))


def _described(task: Task) -> str:
    return task.label if task.name else f"{task.id} {' · '.join(list(task.traits.values())[:3])}".rstrip()


def _price(
    source: Source, name: str, label: str, given: Fraction | None, placeholder: str
) -> Callable[[], Any]:
    key = f"new_{name}~{source.key} {given}"
    shown = None if given is None else float(given)
    options: dict[str, Any] = {"placeholder": placeholder, "persist_state": "session", "width": 185}
    st.number_input(text.md(label), 0.0, float(MAX_PRICE), shown, 1000.0, "%.15g", key, **options)
    return lambda: given if st.session_state[key] == shown else st.session_state[key]


def _with_own_price(own: str, price: Callable[[], Any], line: Line) -> Line:
    tasks = (replace(t, machine_cost=price()) if t.id == own and t.own_machine else t for t in line["tasks"])
    return line | {"tasks": list(tasks)}


def _with_price(name: str, price: Callable[[], Any], line: Line) -> Line:
    return line | {name: price() or 0}


def tapping_offer(taps: Sequence[str]) -> str:
    return f"Leave out the feed of tapping, which follows its thread ({counted(len(taps), 'task')})"


def without_feed(ids: Sequence[str], tasks: Sequence[Task]) -> list[Task]:
    return [replace(task, feed=None) if task.id in ids else task for task in tasks]


def _tapping(source: Source, tasks: Sequence[Task]) -> Iterator[Answer]:
    if taps := proposals.taps_with_a_feed(tasks):
        key = tick(source, tapping_offer(taps), True)
        yield (
            lambda line: line | {"tasks": without_feed(taps if st.session_state[key] else (), line["tasks"])}
        )


def _sets(source: Source, reading: Reading, face: str | None, limits: Sequence[Limit]) -> Iterator[Answer]:
    process = proposals.trait_of_family("process", reading.tasks)
    settled = {(limit.trait, limit.per) for limit in limits if limit.sets}
    left, right = st.columns(2)
    if face and (face, "machine") not in settled:
        label = f"Only some values of {face} may meet on one machine"
        with left:
            yield from _set_fields(source, reading, Limit(face, "machine"), label, lambda _: [])
    if process and Limit(process) in limits:
        label = f"Merge values of {process} into families that may share a head"
        with right:
            yield from _set_fields(source, reading, Limit(process), label, proposals.process_families)


def _set_fields(
    source: Source,
    reading: Reading,
    limit: Limit,
    label: str,
    propose: Callable[[Sequence[str]], list[list[str]]],
) -> Iterator[Answer]:
    """The sets take the place of `limit`, which allows one value."""
    values = values_of(limit.trait, (task.traits for task in reading.tasks))
    if len(values) < 3:
        return
    ticked, key = tick(source, label, False), f"new_sets {limit.per}~{source.key} {values}"
    if st.session_state[ticked]:
        choices.sets(key, limit.trait, values, propose(values))
        st.caption("A value in no set stays by itself.")

    def answer(line: Line) -> Line:
        if not st.session_state[ticked] or not (sets := choices.chosen_sets(key)):
            return line
        others = [each for each in line["limits"] if each != limit or not limit.on_blocks]
        return line | {"limits": [*others, replace(limit, most=max(map(len, sets)), sets=sets)]}

    yield answer
