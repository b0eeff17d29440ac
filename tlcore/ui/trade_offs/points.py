"""A finished curve, and the layout of the point that is picked on it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from tlcore.analysis.asking.curve import Curve, CurveKind
from tlcore.analysis.asking.rebuilding import fewest_changes
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project
from tlcore.charts.sweep import study_figure
from tlcore.model import summary
from tlcore.model.changes import changes_between
from tlcore.model.work import work_list
from tlcore.ui import session, text, widgets
from tlcore.ui.trade_offs import offer
from tlcore.ui.trade_offs.forms import CurveForm
from tlcore.ui.what_if import shared

_MOST_STEPS = 12  # of work, above the chart


def draw(project: Project, form: CurveForm, curve: Curve, known: Known) -> None:
    if not curve.points:
        shared.no_layout()
        return
    unit, key = project.unit, "_".join(curve.kind.axis_names)
    by_label = {curve.label(point, unit): point for point in curve.points}
    labels, state = list(by_label), _pick_key(curve.kind)
    picked = st.session_state.get(state, _usual_pick(curve, unit))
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
            offer.buttons(project, design, "curve", curve.requests[labels.index(design.name)])
        st.download_button(
            "CSV", partial(form.csv, project, curve), "curve.csv", "text/csv", on_click="ignore"
        )
    if design:
        _details(curve, design, known, unit)
    elif not any(point.result.layout for point in curve.points):
        shared.no_layout()


def forget_pick(kind: CurveKind) -> None:
    st.session_state.pop(_pick_key(kind), None)


def _pick_key(kind: CurveKind) -> str:
    return session.own(f"picked {kind.title}")


def _usual_pick(curve: Curve, unit: str) -> str | None:
    """On today's line, the least work that fits, so that the heads to build show at once."""
    fitting = (point for point in curve.points if point.result.layout)
    return next((curve.label(point, unit) for point in fitting), None) if curve.today else None


def _details(curve: Curve, design: Design, known: Known, unit: str) -> None:
    result, layout, today = design.result, design.result.layout, curve.today
    sentences = [design.proof(unit)]
    if design.evaluation and result.radius is not None:
        size = summary.size_sentence(design.evaluation)
        sentences = [summary.radius_sentence(result.radius, curve.norm, unit), *sentences, size]
    if (
        today
        and not curve.points[0].result.layout
        and (fewest := fewest_changes(known, design.problem, today))
    ):
        sentences.append(fewest[0])
    st.markdown(f"**{design.title}.** {text.prose(' '.join(sentences))}")
    if layout and today:
        changes = changes_between(design.problem, today, layout)
        _work(work_list(design.problem, changes, layout), summary.work_count(changes))
        offer.preview(design, unit, "curve", changes.built)
    elif layout:
        offer.preview(design, unit, "curve")


def _work(steps: list[str], title: str) -> None:
    if not steps:
        st.markdown("Every head stays as it is.")
        return
    with st.expander(title, expanded=len(steps) <= _MOST_STEPS):
        st.markdown(text.bullets(steps))
