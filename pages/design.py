"""The answer to the question asked: the line, where it gives way, and whether a better one exists."""

import streamlit as st

from tlcore.exports.stations import changes_asked
from tlcore.ui import navigation, solving, text
from tlcore.ui.design import cautions, drawing, headline, no_fit, tables, waiting

project = navigation.enter()
design, evaluation = project.design, project.evaluation

with st.container(gap="xsmall"):
    headline.title(project)
    solving.stale_notice(project)
    text.warnings(design.result.warnings if design else ())
    if design is None:
        waiting.draw(project)
    elif evaluation is None:
        no_fit.draw(project, design)
    else:
        norm = design.result.norm
        radii = headline.draw(project, design, evaluation)
        cautions.no_room(evaluation, norm)
        drawing.draw(evaluation, norm, project.unit, changes_asked(design, project.today), radii)
        headline.notes(design)
        cautions.one_stroke(evaluation)
        tables.draw(project, design, evaluation)
