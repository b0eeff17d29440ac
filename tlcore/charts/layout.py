"""The layout chart, in the manner of the paper's Fig. 2: a row of blocks for each machine, or for each of its sides."""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import plotly.graph_objects as go

from tlcore.charts import captions, style
from tlcore.charts.bars import bar_traces
from tlcore.charts.outlines import outline_traces
from tlcore.charts.scene import ROOM, Scene
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Place
from tlcore.model.robustness import NORM_SYMBOLS

_TALL = 560  # pixels; past this the foot of the chart is out of sight, so the time axis goes on top
_LINE = 20  # pixels for a line of ticks, of the legend, or of a note
_LEGEND_KEY = 50  # pixels before the words of an entry
_EDGE = 0.004  # of the time axis, so that outlines at either end are not cut


def layout_figure(
    evaluation: Evaluation,
    norm: str = "linf",
    unit: str = "",
    *,
    delayed: Evaluation | None = None,
    span: Fraction | float = 0,
    selected: Collection[str] = (),
    machines: Collection[int] | None = None,
    changed: Collection[Place] = (),
    heads_only: bool = False,
    width: int = 830,
    variant: str | None = None,
    opened: Collection[int] = (),
    room: float = ROOM,
    tightest_lanes: bool = False,
    stands_for: Mapping[int, int] | None = None,
) -> go.Figure:
    """Draw any layout, admissible or not. The `customdata` of a task's bar is `[id]`.

    `delayed` is the same layout evaluated with longer times: bars stretch, and each machine shows its overrun
    or its time to spare. The time axis reaches at least to `span`. `machines` limits the chart to those
    numbers. The heads at the `changed` places are marked as new; with `stands_for`, each machine is named as
    one of today's or as new. Labels are cut for a figure `width` pixels wide; one that still does not fit is
    left out. With no `variant`, each side shows the worst of them all; with `tightest_lanes`, a machine shows
    only the side and variant with least room.

    `heads_only` draws a bar for each head in place of its tasks, but for the `opened` machines. The rows then
    share `room` pixels, as far as they stay legible, and all but a task's bar have `[machine number]`.
    """
    scene = Scene(
        *(evaluation, norm, unit, delayed, span, machines, frozenset(changed), heads_only, width, variant),
        *(opened, room, tightest_lanes, stands_for),
    )
    names = {strip.middle: captions.name_lines(scene, strip) for strip in scene.strips}
    verdicts = {strip.middle: captions.verdict_lines(scene, strip) for strip in scene.strips}
    lanes = {row.middle: lines for row in scene.rows if (lines := captions.lane_lines(scene, row))}
    left = captions.margin([*names.values()]) + captions.widest([*lanes.values()])
    right = max(captions.margin([*verdicts.values()]), 100)
    traces = [*bar_traces(scene, max(width - left - right, 100)), *outline_traces(scene, selected)]
    frame = (_brief_frame if heads_only else _frame)(scene, _legend_height(traces, width))
    note = _scale_note(scene, frame.bottom)
    bottom = frame.bottom + _LINE * len(note)
    return style.figure(
        [*traces, _user_of("y2"), *([_user_of("y3")] if lanes else [])],
        height=round(scene.height) + frame.top + bottom,
        margin={"l": left, "r": right, "t": frame.top, "b": bottom, "autoexpand": False},
        xaxis=_time_axis(scene),
        # Flush left: written to the right of the axis, and pulled back. Its `shift` would move the clicks too.
        yaxis=_caption_axis(scene, names)
        | {"anchor": "free", "position": 0, "side": "right", "ticklabelstandoff": 2 - left},
        yaxis2=_caption_axis(scene, verdicts) | {"side": "right", "overlaying": "y"},
        yaxis3=_caption_axis(scene, lanes) | {"overlaying": "y", "ticklabelstandoff": 4},
        shapes=[*_bands(scene), *_dividers(scene), _cycle_line(scene)],
        annotations=[*frame.annotations, *note],
        # Placed beyond the plot, it may be wider than that before it wraps.
        legend=style.LEGEND_ABOVE | {"yref": "paper", "y": 1 - frame.legend / scene.height},
        showlegend=True,
        uniformtext={"mode": "hide", "minsize": style.LEGIBLE},
        barmode="overlay",
        dragmode=False if heads_only else "zoom",
    )


class _Frame(NamedTuple):
    """Above and below the rows, in pixels."""

    top: int
    bottom: int
    legend: float  # from the top of the first row, down
    annotations: list[dict[str, Any]]


