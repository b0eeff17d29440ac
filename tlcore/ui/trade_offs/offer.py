"""What can be done with a layout that a search has found."""

from collections.abc import Collection
from functools import partial

import streamlit as st

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import measured
from tlcore.analysis.known.project import Project
from tlcore.charts.layout import layout_figure
from tlcore.model.layout import Place
from tlcore.model.request import Request
from tlcore.ui import session, widgets
from tlcore.ui.common import adopting, built, long_lines
from tlcore.ui.trade_offs import scenarios

_MOST_IN_FULL = 4  # machines that are drawn with their tasks
_MOST_DRAWN = 20


def buttons(project: Project, design: Design, key: str, request: Request | None = None) -> None:
    """`request` is the one that the design answers, if that may differ from the part's."""
    st.button(
        "Adopt",
        f"adopt_{key}",
        help="Make these settings and this layout your design.",
        on_click=session.act_as_shown(
            partial(adopting.adopt, request=request or project.request), f"adopting {design.name}", design
        ),
        type="primary",
    )
    st.button("Save as scenario", f"save_{key}", on_click=session.act(scenarios.save, design))
    if design.result.layout:
        built.today_button(project, design.result.layout, key)


def preview(design: Design, unit: str, key: str, changed: Collection[Place] = ()) -> None:
    evaluation, norm = measured(design), design.result.norm
    length, machines = len(evaluation.machines), None
    if length > _MOST_DRAWN:
        tasks = [evaluation.layout.machines[machine - 1][block - 1][0] for machine, block in changed]
        machines = long_lines.choose_machines(f"preview_{key}_machines", [evaluation], norm, tasks)
    figure = layout_figure(
        evaluation, norm, unit, machines=machines, changed=changed, heads_only=length > _MOST_IN_FULL
    )
    widgets.chart(figure, f"preview_{key}")
