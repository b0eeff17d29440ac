"""Answers that outlast a correction of the reading."""

import streamlit as st

from tlcore.ui import text
from tlcore.ui.upload.attempt import Source


def tick(source: Source, label: str, ticked: bool) -> str:
    """Returns the widget's key."""
    key = f"{label}~{source.key} {ticked}"
    st.checkbox(text.md(label), ticked, key, persist_state="session")
    return key
