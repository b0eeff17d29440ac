import streamlit as st

from tlcore.ui import text, widgets


def test_a_replaced_widget_is_no_longer_heard(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    heard = []
    old = widgets.while_current("chart", heard.append)
    old("first")
    widgets.renew("chart")
    old("first again")
    widgets.while_current("chart", heard.append)("second")
    assert heard == ["first", "second"]


def test_a_number_keeps_its_unit_but_not_the_next_word():
    assert text.prose("6 s or 12 % on 2 spindles") == "6\xa0s or 12\xa0\\% on 2 spindles"
