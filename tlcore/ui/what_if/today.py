"""Their line today: the layout that came with the task list, beside the solved one."""

import streamlit as st

from tlcore.analysis.comparison import radius_text
from tlcore.analysis.designs import TODAY
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.project import Project
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.ui import session, solving
from tlcore.ui.what_if import long_lines, shared, side_by_side, today_file


def draw(project: Project) -> None:
    solved = solving.solved_evaluation(project)
    if project.today is None:
        st.markdown("**How does the line run today?** See it beside the best layout, with the moves between.")
        today_file.ask(project, solved)
        return
    today = evaluate(project.problem, project.today)
    solving.stale_notice(project)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_headline(project, today, solved), width="stretch")
        st.button("Rearrange today's line", "rearrange_today", on_click=_rearrange)
        with st.popover("Replace"):
            today_file.ask(project, solved)
    today_file.notes(project)
    if solved:
        side_by_side.draw(
            project, (TODAY, shared.solved_title(project, project.options.norm)), (today, solved)
        )
    else:
        shared.faults(today, TODAY)
        long_lines.chart("today_chart", today, project.options.norm, project.unit)


def _headline(project: Project, today: Evaluation, solved: Evaluation | None) -> str:
    norm, unit = project.options.norm, project.unit
    now = (
        f"absorbs **{radius_text(today, norm, unit)}** ({NORM_SYMBOLS[norm]})"
        if today.admissible
        else "**does not fit** these settings"
    )
    best = (
        f"The solved layout absorbs **{radius_text(solved, norm, unit)}**."
        if solved
        else "There is no solved layout to compare."
    )
    return f"Today's line {now}. {best}"


def _rearrange() -> None:
    session.edit("starting from today's line", rearranged=session.project().today)
    st.session_state.what_if_view = "Rearrange"
