"""What more machines, a longer cycle or larger blocks would buy, and scenarios side by side."""

from tlcore.ui import navigation
from tlcore.ui.trade_offs import reverse, scenarios, sweeps
from tlcore.ui.what_if import shared

VIEWS = {
    "Curve": sweeps.draw_curve,
    "Heat map": sweeps.draw_heat_map,
    "Work backwards": reverse.draw,
    "Scenarios": scenarios.draw,
}

project = navigation.enter()
VIEWS[shared.choose_view("trade_offs_view", list(VIEWS))](project)
