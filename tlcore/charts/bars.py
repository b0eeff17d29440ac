"""The bars of the layout chart, one trace for each kind."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import BAR, LANE, NAME_LINE, Scene, Spot
from tlcore.charts.style import Trace, plain, shortened, text_width
from tlcore.model.quantities import show, show_time
from tlcore.model.summary import counted
from tlcore.model.tasks import Task

_PADDING = 8
_NARROW = 0.9  # the dashboard's font, against the estimate; in a wider font Plotly shrinks the label
_BREAK = "\0"  # between the lines of a label
_SHRUNK = 0.75  # two lines in one bar
_THINNEST = 3  # pixels: a task that takes no time can still be seen and clicked


class Bar(NamedTuple):
    start: Fraction
    length: Fraction
    y: float
    labels: Sequence[str]  # the longest that fits is shown
    hover: str
    task: str | None = None
    thickness: float = BAR


def _hatched(shape: str, back: str, front: str) -> dict[str, Any]:
    pattern = {"shape": shape, "bgcolor": back, "fgcolor": front, "size": 7, "solidity": 0.22}
    return {"color": back, "pattern": pattern}


_MARKERS: dict[str, dict[str, Any]] = {
    "Certain task": {"color": style.CERTAIN, "line": {"color": style.GREY, "width": 0.6}},
    "Uncertain task": {"color": style.UNCERTAIN, "line": {"color": style.UNCERTAIN_EDGE, "width": 1.8}},
    "Head": {"color": style.CERTAIN, "line": {"color": style.GREY, "width": 0.6}},
    "Head with uncertain tasks": {
        "color": style.UNCERTAIN,
        "line": {"color": style.UNCERTAIN_EDGE, "width": 1},
    },
    "Delay": {"color": style.DELAY, "line": {"color": style.UNCERTAIN_EDGE, "width": 1.8}},
    "Save time": _hatched("/", style.SAVE, "#f8d775"),
    "Overhead": _hatched("x", "rgba(128, 138, 153, 0.3)", style.GREY),
    "Overrun": {"color": style.BINDING},
    "Tasks at worst": {"color": style.DELAY},
    "Idle": {"color": style.CLEAR},
    "Name": {"color": style.CLEAR},
}
# Amounts are in italics, so that a bare number is not taken for a task's id.
_FONTS: dict[str, dict[str, Any]] = {
    "Delay": {"color": "white"},
    "Save time": {"color": style.SAVE_INK, "style": "italic"},
    "Idle": {"color": style.GREY, "style": "italic", "weight": 600},
    "Name": {"color": style.GREY, "size": style.FONT_SIZE - 1, "weight": 600},
}


def bar_traces(scene: Scene, pixels: float) -> list[Trace]:
    """`pixels` is the likely width of the time axis."""
    scale = pixels / scene.span
    kinds: dict[str, list[Bar]] = defaultdict(list)
    heads = _heads(scene, scale) if scene.heads_only else _head_names(scene, scale)
    for bars in (_tasks(scene, scale), heads, _save_times(scene), _overheads(scene), _machine_ends(scene)):
        for kind, bar in bars:
            kinds[kind].append(bar)
    return [_trace(kind, kinds[kind], scale) for kind in _MARKERS if kind in kinds]


def _trace(kind: str, bars: Collection[Bar], scale: float) -> Trace:
    least = _THINNEST / scale if kind.endswith("task") else 0
    font = {"color": style.INK, "size": style.FONT_SIZE} | _FONTS.get(kind, {})
    return {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "showlegend": kind not in ("Idle", "Name"),
        "base": [float(bar.start) for bar in bars],
        "x": [max(float(bar.length), least) for bar in bars],
        "y": [bar.y for bar in bars],
        "width": [bar.thickness for bar in bars],
        "text": [_fitting(bar.labels, float(bar.length) * scale) for bar in bars],
        "hovertext": [bar.hover for bar in bars],
        "customdata": [[bar.task] for bar in bars],
        "hoverinfo": "text",
        "textposition": "inside",
        "insidetextanchor": "middle" if kind == "Idle" else "start",
        "textangle": 0,
        "textfont": font,
        "marker": _MARKERS[kind],
        # Plotly would shrink a name to leave a margin within its strip.
        "constraintext": "none" if kind == "Name" else "both",
        # A click must not dim the rest. Plotly fails on a click unless both styles are given.
        "selected": {"marker": {"opacity": 1}},
        "unselected": {"marker": {"opacity": 1}, "textfont": {"color": font["color"]}},
    }


def _fitting(labels: Sequence[str], pixels: float) -> str:
    """If none fits, the shortest: Plotly shrinks it, and it grows when the user zooms in."""
    fitting = (label for label in labels if text_width(label) * _NARROW <= pixels - _PADDING)
    return "<br>".join(map(plain, next(fitting, labels[-1] if labels else "").split(_BREAK)))


def _tasks(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    faults = _faults_by_task(scene)
    for spot in scene.spots:
        task, start = spot.task, spot.block.start
        time = scene.nominal_time(task)
        hover = "<br>".join([*_details(scene, spot), *faults.get(task.id, [])[:3]])
        labels = _task_labels(task, (float(time) * scale - _PADDING) / _NARROW)
        kind = "Uncertain task" if task.uncertain else "Certain task"
        yield kind, Bar(start, time, spot.y, labels, hover, task.id)
        if (delay := task.time - time) > 0:
            yield "Delay", Bar(start + time, delay, spot.y, [f"+{show(delay)}"], hover, task.id)


def _task_labels(task: Task, pixels: float) -> list[str]:
    """An id is shown whole or not at all, since "12" cut to "1" is another task."""
    name = shortened(task.name[:200], pixels - text_width(f"{task.id} "))
    return [f"{task.id} {name}", task.id] if name == task.name or len(name) > 3 else [task.id]


def _heads(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    for row, block in scene.blocks():
        name, ids = scene.name(row.machine, block), ", ".join(task.id for task in block.tasks)
        pixels = (float(block.time) * scale - _PADDING) / _NARROW
        lines = _BREAK.join(shortened(line[:200], pixels / _SHRUNK) for line in name.split(" · ", 1))
        labels = [f"{name}: {ids}", name, lines] if name else [ids, counted(len(block.tasks), "task")]
        kind = "Head" if block.save_time is None else "Head with uncertain tasks"
        yield kind, Bar(block.start, block.time, row.middle, labels, plain(shortened(labels[0], 520)))


def _head_names(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    """Each may reach as far as the next head."""
    for row, block in scene.blocks():
        if lines := scene.name_lines(row.machine, block):
            last = block is row.machine.blocks[-1] and row.machine.idle > 0
            room = block.time + scene.drawn.problem.block_overhead + (row.machine.idle if last else 0)
            label = _BREAK.join(shortened(line[:200], float(room) * scale / _NARROW) for line in lines)
            height = NAME_LINE * len(lines)
            y = row.middle - (row.lanes * LANE + height) / 2 - 4
            hover = plain(shortened(f"Head {block.number}: {scene.name(row.machine, block)}", 520))
            yield "Name", Bar(block.start, room, y, [label], hover, thickness=height)


def _faults_by_task(scene: Scene) -> dict[str, list[str]]:
    faults = defaultdict(list)
    for violation in scene.evaluation.violations:
        for task in violation.tasks:
            faults[task].append(style.coloured(plain(shortened(violation.message, 520)), style.BINDING))
    return faults


def _details(scene: Scene, spot: Spot) -> Iterator[str]:
    task, time = spot.task, scene.nominal_time(spot.task)
    yield f"<b>Task {plain(shortened(task.label[:200], 420))}</b>"
    yield f"{plain(scene.time_text(time))}, {'uncertain' if task.uncertain else 'certain'}"
    if task.uncertain and task.spread:
        yield f"At its worst {plain(scene.time_text(time + task.spread))}"
    if task.traits:
        yield plain(shortened(", ".join(f"{trait}: {value}" for trait, value in task.traits.items()), 420))
    if task.time > time:
        yield f"Delayed by {plain(scene.time_text(task.time - time))}"
    block_time = plain(scene.time_text(spot.block.time))
    yield f"Machine {spot.row.machine.number}, head {spot.block.number} (takes {block_time})"
    if spot.row.machine.idle >= 0:
        room = plain(show_time(scene.drawn.tolerances[task.id], scene.unit, "down"))
        yield f"Alone, it may run {room} {'later still' if task.time > time else 'late'}"
    if task.machines:
        yield shortened(f"May only go to machine {', '.join(map(str, task.machines))}", 420)


def _save_times(scene: Scene) -> Iterator[tuple[str, Bar]]:
    """Drawn after the block's longest uncertain task."""
    done = set()
    for spot in scene.spots:
        block, task, save = spot.block, spot.task, spot.block.save_time
        place = (spot.row.machine.number, block.number)
        if save and task.uncertain and task.time + save == block.time and place not in done:
            done.add(place)
            amount = show(save, "down")
            hover = (
                f"<b>Save time {plain(show_time(save, scene.unit, 'down'))}</b><br>"
                "Uncertain tasks here may run this late<br>before the head takes any longer"
            )
            yield "Save time", Bar(block.start + task.time, save, spot.y, [f"save {amount}", amount], hover)


