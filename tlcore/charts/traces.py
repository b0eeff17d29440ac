"""How each kind of bar in the layout chart looks, and which of its labels fits."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from tlcore.charts import style
from tlcore.charts.scene import BAR, Row, Scene
from tlcore.charts.style import Trace, plain, shortened, text_width
from tlcore.model.summary import task_words
from tlcore.model.tasks import Task

BREAK = "\0"  # between the lines of a label
MARK = 5  # pixels: the thickness of a mark along a bar
_PADDING = 8
_NARROW = 0.9  # the dashboard's font, against the estimate; in a much wider font Plotly hides the label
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


_UNSEEN = {"color": style.CLEAR}
_MARKERS: dict[str, dict[str, Any]] = {
    "Machine": _UNSEEN,
    "Certain task": {"color": style.CERTAIN, "line": {"color": style.GREY, "width": 0.6}},
    "Uncertain task": {"color": style.UNCERTAIN, "line": {"color": style.UNCERTAIN_EDGE, "width": 1.8}},
    "Head": {"color": style.CERTAIN, "line": {"color": style.GREY, "width": 0.6}},
    "Head with uncertain tasks": {
        "color": style.UNCERTAIN,
        "line": {"color": style.UNCERTAIN_EDGE, "width": 1.4},
    },
    "Slowed by feed": {"color": style.SLOWED},
    "Delay": {"color": style.DELAY, "line": {"color": style.UNCERTAIN_EDGE, "width": 1.8}},
    "Save time": _hatched("/", style.SAVE, "#f8d775"),
    "Overhead": {"color": "rgba(128, 138, 153, 0.22)"},
    "Overrun": {"color": style.BINDING},
    "Tasks at worst": {"color": style.DELAY},
    "Idle": _UNSEEN,
    "Name": _UNSEEN,
    "Label": _UNSEEN,
    "Aside": _UNSEEN,  # names, after the row, the heads that are too short for a label
    "Ahead": _UNSEEN,  # names such a task, before its head
}
# Amounts are in italics, so that a bare number is not taken for a task's id.
_FONTS: dict[str, dict[str, Any]] = {
    "Delay": {"color": "white"},
    "Save time": {"color": style.SAVE_INK, "style": "italic"},
    "Idle": {"color": style.GREY, "style": "italic", "weight": 600},
    "Aside": {"color": style.GREY},
    "Ahead": {"color": style.GREY},
    "Name": {"color": style.GREY, "size": style.FONT_SIZE - 1, "weight": 600},
}


def traces(scene: Scene, bars: Iterable[tuple[str, Bar]], scale: float) -> list[Trace]:
    """One for each kind. `scale` is in pixels for a unit of time."""
    kinds: dict[str, list[Bar]] = defaultdict(list)
    for kind, bar in bars:
        kinds[kind].append(bar)
    return [_trace(scene, kind, kinds[kind], scale) for kind in _MARKERS if kind in kinds]


def _trace(scene: Scene, kind: str, bars: Collection[Bar], scale: float) -> Trace:
    least = _THINNEST / scale if kind.endswith("task") or kind.startswith("Head") else 0
    font = {"color": style.INK, "size": style.FONT_SIZE} | _FONTS.get(kind, {})
    lengths = [float(bar.row.across(bar.length)) for bar in bars]
    return {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "showlegend": _MARKERS[kind] != _UNSEEN and not (kind.startswith("Head") and scene.spots),
        "base": [float(bar.row.across(bar.start)) for bar in bars],
        "x": [max(length, least) for length in lengths],
        "y": [bar.y for bar in bars],
        "width": [bar.thickness for bar in bars],
        "text": [_fitting(bar.labels, length * scale) for bar, length in zip(bars, lengths, strict=True)],
        "hovertext": [bar.hover for bar in bars],
        "customdata": [[bar.task or (bar.row.machine.number if scene.heads_only else None)] for bar in bars],
        "hoverinfo": "skip" if kind in ("Label", "Aside", "Ahead") else "text",
        "textposition": "inside",
        "insidetextanchor": {"Idle": "middle", "Ahead": "end"}.get(kind, "start"),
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
    return "<br>".join(map(plain, next(fitting, labels[-1] if labels else "").split(BREAK)))


def room(row: Row, time: Fraction, scale: float) -> float:
    """For a label on a bar of this length, as `text_width` counts."""
    return (float(row.across(time)) * scale - _PADDING) / _NARROW


def task_labels(scene: Scene, task: Task, pixels: float) -> list[str]:
    """An id is shown whole or not at all, since "12" cut to "1" is another task."""
    whole = task_words(scene.evaluation.problem, task)[:200]
    name = shortened(whole, pixels - text_width(f"{task.id} "))
    return [f"{task.id} {name}".rstrip(), task.id] if name == whole or len(name) > 3 else [task.id]
