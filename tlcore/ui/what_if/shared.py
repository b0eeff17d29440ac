"""Moved to `tlcore.ui.common`."""

from tlcore.ui.common.adopting import adopt, earlier_inputs
from tlcore.ui.common.built import as_today, today_button
from tlcore.ui.common.delay_field import DelayField, choose_size_norm, size_norms
from tlcore.ui.common.fields import choose_view, kept, typed
from tlcore.ui.common.hindrances import faults, no_layout, no_uncertain_task

__all__ = [
    "DelayField",
    "adopt",
    "as_today",
    "choose_size_norm",
    "choose_view",
    "earlier_inputs",
    "faults",
    "kept",
    "no_layout",
    "no_uncertain_task",
    "size_norms",
    "today_button",
    "typed",
]
