"""Whose parts a browser tab shows, and which of them.

A cookie holds the key of a list, and the owner's link sets it. The address names the tab's part.
"""

import json
from importlib.resources import files

import streamlit as st

from tlcore.storage.database import StoreError
from tlcore.storage.other_lists import take_over_key
from tlcore.storage.parts import Parts
from tlcore.storage.places import is_key, is_owner, new_key
from tlcore.ui.desk import Desk
from tlcore.ui.tab import Tab

COOKIE = "tlcore_workspace"
_COOKIE_SECONDS = 400 * 86_400  # the longest that browsers allow
_SCRIPT = files(__package__).joinpath("visitor.js").read_text("utf-8")
_WRONG_KEY = "The key in that link is not this dashboard's. Open the link that it printed when it started."


def arrive() -> Tab:
    cookie, link = st.context.cookies.get(COOKIE, ""), st.query_params.get("key", "")
    desk = _desk_of(link if is_owner(link) else cookie if is_key(cookie) else new_key())
    errors = [_WRONG_KEY] if link and link != desk.parts.key else []
    if is_key(cookie) and cookie != desk.parts.key:  # its parts come along, since the cookie is replaced
        try:
            desk.take(lambda parts: take_over_key(parts, cookie))
        except StoreError as error:
            errors.append(f"The parts that this browser had before were not added to your list. {error}")
    desk.look_around()
    tab = Tab(desk)
    tab.errors += tuple(errors)
    if part := st.query_params.get("part"):
        tab.return_to(part)
    return tab


def resume(tab: Tab) -> None:
    """A page that connects again says which tab drew it. Another means that the server has forgotten that one."""
    if (was := st.query_params.get("was")) and was not in tab.names:
        tab.names.append(was)
        tab.return_to(st.query_params.get("part", ""))
        tab.warning = (
            "The dashboard was restarted, or out of reach for a while. You see this part as it was last saved: "
            "please check your last change."
        )


def remember(tab: Tab, page: str) -> None:
    """`page` is only there because a script runs again when its text changes."""
    key = tab.desk.parts.key
    _count_tab(key, tab.desk)
    cookie = f"{COOKIE}={key}; max-age={_COOKIE_SECONDS}; path=/; samesite=lax"
    facts = {"cookie": cookie, "part": tab.workspace.address, "tab": tab.names[0], "page": page}
    argument = json.dumps(facts).replace("<", r"\u003c")
    st.html(f"<script>({_SCRIPT})({argument})</script>", unsafe_allow_javascript=True)


@st.cache_resource(max_entries=50, show_spinner=False)
def _desk_of(key: str) -> Desk:
    return Desk(Parts(key))


@st.cache_resource(scope="session", on_release=Desk.tab_closed, show_spinner=False)
def _count_tab(key: str, _desk: Desk) -> Desk:
    """Streamlit releases this when the tab's connection closes."""
    _desk.tab_opened()
    return _desk
