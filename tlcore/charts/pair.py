"""Two layouts on one time axis."""

from collections.abc import Collection, Sequence

import plotly.graph_objects as go

from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import Evaluation


def paired_figures(
    pair: Sequence[Evaluation],
    norm: str,
    unit: str,
    *,
    moved: Collection[str] = (),
    machines: Collection[int] | None = None,
) -> list[go.Figure]:
    """Set one above the other, equal times line up: the figures share their time range and their margins."""
    span = max(time for one in pair for time in (one.problem.cycle_time, *(m.load for m in one.machines)))
    figures = [
        with_moves_named(layout_figure(one, norm, unit, span=span, selected=moved, machines=machines))
        for one in pair
    ]
    margins = {side: max(figure.layout.margin[side] for figure in figures) for side in "lr"}
    for figure in figures:
        figure.layout.margin.update(margins)
    return figures


def with_moves_named(figure: go.Figure) -> go.Figure:
    """For a layout chart whose outlined tasks are those that changed place."""
    return figure.update_traces(name="Moved", selector={"name": "Selected"})
