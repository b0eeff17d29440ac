"""What a page says where there is no layout to show, or one that does not fit."""

import streamlit as st

from tlcore.model.evaluation import Evaluation
from tlcore.model.summary import counted, listed, violation_text
from tlcore.ui import session, solving, text
from tlcore.ui.common import addresses

_MOST_FAULTS = 5


def no_layout() -> None:
    if solving.running():
        st.info("The line is being solved. Its layout will appear here.", icon=":material/hourglass_top:")
    else:
        st.info(
            "There is no layout yet. The Design page says why, and what would help.", icon=":material/info:"
        )
        st.page_link(addresses.path("design"), label="Go to Design", icon=":material/arrow_forward:")


def no_uncertain_task() -> None:
    st.info(
        "No task is marked uncertain, so nothing can run late. Mark some on the Tasks page.",
        icon=":material/info:",
    )


def faults(evaluation: Evaluation, whose: str = "This layout") -> None:
    unit = session.project().unit
    missing = [fault.tasks[0] for fault in evaluation.violations if fault.kind == "missing"]
    messages = [f"Tasks {listed(missing)} are on no machine."] if len(missing) > 1 else []
    others = (fault for fault in evaluation.violations if fault.kind != "missing" or len(missing) == 1)
    messages += [violation_text(fault, evaluation, unit) for fault in others]
    if len(messages) > _MOST_FAULTS:
        messages[_MOST_FAULTS - 1 :] = [f"And {counted(len(messages) - _MOST_FAULTS + 1, 'more fault')}."]
    if messages:
        text.errors(messages, f"{whose} does not fit")
