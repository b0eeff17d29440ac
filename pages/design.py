"""The best layout: how much delay it absorbs, where it gives way, and whether a better one exists."""

import streamlit as st

from tlcore.model.changes import changes_between
from tlcore.ui import navigation, solving, text
from tlcore.ui.design import cautions, drawing, headline, no_fit, quotation, tables, waiting

project = navigation.enter()
design, evaluation = project.design, project.evaluation

headline.title(project, evaluation)
solving.stale_notice(project)
text.warnings(design.result.warnings if design else ())
if design is None:
    waiting.draw(project)
elif evaluation is None:
    no_fit.draw(project, design)
else:
    result = design.result
    headline.cards(evaluation, design, project.unit, current=project.draft is None and not project.is_stale)
    with st.container(gap="xxsmall"):
        quotation.draw(project, evaluation)
        cautions.draw(evaluation, result.norm)
    today = project.today
    changes = changes_between(evaluation.problem, today, evaluation.layout) if today else None
    # A solve with a free hand rebuilds most heads, and marking those would only hide the line.
    new_heads = changes.built if changes and design.goal.is_choice else ()
    drawing.draw(evaluation, result.norm, project.unit, new_heads)
    tables.draw(project, evaluation, result.norm, changes)
