"""What machines, time, money or new heads would buy; the least that absorbs a delay; and scenarios."""

from tlcore.ui import navigation
from tlcore.ui.trade_offs import curves, reverse, scenarios
from tlcore.ui.what_if import shared

VIEWS = {curves.VIEW: curves.draw, "Work backwards": reverse.draw, "Scenarios": scenarios.draw}

project = navigation.enter()
view = shared.choose_view("trade_offs_view", list(VIEWS))
project.problem.check_norm(project.options.norm)
VIEWS[view](project)
