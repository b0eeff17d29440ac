"""A curve, a heat map or the steps of the price. The `customdata` of a marker is its place in `points`."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from tlcore.analysis.asking.curve import Curve
from tlcore.analysis.asking.demands import DemandCurve
from tlcore.analysis.asking.prices import PriceCurve
from tlcore.analysis.asking.rebuilding import ChangesCurve
from tlcore.analysis.asking.sweeps import HeatMap, SettingCurve
from tlcore.analysis.known.design import Design
from tlcore.charts import style
from tlcore.charts.style import Trace, plain
from tlcore.model.prices import head_count
from tlcore.model.quantities import SHARE_NORMS, Radius, show, show_radius, show_time
from tlcore.model.result import PROVEN
from tlcore.model.summary import MEASURE_NAMES, counted, show_cost

Position = tuple[float, float]

_AXIS_NAMES = {
    "machines": "Machines",
    "cycle_time": "Cycle time",
    "max_tasks_per_block": "Spindles per head",
}
_OUTLINED = {"line": {"width": 2}}
_MARKERS: dict[str, dict[str, Any]] = {
    "optimal": {"symbol": "circle", "color": style.UNCERTAIN_EDGE},
    "feasible": {"symbol": "diamond-open", "color": style.DELAY} | _OUTLINED,
    "infeasible": {"symbol": "x", "color": style.BINDING},
    "optimal earlier": {"symbol": "circle-open", "color": style.GREY} | _OUTLINED,
    "infeasible earlier": {"symbol": "x-open", "color": style.GREY},
    "unknown": {"symbol": "square-open", "color": style.GREY} | _OUTLINED,
}
_GUIDE = {"color": style.GREY, "width": 1.5}
_DOTTED = _GUIDE | {"dash": "dot"}
_MOST_COST_TICKS = 16
_STEP_SPOTS = 12
_USUAL_WIDTH, _AXIS_WIDTH, _LABEL_WIDTH = 830, 150, 72  # pixels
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


def study_figure(curve: Curve, unit: str, chosen: int | None = None, width: int = _USUAL_WIDTH) -> go.Figure:
    """`width` is the pixels that it is likely to get."""
    drawings = {
        SettingCurve: _setting_line,
        HeatMap: _heat_map,
        DemandCurve: _demand_line,
        PriceCurve: _price_steps,
        ChangesCurve: _changes_line,
    }
    return drawings[type(curve.kind)](curve, unit, chosen, width)


def _setting_line(curve: Curve, unit: str, chosen: int | None, width: int) -> go.Figure:
    (name,) = curve.kind.axis_names
    spots = _spots(curve, _values(curve, name))
    return _line(curve, spots, [_joined(spots)], _setting_axis(curve, name, unit), unit, chosen, width)


def _demand_line(curve: Curve, unit: str, chosen: int | None, width: int) -> go.Figure:
    demands = [request.demand or Fraction(0) for request in curve.requests]
    times = [point.problem.cycle_time for point in curve.points]
    ticks = [
        f"{show_cost(demand)}<br>{plain(show_time(time, unit))}{' (now)' * (time == curve.problem.cycle_time)}"
        for demand, time in zip(demands, times, strict=True)
    ]
    spots, axis = _spots(curve, demands), _axis("Parts a year, and their cycle time", ticks)
    return _line(curve, spots, [_joined(spots)], axis, unit, chosen, width)


def _changes_line(curve: Curve, unit: str, chosen: int | None, width: int) -> go.Figure:
    """The points are for 0, 1, 2 … changes. The free hand stands apart, with a line across at its height."""
    caps = range(len(curve.points) - 1)
    *capped, free = spots = _spots(curve, [*caps, caps[-1] + Fraction(3, 2)])
    guides = [_joined(capped)]
    if free[1] >= 0:
        guides.append(_scatter([(x, free[1]) for x in _span(spots)], mode="lines", line=_DOTTED))
    axis = _axis("New heads, at most", [*map(str, caps), "Free hand"])
    return _line(curve, spots, guides, axis, unit, chosen, width)


def _spots(curve: Curve, values: Sequence[Fraction | int]) -> list[Position]:
    """Points with no layout sit in a strip below zero, so that none reads as a margin of zero."""
    top, scale = _top(curve), 1 if curve.goal.asks_price else _scale(curve)
    return [(float(x), scale * _height(y, top)) for x, y in zip(values, _figures(curve), strict=True)]


def _figures(curve: Curve) -> list[Radius | None]:
    return [point.result.cost for point in curve.points] if curve.goal.asks_price else _radii(curve)


def _top(curve: Curve) -> float:
    return _largest([*_figures(curve), _level(curve)])


def _level(curve: Curve) -> Fraction | None:
    """What the points are to be held against: the budget, or the delay to absorb."""
    return curve.requests[0].budget if curve.goal.asks_price and curve.requests else curve.target


def _joined(spots: Sequence[Position]) -> Trace:
    return _scatter([spot for spot in spots if spot[1] >= 0], mode="lines", line=_GUIDE)


def _span(spots: Sequence[Position]) -> list[float]:
    first, last = spots[0][0], spots[-1][0]
    edge = (last - first or 1) * 0.08
    return [first - edge, last + edge]


def _line(
    curve: Curve,
    spots: Sequence[Position],
    guides: Sequence[Trace],
    axis: dict[str, Any],
    unit: str,
    chosen: int | None,
    width: int,
) -> go.Figure:
    priced = curve.goal.asks_price
    scale = 1 if priced else _scale(curve)
    top, upright = _top(curve) * scale, _price_axis(curve) if priced else _margin_axis(curve, unit)
    places = _label_places(len(spots), width, falling=spots[0][1] > spots[-1][1])
    if level := _level(curve):
        name = "Budget" if priced else "To absorb"
        if priced:  # a price changes little from point to point, so its label has room away from the budget
            places = [
                place and f"{'bottom' if level * 0.7 < y <= level else 'top'} center"
                for place, (_, y) in zip(places, spots, strict=True)
            ]
        across = [(x, float(level * scale)) for x in _span(spots)]
        guides = [*guides, _scatter(across, mode="lines", line=_DOTTED, name=name, showlegend=True)]
    left, right = _span(spots)
    if "left" in (places[0] or "") and spots[0][1] >= 0:  # room for the first label, clear of the ticks
        left = spots[0][0] - (right - spots[0][0]) * _LABEL_WIDTH / (width - _AXIS_WIDTH)
    return style.figure(
        [*guides, *_markers(curve, spots, unit, chosen, places, style.GREY)],
        height=300,
        xaxis=axis | {"tickvals": [x for x, _ in spots], "range": [left, right]},
        yaxis=upright | {"range": [-0.14 * top, 1.18 * top]},
        **_FRAME,
    )


def _label_places(points: int, width: int, falling: bool) -> list[str | None]:
    """Labels that would run into each other take turns above and below the line, and then thin out."""
    crowding = points * _LABEL_WIDTH / (width - _AXIS_WIDTH)
    gap = [None] * (math.ceil(crowding / 2) - 1)
    above, below = ("top right", "bottom left") if falling else ("top left", "bottom right")
    turns = [above] if crowding <= 1 else [above, *gap, below, *gap]
    return [turns[from_last % len(turns)] for from_last in reversed(range(points))]


def _price_steps(curve: Curve, unit: str, chosen: int | None, _width: int) -> go.Figure:
    """A step spans the delays for which its line is the cheapest: solid if that is proven, else dotted."""
    points, top, scale = curve.points, _largest(_radii(curve)), _scale(curve)
    costs = [point.result.cost or Fraction(0) for point in points]
    ends = [(scale * _height(p.result.radius, top), float(c)) for p, c in zip(points, costs, strict=True)]
    feet = [(ends[index - 1][0] if index else 0, cost) for index, (_, cost) in enumerate(ends)]
    traces = [
        _scatter(
            [s for pair in zip(feet, ends, strict=True) for s in pair],
            mode="lines",
            line=_GUIDE | {"width": 0.5},
        )
    ]
    traces += [_step(curve, index, feet[index], end, unit) for index, end in enumerate(ends)]
    machines = (points[0] if points else curve).problem.machines
    ticks = {"tickvals": list(map(float, costs)), "ticktext": list(map(show_cost, costs))}
    return style.figure(
        [*traces, *_markers(curve, ends, unit, chosen, ["bottom right"] * len(ends), style.GREY)],
        height=340,
        xaxis=_margin_axis(curve, unit) | {"range": [-0.02 * top * scale, 1.12 * top * scale]},
        yaxis=_price_axis(curve, f", on up to {counted(machines, 'machine')}")
        | {"range": _cost_range(costs)}
        | (ticks if _far_apart(costs) else {}),
        **_FRAME,
    )


def _step(curve: Curve, index: int, foot: Position, end: Position, unit: str) -> Trace:
    """Plotly takes clicks on markers alone, so unseen ones lie all along it."""
    point = curve.points[index]
    spots = [(foot[0] + (end[0] - foot[0]) * part / _STEP_SPOTS, end[1]) for part in range(_STEP_SPOTS + 1)]
    unseen = {"marker": {"opacity": 0}}
    return _scatter(
        spots,
        mode="lines+markers",
        line={
            "color": style.DELAY,
            "width": 3,
            "dash": "solid" if point.proven else "dot",
        },
        hoverinfo="text",
        hovertext=_hover(curve, point, unit),
        customdata=[[index]] * len(spots),
        selected=unseen,
        unselected=unseen,
        **unseen,
    )


def _cost_range(costs: Sequence[Fraction]) -> list[float]:
    """With room for the label under the lowest step, which takes clicks only within the axes."""
    low, high = float(min(costs, default=0)), float(max(costs, default=0))
    span = high - low or high or 1
    return [low - 0.22 * span, high + 0.06 * span]


def _far_apart(costs: Sequence[Fraction]) -> bool:
    """Whether each can have a tick of its own."""
    return all(high - low >= (costs[-1] - costs[0]) / _MOST_COST_TICKS for low, high in pairwise(costs))


def _heat_map(curve: Curve, unit: str, chosen: int | None, _width: int) -> go.Figure:
    """The second axis runs across. Every cell is labelled, so colour is never needed to read it."""
    (up, across), points = curve.kind.axis_names, curve.points
    rows, columns, top = _values(curve, up), _values(curve, across), _top(curve)
    cells = [(columns.index(getattr(p.problem, across)), rows.index(getattr(p.problem, up))) for p in points]
    shades: list[list[float | None]] = [[None] * len(columns) for _ in rows]
    for (column, row), point in zip(cells, points, strict=True):
        if point.result.radius is not None:
            shades[row][column] = _height(point.result.radius, top) / top
    heat = {"type": "heatmap", "z": shades, "zmin": 0, "zmax": 1, "xgap": 3, "ygap": 3, "hoverinfo": "skip"}
    colours = {"colorscale": [[0, style.SAVE], [1, style.UNCERTAIN]], "showscale": False}
    spots = [(column, row - 0.17) for column, row in cells]
    return style.figure(
        [heat | colours, *_markers(curve, spots, unit, chosen, ["top center"] * len(spots), style.INK)],
        height=54 * len(rows) + 84,
        xaxis=_setting_axis(curve, across, unit) | _cell_ticks(columns),
        yaxis=_setting_axis(curve, up, unit) | _cell_ticks(rows),
        annotations=[_CORNER | {"text": f"<b>{MEASURE_NAMES[curve.norm]}</b>"}],
        **_FRAME,
    )


def _values(curve: Curve, name: str) -> list[Fraction | int]:
    return sorted({getattr(point.problem, name) for point in curve.points})


def _scale(curve: Curve) -> int:
    return 100 if curve.norm in SHARE_NORMS else 1


def _radii(curve: Curve) -> list[Radius | None]:
    return [point.result.radius for point in curve.points]


def _largest(figures: Sequence[Radius | None]) -> float:
    return float(max((each for each in figures if each and each != math.inf), default=1))


def _height(radius: Radius | None, top: float) -> float:
    return -0.08 * top if radius is None else min(float(radius), top)


def _setting_axis(curve: Curve, name: str, unit: str) -> dict[str, Any]:
    now = getattr(curve.problem, name)
    ticks = [f"<b>{show(value)} (now)</b>" if value == now else show(value) for value in _values(curve, name)]
    return _axis(style.axis_title(_AXIS_NAMES[name], unit if name == "cycle_time" else ""), ticks)


def _axis(title: str, ticks: list[str]) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 12},
        "ticktext": ticks,
        "fixedrange": True,
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }


def _margin_axis(curve: Curve, unit: str) -> dict[str, Any]:
    return {
        "title": {"text": MEASURE_NAMES[curve.norm]},
        "fixedrange": True,
        "ticksuffix": " %" if curve.norm in SHARE_NORMS else f" {plain(unit)}",
        "gridcolor": style.GRID,
        "zerolinecolor": style.GREY,
        "automargin": True,
    }


def _price_axis(curve: Curve, remark: str = "") -> dict[str, Any]:
    return {
        "title": {"text": style.axis_title("Least cost", curve.problem.currency) + remark},
        "tickformat": ",.15~r",
        "fixedrange": True,
        "automargin": True,
        "gridcolor": style.GRID,
        "zerolinecolor": style.GREY,
    }


def _cell_ticks(values: Sequence[Fraction | int]) -> dict[str, Any]:
    return {"tickvals": list(range(len(values))), "range": [-0.5, len(values) - 0.5]}


def _scatter(spots: Sequence[Position], **look: Any) -> Trace:
    place = {"x": [x for x, _ in spots], "y": [y for _, y in spots]}
    return {"type": "scatter", "hoverinfo": "skip", "showlegend": False, **place, **look}


def _markers(
    curve: Curve,
    spots: Sequence[Position],
    unit: str,
    chosen: int | None,
    places: Sequence[str | None],
    ink: str,
) -> list[Trace]:
    """`places` says where each point has its label, if it has one."""
    points = curve.points
    ring = {"symbol": "circle-open", "size": 18, "color": style.SELECTED, "line": {"width": 3}}
    traces = [
        _scatter([] if chosen is None else [spots[chosen]], mode="markers", marker=ring, cliponaxis=False)
    ]
    for status, marker in _MARKERS.items():
        if indices := [index for index, point in enumerate(points) if _standing(point) == status]:
            look = {
                "name": points[indices[0]].brief_title,
                "mode": "markers+text",
                "marker": marker | {"size": 11},
                "text": [_label(curve, points[index], unit) if places[index] else "" for index in indices],
                "hovertext": [_hover(curve, points[index], unit) for index in indices],
                "customdata": [[index] for index in indices],
                "textposition": [places[index] or "top left" for index in indices],
                "textfont": {"color": ink},
                "cliponaxis": False,
                # A click must not fade the other points, which are there to be compared with it.
                "selected": {"marker": {"opacity": 1}},
                "unselected": {"marker": {"opacity": 1}, "textfont": {"color": ink}},
            }
            traces.append(_scatter([spots[i] for i in indices], hoverinfo="text", showlegend=True, **look))
    return traces


def _standing(point: Design) -> str:
    status = point.result.status
    return f"{status} earlier" if point.inherited and status in PROVEN else status


def _label(curve: Curve, point: Design, unit: str) -> str:
    result = point.result
    if result.radius is None:
        return ""
    if result.cost is not None and not curve.kind.labels_cost:
        return f"{'' if point.proven else '≤ '}{show_cost(result.cost)}"
    exact = point.proven or result.cost is not None
    return f"{'' if exact else '≥ '}{plain(show_radius(result.radius, result.norm, unit))}"


def _hover(curve: Curve, point: Design, unit: str) -> str:
    lines = [
        f"<b>{plain(curve.label(point, unit))}</b>",
        f"{point.brief_title} {_label(curve, point, unit)}",
    ]
    if layout := point.result.layout:
        heads = head_count(point.problem, layout)
        lines.append(f"{counted(layout.machines_used, 'machine')}, {counted(heads, 'head')}")
    return "<br>".join([*lines, plain(point.proof(unit))])
