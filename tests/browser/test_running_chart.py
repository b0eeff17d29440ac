import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE_MS

# Each figure is another, and takes so long that Streamlit would fade the last.
APP = """
import time
import plotly.graph_objects as go
import streamlit as st
from tlcore.ui import widgets

@st.fragment(run_every=0.4)
def progress():
    time.sleep(0.8)
    widgets.running_chart(go.Figure(go.Scatter(y=[1, 2]), {"title": {"text": str(time.time())}}))

if st.toggle("End"):
    st.markdown("Ended")
else:
    progress()
"""
# Notes the figure that is on the screen at each frame. An empty or faded place counts as "".
FRAMES = """() => {
    window.seen = new Set();
    const look = () => {
        const plot = document.querySelector(".st-key-running_chart .js-plotly-plot:has(.subplot)");
        const holder = document.querySelector(".st-key-running_chart > div");
        seen.add(plot && getComputedStyle(holder).opacity == 1 ? plot.textContent : "");
        requestAnimationFrame(look);
    };
    look();
}"""


@pytest.fixture
def address(tmp_path):
    (app := tmp_path / "progress.py").write_text(APP)
    options = ["--server.address=localhost", "--server.port=0", "--server.headless=true"]
    options += ["--browser.gatherUsageStats=false", "--logger.hideWelcomeMessage=false"]
    command = [sys.executable, "-u", "-m", "streamlit", "run", app, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(line.split()[-1] for line in server.stdout if "http://localhost:" in line)
        finally:
            server.kill()


def test_a_running_chart_never_blinks_and_leaves_nothing_behind(browser, address):
    with browser.new_page() as page:
        page.goto(address)
        expect(page.locator(".st-key-running_chart[data-steady] .subplot").first).to_be_attached()
        page.evaluate(FRAMES)
        page.wait_for_function("seen.size > 4 || seen.has('')", timeout=PATIENCE_MS)
        assert not page.evaluate("seen.has('')")
        page.get_by_text("End", exact=True).click()
        expect(page.get_by_text("Ended")).to_be_visible()
        expect(page.locator(".js-plotly-plot")).to_have_count(0)
