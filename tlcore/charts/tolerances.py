"""Tasks ranked by how late each may run on its own."""

from collections.abc import Sequence

import plotly.graph_objects as go

from tlcore.analysis.weak_spots import WeakSpot
from tlcore.charts import style
from tlcore.charts.style import Trace, plain, shortened
from tlcore.model.quantities import show_time

_ROW = 26


def tolerance_figure(spots: Sequence[WeakSpot], unit: str) -> go.Figure:
    longest = float(max(spot.tolerance for spot in spots)) or 1
    return style.figure(
        [_bars(spots, unit)],
        height=_ROW * len(spots) + 56,
        margin={"l": 8, "r": 8, "t": 8, "b": 48},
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


def _bars(spots: Sequence[WeakSpot], unit: str) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "x": [float(spot.tolerance) for spot in spots],
        "text": [plain(show_time(spot.tolerance, unit, "down")) for spot in spots],
        "textposition": "outside",
        "hoverinfo": "skip",
        "marker": {
            "color": [style.UNCERTAIN if spot.task.uncertain else style.CERTAIN for spot in spots],
            "line": {
                "color": [style.UNCERTAIN_EDGE if spot.task.uncertain else style.GREY for spot in spots],
                "width": [1.8 if spot.task.uncertain else 0.6 for spot in spots],
            },
        },
    }
