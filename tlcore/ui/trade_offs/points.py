"""A finished curve, and the layout of the point that is picked on it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from tlcore.analysis.asking.curve import Curve, CurveKind
from tlcore.analysis.asking.demands import DEMAND
from tlcore.analysis.asking.sweeps import SettingCurve
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.charts.sweep import study_figure
from tlcore.exports.csv_exports import csv_bytes, sweep_csv
from tlcore.model import summary
from tlcore.model.purchases import work_summary
from tlcore.model.work import work_list
from tlcore.ui import session, text, widgets
from tlcore.ui.common import hindrances
from tlcore.ui.trade_offs import offer

_MOST_STEPS = 12  # of work, above the chart


def draw(project: Project, curve: Curve) -> None:
    if not curve.points:
        hindrances.no_layout()
        return
    unit, key = project.unit, "_".join(curve.kind.axis_names)
    by_label = {curve.label(point, unit): point for point in curve.points}
    labels, state, usual = list(by_label), _pick_key(curve.kind), curve.finding.point
    picked = st.session_state.get(state, None if usual is None else labels[usual])
    picked = picked if picked in by_label else None

    def pick(label: str | None) -> None:
        st.session_state[state] = label

    figure = study_figure(curve, unit, None if picked is None else labels.index(picked))
    widgets.chart(figure, f"{key}_chart", lambda index: pick(labels[index] if index < len(labels) else None))
    design = None if picked is None else replace(by_label[picked], name=picked).in_order_of(project.today)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.selectbox(
            "Point",
            labels,
            index=None,
            placeholder="Click a point, or choose it here, to see its layout",
            label_visibility="collapsed",
            **widgets.bound(f"{key}_point", picked, pick),
        )
        if design and design.result.layout:
            offer.buttons(design, curve.requests[labels.index(design.name)])
        st.download_button("CSV", partial(_csv, project, curve), "curve.csv", "text/csv", on_click="ignore")
    if design:
        _details(curve, design, unit)
    elif not any(point.result.layout for point in curve.points):
        hindrances.no_layout()


def forget_pick(kind: CurveKind) -> None:
    st.session_state.pop(_pick_key(kind), None)


def _pick_key(kind: CurveKind) -> str:
    return session.own(f"picked {kind.name}")


def _csv(project: Project, curve: Curve) -> bytes:
    """The margin against settings has the columns of `tlcore sweep`."""
    if curve.goal.asks_price or not isinstance(curve.kind, SettingCurve):
        return csv_bytes([list(row) for row in curve.table(project.unit)], project.dialect)
    demands = [each.demand for each in curve.requests if curve.kind is DEMAND]
    return sweep_csv(curve.points, project.unit, project.dialect, demands)


def _details(curve: Curve, design: Design, unit: str) -> None:
    result, changes = design.result, design.changes(curve.today)
    sentences = [design.proof(unit)]
    if design.evaluation and result.radius is not None:
        goal = design.goal
        size = summary.size_sentence(
            design.evaluation, with_cost=not goal.is_rebuild, capped=not goal.asks_price
        )
        sentences = [summary.radius_sentence(result.radius, curve.norm, unit), *sentences, size]
    st.markdown(f"**{design.title}.** {text.prose(' '.join(sentences))}")
    if line := design.evaluation:
        if changes:
            _work(work_list(line.problem, changes, line.layout), work_summary(line, changes))
        offer.preview(design, unit, changes)


def _work(steps: list[str], title: str) -> None:
    if not steps:
        st.markdown("Every head stays as it is.")
        return
    with st.expander(title, expanded=len(steps) <= _MOST_STEPS):
        st.markdown(text.bullets(steps))
