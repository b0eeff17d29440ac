"""One rule as a sentence, with its buttons."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.ui import session, text

Action = tuple[Any, ...]  # a callback, then its arguments


def task_names(problem: Problem, ids: Sequence[str]) -> str:
    return listed([problem.by_id[task].label for task in ids], most=12)


def rule_row(key: str, subject: str, words: str, edit: Action, remove: Action) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{text.md(subject)} **{words}**.", width="stretch")
        for label, icon, action in (("Change", "edit", edit), ("Remove", "delete", remove)):
            st.button(
                label,
                f"{icon} {key}",
                on_click=session.act(*action),
                icon=f":material/{icon}:",
                type="tertiary",
            )
