"""The views of the What-if page."""

from tlcore.ui.common import long_lines, side_by_side

__all__ = ["long_lines", "side_by_side"]
