"""What can be done with a layout of a curve."""

from functools import partial

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import measured
from tlcore.charts.layout import layout_figure
from tlcore.model.changes import Changes
from tlcore.model.request import Request
from tlcore.ui import session, widgets
from tlcore.ui.common import adopting, long_lines
from tlcore.ui.trade_offs import scenarios

_MOST_IN_FULL = 4  # machines that are drawn with their tasks
_MOST_DRAWN = 20


def buttons(design: Design, request: Request) -> None:
    """`request` is the one that the design answers, which may differ from the part's."""
    st.button(
        "Adopt",
        "adopt_curve",
        help="Make these settings and this layout your design.",
        on_click=session.act_as_shown(
            partial(adopting.adopt, request=request), f"adopting {design.name}", design
        ),
        type="primary",
    )
    st.button("Save as scenario", "save_curve", on_click=session.act(scenarios.save, design))


def preview(design: Design, unit: str, changes: Changes | None) -> None:
    evaluation, norm, changed = measured(design), design.result.norm, changes.built if changes else ()
    length, machines = len(evaluation.machines), None
    if length > _MOST_DRAWN:
        tasks = [evaluation.layout.machines[machine - 1][block - 1][0] for machine, block in changed]
        machines = long_lines.choose_machines("preview_curve_machines", [evaluation], norm, tasks)
    figure = layout_figure(
        *(evaluation, norm, unit),
        machines=machines,
        changed=changed,
        stands_for=changes.stands_for if changes else None,
        heads_only=length > _MOST_IN_FULL,
    )
    widgets.chart(figure, "preview_curve")
