"""What the server does as it starts: it prints and opens the link to the owner's parts."""

import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from threading import Thread

import streamlit as st

from tlcore.storage.places import keep_owner_key

_EVERYWHERE = ("", "0.0.0.0", "::")


@asynccontextmanager
async def announced(_: object) -> AsyncIterator[None]:
    try:
        link = f"{_address()}?key={keep_owner_key()}"
        remark = "This link opens your parts in any browser. Keep it to yourself."
    except OSError as error:
        link, remark = _address(), f"The folder for saved work cannot be used ({error.strerror})."
    print(f"\n  Transfer Line Designer runs at\n\n  {link}\n\n  {remark} Ctrl-C stops it.\n", flush=True)
    if not st.get_option("server.headless"):
        Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    yield


def _address() -> str:
    host = st.get_option("browser.serverAddress")
    if host == "localhost" and (bound := st.get_option("server.address") or "") not in _EVERYWHERE:
        host = f"[{bound}]" if ":" in bound else bound
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    return f"{scheme}://{host}:{st.get_option('browser.serverPort')}{path}/"
