"""All parts at once: a backup and its restore, the lists of other browsers, and a new start after damage."""

import time
from collections import Counter
from collections.abc import Callable
from functools import partial

import streamlit as st

from tlcore.model.summary import counted, listed
from tlcore.reading.limits import MB
from tlcore.storage import transfer
from tlcore.storage.other_lists import OtherList, take_over
from tlcore.storage.parts import Parts
from tlcore.storage.transfer import Fate
from tlcore.ui import downloads, session, text
from tlcore.ui.upload import opening

_MOST_BYTES = 1000 * MB
_RESTORE_HELP = "Its parts join your list, with their undo history. None of yours is replaced."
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
        opening.file_box("From a backup", "backup", _restore, _MOST_BYTES, help=_RESTORE_HELP)
        if desk.others:
            st.caption("Saved earlier, or from another browser")
            offer_other_lists("menu")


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
    tab = session.tab()
    if tab.desk.damage:  # else it was mended meanwhile, or this is a second click
        kept, fates = tab.desk.take(transfer.start_anew)
        _report(
            fates, f"The damaged file is kept as {kept}.", "A backup is restored with the pencil beside Part."
        )


def _label(other: OtherList) -> str:
    names = listed(other.names, 3) if other.names else "a list that cannot be read whole"
    return f"{names} ({time.strftime('%d %b %Y', time.localtime(other.changed))})"


def _restore(name: str, data: bytes) -> None:
    _take(partial(transfer.restore, name=name, data=data))


def _take(bring: Callable[[Parts], Counter[Fate]]) -> None:
    _report(session.tab().desk.take(bring))


def _report(fates: Counter[Fate], *more: str) -> None:
    tab = session.tab()
    counts = [words.format(counted(fates[fate], "part")) for fate, words in _FATES.items() if fates[fate]]
    tab.report = " ".join([*(counts or ["No part could be taken from that list."]), *more])
    if tab.workspace.is_sample:
        session.leave_for(tab.desk.last_used)
