"""Which variants the line makes."""

from typing import Any

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.analysis.revising.variants import all_variants, leaving_out
from tlcore.model.errors import InputError
from tlcore.model.summary import counted, listed
from tlcore.ui import session, text, widgets

_EDITED = ("problem", "aside", "today", "rearranged", "locks", "options")
_HELP = (
    "Click a variant to leave it out. The tasks that only it has are set aside, with their links and rules. "
    "Click it again to bring them back."
)


def choose(project: Project) -> None:
    if len(variants := all_variants(project)) < 2 and project.aside is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.caption("Variants to make", width="content", help=_HELP)
        st.pills(
            "Variants to make",
            variants,
            selection_mode="multi",
            format_func=text.md,
            label_visibility="collapsed",
            disabled=project.draft is not None,
            **_chosen([*project.problem.variants]),
        )


def _chosen(made: list[str]) -> dict[str, Any]:
    """As `widgets.stored`, for pills, which report their choices in the order of the clicks."""
    if set(st.session_state.get(widgets.current_key("variants"), made)) != set(made):
        widgets.renew("variants")
    return {"default": made, **widgets.bound("variants", made, widgets.while_current("variants", _make))}


def _make(chosen: list[str]) -> None:
    project = session.project()
    if project.draft is not None:
        raise InputError("The task list has errors. Mend or discard them before you choose the variants.")
    changed, notes = leaving_out(project, set(all_variants(project)) - set(chosen))
    session.edit("the choice of variants", **{name: getattr(changed, name) for name in _EDITED})
    more = len(changed.problem.tasks) - len(project.problem.tasks)
    tasks = f"{counted(abs(more), 'task')} {'brought back' if more > 0 else 'set aside'}." if more else ""
    session.notify(" ".join([f"The line now makes {listed(changed.problem.variants)}.", tasks, *notes]))