def _overheads(scene: Scene) -> Iterator[tuple[str, Bar]]:
    problem = scene.drawn.problem
    for row, block in scene.blocks():
        parts = [("Head", block.start - problem.block_overhead, problem.block_overhead)]
        if block.number == 1:
            parts.append(("Machine", Fraction(0), problem.machine_overhead))
        for whose, start, time in parts:
            if time:
                hover = f"{whose} overhead {plain(scene.time_text(time))}"
                thickness = row.lanes * LANE if whose == "Machine" else BAR / 2
                yield "Overhead", Bar(start, time, row.middle, [], hover, thickness=thickness)


def _machine_ends(scene: Scene) -> Iterator[tuple[str, Bar]]:
    for row in scene.rows:
        load, idle = row.machine.load, row.machine.idle
        if (worst := scene.worst_loads.get(row.machine.number, load)) > load:
            hover = f"With every task at its worst it needs {plain(show_time(worst, scene.unit, 'up'))}"
            yield "Tasks at worst", Bar(load, worst - load, row.middle + 4, [], hover, thickness=7)
        if idle > 0 and row.machine.blocks:
            amount = show(idle, "down")
            hover = f"Machine {row.machine.number} is idle for {plain(show_time(idle, scene.unit, 'down'))}"
            yield "Idle", Bar(load, idle, row.middle - 10, [f"idle {amount}", amount], hover)
        elif idle < 0:
            hover = f"Machine {row.machine.number} overruns by {plain(show_time(-idle, scene.unit, 'up'))}"
            below = row.middle + row.lanes * LANE / 2 + 5
            yield "Overrun", Bar(load + idle, -idle, below, [], hover, thickness=5)