def _legend_height(traces: Sequence[style.Trace], width: int) -> int:
    """Once it wraps, Plotly gives every entry the width of the widest."""
    entries = [0.9 * style.text_width(t["name"]) + _LEGEND_KEY for t in traces if t.get("showlegend", True)]
    if sum(entries) <= width:
        return _LINE
    return _LINE * math.ceil(len(entries) / max(width // max(entries), 1))


def _frame(scene: Scene, legend: int) -> _Frame:
    if scene.height > _TALL:
        return _Frame(52 + legend, 8, -52 - legend, [_cycle_label(scene, 22)])
    return _Frame(32 + legend, 44, -32 - legend, [_cycle_label(scene, 2), _axis_title(scene)])


def _brief_frame(scene: Scene, legend: int) -> _Frame:
    """The legend goes below, so that the line starts high on the screen."""
    above, below = (_LINE, 0) if scene.height > _TALL else (0, _LINE)
    labels = [
        _cycle_label(scene, above) | {"xanchor": "right"},
        *([] if scene.delayed else [_margin_heading(scene, above)]),
    ]
    return _Frame(_LINE + above, below + 8 + legend, scene.height + below, labels)


def _user_of(axis: str) -> style.Trace:
    """Plotly draws an axis only if a trace uses it."""
    return {"type": "scatter", "x": [None], "y": [None], "yaxis": axis, "showlegend": False}


def _time_axis(scene: Scene) -> dict[str, Any]:
    axis = {
        "range": [-_EDGE * scene.span, (1 + _EDGE) * scene.span],
        "showgrid": True,
        "gridcolor": style.GRID,
        "linecolor": style.GREY,
        "showline": True,
        "zeroline": False,
        "automargin": False,
        "exponentformat": "none",
    }
    if scene.heads_only or scene.height > _TALL:
        axis["ticksuffix"] = f" {style.plain(scene.unit)}".rstrip()
    return axis | {"side": "top" if scene.height > _TALL else "bottom"}


def _axis_title(scene: Scene) -> dict[str, Any]:
    """An annotation, because Plotly lays an axis's own title over its ticks after some redraws."""
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yanchor": "top", "yshift": -24}
    return {"text": style.axis_title("Time within the cycle", scene.unit), "showarrow": False} | place


def _margin_heading(scene: Scene, lift: int) -> dict[str, Any]:
    name = "share of spreads" if scene.norm == "spread" else f"margin {NORM_SYMBOLS[scene.norm]}"
    place = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "xanchor": "left", "yanchor": "bottom"}
    return {"text": name, "showarrow": False, "xshift": 7, "yshift": lift} | place


def _scale_note(scene: Scene, below: int) -> list[dict[str, Any]]:
    if (k := min((row.machine.copies for row in scene.rows if row.machine.copies > 1), default=0)) == 0:
        return []
    text = f"×{k}: {k} copies, each with {k} cycles for a part. Drawn at 1/{k} scale; the figures are true times."
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yanchor": "top", "yshift": 2 - below}
    return [{"text": text, "showarrow": False, "font": {"color": style.GREY}} | place]


def _caption_axis(scene: Scene, lines: Mapping[float, Sequence[captions.Caption]]) -> dict[str, Any]:
    return {
        "range": [scene.height, 0],
        "tickvals": list(lines),
        "ticktext": list(map(captions.markup, lines.values())),
        "ticklabelstandoff": 8,
        "tickfont": {"size": style.FONT_SIZE},
        "automargin": False,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }


def _bands(scene: Scene) -> list[dict[str, Any]]:
    """One shape tints all flagged rows, margins included: a shape for each would be slow."""
    strips = [strip for strip in scene.strips if captions.is_flagged(scene, strip.machine)]
    path = "".join(f"M-3,{s.top + 1}H4V{s.top + s.height - 1}H-3Z" for s in strips)
    band = {"type": "path", "path": path, "xref": "paper", "layer": "below", "line": {"width": 0}}
    return [band | {"fillcolor": style.BINDING_BAND}] if strips else []


def _dividers(scene: Scene) -> list[dict[str, Any]]:
    """Where a machine may have several rows, a line shows where the next begins."""
    if len(scene.strips) < 2 or all(len(strip.rows) < 2 for strip in scene.strips):
        return []
    path = "".join(f"M-3,{strip.top}H4" for strip in scene.strips[1:])
    line = {"color": style.DIVIDER, "width": 1}
    return [{"type": "path", "path": path, "xref": "paper", "layer": "below", "line": line}]


def _cycle_line(scene: Scene) -> dict[str, Any]:
    time = float(scene.drawn.problem.cycle_time)
    line = {"color": style.GREY, "width": 2.5, "dash": "3px,3px"}
    return {"type": "line", "x0": time, "x1": time, "yref": "paper", "y0": 0, "y1": 1, "line": line}


def _cycle_label(scene: Scene, lift: int) -> dict[str, Any]:
    time = scene.drawn.problem.cycle_time
    return {
        "text": f"<b>cycle time {style.plain(scene.time_text(time))}</b>",
        "x": float(time),
        "y": 1,
        "yref": "paper",
        "xanchor": "center",
        "yanchor": "bottom",
        "yshift": lift,
        "showarrow": False,
    }
