"""The layout chart, in the manner of the paper's Fig. 2: a row of blocks for each machine."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from tlcore.charts import captions, style
from tlcore.charts.bars import bar_traces
from tlcore.charts.outlines import outline_traces
from tlcore.charts.scene import Scene
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Place

_TALL = 560  # pixels; past this the foot of the chart is out of sight, so the time axis goes on top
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
    width: int = 900,
) -> go.Figure:
    """Draw any layout, admissible or not. The `customdata` of a task's bar is `[id]`.

    `delayed` is the same layout evaluated with longer times: bars stretch, and each machine shows its overrun
    or its time to spare. The time axis reaches at least to `span`. `machines` limits the chart to those
    numbers. The heads at the `changed` places are marked as new. `heads_only` draws a bar for each head in
    place of its tasks, which gets a line onto one page. Labels are cut for a figure `width` pixels wide; one
    that still does not fit is shrunk.
    """
    scene = Scene(evaluation, norm, unit, delayed, span, machines, frozenset(changed), heads_only, width)
    names = [captions.name_lines(scene, row.machine) for row in scene.rows]
    verdicts = [captions.verdict_lines(scene, row.machine) for row in scene.rows]
    left, right = captions.margin(names), captions.margin(verdicts)
    top, bottom = (72, 8) if scene.height > _TALL else (52, 44)
    return style.figure(
        [*bar_traces(scene, max(width - left - right, 100)), *outline_traces(scene, selected), _RIGHT_AXIS],
        height=round(scene.height) + top + bottom,
        margin={"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False},
        xaxis=_time_axis(scene),
        yaxis=_caption_axis(scene, names),
        yaxis2=_caption_axis(scene, verdicts) | {"side": "right", "overlaying": "y"},
        shapes=[*_bands(scene), _cycle_line(scene)],
        annotations=[_cycle_label(scene, top - 50), *_axis_title(scene)],
        legend=style.LEGEND_ABOVE,
        showlegend=True,
        barmode="overlay",
        dragmode="zoom",
    )


# Plotly draws an axis only if a trace uses it.
_RIGHT_AXIS = {"type": "scatter", "x": [None], "y": [None], "yaxis": "y2", "showlegend": False}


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
    if scene.height > _TALL:
        return axis | {"side": "top", "ticksuffix": f" {style.plain(scene.unit)}".rstrip()}
    return axis


def _axis_title(scene: Scene) -> list[dict[str, Any]]:
    """An annotation, because Plotly lays an axis's own title over its ticks after some redraws."""
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yanchor": "top", "yshift": -24}
    title = {"text": style.axis_title("Time within the cycle", scene.unit), "showarrow": False}
    return [] if scene.height > _TALL else [title | place]


def _caption_axis(scene: Scene, lines: Sequence[Sequence[captions.Caption]]) -> dict[str, Any]:
    return {
        "range": [scene.height, 0],
        "tickvals": [row.middle for row in scene.rows],
        "ticktext": list(map(captions.markup, lines)),
        "ticklabelstandoff": 8,
        "tickfont": {"size": style.FONT_SIZE},
        "automargin": False,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }


def _bands(scene: Scene) -> list[dict[str, Any]]:
    """One shape tints all flagged rows, margins included: a shape for each would be slow."""
    rows = [row for row in scene.rows if captions.is_flagged(scene, row.machine)]
    path = "".join(f"M-1,{r.top + 1}H2V{r.top + r.height - 1}H-1Z" for r in rows)
    band = {"type": "path", "path": path, "xref": "paper", "layer": "below", "line": {"width": 0}}
    return [band | {"fillcolor": style.BINDING_BAND}] if rows else []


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
