"""The histogram of simulated cycles."""

from collections.abc import Sequence
from fractions import Fraction

import plotly.graph_objects as go

from tlcore.analysis.simulation import Bin, Odds
from tlcore.charts import style
from tlcore.charts.style import Trace, plain
from tlcore.quantities import show, show_time

_MARKERS = {
    "On time": {"color": style.GREY},
    "Overrun": {
        "color": style.BINDING,
        "pattern": {"shape": "/", "bgcolor": style.BINDING, "fgcolor": "white"},
    },
}


def histogram_figure(odds: Odds, cycle_time: Fraction, unit: str) -> go.Figure:
    time, bins = float(cycle_time), odds.histogram
    low, high = min(bins[0].start, time), max(bins[-1].end, time)
    edge = (high - low) * 0.08
    line = {"color": style.GREY, "width": 2.5, "dash": "3px,3px"}
    label = f"<b>cycle time {plain(show_time(cycle_time, unit))}</b>"
    return style.figure(
        [
            _bars(name, [bin for bin in bins if bin.late == (name == "Overrun")], odds.cycles)
            for name in _MARKERS
        ],
        height=300,
        margin={"l": 56, "r": 8, "t": 28, "b": 48},
        xaxis={
            "title": {"text": style.axis_title("Time that the slowest machine needs", unit), "standoff": 6},
            "range": [low - edge, high + edge],
            "showgrid": False,
        },
        yaxis={
            "title": {"text": "Share of cycles"},
            "ticksuffix": " %",
            "gridcolor": style.GRID,
            "zeroline": False,
        },
        shapes=[{"type": "line", "x0": time, "x1": time, "yref": "paper", "y0": 0, "y1": 1, "line": line}],
        annotations=[
            {"text": label, "x": time, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
        ],
        legend={"x": 1, "xanchor": "right", "y": 1, "itemclick": False, "itemdoubleclick": False},
        showlegend=True,
        barmode="overlay",
    )


def _bars(name: str, bins: Sequence[Bin], cycles: int) -> Trace:
    return {
        "type": "bar",
        "name": name,
        "x": [(bin.start + bin.end) / 2 for bin in bins],
        "y": [100 * bin.cycles / cycles for bin in bins],
        "width": [0.92 * (bin.end - bin.start) for bin in bins],
        "hovertext": [
            f"{show(bin.start)} to {show(bin.end)}: {bin.cycles:,} of {cycles:,} cycles" for bin in bins
        ],
        "hoverinfo": "text",
        "marker": _MARKERS[name],
    }
