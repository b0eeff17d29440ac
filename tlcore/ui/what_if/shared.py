"""What the views of the What-if and Trade-offs pages have in common."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import streamlit as st

from tlcore.analysis.asking.ranges import round_step
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import SOLVED, designs, measured
from tlcore.analysis.known.project import Project, known_of
from tlcore.analysis.what_if.comparison import is_complete, line_differences, other_inputs
from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.model.changes import as_built
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import MAX_TIME, SHARE_NORMS, Rounding, exact, show
from tlcore.model.summary import MEASURE_NAMES, counted, listed, violation_text
from tlcore.ui import navigation, session, solving, text

_MOST_FAULTS = 5
_TODAY_HELP = "Keep this layout as today's line. When the part changes, you see which heads must be rebuilt."


def kept(name: str) -> dict[str, Any]:
    """Arguments for a widget whose value outlasts a change of view or page, and stays with its part."""
    return {"key": session.own(name), "persist_state": "session"}


def typed(name: str, usual: Any) -> Any:
    """What a `kept` widget holds now, which an action may know before the page does."""
    return st.session_state.get(session.own(name), usual)


def choose_view(key: str, views: Sequence[str]) -> str:
    return st.segmented_control(
        "View",
        views,
        default=views[0],
        required=True,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
    )


def choose_design(project: Project) -> Design | None:
    """The layout to put to the test. Asks only if there is a choice."""
    choices = designs(project)
    if len(choices) < 2:
        return next(iter(choices.values()), None)
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.caption("Layout to test", width="content")
        label = st.selectbox(
            "Layout to test", choices, label_visibility="collapsed", width=220, **kept("tested")
        )
    return choices[label]


def testable(project: Project, design: Design | None) -> Evaluation | None:
    """The design's evaluation, below any reason to doubt it; or None, below the remedy."""
    with st.container():
        if design is None:
            no_layout()
            return None
        solved = project.design is not None and design.result is project.design.result
        solving.stale_notice(project, of_result=solved)
        if not solved and (own := line_differences(design.problem, project.problem, project.unit)):
            st.caption(f"This scenario has {listed(own)}. The tasks and rules are the present ones.")
        evaluation = measured(design)
        faults(evaluation)
    return evaluation if is_complete(evaluation) else None


def no_layout() -> None:
    if solving.running():
        st.info("The line is being solved. Its layout will appear here.", icon=":material/hourglass_top:")
    else:
        st.info(
            "There is no layout yet. The Design page says why, and what would help.", icon=":material/info:"
        )
        st.page_link(navigation.path("design"), label="Go to Design", icon=":material/arrow_forward:")


def no_uncertain_task() -> None:
    st.info(
        "No task is marked uncertain, so nothing can run late. Mark some on the Tasks page.",
        icon=":material/info:",
    )


def faults(evaluation: Evaluation, whose: str = "This layout") -> None:
    unit = session.project().unit
    messages = [violation_text(fault, evaluation, unit) for fault in evaluation.violations]
    if len(messages) > _MOST_FAULTS:
        messages[_MOST_FAULTS - 1 :] = [f"And {counted(len(messages) - _MOST_FAULTS + 1, 'more fault')}."]
    if messages:
        text.errors(messages, f"{whose} does not fit")


def size_norms(problem: Problem) -> list[str]:
    """The measures in which one delay for all tasks can be given, the most telling first."""
    return [norm for norm in ("spread", "linf", "relative") if norm in problem.norms]


def choose_size_norm(problem: Problem, unit: str, **options: Any) -> str:
    labels = {"spread": "% of spread", "linf": text.with_unit("Time", unit), "relative": "% of time"}
    return str(
        st.segmented_control(
            "Given as", size_norms(problem), format_func=labels.__getitem__, required=True, **options
        )
    )


