"""Two layouts on one time axis."""

from collections.abc import Collection, Sequence

import plotly.graph_objects as go

from tlcore.charts.layout import layout_figure
from tlcore.charts.scene import Scene
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Place


def paired_figures(
    pair: Sequence[Evaluation],
    norm: str,
    unit: str,
    *,
    moved: Collection[str] = (),
    changed: Collection[Place] = (),
    machines: Collection[int] | None = None,
) -> list[go.Figure]:
    """Set one above the other, equal times line up: the figures share their time range and their margins.

    `changed` are heads of the second.
    """
    span = max(Scene(one, norm, unit).span for one in pair)
    figures = [
        with_moves_named(
            layout_figure(one, norm, unit, span=span, selected=moved, changed=new, machines=machines)
        )
        for one, new in zip(pair, ((), changed), strict=True)
    ]
    margins = {side: max(figure.layout.margin[side] for figure in figures) for side in "lr"}
    for figure in figures:
        figure.layout.margin.update(margins)
    return figures


def with_moves_named(figure: go.Figure) -> go.Figure:
    """For a layout chart whose outlined tasks are those that changed place."""
    return figure.update_traces(name="Moved", selector={"name": "Selected"})
