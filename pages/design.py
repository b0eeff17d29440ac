from tlcore.charts.layout import layout_figure
from tlcore.ui import navigation, solving, widgets

project = navigation.enter()
solving.stale_notice(project)
if evaluation := solving.solved_evaluation(project):
    widgets.chart(layout_figure(evaluation, project.options.norm, project.unit), "layout")
