"""The best layout: how much delay it absorbs, where it gives way, and whether a better one exists."""

import streamlit as st

from tlcore.ui import navigation, solving
from tlcore.ui.design import cautions, drawing, headline, no_fit, tables, waiting

project = navigation.enter()
evaluation = solving.solved_evaluation(project)

headline.title(project, evaluation)
solving.stale_notice(project)
if project.solved is None:
    waiting.draw(project)
elif evaluation is None:
    no_fit.draw(project, project.solved)
else:
    result = project.solved.result
    headline.cards(evaluation, result, project.unit)
    with st.container(gap="xxsmall"):
        cautions.draw(evaluation, result.norm)
    drawing.draw(evaluation, result.norm, project.unit)
    tables.draw(project, evaluation, result.norm)
