"""Updating the open part from a revised sheet: first what would change, and then what became of the layout."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import Origin, Project, with_request
from tlcore.analysis.revising.revision import Difference, Revision, revise
from tlcore.model.errors import InputError
from tlcore.model.evaluation import evaluate
from tlcore.model.problem import Problem
from tlcore.model.quantities import SECONDS, show_time
from tlcore.model.request import LABELS, Request, in_lower_case
from tlcore.model.summary import counted, listed, verdict
from tlcore.model.traits import Limit
from tlcore.reading import Reading, proposals
from tlcore.ui import question, session, solving, text
from tlcore.ui.upload import doubts, opening, set_up, stations
from tlcore.ui.upload.answers import tick
from tlcore.ui.upload.attempt import Source

Change = Callable[[Project], Project]

_WHOLE_TASKS = ("Added", "Removed")
_MOST_SENTENCES = 6
_ROW_HEIGHT = 28


def sheet_for(project: Project, reading: Reading) -> Origin:
    """With its times in the part's unit."""
    tasks = reading.tasks
    if project.unit and reading.unit not in ("", project.unit):
        scale = SECONDS[reading.unit] / SECONDS[project.unit]
        tasks = tuple(replace(t, time=t.time * scale, spread=t.spread and t.spread * scale) for t in tasks)
    return Origin(reading.filename, tasks, reading.arcs, reading.layout, reading.request, reading.corrections)


def preview(project: Project, source: Source, reading: Reading, sheet: Origin) -> None:
    try:
        revision = revise(project, sheet, doubts.ask(project, source, sheet))
    except InputError as error:
        text.errors(error.messages, "The sheet clashes with this part, so it cannot update it")
        return
    st.markdown(f"**{text.md(_summary(revision.differences))}**")
    if revision.differences:
        _table(revision.differences)
    if revision.touched:
        _touched(revision.touched)
    with st.container(horizontal=True, gap="medium"):
        offers = (*_offers(project.problem, revision.project.problem, reading), *_new_request(project, sheet))
        ticks = {tick(source, label, True): change for label, change in offers}
    with st.container(horizontal=True, vertical_alignment="center"):
        update = session.act_last(_update, source, reading, sheet, ticks)
        st.button("Update this part", "update_part", on_click=update, type="primary", icon=":material/sync:")
        kept = "All your other" if revision.touched else "Your"
        unused = " The file's own settings and rules are not taken." * bool(reading.settings)
        st.caption(
            f"{kept} settings, rules, locks, edits and scenarios stay.{unused} Undo takes the update back."
        )


def _offers(old: Problem, new: Problem, reading: Reading) -> Iterator[tuple[str, Change]]:
    """What set-up would have ticked for the columns that the part did not have."""
    limits = [limit for limit in reading.suggested_limits if limit.trait in {*new.traits} - {*old.traits}]
    for limit in limits:
        yield limit.describe(), partial(_with_limit, limit)
    if limits and reading.suggests_strict_precedence and not old.strict_precedence:
        yield set_up.STRICT, lambda p: replace(p, problem=p.problem.replace(strict_precedence=True))
    if not proposals.taps_with_a_feed(old.tasks) and (taps := proposals.taps_with_a_feed(new.tasks)):
        yield stations.tapping_offer(taps), partial(_without_feed, taps)
    if new.has_spreads and not old.has_spreads:
        yield "Measure delay by the spreads", lambda p: replace(p, options=replace(p.options, norm="spread"))


def _new_request(project: Project, sheet: Origin) -> Iterator[tuple[str, Change]]:
    """Only what the sheet changed: a figure that the user changed since the last one stays."""
    known = project.request, project.origin.request if project.origin else Request()
    given = sheet.request.given().items()
    if not (news := {name: new for name, new in given if all(new != getattr(each, name) for each in known)}):
        return

    def take(part: Project) -> Project:
        return with_request(part, replace(part.request, **news))

    words = [f"{in_lower_case(LABELS[name])} {sheet.request.text(name)}" for name in news]
    try:
        time = take(project).problem.cycle_time
    except InputError as error:
        text.warnings([f"The sheet's {listed(words)} cannot be taken.", *error.messages])
        return
    words += [f"so a cycle time of {show_time(time, project.unit)}"] * (time != project.problem.cycle_time)
    yield f"Take from the sheet: {'; '.join(words)}", take


