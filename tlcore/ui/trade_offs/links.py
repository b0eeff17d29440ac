"""Ways into the Trade-offs page from elsewhere. Each is an action for `session.act`."""

import streamlit as st

from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.ui import session
from tlcore.ui.trade_offs import curves
from tlcore.ui.what_if import shared


def show_changes() -> None:
    """What a few changed heads buy. The layout in hand becomes today's line, if there is none."""
    project = session.project()
    if project.today is None and project.solved_layout:
        today = shared.as_today(project, project.solved_layout)
        session.edit("taking a layout as today's line", today=today)
    st.session_state.trade_offs_view = curves.VIEW
    curves.show(CHANGES)
    session.go_to("trade_offs")
