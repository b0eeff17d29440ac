"""The part of the set-up that works the cycle time out from a demand."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tlcore.model.errors import InputError
from tlcore.model.quotation import pace_sentence
from tlcore.model.request import LABELS, PLANNING, Request
from tlcore.reading import Reading
from tlcore.reading.request_text import typed_into
from tlcore.ui import request_fields, text
from tlcore.ui.upload.attempt import Source


def draw(
    source: Source, reading: Reading, unit: str, aside: DeltaGenerator
) -> tuple[Request, Callable[[], Request]]:
    """The request as it stands, and a way to read it when Solve is pressed, which refuses a faulty one.

    For a sheet with no demand, the fields keep to a menu in `aside`.
    """
    given = reading.request
    keys = {name: f"new_{name}~{source.key} {given.text(name)}" for name in LABELS}
    variants = sorted({variant for task in reading.tasks for variant in task.variants})

    def state(name: str) -> dict[str, Any]:
        return {"key": keys[name], "value": given.text(name), "persist_state": "session"}

    def answer() -> Request:
        texts = {name: st.session_state.get(key, given.text(name)) for name, key in keys.items()}
        return typed_into(given, {name: t for name, t in texts.items() if t != given.text(name)}, variants)

    if any(name in PLANNING for name in given.given()):
        place = st.container(gap="xsmall")
    else:
        menu = aside.popover("Work out the cycle time from a demand", type="tertiary")
        place = menu.container(width=request_fields.WIDTH, gap="xsmall")
    with place:
        request_fields.demand_fields(state, variants)
        try:
            request = answer()
        except InputError as error:
            st.caption(f":red[{text.prose(' '.join(error.messages))}]")
            return Request(), answer
        st.caption(text.prose(pace_sentence(request, unit)))
    return request, answer
