"""The first page run after a start, which does nothing but load: the server our modules, the browser Plotly."""

import sys
from importlib import import_module

import streamlit as st

_BLANK = {"data": [{"type": "bar"}], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}


def while_loading(*modules: str) -> None:
    """Each side takes a second or two. A blank chart sets the browser going, so that both work at once."""
    if st.context.url and modules[0] not in sys.modules:
        st.caption("Transfer Line Designer is starting.")
        st.plotly_chart(_BLANK, height=10, config={"staticPlot": True})
        for module in modules:
            import_module(module)
        st.rerun()
