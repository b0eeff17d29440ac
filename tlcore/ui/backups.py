"""All parts at once: a backup and its restore, the lists of other browsers, and a new start after damage."""

import time
from collections import Counter
from collections.abc import Callable
from functools import partial

import streamlit as st

from tlcore.model.summary import counted, listed
from tlcore.storage import transfer
from tlcore.storage.other_lists import OtherList, take_over
from tlcore.storage.parts import Parts
from tlcore.storage.transfer import Fate
from tlcore.ui import downloads, session, text, widgets

_MOST_MB = 1000
_FATES = {
    Fate.ADDED: "Added to your list: {}.",
    Fate.BESIDE: "Added beside another version that you have: {}.",
    Fate.THERE: "In your list already: {}.",
    Fate.LOST: "Too damaged to be read: {}.",
}


def menu(has_parts: bool) -> None:
    desk = session.tab().desk
    if has_parts and not desk.damage:
        name, make = time.strftime("parts %Y-%m-%d"), partial(transfer.backup, desk.parts)
        downloads.button("Back up all parts", name, ".sqlite3", make)
    with st.expander("Restore parts", width=300):
        if desk.others:
            st.caption("Saved earlier, or from another browser")
            offer_other_lists("menu")
        key = widgets.current_key("backup")
        st.file_uploader(
            "From a backup",
            key=key,
            on_change=session.act(widgets.while_current("backup", _restore), key),
            max_upload_size=_MOST_MB,
            help="Its parts join your list, with their undo history. None of yours is replaced.",
        )


def offer_other_lists(place: str) -> None:
    for number, other in enumerate(session.tab().desk.others):
        st.button(
            f"Add {text.md(_label(other))}",
            f"other_list_{place}_{number}",
            on_click=session.act(_take, partial(take_over, source=other.source)),
            icon=":material/playlist_add:",
        )


def start_anew() -> None:
    """An action."""

    def rescue(parts: Parts) -> Counter[Fate]:
        kept, fates = transfer.start_anew(parts)
        remarks.append(f"The damaged file is kept as {kept}.")
        remarks.append("If you have a backup, restore it with the pencil beside the list of parts.")
        return fates

    remarks: list[str] = []
    if session.tab().desk.damage:  # else it was mended meanwhile, or this is a second click
        _take(rescue)
        session.tab().report += f" {' '.join(remarks)}"


def _label(other: OtherList) -> str:
    names = listed(other.names, 3) if other.names else "a list that cannot be read whole"
    return f"{names} ({time.strftime('%d %b %Y', time.localtime(other.changed))})"


def _restore(key: str) -> None:
    if file := st.session_state.get(key):
        widgets.renew("backup")
        _take(partial(transfer.restore, name=file.name, data=file.getvalue()))


def _take(bring: Callable[[Parts], Counter[Fate]]) -> None:
    tab = session.tab()
    fates = tab.desk.take(bring)
    sentences = [words.format(counted(fates[fate], "part")) for fate, words in _FATES.items() if fates[fate]]
    tab.report = " ".join(sentences) or "No part was found in it."
    if tab.workspace.is_sample:
        session.leave_for(tab.desk.last_used)
