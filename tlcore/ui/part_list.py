"""The list of parts in the sidebar: open, start, rename, duplicate, delete and bring back."""

import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from tlcore.analysis.revising.blank import blank_project
from tlcore.model.errors import quoted
from tlcore.storage.parts import Listing
from tlcore.storage.samples import sample_names
from tlcore.ui import backups, session, widgets
from tlcore.ui.workspace import Workspace

_HELP = "Your parts, saved on this computer with every change, and below them some made-up samples."
_NEW = blank_project().name
_MENU_HELP = "Rename, duplicate, delete, back up or restore"


def draw() -> None:
    desk, workspace = session.tab().desk, session.workspace()
    entries = desk.entries()
    if not workspace.is_sample and all(entry.part != workspace.part for entry in entries):
        entries.append(Listing(workspace.part, workspace.project.name, 0))  # the disk is out of reach
    parts = _by_label([entry for entry in entries if not entry.deleted or entry.part == workspace.part])
    choices: dict[str, Callable[[], Workspace]] = {
        name: partial(desk.open, part) for name, part in parts.items()
    }
    choices[_sample_label(_NEW)] = _new
    choices |= {_sample_label(name): partial(desk.open_sample, name) for name in sample_names()}
    labels = {part: label for label, part in parts.items()}
    current = labels.get(workspace.part, _sample_label(workspace.project.name))
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="bottom", wrap=False):
        _choice("Part", "part", choices, current, width="stretch", help=_HELP)
        with st.popover("", icon=":material/edit:", help=_MENU_HELP, key="part_menu"):
            _menu(workspace, [entry for entry in entries if entry.deleted])
            backups.menu(has_parts=bool(entries))


def _choice(
    label: str, name: str, choices: Mapping[str, Callable[[], Workspace]], current: str | None, **options: Any
) -> None:
    def show(chosen: str) -> None:
        if chosen in choices:
            session.leave_for(choices[chosen])

    st.selectbox(label, list(choices), **widgets.stored(name, current, show, choices), **options)


def _by_label(entries: Sequence[Listing]) -> dict[str, str]:
    """Parts of one name are told apart by when they were made."""
    uses = Counter(entry.name for entry in entries) + Counter(map(_sample_label, [_NEW, *sample_names()]))
    parts: dict[str, str] = {}
    for entry in sorted(entries, key=lambda entry: (entry.name.casefold(), entry.created)):
        made = time.strftime(" (%d %b, %H:%M)", time.localtime(entry.created or None))
        label = entry.name + made * (uses[entry.name] > 1)
        labels = (f"{label} {number}" if number > 1 else label for number in count(1))
        parts[next(free for free in labels if free not in parts)] = entry.part
    return parts


def _sample_label(name: str) -> str:
    return f"+ {name}" if name == _NEW else f"Sample: {name}"


def _menu(workspace: Workspace, deleted: Sequence[Listing]) -> None:
    st.text_input(
        "Name of the part", width=300, **widgets.stored("line_name", workspace.project.name, _rename)
    )
    with st.container(horizontal=True):
        st.button(
            "Duplicate",
            "duplicate_part",
            on_click=session.act(session.leave_for, _duplicate),
            icon=":material/content_copy:",
        )
        st.button(
            "Delete",
            "delete_part",
            on_click=session.act(session.leave_for, _delete),
            icon=":material/delete:",
            disabled=workspace.is_sample,
        )
    if deleted:
        choices = {
            label: partial(session.tab().desk.open, part) for label, part in _by_label(deleted).items()
        }
        _choice("Bring back a deleted part", "deleted_part", choices, None, width=300)


def _rename(name: str) -> None:
    session.edit("the change of name", name=name.strip() or session.project().name)


def _new() -> Workspace:
    session.go_to("tasks")
    return session.tab().desk.open_sample(_NEW)


def _duplicate() -> Workspace:
    project = session.project()
    return session.tab().desk.add(replace(project, name=f"{project.name} (copy)"))


def _delete() -> Workspace:
    tab, name = session.tab(), session.project().name
    tab.desk.delete(tab.workspace)
    session.notify(f"Deleted {quoted(name)}. You can bring it back with the pencil beside the list of parts.")
    return tab.desk.last_used()
