"""The radius against one setting, or over two. The `customdata` of a point is its place in `points`."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from tlcore.analysis.sweeps import SweepPoint
from tlcore.charts import style
from tlcore.charts.style import Trace, plain
from tlcore.model.quantities import Radius, show, show_radius, show_time
from tlcore.model.result import Result
from tlcore.model.summary import MEASURE_NAMES, counted, status_sentence, status_title

Axes = Mapping[str, Sequence[Fraction | int]]
Settings = Mapping[str, Fraction | int]

AXIS_NAMES = {"machines": "Machines", "cycle_time": "Cycle time", "max_tasks_per_block": "Tasks per block"}

_MARKERS: dict[str, dict[str, Any]] = {
    "optimal": {"symbol": "circle", "color": style.UNCERTAIN_EDGE},
    "feasible": {"symbol": "diamond", "color": "white", "line": {"color": style.UNCERTAIN_EDGE, "width": 2}},
    "infeasible": {"symbol": "x", "color": style.BINDING},
    "unknown": {"symbol": "square-open", "color": style.GREY, "line": {"width": 2}},
}
_CORNER = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "yanchor": "bottom", "showarrow": False}
_FRAME = {
    "legend": {
        "orientation": "h",
        "x": 0,
        "y": 1,
        "yanchor": "bottom",
        "itemclick": False,
        "itemdoubleclick": False,
    },
    "showlegend": True,
    "margin": {"l": 64, "r": 16, "t": 36, "b": 48},
    "hoverdistance": 60,
    "dragmode": False,
}


def describe_settings(settings: Settings, unit: str) -> str:
    words = {
        "machines": lambda value: counted(int(value), "machine"),
        "cycle_time": lambda value: f"cycle time {show_time(value, unit)}",
        "max_tasks_per_block": lambda value: f"{counted(int(value), 'task')} per block",
    }
    return ", ".join(words[name](value) for name, value in settings.items())


def curve_figure(
    points: Sequence[SweepPoint],
    axes: Axes,
    norm: str,
    unit: str,
    *,
    now: Settings,
    chosen: int | None = None,
) -> go.Figure:
    """Points with no layout sit in a strip below zero, so that none reads as a radius of zero."""
    ((name, values),) = axes.items()
    top = _largest(points)
    scale = 100 if norm == "relative" else 1
    spots = [(float(point.settings[name]), scale * _height(point.result.radius, top)) for point in points]
    line = sorted(spot for spot in spots if spot[1] >= 0)
    edge = float(max(values) - min(values) or 1) * 0.08
    return style.figure(
        [
            _scatter(line, mode="lines", line={"color": style.GREY, "width": 1.5}),
            *_markers(points, spots, unit, chosen, "top left", style.GREY),
        ],
        height=300,
        xaxis=_axis(name, values, now, unit)
        | {
            "tickvals": list(map(float, values)),
            "range": [float(min(values)) - edge, float(max(values)) + edge],
        },
        yaxis={
            "title": {"text": MEASURE_NAMES[norm]},
            "fixedrange": True,
            "ticksuffix": " %" if norm == "relative" else f" {plain(unit)}",
            "range": [-0.14 * top * scale, 1.18 * top * scale],
            "gridcolor": style.GRID,
            "zerolinecolor": style.GREY,
            "automargin": True,
        },
        **_FRAME,
    )


def heat_figure(
    points: Sequence[SweepPoint],
    axes: Axes,
    norm: str,
    unit: str,
    *,
    now: Settings,
    chosen: int | None = None,
) -> go.Figure:
    """The second axis runs across. Every cell is labelled, so colour is never needed to read it."""
    (up, rows), (across, columns) = axes.items()
    top = _largest(points)
    cells = [(columns.index(point.settings[across]), rows.index(point.settings[up])) for point in points]
    shades: list[list[float | None]] = [[None] * len(columns) for _ in rows]
    for (column, row), point in zip(cells, points, strict=True):
        if point.result.radius is not None:
            shades[row][column] = _height(point.result.radius, top) / top
    heat = {"type": "heatmap", "z": shades, "zmin": 0, "zmax": 1, "xgap": 3, "ygap": 3, "hoverinfo": "skip"}
    colours = {"colorscale": [[0, style.SAVE], [1, style.UNCERTAIN]], "showscale": False}
    spots = [(column, row - 0.17) for column, row in cells]
    return style.figure(
        [
            heat | colours,
            *_markers(points, spots, unit, chosen, "top center", style.INK),
        ],
        height=54 * len(rows) + 84,
        xaxis=_axis(across, columns, now, unit) | _cell_ticks(columns),
        yaxis=_axis(up, rows, now, unit) | _cell_ticks(rows),
        annotations=[_CORNER | {"text": f"<b>{MEASURE_NAMES[norm]}</b>"}],
        **_FRAME,
    )


def _largest(points: Sequence[SweepPoint]) -> float:
    radii = (point.result.radius for point in points)
    return float(max((radius for radius in radii if radius and radius != math.inf), default=1))


def _height(radius: Radius | None, top: float) -> float:
    return -0.08 * top if radius is None else min(float(radius), top)


def _axis(name: str, values: Sequence[Fraction | int], now: Settings, unit: str) -> dict[str, Any]:
    title = style.axis_title(AXIS_NAMES[name], unit if name == "cycle_time" else "")
    return {
        "title": {"text": title, "standoff": 12},
        "ticktext": [f"<b>{show(v)} (now)</b>" if v == now[name] else show(v) for v in values],
        "fixedrange": True,
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }


def _cell_ticks(values: Sequence[Fraction | int]) -> dict[str, Any]:
    return {"tickvals": list(range(len(values))), "range": [-0.5, len(values) - 0.5]}


def _scatter(spots: Sequence[tuple[float, float]], **look: Any) -> Trace:
    place = {"x": [x for x, _ in spots], "y": [y for _, y in spots]}
    return {
        "type": "scatter",
        "hoverinfo": "skip",
        "showlegend": False,
        **place,
        **look,
    }


def _markers(
    points: Sequence[SweepPoint],
    spots: Sequence[tuple[float, float]],
    unit: str,
    chosen: int | None,
    label_place: str,
    ink: str,
) -> list[Trace]:
    ring = {"symbol": "circle-open", "size": 16, "color": style.SELECTED, "line": {"width": 3}}
    traces = [_scatter([] if chosen is None else [spots[chosen]], mode="markers", marker=ring)]
    for status, marker in _MARKERS.items():
        if indices := [index for index, point in enumerate(points) if point.result.status == status]:
            look = {
                "name": status_title(points[indices[0]].result),
                "mode": "markers+text",
                "marker": marker | {"size": 11},
                "text": [_label(points[index].result, unit) for index in indices],
                "hovertext": [_hover(points[index], unit) for index in indices],
                "customdata": [[index] for index in indices],
                "textposition": label_place,
                "textfont": {"color": ink},
                "cliponaxis": False,
                # A click must not fade the other points, which are there to be compared with it.
                "selected": {"marker": {"opacity": 1}},
                "unselected": {"marker": {"opacity": 1}, "textfont": {"color": ink}},
            }
            traces.append(_scatter([spots[i] for i in indices], hoverinfo="text", showlegend=True, **look))
    return traces


def _label(result: Result, unit: str) -> str:
    if result.radius is None:
        return ""
    return (
        f"{'' if result.status == 'optimal' else '≥ '}{plain(show_radius(result.radius, result.norm, unit))}"
    )


def _hover(point: SweepPoint, unit: str) -> str:
    verdict = f"{status_title(point.result)} {_label(point.result, unit)}"
    settings, sentence = describe_settings(point.settings, unit), status_sentence(point.result, unit)
    return f"<b>{plain(settings)}</b><br>{verdict}<br>{plain(sentence)}"
