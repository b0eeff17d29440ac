"""The look that all charts share.

Backgrounds are clear, free text takes the page's own colour, and the colours below read on white and on
near-black alike. So a figure never needs to know the theme, which only the browser knows for sure.
"""

import html
import unicodedata
from typing import Any

import plotly.graph_objects as go

UNCERTAIN = "#fbbf24"
UNCERTAIN_EDGE = "#b45309"
SAVE = "#fef6d8"
SAVE_INK = "#7c3a06"
DELAY = "#c2570c"
CERTAIN = "#d5dce6"
SLOWED = "#8b5cf6"
BINDING = "#e03e45"
BINDING_BAND = "rgba(220, 61, 67, 0.09)"
SELECTED = "#2f7de1"
GREY = "#788292"
GRID = "rgba(128, 138, 153, 0.16)"
DIVIDER = "rgba(128, 138, 153, 0.35)"
INK = "#111827"  # text on a filled bar
CLEAR = "rgba(0, 0, 0, 0)"

FONT_SIZE = 12
LEGIBLE = 11  # a label that would have to be smaller is left out
CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
    "toImageButtonOptions": {"scale": 2},
}
LEGEND_ABOVE = {
    "orientation": "h",
    "xref": "container",
    "yref": "container",
    "x": 0,
    "y": 1,
    "yanchor": "top",
    "itemclick": False,
    "itemdoubleclick": False,
}

Trace = dict[str, Any]


def figure(traces: list[Trace], **layout: Any) -> go.Figure:
    shared = {
        "template": {"layout": {"font": {"size": FONT_SIZE}}},  # Streamlit adds its text colours to this
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "font": {"size": FONT_SIZE},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": GREY, "font": {"color": INK}, "align": "left"},
        "modebar": {"bgcolor": CLEAR, "color": GREY, "activecolor": SELECTED},
    }
    return go.Figure(traces, shared | layout)


def plain(text: str) -> str:
    """A user's text for a label. Plotly would obey tags and TeX, and Streamlit recolour "#000001"."""
    escaped = html.escape(" ".join(text.split()), quote=False)
    return escaped.replace("#", "&#35;").replace("$", "&#36;")


def coloured(markup: str, colour: str) -> str:
    """At full strength, though the theme draws axis labels translucent."""
    return f'<span style="color:{colour};fill-opacity:1">{markup}</span>'


def text_width(text: str) -> float:
    """A slight overestimate in pixels, for common sans-serif fonts."""
    return FONT_SIZE * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,:;'|!ijlftr()":
        return 0.31
    if letter in "mwMW%@…∞◀" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.7 if letter.isupper() else 0.56


def shortened(text: str, pixels: float) -> str:
    """As much of the text as fits, with an ellipsis where it was cut; empty if nothing does."""
    if text_width(text) <= pixels:
        return text
    room = pixels - text_width("…")
    for length, letter in enumerate(text):
        room -= text_width(letter)
        if room < 0:
            return f"{text[:length].rstrip()}…" if length else ""
    return text


def axis_title(words: str, unit: str) -> str:
    return f"{words} ({plain(unit)})" if unit else words
