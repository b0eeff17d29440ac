"""The parts of the Rules page."""

from tlcore.ui.common import choices

__all__ = ["choices"]
