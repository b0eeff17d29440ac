"""A long line at a glance: how much delay each machine absorbs."""

import math
from collections.abc import Collection

import plotly.graph_objects as go

from tlcore.charts import style
from tlcore.model.evaluation import Evaluation
from tlcore.model.quantities import Radius
from tlcore.model.summary import margin_text

_HEIGHT = 104
_LEAST = 0.06  # of the tallest bar, so that a machine with no room can still be seen and clicked


def overview_figure(
    evaluation: Evaluation, norm: str, unit: str, shown: Collection[int], clickable: bool = True
) -> go.Figure:
    """The `customdata` of a bar is `[machine number]`. Machines that are not `shown` below are paler."""
    radii = {machine.number: machine.radius(norm) or 0 for machine in evaluation.machines}
    binding = evaluation.binding(norm)
    tallest = max((radius for radius in radii.values() if radius != math.inf), default=0) or 1
    heights = [max(min(float(radius / tallest), 1), _LEAST) for radius in radii.values()]
    bars = {
        "type": "bar",
        "x": list(radii),
        "y": heights,
        "customdata": [[number] for number in radii],
        "hovertext": [_details(number, radius, norm, unit) for number, radius in radii.items()],
        "hoverinfo": "text",
        "marker": {"color": [_colour(number in binding, number in shown) for number in radii]},
        "selected": {"marker": {"opacity": 1}},
        "unselected": {"marker": {"opacity": 1}},
    }
    return style.figure(
        [bars, _pointers(binding, heights)],
        height=_HEIGHT,
        margin={"l": 0, "r": 0, "t": 18, "b": 20, "autoexpand": False},
        xaxis={"fixedrange": True, "range": [0.4, len(radii) + 0.6], "tickformat": "d", "showgrid": False},
        yaxis={"visible": False, "fixedrange": True, "range": [0, 1.15]},
        annotations=[
            _TITLE | {"text": "Room for delay on each machine." + " Click one to go there." * clickable}
        ],
        hovermode="x",
        bargap=0.15 if len(radii) < 100 else 0,
        showlegend=False,
    )


_TITLE = {
    "xref": "paper",
    "yref": "paper",
    "x": 0,
    "y": 1,
    "yanchor": "bottom",
    "showarrow": False,
}


def _colour(binds: bool, shown: bool) -> str:
    return style.BINDING if binds else style.GREY if shown else "rgba(128, 138, 153, 0.4)"


def _details(number: int, radius: Radius, norm: str, unit: str) -> str:
    room = style.plain(margin_text(radius, norm, unit))
    return f"Machine {number}: {'no uncertain task' if radius == math.inf else room}"


def _pointers(binding: Collection[int], heights: list[float]) -> style.Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": list(binding),
        "y": [heights[number - 1] + 0.13 for number in binding],
        "marker": {"symbol": "triangle-down", "size": 9, "color": style.BINDING},
        "unselected": {"marker": {"opacity": 1}},
        "hoverinfo": "skip",
    }
