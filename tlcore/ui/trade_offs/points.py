"""A finished curve, and the layout of the point that is picked on it."""

from functools import partial

import streamlit as st

from tlcore.analysis.asking.rebuilding import fewest_changes
from tlcore.analysis.asking.studies import CHANGES, COST, Curve
from tlcore.analysis.asking.sweeps import SweepPoint, describe_settings
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project, Scenario
from tlcore.charts.sweep import study_figure
from tlcore.exports.csv_exports import csv_bytes, sweep_csv
from tlcore.model import summary
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import evaluate
from tlcore.ui import session, text, widgets
from tlcore.ui.trade_offs import offer
from tlcore.ui.what_if import shared

_MOST_STEPS = 12  # of work, above the chart


def draw(project: Project, curve: Curve, known: Known) -> None:
    if not curve.points:
        shared.no_layout()
        return
    unit, key = project.unit, "_".join(curve.kind)
    by_label = {point.label(unit): point for point in curve.points}
    labels, state = list(by_label), _pick_key(curve.kind)
    picked = st.session_state.get(state, _usual_pick(curve, unit))
    picked = picked if picked in by_label else None

    def pick(label: str | None) -> None:
        st.session_state[state] = label

    figure = study_figure(curve, unit, None if picked is None else labels.index(picked))
    widgets.chart(figure, f"{key}_chart", lambda index: pick(labels[index] if index < len(labels) else None))
    design = None if picked is None else curve.design(by_label[picked], known, unit)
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
            offer.buttons(project, design, "curve")
        st.download_button("CSV", partial(_csv, project, curve), "curve.csv", "text/csv", on_click="ignore")
    if design and picked:
        _details(curve, by_label[picked], design, known, unit)
    elif not any(point.result.layout for point in curve.points):
        shared.no_layout()


def forget_pick(kind: tuple[str, ...]) -> None:
    st.session_state.pop(_pick_key(kind), None)


def _pick_key(kind: tuple[str, ...]) -> str:
    return f"picked {kind} {session.workspace().part}"


def _usual_pick(curve: Curve, unit: str) -> str | None:
    """On today's line, the least work that fits, so that the heads to build show at once."""
    fitting = (point for point in curve.points if point.result.layout)
    return next((point.label(unit) for point in fitting), None) if curve.kind == CHANGES else None


def _csv(project: Project, curve: Curve) -> bytes:
    if curve.kind in (COST, CHANGES):
        return csv_bytes([list(row) for row in curve.table(project.unit)], project.dialect)
    return sweep_csv(curve.points, project.unit, project.dialect)


def _details(curve: Curve, point: SweepPoint, design: Scenario, known: Known, unit: str) -> None:
    result, layout = point.result, point.result.layout
    today = curve.today if curve.kind == CHANGES else None
    title, sentences = summary.status_title(result), [curve.proof(point, unit)]
    if "changes" in point.settings:  # the best under a cap must not read as the best of all
        title += f" with {describe_settings(point.settings, unit)}"
    if layout and result.radius is not None:
        size = summary.size_sentence(evaluate(point.problem, layout))
        sentences = [summary.radius_sentence(result.radius, curve.norm, unit), *sentences, size]
    if (
        today
        and not curve.points[0].result.layout
        and (fewest := fewest_changes(known, point.problem, today))
    ):
        sentences.append(fewest[0])
    st.markdown(f"**{title}.** {text.prose(' '.join(sentences))}")
    if layout and today:
        changes = changes_between(point.problem, today, layout)
        _work(summary.work_list(point.problem, changes, layout), summary.work_count(changes))
        offer.preview(design, unit, "curve", changes.built)
    elif layout:
        offer.preview(design, unit, "curve")


def _work(steps: list[str], title: str) -> None:
    if not steps:
        st.markdown("Every head stays as it is.")
        return
    with st.expander(title, expanded=len(steps) <= _MOST_STEPS):
        st.markdown(text.bullets(steps))
