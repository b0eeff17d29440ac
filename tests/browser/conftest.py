"""Real Chromium: the one that TLCORE_CHROMIUM names, else one on PATH, else Playwright's own."""

import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.server import Server

PATIENCE_MS = 60_000
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("TLCORE_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path)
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
    """Opens an address as a new person. Fails the test if any page asks for something off this server."""
    contexts, outside = [], []

    def keep_out(route):
        outside.append(route.request.url)
        route.abort()

    def open_page(path=""):
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE_MS)
        context.route(lambda url: not url.startswith(server.url), keep_out)
        contexts.append(context)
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
