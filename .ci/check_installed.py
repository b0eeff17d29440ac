"""Use an installed `tlcore` command from an empty folder: check, solve, and the dashboard in Chromium.

The arguments are that command, with full paths.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

TASKS = "id,name,time,predecessors,uncertain\n1,Face,2,,yes\n2,Bore,6,1,no\n3,Ream,1,2,no\n"
PATIENCE = 600  # seconds


def check_commands(tlcore: list[str]) -> None:
    def answer(*arguments: str) -> dict:
        return json.loads(
            subprocess.run([*tlcore, *arguments, "--json"], stdout=subprocess.PIPE, check=True).stdout
        )

    Path("tasks.csv").write_text(TASKS)
    assert answer("check", "tasks.csv")["arcs"] == [["1", "2"], ["2", "3"]]
    for method in ("auto", "paper"):
        settings = [
            "--cycle-time=25",
            "--machines=1",
            "--max-tasks-per-block=2",
            "--norm=l1",
            f"--time-limit={PATIENCE}",
            f"--method={method}",
        ]
        assert answer("solve", "tasks.csv", *settings)["radius"] == 22


def check_dashboard(tlcore: list[str]) -> None:
    """By the link that the start prints: a solve, and the download of its report."""
    command = [*tlcore, "app", "--server.port=0", "--server.headless=true"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            link = next(line.strip() for line in server.stdout if "?key=" in line)
            chromium = os.environ.get("TLCORE_CHROMIUM") or shutil.which("chromium")
            page = playwright.chromium.launch(executable_path=chromium).new_page()
            page.set_default_timeout(PATIENCE * 1000)
            page.goto(link)
            solve_and_download(page)
        finally:
            server.terminate()


def solve_and_download(page: Page) -> None:
    expect.set_options(timeout=PATIENCE * 1000)
    expect(page.locator(".bartext").first).to_be_visible()
    page.get_by_text("More settings").click()
    for label, value in {"Time limit": PATIENCE, "Cycle time": 71.5}.items():
        field = page.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")
    expect(page.get_by_text("Out of date")).to_be_visible()
    page.locator(".st-key-solve button").click()
    expect(page.get_by_text("Out of date")).to_have_count(0)
    expect(page.get_by_text("Proven best").first).to_be_visible()
    page.get_by_test_id("stSidebar").get_by_role("button", name="Download").first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name="to print").click()
    assert "71.5" in download.value.path().read_text("utf-8")


if __name__ == "__main__":
    command = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["TLCORE_DATA_DIR"] = folder
        check_commands(command)
        check_dashboard(command)
    print("The installed package works.")
