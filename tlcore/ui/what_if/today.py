"""Their line today: the layout that came with the task list, beside the solved one."""

import streamlit as st

from tlcore.analysis.known.designs import TODAY
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import radius_text
from tlcore.model.changes import Changes, changes_between
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import usable_norm, work_count
from tlcore.model.work import work_list
from tlcore.ui import session, solving, text
from tlcore.ui.common import hindrances, long_lines, side_by_side
from tlcore.ui.what_if import tested, today_file


def draw(project: Project) -> None:
    solved = project.evaluation
    if project.today is None or project.running is None:
        st.markdown(
            "**How does the line run today?** See it beside the best layout, with the heads to rebuild."
        )
        today_file.ask(project, solved)
        return
    today = evaluate(project.problem, project.running)
    norm = usable_norm(project.options.norm, *(each.problem for each in (today, solved) if each))
    solving.stale_notice(project)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_headline(today, solved, norm, project.unit), width="stretch")
        st.button("Rearrange today's line", "rearrange_today", on_click=session.act(_rearrange))
        with st.popover("Replace"):
            today_file.ask(project, solved)
    today_file.notes(project)
    if solved is None:
        hindrances.faults(today, TODAY)
        long_lines.chart("today_chart", today, norm, project.unit)
        return
    changes = changes_between(solved.problem, project.today, solved.layout)
    with st.container():
        _work(solved, changes)
    names = TODAY, tested.solved_title(project, norm)
    side_by_side.draw(project, names, (today, solved), changed=changes.built)


def _headline(today: Evaluation, solved: Evaluation | None, norm: str, unit: str) -> str:
    measure = "of the spreads" if norm == "spread" else f"({NORM_SYMBOLS[norm]})"

    def absorbs(line: Evaluation) -> str:
        return f"absorbs **{radius_text(line, norm, unit)}** {measure}"

    now = absorbs(today) if today.admissible else "**does not fit** these settings"
    best = f"The solved layout {absorbs(solved)}." if solved else "There is no solved layout to compare."
    return f"Today's line {now}. {best}"


def _work(solved: Evaluation, changes: Changes) -> None:
    if work := work_list(solved.problem, changes, solved.layout):
        with st.expander(f"To get there: {work_count(changes)}"):
            st.markdown(text.bullets(work))
            st.caption("Trade-offs shows how much of the gain one or two new heads would buy.")


def _rearrange() -> None:
    project = session.project()
    session.edit("starting from today's line", rearranged=project.running)
    if project.rearranged not in (None, project.running):
        session.notify("This replaces your earlier moves by hand. Undo brings them back.")
    st.session_state.what_if_view = "Rearrange"
