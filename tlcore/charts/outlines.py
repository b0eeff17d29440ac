"""The lines and marks over the bars of the layout chart."""

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from typing import Any

from tlcore.charts import style
from tlcore.charts.scene import BAR, PITCH, Row, Scene, Spot
from tlcore.charts.style import Trace
from tlcore.model.evaluation import BlockReport
from tlcore.model.summary import is_own_machine

Path = list[tuple[Fraction | float, float]]

_DASHED = {"color": style.GREY, "width": 1.2, "dash": "5px,4px"}


def outline_traces(scene: Scene, selected: Collection[str]) -> list[Trace]:
    faulty = {task for violation in scene.evaluation.violations for task in violation.tasks}
    idle = [_idle_line(row) for row in scene.rows if row.lane.idle > 0 and not row.brief]
    changed = [_block_box(r, b) for r, b in scene.blocks() if (r.machine.number, b.number) in scene.changed]
    traces = [
        _lines("Head", _block_boxes(scene), **_DASHED),
        _lines("Head to build", changed, color=style.SELECTED, width=2.5),
        _lines("Idle time", idle, color=style.GREY, width=1) | {"showlegend": False},
        _lines(
            "Breaks a rule",
            [*_task_boxes(scene, faulty), *_broken_arcs(scene)],
            color=style.BINDING,
            width=2.5,
        ),
        _lines("Selected", _task_boxes(scene, selected), color=style.SELECTED, width=3),
        _locks([spot for spot in scene.spots if len(spot.task.machines or ()) == 1]),
    ]
    return [trace for trace in traces if trace["x"]]


def _lines(name: str, paths: Iterable[Path], **line: Any) -> Trace:
    points = [point for path in paths for point in (*path, (None, None))]
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [None if x is None else float(x) for x, _ in points],
        "y": [y for _, y in points],
        "line": line,
        "hoverinfo": "skip",
    }


def _box(row: Row, time: Fraction, length: Fraction, middle: float, thickness: float) -> Path:
    start, end = row.across(time), row.across(time + length)
    top, bottom = middle - thickness / 2, middle + thickness / 2
    return [(start, top), (end, top), (end, bottom), (start, bottom), (start, top)]


def _block_boxes(scene: Scene) -> Iterator[Path]:
    touching = not scene.drawn.problem.block_overhead
    for row, block in scene.blocks():
        box = _block_box(row, block)
        if not (row.brief or is_own_machine(block.tasks)):
            # An edge drawn twice would fill in its own dashes.
            yield box[:-1] if touching and block is not row.lane.blocks[0] else box


def _block_box(row: Row, block: BlockReport) -> Path:
    return _box(
        row, block.start, block.time, row.middle, row.thickness if row.brief else row.depth * PITCH + 4
    )


def _task_boxes(scene: Scene, tasks: Collection[str]) -> list[Path]:
    return [_box(s.row, s.block.start, s.task.time, s.y, BAR) for s in scene.spots if s.task.id in tasks]


def _broken_arcs(scene: Scene) -> Iterator[Path]:
    """From the end of the task that should come first to the start of the one that comes too soon."""
    spots = {spot.task.id: spot for spot in scene.spots}
    for violation in scene.evaluation.violations:
        if violation.kind in ("precedence", "side_link") and all(task in spots for task in violation.tasks):
            before, after = (spots[task] for task in violation.tasks)
            end = before.row.across(before.block.start + before.task.time)
            yield [(end, before.y), (after.row.across(after.block.start), after.y)]


def _idle_line(row: Row) -> Path:
    return [(row.across(time), row.middle) for time in (row.lane.load, row.machine.available)]


def _locks(spots: Collection[Spot]) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Locked",
        "x": [float(spot.row.across(spot.block.start)) for spot in spots],
        "y": [spot.y - BAR / 2 for spot in spots],
        "marker": {
            "symbol": "diamond",
            "size": 10,
            "color": style.INK,
            "line": {"color": "white", "width": 1.5},
        },
        "unselected": {"marker": {"opacity": 1}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
