"""What a background calculation was asked, and what can be done with a layout that it found."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial

import streamlit as st

from tlcore.analysis.designs import measured
from tlcore.model.problem import Problem
from tlcore.model.project import Project, Scenario
from tlcore.model.result import MAX_TIME_LIMIT
from tlcore.ui.trade_offs import scenarios
from tlcore.ui.what_if import long_lines, shared


@dataclass(frozen=True)
class Question:
    """The answer does not depend on the project's own value of a setting in `varied`."""

    problem: Problem
    norm: str
    varied: Collection[str]

    def is_stale(self, project: Project) -> bool:
        now = {name: getattr(project.problem, name) for name in self.varied}
        return (self.problem.replace(**now), self.norm) != (project.problem, project.options.norm)


def stale_notice(stale: bool, button: str) -> None:
    place = st.empty()
    if stale:
        words = f"**Out of date:** this is for earlier inputs. Press **{button}** to replace it."
        place.warning(words, icon=":material/history:")


def time_limit(label: str, usual: float, key: str) -> float:
    return st.number_input(
        label,
        0.1,
        float(MAX_TIME_LIMIT),
        usual,
        1.0,
        "%g",
        help="If it runs out, you get the best that was found, marked as not proven.",
        width=140,
        **shared.kept(key),
    )


def offer(design: Scenario, stale: bool, key: str) -> None:
    """Adopting what is out of date would silently take back the edits made since."""
    st.button(
        "Adopt",
        f"adopt_{key}",
        help="Make these settings and this layout your design.",
        on_click=partial(shared.adopt, f"adopting {design.name}", design.problem, design.result),
        type="primary",
        disabled=stale,
    )
    st.button("Save as scenario", f"save_{key}", on_click=partial(scenarios.save, design))


def preview(design: Scenario, unit: str, key: str) -> None:
    long_lines.chart(f"preview_{key}", measured(design), design.result.norm, unit)
