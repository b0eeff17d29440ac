"""Asking which task of a revised sheet a rule or a lock now means."""

from functools import partial

import streamlit as st

from tlcore.analysis.known.matching import Answers
from tlcore.analysis.known.project import Origin, Project
from tlcore.analysis.revising.revision import MOST_DOUBTS, doubts, guesses
from tlcore.ui import text, widgets
from tlcore.ui.upload.attempt import Source

_GONE = ""  # no task has this id
_WHY = "Rules or locks name these tasks, and the sheet leaves in doubt which is which. **Check our guesses.**"
_MORE = f" Only the first {MOST_DOUBTS} are asked about: check the Rules page after the update."
_IN_VIEW = 4


def answers(source: Source) -> dict[str, str | None]:
    return st.session_state.setdefault(f"matches~{source.key}", {})


def ask(project: Project, source: Source, sheet: Origin) -> Answers:
    """An answer may change our guess for the others."""
    given, found = answers(source), doubts(project, sheet)
    choices = {doubt.task: [*doubt.choices, _GONE] for doubt in found}
    for task in [task for task, other in given.items() if (other or _GONE) not in choices.get(task, ())]:
        del given[task]  # the reading was corrected since
    if not found:
        return given
    guessed = guesses(project, sheet, given)
    st.warning(_WHY + _MORE * (len(found) == MOST_DOUBTS), icon=":material/help:")
    with st.container(height=220 if len(found) > _IN_VIEW else "content", border=False, gap="xsmall"):
        for task, words, labels in found:
            guess, label = guessed.get(task, _GONE), {**labels, _GONE: "no longer in the sheet"}
            options = list(dict.fromkeys([*choices[task], guess]))
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{text.md(words)} is now", width="stretch")
                st.selectbox(
                    text.md(f"{words} is now"),
                    options,
                    format_func=partial(_words, label),
                    label_visibility="collapsed",
                    **widgets.stored(
                        f"match~{source.key}~{task}", guess, partial(_answer, source, task), options
                    ),
                )
    return given


def _words(labels: dict[str, str], task: str) -> str:
    return labels.get(task, task)


def _answer(source: Source, task: str, other: str) -> None:
    """A task of the sheet can be only one of ours, so the last answer holds."""
    given = answers(source)
    for each in [each for each, taken in given.items() if taken == other]:
        del given[each]
    given[task] = other or None
