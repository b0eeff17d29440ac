"""Tasks ranked by how late each may run on its own."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import plotly.graph_objects as go

from tlcore.analysis.what_if.weak_spots import WeakSpot
from tlcore.charts import style
from tlcore.charts.style import Trace, plain, shortened
from tlcore.model.quantities import show_time

_ROW = 26


def tolerance_figure(spots: Sequence[WeakSpot], unit: str) -> go.Figure:
    spreads = {row: s.task.spread for row, s in enumerate(spots) if s.task.uncertain and s.task.spread}
    longest = float(max([*(spot.tolerance for spot in spots), *spreads.values()])) or 1
    return style.figure(
        [_bars(spots), *([_marks(spreads)] if spreads else []), _labels(spots, spreads, unit)],
        height=_ROW * len(spots) + (80 if spreads else 56),
        margin={"l": 8, "r": 8, "t": 32 if spreads else 8, "b": 48},
        legend=style.LEGEND_ABOVE,
        showlegend=bool(spreads),
        barmode="overlay",
        xaxis={
            "title": {"text": style.axis_title("Tolerance: how late it may run alone", unit), "standoff": 6},
            "range": [0, 1.25 * longest],
            "gridcolor": style.GRID,
            "zeroline": False,
            "fixedrange": True,
        },
        yaxis={
            "tickvals": list(range(len(spots))),
            "ticktext": [plain(shortened(spot.task.label[:200], 170)) for spot in spots],
            "range": [len(spots) - 0.5, -0.5],
            "ticklabelstandoff": 6,
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )


def _marks(spreads: Mapping[int, Fraction]) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "name": "Its spread: how late it may in fact run",
        "x": list(map(float, spreads.values())),
        "y": list(spreads),
        "width": 0.3,
        "marker": {"color": style.DELAY},
        "hoverinfo": "skip",
    }


def _labels(spots: Sequence[WeakSpot], spreads: Mapping[int, Fraction], unit: str) -> Trace:
    """Each tolerance, beyond its bar and beyond a spread that is longer."""
    short = {row for row, spread in spreads.items() if spread > spots[row].tolerance}
    words = [
        show_time(spot.tolerance, unit, "down") + (", too little" if row in short else "")
        for row, spot in enumerate(spots)
    ]
    return {
        "type": "scatter",
        "mode": "text",
        "x": [float(spreads[row] if row in short else spot.tolerance) for row, spot in enumerate(spots)],
        "y": list(range(len(spots))),
        "text": [f"\N{NO-BREAK SPACE}{plain(each)}" for each in words],
        "textposition": "middle right",
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _bars(spots: Sequence[WeakSpot]) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "x": [float(spot.tolerance) for spot in spots],
        "showlegend": False,
        "hoverinfo": "skip",
        "marker": {
            "color": [style.UNCERTAIN if spot.task.uncertain else style.CERTAIN for spot in spots],
            "line": {
                "color": [style.UNCERTAIN_EDGE if spot.task.uncertain else style.GREY for spot in spots],
                "width": [1.8 if spot.task.uncertain else 0.6 for spot in spots],
            },
        },
    }
