"""Fields whose values outlast a change of view or page, but are no part of the project."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from tlcore.ui import session


def kept(name: str) -> dict[str, Any]:
    """Arguments for a widget whose value outlasts a change of view or page, and stays with its part."""
    return {"key": session.own(name), "persist_state": "session"}


def typed(name: str, usual: Any) -> Any:
    """What a `kept` widget holds now, which an action may know before the page does."""
    return st.session_state.get(session.own(name), usual)


def choose_view(key: str, views: Sequence[str]) -> str:
    return st.segmented_control(
        "View",
        views,
        default=views[0],
        required=True,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
    )