def _with_limit(limit: Limit, project: Project) -> Project:
    return replace(project, problem=project.problem.replace(limits=[*project.problem.limits, limit]))


def _without_feed(ids: Sequence[str], project: Project) -> Project:
    return replace(
        project, problem=project.problem.replace(tasks=stations.without_feed(ids, project.problem.tasks))
    )


def _summary(differences: Sequence[Difference]) -> str:
    counts = Counter(difference.what for difference in differences)
    parts = [f"{counted(counts.pop(what), 'task')} {what.lower()}" for what in _WHOLE_TASKS if what in counts]
    parts += [f"{what} changed for {counted(number, 'task')}" for what, number in counts.items()]
    return f"{'. '.join(parts)}." if parts else "The sheet brings no change to the tasks."


def _table(differences: Sequence[Difference]) -> None:
    st.dataframe(
        pd.DataFrame(
            sorted(differences, key=lambda each: each.what not in _WHOLE_TASKS),
            columns=["Task", "Change", "Now", "After the update"],
        ),
        hide_index=True,
        row_height=_ROW_HEIGHT,
        height=_ROW_HEIGHT * min(len(differences), 6) + 37,
    )


def _touched(sentences: Sequence[str]) -> None:
    with st.container(height=200 if len(sentences) > _MOST_SENTENCES else "content", border=False):
        st.warning(text.bullets(sentences), title="This touches your own work", icon=":material/edit_note:")


def _update(source: Source, reading: Reading, sheet: Origin, ticks: Mapping[str, Change]) -> None:
    if not opening.still_as_shown(source):
        return
    revision = revise(session.project(), sheet, doubts.answers(source))
    updated = replace(revision.project, dialect=reading.dialect)
    for key, change in ticks.items():
        if st.session_state[key]:
            updated = change(updated)
    solving.cancel()
    session.edit(
        f"the update from {sheet.file}",
        **{each.name: getattr(updated, each.name) for each in fields(updated)},
    )
    st.session_state.last_update = replace(revision, project=updated)
    opening.dismiss()
    session.go_to("design")


def outcome() -> None:
    """Until the part is changed, solved again or closed."""
    revision: Revision | None = st.session_state.get("last_update")
    project = session.project()
    if not (revision and project.origin and project.problem is revision.project.problem):
        return
    if project.solved is not revision.project.solved:
        return
    with st.container(border=True, gap="xsmall"):
        verdicts = list(_verdicts(revision))
        st.markdown("  \n".join([f"Updated from **{text.md(project.origin.file)}**.", *verdicts]))
        with st.container(horizontal=True):
            if revision.in_hand or project.today:
                priced = project.problem.machine_cost or project.problem.block_cost
                label = "Find the cheapest rebuild" if priced else "Change as few heads as possible"
                st.button(
                    label,
                    "update_rebuild",
                    on_click=session.act(_close, question.ask_rebuild),
                    type="primary",
                )
            st.button(
                "Solve again" if project.goal.starts_from else "Solve with a free hand",
                "update_solve",
                on_click=session.act(_close, solving.start),
            )
            st.button("Close", "update_close", on_click=session.act(_close), type="tertiary")


def _verdicts(revision: Revision) -> Iterator[str]:
    project = revision.project
    layouts = {revision.in_hand: "The layout in hand", project.running: "Today's line"}
    for layout, name in layouts.items():
        if layout:
            evaluation = evaluate(project.problem, layout)
            state = ":green[**still works.**]" if evaluation.admissible else ":red[**no longer works.**]"
            yield f"{name} {state} {text.prose(verdict(evaluation, project.options.norm, project.unit))}"


def _close(then: Callable[[], object] = lambda: None) -> None:
    st.session_state.pop("last_update", None)
    then()
