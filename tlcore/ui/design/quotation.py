"""The price against the budget, and the output against the demand."""

import streamlit as st

from tlcore.analysis.known.project import Project
from tlcore.model.evaluation import Evaluation
from tlcore.model.quotation import Quotation
from tlcore.ui import text

_SIGNS = {True: ":green[:material/check_circle:]", False: ":red[:material/error:]", None: ":material/info:"}


def draw(project: Project, evaluation: Evaluation) -> None:
    """Only what has a budget or a demand to meet. Always takes one place on the page."""
    place, quotation = st.empty(), Quotation(evaluation, project.request, project.unit)
    findings = [each for each in quotation.findings() if each.detail] if project.request.given() else []
    if not findings:
        return
    with place.container(gap="xxsmall"):
        for each in findings:
            assumptions = quotation.assumptions() if each is findings[-1] else ""
            st.markdown(
                f"{_SIGNS[each.met]} {text.md(each.lead)}: **{text.md(each.figure)}**. {text.prose(each.detail)}",
                help=text.prose(assumptions) or None,
            )
