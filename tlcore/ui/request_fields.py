"""The one place of the demand, and the one of prices: two menus in the sidebar."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from tlcore.analysis.known.project import Project, with_request
from tlcore.model.quantities import MAX_PRICE, show_time
from tlcore.model.quotation import pace_sentence
from tlcore.model.request import LABELS, PLANNING, in_lower_case
from tlcore.reading.request_text import EXAMPLES, typed_into
from tlcore.ui import session, text, widgets

WIDTH = 560  # pixels, of the demand's menu
_HELP = {
    "demand": "In parts. To change it by a fifth, type +20 % or -20 %.",
    "oee": "The share of the working time in which you plan to make good parts.",
    "availability": "The share of the time in which one machine is not stopped. It gives an estimate of the output.",
    "tool_change": "Each change stops the line. It counts for the tasks that have a tool life.",
    "shares": "Of the demand. They say how fast each variant's tools wear.",
}


def demand_menu(project: Project) -> None:
    request, unit = project.request, project.unit
    with st.popover("Demand", width="stretch"), st.container(width=WIDTH, gap="xsmall"):
        demand_fields(partial(_stored, project), project.problem.variants)
        st.caption(text.prose(pace_sentence(request, unit)))
        if (time := request.cycle_time(unit)) not in (None, project.problem.cycle_time):
            st.button(
                f"Set the cycle time to {show_time(time or 0, unit)}",
                "take_cycle_time",
                on_click=session.act(session.edit_problem, "the change of cycle time", cycle_time=time),
            )


def demand_fields(state: Callable[[str], dict[str, Any]], variants: Sequence[str]) -> None:
    """`state` gives the arguments that tie a field to its value."""
    stops = ["availability", "tool_change", *["shares"] * (len(variants) > 1)]
    for names, widths in ((PLANNING, [6, 5, 5, 5, 4]), (stops, [1] * len(stops))):
        for column, name in zip(st.columns(widths, gap="xsmall"), names, strict=True):
            with column:
                _field(name, state(name))


def prices_menu(project: Project) -> None:
    with st.popover("Prices", width="stretch"), st.container(width=400, gap="xsmall"):
        prices = {"machine_cost": "price of a machine", "block_cost": "price of a head"}
        for column, (name, label) in zip(st.columns(2, gap="xsmall"), prices.items(), strict=True):
            state = widgets.setting(name, f"the {label}")
            column.number_input(
                label.capitalize(), 0.0, float(MAX_PRICE), step=1000.0, format="%.15g", **state
            )
        for column, name in zip(st.columns(2, gap="xsmall"), ("budget", "currency"), strict=True):
            with column:
                _field(name, _stored(project, name))
        own = " The price of a task's own machine is on the Tasks page." * bool(
            project.problem.own_machine_tasks
        )
        st.caption(f"With prices, Solve can also find the cheapest line or rebuild.{own}")


def _field(name: str, state: dict[str, Any]) -> None:
    st.text_input(LABELS[name], placeholder=f"e.g. {EXAMPLES[name]}", help=_HELP.get(name), **state)


def _stored(project: Project, name: str) -> dict[str, Any]:
    return widgets.stored(name, project.request.text(name), partial(_edit, name))


def _edit(name: str, typed: str) -> None:
    before = session.project()
    after = with_request(before, typed_into(before.request, {name: typed}, before.problem.variants))
    session.edit(f"the change of {in_lower_case(LABELS[name])}", request=after.request, problem=after.problem)
    if (time := after.problem.cycle_time) != before.problem.cycle_time:
        was = show_time(before.problem.cycle_time, before.unit)
        session.notify(f"The cycle time is now {show_time(time, after.unit)}. It was {was}.")
