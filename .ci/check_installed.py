"""Use an installed `tlcore` command from an empty folder: check, solve, and the dashboard in Chromium."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

TASKS = "id,name,time,predecessors,uncertain\n1,Face,2,,yes\n2,Bore,6,1,no\n3,Ream,1,2,no\n"
PATIENCE = 120


def check_commands(tlcore: str) -> None:
    def answer(*arguments: str) -> dict:
        return json.loads(
            subprocess.run([tlcore, *arguments, "--json"], stdout=subprocess.PIPE, check=True).stdout
        )

    Path("tasks.csv").write_text(TASKS)
    assert answer("check", "tasks.csv")["arcs"] == [["1", "2"], ["2", "3"]]
    for method in ("auto", "paper"):
        settings = [
            "--cycle-time=25",
            "--machines=1",
            "--max-tasks-per-block=2",
            "--norm=l1",
            f"--method={method}",
        ]
        assert answer("solve", "tasks.csv", *settings)["radius"] == 22


def check_dashboard(tlcore: str) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([tlcore, "app", f"--server.port={port}", "--server.headless=true"]) as server:
        try:
            wait_for(port)
            with sync_playwright() as playwright:
                chromium = os.environ.get("TLCORE_CHROMIUM") or shutil.which("chromium")
                page = playwright.chromium.launch(executable_path=chromium).new_page()
                page.goto(f"http://localhost:{port}")
                expect(page.locator(".bartext").first).to_be_visible(timeout=PATIENCE * 1000)
        finally:
            server.terminate()


def wait_for(port: int) -> None:
    for _ in range(PATIENCE * 5):
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    raise TimeoutError("The dashboard did not start.")


if __name__ == "__main__":
    command = str(Path(sys.argv[1]).absolute())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["TLCORE_DATA_DIR"] = folder
        check_commands(command)
        check_dashboard(command)
    print("The installed package works.")
