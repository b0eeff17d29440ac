"""A machine in brief: a bar for each head, in place of its tasks."""

import math
from collections.abc import Iterator
from fractions import Fraction

from tlcore.charts.scene import Row, Scene, Strip
from tlcore.charts.style import plain, shortened, text_width
from tlcore.charts.traces import Bar, room, task_labels
from tlcore.model.evaluation import BlockReport
from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, is_own_machine, load_words, slowed_tasks, station_name

_LEAST_LETTERS = 6  # of a label that was cut
_ORDINALS = {1: "1st", 2: "2nd", 3: "3rd"} | {turn: f"{turn}th" for turn in range(4, 21)}
_MOST_LISTED = 12  # tasks, when a head is pointed at


def head_bars(scene: Scene, scale: float) -> Iterator[tuple[str, Bar]]:
    for strip in scene.strips:
        if scene.heads_only and strip.rows:
            yield "Machine", _backdrop(scene, strip)
        for row in strip.rows if strip.brief else ():
            yield from _row(scene, row, scale)


def _backdrop(scene: Scene, strip: Strip) -> Bar:
    """Unseen, so that a click between the heads finds the machine too."""
    machine = strip.machine
    hover = plain(f"{station_name(machine)}: {load_words(machine, scene.unit)}")
    middle = strip.top + strip.height / 2
    return Bar(strip.rows[0], Fraction(0), machine.available, middle, [], hover, thickness=strip.height)


def _row(scene: Scene, row: Row, scale: float) -> Iterator[tuple[str, Bar]]:
    """A label lies on an unseen bar of full height, as Plotly would shrink it to fit a thin one."""
    unnamed = []
    for block in row.lane.blocks:
        kind = "Head" if block.save_time is None else "Head with uncertain tasks"
        hover = "<br>".join(plain(shortened(line[:200], 520)) for line in _details(scene, row, block))
        yield kind, Bar(row, block.start, block.time, row.middle, [], hover, thickness=row.thickness)
        pixels = room(row, block.time, scale)
        titles = _titles(scene, row, block, pixels)
        if text_width(titles[-1]) > pixels:
            unnamed.append(block)
        else:
            labels = [f"{titles[0]} · {scene.time_text(block.time)}", *titles]
            yield "Label", Bar(row, block.start, block.time, row.middle, labels, "")
    end = scene.worst_load(row.lane)
    if unnamed and (free := row.machine.available - end) > 0:
        words = _cut(
            "; ".join(_aside(scene, row, block, unnamed) for block in unnamed), room(row, free, scale)
        )
        yield "Aside", Bar(row, end, free, row.middle, [words], "")


def _aside(scene: Scene, row: Row, block: BlockReport, unnamed: list[BlockReport]) -> str:
    """With its turn, unless the unnamed heads are just the last ones."""
    title, blocks = _titles(scene, row, block, math.inf)[0], row.lane.blocks
    if list(blocks[-len(unnamed) :]) == unnamed:
        return title
    turn = blocks.index(block) + 1
    return f"{_ORDINALS.get(turn, f'no. {turn}')}: {title}"


def _titles(scene: Scene, row: Row, block: BlockReport, pixels: float) -> list[str]:
    """From the fullest to the shortest."""
    name, tasks = scene.name(row.machine, block), block.tasks
    if is_own_machine(tasks) or (len(tasks) == 1 and not name):
        return [f"{name} {label}".lstrip() for label in task_labels(scene, tasks[0], pixels)]
    if not name:
        return [", ".join(task.id for task in tasks), counted(len(tasks), "task")]
    first = name.partition(" · ")[0]
    return [scene.name(row.machine, block, with_count=True), name, _cut(first, pixels) or first]


def _cut(words: str, pixels: float) -> str:
    """Empty if too little is left to mean anything."""
    cut = shortened(words[:200], pixels)
    return cut if cut == words or len(cut) > _LEAST_LETTERS else ""


def _details(scene: Scene, row: Row, block: BlockReport) -> Iterator[str]:
    name = "Own machine" if is_own_machine(block.tasks) else f"Head {block.number}"
    yield ": ".join(filter(None, (name, scene.name(row.machine, block))))
    save = "" if block.save_time is None else f", save time {show_time(block.save_time, scene.unit, 'down')}"
    yield f"Takes {scene.time_text(block.time)}{save}"
    slowed = slowed_tasks(scene.drawn.problem, block)
    for task in block.tasks[:_MOST_LISTED]:
        yield f"{task.label}, {scene.time_text(task.time)}" + " (slowed by the feed)" * (task in slowed)
    if (more := len(block.tasks) - _MOST_LISTED) > 0:
        yield f"and {more} more"
