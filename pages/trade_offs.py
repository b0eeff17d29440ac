"""What another demand, or more machines, time, money or new heads would bring; and scenarios."""

from tlcore.ui import navigation
from tlcore.ui.common.fields import choose_view
from tlcore.ui.trade_offs import curves, scenarios

VIEWS = {"Curves": curves.draw, "Scenarios": scenarios.draw}

project = navigation.enter()
view = choose_view("trade_offs_view", list(VIEWS))
project.problem.check_norm(project.options.norm)
VIEWS[view](project)
