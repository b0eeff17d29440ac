"""The bars of the layout chart: the tasks of an open machine, and the marks along every row."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain

from tlcore.charts import style
from tlcore.charts.heads import head_bars
from tlcore.charts.scene import NAME_LINE, PITCH, Row, Scene, Spot
from tlcore.charts.style import Trace, plain, shortened, text_width
from tlcore.charts.traces import BREAK, MARK, Bar, room, task_labels, traces
from tlcore.model.quantities import show, show_time
from tlcore.model.summary import machine_name, slowing_words, variant_names


def bar_traces(scene: Scene, pixels: float) -> list[Trace]:
    """`pixels` is the likely width of the time axis."""
    scale = pixels / scene.span
    marks = _slowings(scene), _save_times(scene), _overheads(scene), _lane_ends(scene)
    bars = chain(_tasks(scene, scale), _head_names(scene, scale), head_bars(scene, scale), *marks)
    return traces(scene, bars, scale)


def _tasks(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    faults = _faults_by_task(scene)
    for spot in scene.spots:
        task, row, start = spot.task, spot.row, spot.block.start
        time = scene.undelayed_time(task)
        hover = "<br>".join([*_details(scene, spot), *faults.get(task.id, [])[:3]])
        labels = _timed(scene, row, time, task_labels(scene, task, room(row, time, scale)))
        kind = "Uncertain task" if task.uncertain else "Certain task"
        yield kind, Bar(row, start, time, spot.y, labels, hover, task.id)
        if text_width(task.id) > room(row, time, scale):
            yield from _label_ahead(scene, spot, scale)
        if (delay := task.time - time) > 0:
            yield "Delay", Bar(row, start + time, delay, spot.y, [f"+{show(delay)}"], hover, task.id)


def _label_ahead(scene: Scene, spot: Spot, scale: float) -> Iterator[tuple[str, Bar]]:
    """For a task that is too short for its id: in the overhead before its head."""
    block, row = spot.block, spot.row
    gap = block.start if block is row.lane.blocks[0] else block.overhead
    if gap:
        yield (
            "Ahead",
            Bar(
                row, block.start - gap, gap, spot.y, task_labels(scene, spot.task, room(row, gap, scale)), ""
            ),
        )


def _timed(scene: Scene, row: Row, time: Fraction, labels: Sequence[str]) -> Sequence[str]:
    """Where the axis does not tell the time, the label does, if there is room."""
    if row.machine.copies == 1:
        return labels
    return [each for label in labels for each in (f"{label}, {scene.time_text(time)}", label)]


def _head_names(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    """Each may reach as far as the next head."""
    for row, block in scene.blocks():
        if not row.brief and (lines := scene.name_lines(row.machine, block)):
            last = block is row.lane.blocks[-1] and row.lane.idle > 0
            reach = block.time + block.overhead + (row.lane.idle if last else 0)
            pixels = room(row, reach, scale)
            label = BREAK.join(shortened(line[:200], pixels) for line in lines)
            height = NAME_LINE * len(lines)
            y = row.middle - (row.depth * PITCH + height) / 2 - 4
            hover = plain(shortened(f"Head {block.number}: {scene.name(row.machine, block)}", 520))
            yield "Name", Bar(row, block.start, reach, y, [label], hover, thickness=height)


def _slowings(scene: Scene) -> Iterator[tuple[str, Bar]]:
    """Along the foot of a bar, over the time that the feed adds. A head's bar is that of its longest task."""
    problem = scene.evaluation.problem
    longest = (
        Spot(task, block, row, row.middle)
        for row, block in scene.blocks()
        if row.brief
        for task in sorted(block.tasks, key=lambda task: (task.time, problem.by_id[task.id].time))[-1:]
    )
    for spot in chain(longest, scene.spots):
        task, listed = spot.task, problem.by_id[spot.task.id].time
        if (added := scene.undelayed_time(task) - listed) > 0:
            hover = plain(f"Task {task.id[:200]}. {slowing_words(problem, task, scene.unit)}")
            thickness, picks = (2.5, None) if spot.row.brief else (MARK, task.id)
            start, y = spot.block.start + listed, spot.y + (spot.row.thickness - thickness) / 2
            yield "Slowed by feed", Bar(spot.row, start, added, y, [], hover, picks, thickness)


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
                thickness = row.depth * row.pitch if whose == "Machine" else row.thickness / 3
                yield "Overhead", Bar(row, start, time, row.middle, [], hover, thickness=thickness)


def _lane_ends(scene: Scene) -> Iterator[tuple[str, Bar]]:
    for row in scene.rows:
        load, idle = row.lane.load, row.lane.idle
        name = plain(shortened(machine_name(scene.drawn.problem, row.machine.number, [row.lane]), 420))
        if (worst := scene.worst_load(row.lane)) > load:
            hover = f"With every task at its worst it needs {plain(show_time(worst, scene.unit, 'up'))}"
            y = row.middle + (0 if row.brief else 4)
            yield "Tasks at worst", Bar(row, load, worst - load, y, [], hover, thickness=7)
        if idle > 0 and not row.brief:
            amount = show(idle, "down")
            hover = f"{name} is idle for {plain(show_time(idle, scene.unit, 'down'))}"
            yield "Idle", Bar(row, load, idle, row.middle - 9, [f"idle {amount}", amount], hover)
        elif idle < 0:
            hover = f"{name} overruns by {plain(show_time(-idle, scene.unit, 'up'))}"
            below = row.bottom + (-MARK / 2 if row.brief else MARK)
            yield "Overrun", Bar(row, load + idle, -idle, below, [], hover, thickness=MARK)
