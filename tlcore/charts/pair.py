"""Two layouts on one time axis."""

from collections.abc import Collection, Sequence
from typing import Any

import plotly.graph_objects as go

from tlcore.charts.layout import layout_figure
from tlcore.charts.scene import Scene
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation


def paired_figures(
    pair: Sequence[Evaluation],
    norm: str,
    unit: str,
    *,
    moved: Collection[str] = (),
    changes: Changes | None = None,
    **framing: Any,
) -> list[go.Figure]:
    """Set one above the other, equal times line up: the figures share their time range and their margins.

    `changes` lead from the first to the second. `framing` is for `layout_figure`.
    """
    span = max(Scene(one, norm, unit).span for one in pair)
    marks: dict[str, Any] = {"changed": changes.built, "stands_for": changes.stands_for} if changes else {}
    figures = [
        with_moves_named(layout_figure(one, norm, unit, span=span, selected=moved, **framing, **own))
        for one, own in zip(pair, ({}, marks), strict=True)
    ]
    margins = {side: max(figure.layout.margin[side] for figure in figures) for side in "lr"}
    for figure in figures:
        figure.layout.margin.update(margins)
        figure.layout.yaxis.ticklabelstandoff = 2 - margins["l"]  # the names stay at the left edge
    return figures


def with_moves_named(figure: go.Figure) -> go.Figure:
    """For a layout chart whose outlined tasks are those that changed place."""
    return figure.update_traces(name="Moved", selector={"name": "Selected"})
