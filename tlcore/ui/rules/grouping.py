"""Rules that keep tasks together or apart."""

import streamlit as st

from tlcore.problem import Problem
from tlcore.tasks import RULE_WORDS, Rule
from tlcore.ui import session, widgets
from tlcore.ui.rules.rows import rule_row, task_names

_PAGE = 15


def draw(problem: Problem) -> None:
    rules = list(enumerate(problem.rules))
    pages = range(0, len(rules), _PAGE)
    first = pages[st.pagination(len(pages)) - 1] if len(pages) > 1 else 0
    for number, rule in rules[first : first + _PAGE]:
        names = task_names(problem, rule.tasks)
        rule_row(f"rule {number}", names, RULE_WORDS[rule.kind], edit=(_fill, rule), remove=(_remove, rule))
    _form(problem)


def _form(problem: Problem) -> None:
    left, middle, right = st.columns([5, 4, 2], vertical_alignment="bottom")
    ids = widgets.task_picker(left.multiselect, "Choose two tasks or more", problem, key="rule_tasks")
    middle.selectbox(
        "Rule", RULE_WORDS, format_func=RULE_WORDS.__getitem__, label_visibility="collapsed", key="rule_kind"
    )
    if not ids:
        st.session_state.rule_in_hand = None
    label = "Save rule" if st.session_state.get("rule_in_hand") in problem.rules else "Add rule"
    right.button(label, "save_rule", on_click=_save, disabled=len(ids) < 2, width="stretch")


def _fill(rule: Rule) -> None:
    st.session_state.update(rule_in_hand=rule, rule_tasks=list(rule.tasks), rule_kind=rule.kind)


def _save() -> None:
    if len(st.session_state.rule_tasks) < 2:
        return  # a double click
    new, old = (
        Rule(st.session_state.rule_kind, st.session_state.rule_tasks),
        st.session_state.get("rule_in_hand"),
    )
    rules = [new if rule == old else rule for rule in session.project().problem.rules]
    if session.edit_problem("the change of rules", rules=dict.fromkeys([*rules, new])):
        st.session_state.update(rule_in_hand=None, rule_tasks=[])


def _remove(old: Rule) -> None:
    rules = [rule for rule in session.project().problem.rules if rule != old]
    session.edit_problem("the removal of a rule", rules=rules)
