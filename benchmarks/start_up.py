"""How long the dashboard takes to start, and to open a long list: `python -m benchmarks.start_up`.

The start is timed from `streamlit run app.py` to the first bar drawn in a Chromium that is already running.
On the first visit its cache is empty. The rest are page runs under AppTest, without the browser and without solving.
"""

import argparse
import logging
import os
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import BrowserContext, sync_playwright

from tests.browser.server import Server
from tests.ui import driver
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.storage.samples import load_sample, sample_names
from tlcore.ui import solving
from tlcore.ui.desk import Desk
from tlcore.ui.visitor import COOKIE

Row = tuple[str, float, list[float]]  # what was timed, its target, and the seconds of each turn


def saved_parts(count: int) -> str:
    """The key of a browser that has so many."""
    desk = Desk(Parts(new_key()))
    for _ in range(count):
        desk.add(load_sample(sample_names()[0]))
    return desk.parts.key


def time_start(context: BrowserContext, server: Server) -> float:
    page = context.new_page()
    time.sleep(1)  # Chromium is still busy with the new tab
    started = time.perf_counter()
    server.start()
    try:
        page.goto(server.url, wait_until="commit")
        page.wait_for_function("document.querySelector('.bartext')", polling=20)
        return time.perf_counter() - started
    finally:
        page.close()
        server.stop()


def starts(folder: Path, repeats: int) -> Iterator[Row]:
    server, path = Server(folder), os.environ.get("TLCORE_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        profile = folder / "browser"
        context = playwright.chromium.launch_persistent_context(
            profile, executable_path=path, args=["--disable-gpu"]
        )
        yield "Start to first chart, first visit ever", 3, [time_start(context, server)]
        for count in (0, 100):
            context.add_cookies([{"name": COOKIE, "value": saved_parts(count), "url": server.url}])
            turns = [time_start(context, server) for _ in range(repeats)]
            yield f"Start to first chart, {count} saved parts", 3, turns
        context.close()


def long_list(size: int) -> bytes:
    """A chain in which every task lists all those before it."""
    rows = (f'{n},{10 + n % 17},{n % 2},"{",".join(map(str, range(1, n)))}"' for n in range(1, size + 1))
    return "\n".join(["id,time,uncertain,predecessors", *rows]).encode()


def page_runs(clock: Callable[[], float], repeats: int) -> Iterator[Row]:
    def timed(action: Callable[[], object]) -> float:
        started = clock()
        action()
        return clock() - started

    data, reads, set_ups = long_list(1000), [], []
    with patch.object(solving, "start"):
        for _ in range(repeats):
            app = driver.open_app()
            reads.append(timed(lambda: driver.upload(app, "long.csv", data)))  # noqa: B023
            set_ups.append(timed(lambda: driver.set_up(app, 400, 3, machines=30)))  # noqa: B023
    yield (
        "Upload and set up 1,000 tasks with 499,500 links",
        2,
        list(map(sum, zip(reads, set_ups, strict=True))),
    )
    driver.settle(app)
    for page in ("design", "tasks", "rules", "what_if"):
        driver.settle(app.switch_page(f"pages/{page}.py"))
        yield f"Run the {page} page with that list", 0.5, [timed(app.run) for _ in range(repeats)]
    for count in (0, 100):
        app = driver.open_app(key=saved_parts(count))
        yield f"Run the design page, {count} saved parts", 0.5, [timed(app.run) for _ in range(repeats)]


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Time the dashboard. Exits with 1 if a median misses its target."
    )
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--processor-time", action="store_true", help="for a busy machine; leaves out the start"
    )
    arguments = parser.parse_args()
    logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TLCORE_DATA_DIR"] = str(Path(folder, "data"))
        rows = [] if arguments.processor_time else list(starts(Path(folder), arguments.repeats))
        rows += page_runs(
            time.process_time if arguments.processor_time else time.perf_counter, arguments.repeats
        )
    print("| | Target (s) | Median (s) | Slowest (s) |\n|---|---|---|---|")
    for name, target, turns in rows:
        print(f"| {name} | {target} | {statistics.median(turns):.2f} | {max(turns):.2f} |")
    return int(any(statistics.median(turns) > target for _, target, turns in rows))


if __name__ == "__main__":
    sys.exit(main())
