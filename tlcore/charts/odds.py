"""The histogram of simulated cycles."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import plotly.graph_objects as go

from tlcore.analysis.what_if.simulation import Bin, Odds
from tlcore.charts import style
from tlcore.charts.style import Trace, plain
from tlcore.model.quantities import show, show_time

_SPIKE = 0.4  # of all cycles, in one bar
_MARKERS = {
    "On time": {"color": style.GREY},
    "Overrun": {
        "color": style.BINDING,
        "pattern": {"shape": "/", "bgcolor": style.BINDING, "fgcolor": "white"},
    },
}


def histogram_figure(odds: Odds, cycle_time: Fraction, unit: str, *, copies: bool = False) -> go.Figure:
    needs = (
        "Time of the slowest station, divided by its copies"
        if copies
        else "Time that the slowest machine needs"
    )
    time, bins = float(cycle_time), odds.histogram
    low, high = min(bins[0].start, time), max(bins[-1].end, time)
    edge = (high - low) * 0.16  # room for the label of the cycle time
    line = {"color": style.GREY, "width": 2.5, "dash": "3px,3px"}
    label = f"<b>cycle time {plain(show_time(cycle_time, unit))}</b>"
    return style.figure(
        [
            _bars(name, [bin for bin in bins if bin.late == (name == "Overrun")], odds.cycles, unit)
            for name in _MARKERS
        ],
        height=280,
        margin={"l": 72, "r": 8, "t": 52, "b": 48},
        xaxis={
            "title": {"text": style.axis_title(needs, unit), "standoff": 6},
            "range": [low - edge, high + edge],
            "showgrid": False,
        },
        yaxis=_share_axis(odds),
        shapes=[{"type": "line", "x0": time, "x1": time, "yref": "paper", "y0": 0, "y1": 1, "line": line}],
        annotations=[
            {"text": label, "x": time, "y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
        ],
        legend=style.LEGEND_ABOVE,
        showlegend=True,
        barmode="overlay",
    )


def _share_axis(odds: Odds) -> dict[str, Any]:
    axis = {
        "title": {"text": "Share of cycles"},
        "ticksuffix": " %",
        "gridcolor": style.GRID,
        "zeroline": False,
    }
    if max(bin.cycles for bin in odds.histogram) < _SPIKE * odds.cycles:
        return axis
    # Beside a spike, such as a full machine with no uncertain task, the overruns would be too low to see.
    span = [math.log10(50 / odds.cycles), 2.1]
    return axis | {
        "title": {"text": "Share of cycles (log scale)"},
        "type": "log",
        "dtick": 1,
        "range": span,
        "exponentformat": "none",
    }


def _bars(name: str, bins: Sequence[Bin], cycles: int, unit: str) -> Trace:
    return {
        "type": "bar",
        "name": name,
        "x": [(bin.start + bin.end) / 2 for bin in bins],
        "y": [100 * bin.cycles / cycles for bin in bins],
        "width": [0.92 * (bin.end - bin.start) for bin in bins],
        "hovertext": [
            f"{show(bin.start)} to {plain(show_time(bin.end, unit))}: {bin.cycles:,} of {cycles:,} cycles"
            for bin in bins
        ],
        "hoverinfo": "text",
        "marker": _MARKERS[name],
    }