@dataclass(frozen=True)
class DelayField:
    """A time, or a share. With no `start`, it starts at all of the spread, or in scale with the radius."""

    name: str
    project: Project
    norm: str
    times_radius: Fraction
    start: Fraction | None = None

    def ask(self, label: str, width: int) -> Fraction:
        label = text.with_unit(label, "%" if self.norm in SHARE_NORMS else self.project.unit)
        step = self._shown(self._typical / 10)
        st.number_input(label, 0.0, float(MAX_TIME), self._usual, step, "%g", width=width, **kept(self._key))
        return self.value

    @property
    def value(self) -> Fraction:
        return exact(typed(self._key, self._usual), "The delay") / self._scale

    @property
    def _key(self) -> str:
        return f"{self.name}_{self.norm if self.norm in SHARE_NORMS else 'time'}"

    @property
    def _scale(self) -> int:
        return 100 if self.norm in SHARE_NORMS else 1

    @property
    def _typical(self) -> Fraction:
        if self.norm == "spread":
            return Fraction(1)
        return round_step(_typical_radius(self.project, self.norm) * self.times_radius)

    @property
    def _usual(self) -> float:
        return self._shown(self._typical if self.start is None else self.start)

    def _shown(self, delay: Fraction) -> float:
        return float(min(delay * self._scale, Fraction(MAX_TIME)))


def _typical_radius(project: Project, norm: str) -> Fraction:
    solved = project.evaluation
    radius = solved.radius(norm) if solved else None
    if not radius or radius == math.inf:
        return Fraction(1 if norm in SHARE_NORMS else project.problem.cycle_time) / 10
    return Fraction(radius)


def output_metric(label: str, cycle_time: Fraction, unit: str, rounding: Rounding) -> None:
    if (rate := parts_per_hour(cycle_time, unit)) is None:
        st.metric(label, "–", help="Choose the unit of the times under **More settings** to see this.")
    else:
        st.metric(label, show(rate, rounding, places=1))


def adopt(label: str, design: Design, **further: Any) -> None:
    """Make this the project's design, with its settings and measure, as one step that can be undone."""
    solving.cancel()
    project, problem = session.project(), design.problem
    same_tasks = (problem.tasks, problem.arcs) == (project.problem.tasks, project.problem.arcs)
    session.edit(
        label,
        problem=problem,
        options=replace(project.options, norm=design.result.norm),
        solved=replace(design, name=""),
        known=known_of(project),  # with the layout that it replaces
        rearranged=None,
        draft=project.draft if same_tasks else None,  # once mended, it would overwrite the adopted tasks
        **further,
    )
    changes = _side_effects(project, session.project())
    session.notify(" ".join(["This is now your design.", *changes, "Undo takes it all back."]))


def _side_effects(before: Project, after: Project) -> Iterator[str]:
    if settings := line_differences(after.problem, before.problem, after.unit):
        yield f"The line now has {listed(settings)}."
    if inputs := earlier_inputs(after.problem, before.problem):
        yield f"Its own {inputs} replace yours."
    if after.options.norm != before.options.norm:
        yield f'The delay to absorb is now "{MEASURE_NAMES[after.options.norm]}".'
    if before.rearranged not in (None, after.solved_layout):
        yield "Your moves by hand are dropped."
    if before.draft and not after.draft:
        yield "Your unfinished edits of the tasks are dropped."


def earlier_inputs(problem: Problem, present: Problem) -> str:
    """As in "tasks and rules": what differs, but for the settings of the line."""
    return listed(other_inputs(problem.replace(max_tasks_per_block=present.max_tasks_per_block), present))


def as_today(project: Project, layout: Layout) -> Layout | None:
    """It may be the solved layout of an earlier task list."""
    earlier = project.solved.problem.tasks if project.solved else ()
    return as_built(layout, earlier, {task: task for task in project.problem.by_id})


def today_button(project: Project, layout: Layout, key: str) -> None:
    built = as_today(project, layout)

    def take() -> None:
        session.edit("taking a layout as today's line", today=built)
        session.notify("Kept as today's line. Trade-offs can now show what a few new heads would buy.")

    st.button(
        "This is the line we have",
        f"today_{key}",
        help="It is kept as today's line." if built == project.today else _TODAY_HELP,
        on_click=session.act(take),
        icon=":material/factory:",
        disabled=built == project.today,
    )


def solved_title(project: Project, norm: str) -> str:
    """The solved layout is called the best only where that is proven: these inputs, and this measure."""
    design = project.design
    proven = design and design.has_most_margin and design.result.norm == norm
    return "Best layout" if proven and not project.is_stale else SOLVED
