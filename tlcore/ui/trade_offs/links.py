"""Moved to `tlcore.ui.question`."""

from tlcore.ui.question import ask_rebuild as show_changes

__all__ = ["show_changes"]
