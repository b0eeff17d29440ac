"""Real Chromium: the one that TLCORE_CHROMIUM names, else one on PATH, else Playwright's own."""

import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.server import Server
from tlcore.storage.parts import Parts, Saved
from tlcore.storage.places import new_key
from tlcore.ui.visitor import COOKIE

PATIENCE_MS = 60_000
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# No name but localhost resolves, as on a shop floor with no internet. An emulated GPU only slows the tests.
FLAGS = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost", "--disable-gpu"]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("TLCORE_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        except Error as error:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            reason = error.message.splitlines()[0]
            give_up(f"No Chromium: put one on PATH, or set TLCORE_CHROMIUM to its path. ({reason})")
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server")).start()
    yield running
    running.stop()


@pytest.fixture
def visit(browser, server):
    """Opens an address as a new person, or one with a saved project. Any request off this server fails the test."""
    contexts, outside = [], []

    def note(request):
        if not request.url.startswith(("http://localhost:", "blob:", "data:")):
            outside.append(request.url)

    def open_page(path="", project=None, key=None):
        context = browser.new_context(viewport={"width": 1280, "height": 720})
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", note)
        contexts.append(context)
        if project:
            key = new_key()
            Parts(key, server.folder / "data").write(Saved(new_key(), project), [("", project)])
        if key:
            context.add_cookies([{"name": COOKIE, "value": key, "url": server.url}])
        page = context.new_page()
        page.goto(f"{server.url}/{path}")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert outside == []


@pytest.fixture
def page(visit):
    """A new person's Design page."""
    return visit()
