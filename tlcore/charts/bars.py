"""The bars of the layout chart, one trace for each kind."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import BAR, NAME_LINE, PITCH, Row, Scene, Spot
from tlcore.charts.style import Trace, plain, shortened, text_width
from tlcore.model.evaluation import BlockReport
from tlcore.model.quantities import show, show_time
from tlcore.model.summary import (
    counted,
    is_own_machine,
    machine_name,
    slowed_tasks,
    slowing_words,
    variant_names,
)
from tlcore.model.tasks import Task

_PADDING = 8
_NARROW = 0.9  # the dashboard's font, against the estimate; in a much wider font Plotly hides the label
_BREAK = "\0"  # between the lines of a label
_MARK = 5  # pixels: the thickness of a mark along a bar
_MOST_SLOWED = 6
_THINNEST = 3  # pixels: a task that takes no time can still be seen and clicked


class Bar(NamedTuple):
    """In true times, which its row scales."""

    row: Row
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
    "Slowed by feed": {"color": style.SLOWED},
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
    marks = _slowings(scene), _save_times(scene), _overheads(scene), _lane_ends(scene)
    for bars in (_tasks(scene, scale), heads, *marks):
        for kind, bar in bars:
            kinds[kind].append(bar)
    return [_trace(kind, kinds[kind], scale) for kind in _MARKERS if kind in kinds]


def _trace(kind: str, bars: Collection[Bar], scale: float) -> Trace:
    least = _THINNEST / scale if kind.endswith("task") else 0
    font = {"color": style.INK, "size": style.FONT_SIZE} | _FONTS.get(kind, {})
    lengths = [float(bar.row.across(bar.length)) for bar in bars]
    return {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "showlegend": kind not in ("Idle", "Name"),
        "base": [float(bar.row.across(bar.start)) for bar in bars],
        "x": [max(length, least) for length in lengths],
        "y": [bar.y for bar in bars],
        "width": [bar.thickness for bar in bars],
        "text": [_fitting(bar.labels, length * scale) for bar, length in zip(bars, lengths, strict=True)],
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
    """If none fits, the shortest: Plotly hides it until the user zooms in."""
    fitting = (label for label in labels if text_width(label) * _NARROW <= pixels - _PADDING)
    return "<br>".join(map(plain, next(fitting, labels[-1] if labels else "").split(_BREAK)))


def _room(row: Row, time: Fraction, scale: float) -> float:
    """For a label on a bar of this length, as `text_width` counts."""
    return (float(row.across(time)) * scale - _PADDING) / _NARROW


def _tasks(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    faults = _faults_by_task(scene)
    for spot in scene.spots:
        task, row, start = spot.task, spot.row, spot.block.start
        time = scene.undelayed_time(task)
        hover = "<br>".join([*_details(scene, spot), *faults.get(task.id, [])[:3]])
        labels = _timed(scene, row, time, _task_labels(task, _room(row, time, scale)))
        kind = "Uncertain task" if task.uncertain else "Certain task"
        yield kind, Bar(row, start, time, spot.y, labels, hover, task.id)
        if (delay := task.time - time) > 0:
            yield "Delay", Bar(row, start + time, delay, spot.y, [f"+{show(delay)}"], hover, task.id)


def _timed(scene: Scene, row: Row, time: Fraction, labels: Sequence[str]) -> Sequence[str]:
    """Where the axis does not tell the time, the label does, if there is room."""
    if row.machine.copies == 1:
        return labels
    return [each for label in labels for each in (f"{label}, {scene.time_text(time)}", label)]


def _task_labels(task: Task, pixels: float) -> list[str]:
    """An id is shown whole or not at all, since "12" cut to "1" is another task."""
    name = shortened(task.name[:200], pixels - text_width(f"{task.id} "))
    return [f"{task.id} {name}", task.id] if name == task.name or len(name) > 3 else [task.id]


def _heads(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    for row, block in scene.blocks():
        labels = _head_labels(scene, row, block, _room(row, block.time, scale))
        kind = "Head" if block.save_time is None else "Head with uncertain tasks"
        hover = "<br>".join(plain(shortened(line, 520)) for line in _head_details(scene, block, labels[0]))
        yield (
            kind,
            Bar(row, block.start, block.time, row.middle, _timed(scene, row, block.time, labels), hover),
        )


def _head_labels(scene: Scene, row: Row, block: BlockReport, pixels: float) -> list[str]:
    name, ids = scene.name(row.machine, block), ", ".join(task.id for task in block.tasks)
    if is_own_machine(block.tasks):
        return [f"{name} {label}".lstrip() for label in _task_labels(block.tasks[0], pixels)]
    if not name:
        return [ids, counted(len(block.tasks), "task")]
    return [f"{name}: {ids}", name, name.partition(" · ")[0]]


def _head_details(scene: Scene, block: BlockReport, title: str) -> Iterator[str]:
    problem = scene.evaluation.problem
    yield title
    yield f"Takes {scene.time_text(block.time)}"
    for task in slowed_tasks(problem, block)[:_MOST_SLOWED]:
        time = scene.time_text(scene.undelayed_time(task))
        yield f"Task {task.id} takes {time}. {slowing_words(problem, task, scene.unit)}"


def _head_names(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    """Each may reach as far as the next head."""
    for row, block in scene.blocks():
        if lines := scene.name_lines(row.machine, block):
            last = block is row.lane.blocks[-1] and row.lane.idle > 0
            room = block.time + block.overhead + (row.lane.idle if last else 0)
            pixels = _room(row, room, scale)
            label = _BREAK.join(shortened(line[:200], pixels) for line in lines)
            height = NAME_LINE * len(lines)
            y = row.middle - (row.depth * PITCH + height) / 2 - 4
            hover = plain(shortened(f"Head {block.number}: {scene.name(row.machine, block)}", 520))
            yield "Name", Bar(row, block.start, room, y, [label], hover, thickness=height)


def _slowings(scene: Scene) -> Iterator[tuple[str, Bar]]:
    """Along the foot of a bar, over the time that the feed adds. A head's bar is that of its longest task."""
    problem = scene.evaluation.problem
    longest = (
        Spot(task, block, row, row.middle)
        for row, block in scene.blocks()
        for task in sorted(block.tasks, key=lambda task: (task.time, problem.by_id[task.id].time))[-1:]
    )
    for spot in longest if scene.heads_only else scene.spots:
        task, listed = spot.task, problem.by_id[spot.task.id].time
        if (added := scene.undelayed_time(task) - listed) > 0:
            hover = plain(f"Task {task.id[:200]}. {slowing_words(problem, task, scene.unit)}")
            start, y = spot.block.start + listed, spot.y + (BAR - _MARK) / 2
            yield "Slowed by feed", Bar(spot.row, start, added, y, [], hover, task.id, _MARK)


