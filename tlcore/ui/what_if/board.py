"""The drag-and-drop board: describes a layout to board.js, and takes its moves."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from importlib.resources import files
from typing import Any

import numpy as np
import streamlit as st

from tlcore.analysis.what_if.moves import Target
from tlcore.analysis.what_if.targets import VERDICT_WORDS, Targets, Verdict
from tlcore.charts import style
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.problem import Problem
from tlcore.model.quantities import show, show_time
from tlcore.model.strain import tasks_as_run
from tlcore.model.summary import (
    head_name,
    lane_names,
    load_words,
    margin_text,
    slowing_words,
    station_name,
    verdict,
)
from tlcore.model.tasks import Task
from tlcore.ui import session

_COLOURS = {
    "uncertain": style.UNCERTAIN,
    "edge": style.UNCERTAIN_EDGE,
    "certain": style.CERTAIN,
    "alert": style.BINDING,
    "band": style.BINDING_BAND,
    "selected": style.SELECTED,
    "slowed": style.SLOWED,
    "grey": style.GREY,
    "ink": style.INK,
}
_component = st.components.v2.component(
    "tlcore_board",
    html='<div class="hint" aria-live="polite"></div>\n<div class="board"></div>',
    css=files(__package__).joinpath("board.css").read_text("utf-8"),
    js=files(__package__).joinpath("board.js").read_text("utf-8"),
)


def draw(
    evaluation: Evaluation,
    targets: Targets,
    norm: str,
    unit: str,
    moved: Collection[str],
    on_move: Callable[[Sequence[str], Target], None],
    on_copies: Callable[[int, int], None],
) -> None:
    stamp = str(hash((evaluation.layout, len(targets.all))))

    def on_drop() -> None:
        move = st.session_state.board.get("move")
        # A quick second drop may come from the board as it was before the first.
        if move and move["stamp"] == stamp:
            on_move(move["tasks"], targets.all[move["target"]])

    def on_count() -> None:
        change = st.session_state.board.get("copies")
        if change and change["stamp"] == stamp:
            on_copies(change["machine"], change["copies"])

    tasks = _tasks(evaluation, targets, unit, moved)
    binding = evaluation.binding(norm)
    data = {
        "stamp": stamp,
        # Shown above the board, as the full list below a tall board is out of sight.
        "fault": "" if evaluation.admissible else verdict(evaluation, norm, unit),
        "colours": _COLOURS,
        "words": list(VERDICT_WORDS.values()),
        "mostCopies": evaluation.problem.max_copies,
        "targets": list(map(targets.describe, targets.all)),
        "machines": [
            {
                "caption": _caption(evaluation.problem, machine, norm, unit, machine.number in binding),
                "flagged": machine.idle < 0 or machine.number in binding,
                "copies": machine.copies if machine.number <= len(evaluation.machines) else None,
                "blocks": [_head(evaluation.problem, block, targets, tasks) for block in machine.blocks],
            }
            for machine in targets.machines
        ],
    }
    _component(
        key="board", data=data, on_move_change=session.act(on_drop), on_copies_change=session.act(on_count)
    )


def _caption(problem: Problem, machine: MachineReport, norm: str, unit: str, binds: bool) -> list[str]:
    name, radius = station_name(machine), machine.radius(norm)
    if not machine.blocks:
        return [name, "not used"]
    if radius is None:
        room = f"overruns by {show_time(-machine.idle, unit, 'up')}"
    elif radius == math.inf:
        room = "no uncertain task"
    else:
        room = margin_text(radius, norm, unit)
    where = lane_names(problem, machine.binding_lanes(norm)) if binds or radius is None else ""
    return [
        name,
        load_words(machine, unit),
        room,
        *["gives way first"] * binds,
        *[f"({where})"] * bool(where),
    ]


def _head(problem: Problem, block: BlockReport, targets: Targets, tasks: Mapping[str, Any]) -> dict[str, Any]:
    ids = [task.id for task in block.tasks]
    return {
        "name": head_name(problem, block.tasks) or f"Head {block.number}",
        "label": f"The head with task {block.tasks[0].label}",
        "broken": len(ids) > problem.max_tasks_per_block,
        "tasks": [tasks[task] for task in ids],
        **(_verdicts(targets, ids) if len(ids) > 1 else {}),
    }


def _tasks(evaluation: Evaluation, targets: Targets, unit: str, moved: Collection[str]) -> dict[str, Any]:
    faults = {task: fault.message for fault in evaluation.violations for task in fault.tasks}

    def describe(task: Task) -> dict[str, Any]:
        marks = {"uncertain": task.uncertain, "moved": task.id in moved, "broken": task.id in faults}
        facts = f"{show_time(task.time, unit)}, {'uncertain' if task.uncertain else 'certain'}"
        traits = (f"{trait}: {value}" for trait, value in task.traits.items())
        slowing = slowing_words(evaluation.problem, task, unit)
        marks["slowed"] = bool(slowing)
        return {
            "id": task.id,
            "label": task.label,
            "time": f"{show(task.time, places=1)} {unit}",
            "title": "\n".join(filter(None, [task.label, facts, slowing, *traits, faults.get(task.id)])),
            "marks": [mark for mark, applies in marks.items() if applies],
            **_verdicts(targets, [task.id]),
        }

    return {task.id: describe(task) for task in tasks_as_run(evaluation).values()}


def _verdicts(targets: Targets, ids: Sequence[str]) -> dict[str, Any]:
    """A character for each target from `first` on. Those left off at either end break the task order."""
    verdicts = targets.verdicts(ids)
    first, last = np.flatnonzero(verdicts != Verdict.ORDER)[[0, -1]]
    return {"first": int(first), "verdicts": (verdicts[first : last + 1] + ord("0")).tobytes().decode()}
