"""Scenarios: designs kept under a name, and any two of them compared."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import streamlit as st

from tlcore.analysis.asking.sweeps import describe_settings
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import as_saved, designs, measured, scenario_label, with_scenario
from tlcore.analysis.known.goals import LowestCost
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import Contrast
from tlcore.model.robustness import NORM_SYMBOLS
from tlcore.model.summary import margin_text, money
from tlcore.ui import session, solving, text
from tlcore.ui.common import adopting, hindrances, side_by_side

_ADOPT = "Take its layout, machines, cycle time and spindles. Your tasks and rules stay."


def save(design: Design) -> None:
    scenarios = with_scenario(session.project().scenarios, design)
    session.edit(f"saving the scenario {scenarios[-1].name}", scenarios=scenarios)
    session.notify(f'Saved as the scenario "{scenarios[-1].name}".')


def draw(project: Project) -> None:
    choices = designs(project) | as_saved(project)
    if not choices:
        hindrances.no_layout()
        return
    solving.stale_notice(project)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _save_form(project, {label: each for label, each in choices.items() if label == each.name})
        _manage(project, choices)
    if len(choices) < 2:
        st.info(
            "Save this design, then change a setting and solve again: the two will be compared here.",
            icon=":material/compare_arrows:",
        )
    else:
        _compare(project, choices)


def _save_form(project: Project, unsaved: Mapping[str, Design]) -> None:
    if not unsaved:
        return
    design = unsaved[st.selectbox("Save", unsaved, key=session.own("scenario_source"), width=200)]
    usual = describe_settings(design.problem, ("machines", "cycle_time"), project.unit)
    key = session.own("scenario_name")
    st.text_input("under the name", key=key, placeholder=usual, max_chars=80)

    def keep() -> None:
        save(replace(design, name=st.session_state[key].strip() or usual))
        st.session_state[key] = ""

    st.button("Save scenario", "save_scenario", on_click=session.act(keep), type="primary")


def _manage(project: Project, choices: Mapping[str, Design]) -> None:
    with st.popover(f"Saved ({len(project.scenarios)})", disabled=not project.scenarios):
        for index, scenario in enumerate(project.scenarios):
            saved, now = project.restated(scenario), choices.get(scenario_label(scenario))
            with st.container(horizontal=True, vertical_alignment="center", width=440):
                st.markdown(text.md(scenario.name), width="stretch")
                _adopt_button("Adopt", f"adopt_scenario_{index}", now or saved, _ADOPT)
                if earlier := adopting.earlier_inputs(saved.problem, project.problem):
                    takes = f"Go back to its {earlier} too. This takes back your later edits of them."
                    _adopt_button("Restore", f"restore_scenario_{index}", saved, takes)
                st.button("Delete", f"delete_scenario_{index}", on_click=session.act(_delete, scenario.name))
            if earlier:
                fits = "still fits" if now and now.result.radius is not None else "does not fit"
                st.caption(
                    f"Saved for other {earlier}; it {fits} the present ones. Restore brings its own back.",
                    width=440,
                )


def _adopt_button(label: str, key: str, design: Design, help: str) -> None:
    adopt = session.act_as_shown(adopting.adopt, f"adopting {design.name}", design)
    st.button(label, key, help, adopt, disabled=design.result.radius is None)


def _delete(name: str) -> None:
    others = tuple(each for each in session.project().scenarios if each.name != name)
    session.edit(f"deleting the scenario {name}", scenarios=others)


def _compare(project: Project, choices: Mapping[str, Design]) -> None:
    left, right = st.columns(2)
    first = left.selectbox("Compare", choices, len(choices) - 1, key=session.own("compare_first"))
    second = right.selectbox(
        "with", [label for label in choices if label != first], key=session.own("compare_second")
    )
    pair = choices[first], choices[second]
    rows = [Contrast("Proof", *(_proof(design, project.unit) for design in pair))]
    if any(design.goal.is_rebuild for design in pair):
        rows.insert(0, Contrast("Price of the rebuild", *map(_rebuild_price, pair)))
    side_by_side.draw(project, [design.name for design in pair], list(map(measured, pair)), rows)


def _rebuild_price(design: Design) -> str:
    is_priced = design.goal.is_rebuild and design.price is not None
    return money(design.price or Fraction(0), design.problem.currency) if is_priced else "–"


def _proof(design: Design, unit: str) -> str:
    result = design.result
    measure = "the spreads" if result.norm == "spread" else NORM_SYMBOLS[result.norm]
    if result.status != "optimal":
        return design.title if design.rival else "Not proven"
    if isinstance(design.goal, LowestCost):
        measure = margin_text(design.goal.delay, result.norm, unit, "up")
    return f"{design.title} for {measure}" if not design.inherited else f"{design.title} ({measure})"