def _faults_by_task(scene: Scene) -> dict[str, list[str]]:
    faults = defaultdict(list)
    for violation in scene.evaluation.violations:
        for task in violation.tasks:
            faults[task].append(style.coloured(plain(shortened(violation.message, 520)), style.BINDING))
    return faults


def _details(scene: Scene, spot: Spot) -> Iterator[str]:
    task, time = spot.task, scene.undelayed_time(spot.task)
    yield f"<b>Task {plain(shortened(task.label[:200], 420))}</b>"
    yield f"{plain(scene.time_text(time))}, {'uncertain' if task.uncertain else 'certain'}"
    if slowing := slowing_words(scene.evaluation.problem, task, scene.unit):
        yield plain(slowing)
    if task.uncertain and task.spread:
        yield f"At its worst {plain(scene.time_text(time + task.spread))}"
    if task.traits:
        yield plain(shortened(", ".join(f"{trait}: {value}" for trait, value in task.traits.items()), 420))
    if task.variants:
        yield plain(shortened(f"For {variant_names(task.variants)}", 420))
    if task.time > time:
        yield f"Delayed by {plain(scene.time_text(task.time - time))}"
    head = f"head {spot.block.number} (takes {plain(scene.time_text(spot.block.time))})"
    yield f"Machine {spot.row.machine.number}, {'its own' if task.own_machine else head}"
    if scene.drawn.machines[spot.row.machine.number - 1].idle >= 0:
        room = plain(show_time(scene.drawn.tolerances[task.id], scene.unit, "down"))
        yield f"Alone, it may run {room} {'later still' if task.time > time else 'late'}"
    if task.machines:
        yield shortened(f"May only go to machine {', '.join(map(str, task.machines))}", 420)


def _save_times(scene: Scene) -> Iterator[tuple[str, Bar]]:
    """Drawn after the block's longest uncertain task."""
    done = set()
    for spot in scene.spots:
        block, task, save = spot.block, spot.task, spot.block.save_time
        place = (spot.row.top, block.number)
        if save and task.uncertain and task.time + save == block.time and place not in done:
            done.add(place)
            amount = show(save, "down")
            hover = (
                f"<b>Save time {plain(show_time(save, scene.unit, 'down'))}</b><br>"
                "Uncertain tasks here may run this late<br>before the head takes any longer"
            )
            labels = [f"save {amount}", amount]
            yield "Save time", Bar(spot.row, block.start + task.time, save, spot.y, labels, hover)


def _overheads(scene: Scene) -> Iterator[tuple[str, Bar]]:
    for row, block in scene.blocks():
        parts = [("Head", block.start - block.overhead, block.overhead)]
        if block is row.lane.blocks[0]:
            parts.append(("Machine", Fraction(0), scene.drawn.problem.machine_overhead))
        for whose, start, time in parts:
            if time:
                hover = f"{whose} overhead {plain(scene.time_text(time))}"
                thickness = row.depth * PITCH if whose == "Machine" else BAR / 2
                yield "Overhead", Bar(row, start, time, row.middle, [], hover, thickness=thickness)


def _lane_ends(scene: Scene) -> Iterator[tuple[str, Bar]]:
    for row in scene.rows:
        load, idle = row.lane.load, row.lane.idle
        name = plain(shortened(machine_name(scene.drawn.problem, row.machine.number, [row.lane]), 420))
        if (worst := scene.worst_load(row.lane)) > load:
            hover = f"With every task at its worst it needs {plain(show_time(worst, scene.unit, 'up'))}"
            yield "Tasks at worst", Bar(row, load, worst - load, row.middle + 4, [], hover, thickness=7)
        if idle > 0:
            amount = show(idle, "down")
            hover = f"{name} is idle for {plain(show_time(idle, scene.unit, 'down'))}"
            yield "Idle", Bar(row, load, idle, row.middle - 9, [f"idle {amount}", amount], hover)
        elif idle < 0:
            hover = f"{name} overruns by {plain(show_time(-idle, scene.unit, 'up'))}"
            below = row.bottom + (0 if scene.heads_only else 5)
            yield "Overrun", Bar(row, load + idle, -idle, below, [], hover, thickness=_MARK)
