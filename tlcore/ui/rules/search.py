"""Finding a rule in a long list."""

from collections.abc import Sequence

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.ui import session

_LONG = 8  # rules


def ask(key: str, rules: int) -> str:
    """Empty, with no question, for a short list."""
    if rules <= _LONG:
        return ""
    return st.text_input(
        "Search the rules",
        key=session.own(key),
        placeholder=f"Search {rules:,} rules by a task's number or name, or by their words",
        icon=":material/search:",
        label_visibility="collapsed",
    )


def matches(query: str, problem: Problem, ids: Sequence[str], words: str) -> bool:
    """Every word of the query must be there. An id counts only whole, or "10" would find task 110."""
    whole = {task.casefold() for task in ids}
    text = " ".join([words, *(problem.by_id[task].name for task in ids)]).casefold()
    query = query.casefold().strip()
    return query in whole or all(word in whole or word in text for word in query.split())
