"""Rules that keep tasks together or apart."""

import streamlit as st

from tlcore.model.problem import Problem
from tlcore.model.summary import counted
from tlcore.model.tasks import RULE_KINDS, RULE_WORDS, Rule
from tlcore.ui import session, widgets
from tlcore.ui.rules import search
from tlcore.ui.rules.rows import rule_row, task_names

_PAGE = 15


def draw(problem: Problem) -> None:
    query = search.ask("rule_search", len(problem.rules))
    rules = [
        (number, rule)
        for number, rule in enumerate(problem.rules)
        if search.matches(query, problem, rule.tasks, RULE_WORDS[rule.kind])
    ]
    pages = range(0, len(rules), _PAGE)
    with st.container():
        first = pages[st.pagination(len(pages)) - 1] if len(pages) > 1 else 0
    with st.container(gap="xsmall"):
        if query:
            st.caption(f"{counted(len(rules), 'rule')} found.")
        for number, rule in rules[first : first + _PAGE]:
            if (number, rule) == st.session_state.get(session.own("rule_in_hand")):
                _form(problem, f"rule_{number}", rule)
            else:
                names, words = task_names(problem, rule.tasks), RULE_WORDS[rule.kind]
                rule_row(f"rule {number}", names, words, edit=(_take, number, rule), remove=(_remove, rule))
    _form(problem, "rule", None)


def _form(problem: Problem, key: str, old: Rule | None) -> None:
    """For a new rule, or in the place of an `old` one that is being changed."""
    left, middle, right = st.columns([5, 4, 2], vertical_alignment="bottom")
    ids = widgets.task_picker(
        left.multiselect,
        "Choose two tasks or more",
        problem,
        default=old and old.tasks,
        key=session.own(f"{key}_tasks"),
        wrap=True,
    )
    middle.selectbox(
        "Rule",
        RULE_WORDS,
        RULE_KINDS.index(old.kind) if old else 0,
        RULE_WORDS.__getitem__,
        session.own(f"{key}_kind"),
        label_visibility="collapsed",
    )
    right.button(
        "Done" if old else "Add rule",
        f"save_{key}",
        on_click=session.act(_save, key, old),
        disabled=len(ids) < 2,
        type="primary" if old else "secondary",
        width="stretch",
    )


def _take(number: int, rule: Rule) -> None:
    st.session_state[session.own("rule_in_hand")] = number, rule


def _save(key: str, old: Rule | None) -> None:
    if len(ids := st.session_state.get(session.own(f"{key}_tasks"), ())) < 2:
        return  # a double click
    new = Rule(st.session_state[session.own(f"{key}_kind")], ids)
    rules = [new if rule == old else rule for rule in session.project().problem.rules]
    if not session.edit_problem("the change of rules", rules=dict.fromkeys([*rules, new])):
        return
    if old:
        st.session_state[session.own("rule_in_hand")] = None
    else:
        st.session_state[session.own("rule_tasks")] = []


def _remove(old: Rule) -> None:
    rules = [rule for rule in session.project().problem.rules if rule != old]
    session.edit_problem("the removal of a rule", rules=rules)
