"""How long the dashboard takes to answer: `python -m benchmarks.interactions`.

Each interaction is one whole run of the page under Streamlit's AppTest, with sidebar, autosave and chart
encoding, plus AppTest's own reading of the output. The browser's drawing is not included. A click on a bar
and a drag do the same work on the server as choosing the task or the place from a list, which is timed here.
"""

import argparse
import logging
import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from streamlit.testing.v1 import AppTest

from tlcore import Problem, Task, solve
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import sweep
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.storage.parts import Parts
from tlcore.storage.places import new_key
from tlcore.storage.samples import app_folder, load_sample, sample_names
from tlcore.ui.desk import Desk
from tlcore.ui.tab import Tab

TARGET = 0.3  # seconds for an interaction at 100 tasks


class Interaction(NamedTuple):
    """`act` changes a widget, in another way for each turn, and leaves the run of the page to be timed."""

    name: str
    page: str
    view: str
    act: Callable[[AppTest, int], object]


def _slide(app: AppTest, turn: int) -> None:
    slider = app.select_slider(key="delay_size")
    slider.set_value(slider.options[(7 * turn + 3) % len(slider.options)])


def _delay_one(app: AppTest, turn: int) -> None:
    app.selectbox(key="delayed_task").set_value("1").run()
    app.number_input(key="own_delay~1").set_value(turn + 1.0)


def _worst_case(app: AppTest, turn: int) -> None:
    app.menu_button(key="worst_case").click(("l1", "linf")[turn % 2])


def _alternate(key: str) -> Callable[[AppTest, int], object]:
    return lambda app, turn: app.selectbox(key=key).select_index(turn % 2)


INTERACTIONS = (
    Interaction("Move the delay slider", "what_if", "Delays", _slide),
    Interaction("Pick a task", "what_if", "Delays", _alternate("delayed_task")),
    Interaction("Delay one task", "what_if", "Delays", _delay_one),
    Interaction("Show the worst case", "what_if", "Delays", _worst_case),
    Interaction("Test another layout", "what_if", "Delays", _alternate("tested")),
    Interaction("Rearrange another layout", "what_if", "Rearrange", _alternate("tested")),
    Interaction("Simulate 20,000 cycles", "what_if", "Odds", _alternate("odds_distribution_False")),
    Interaction("Compare two scenarios", "trade_offs", "Scenarios", _alternate("compare_first")),
    Interaction(
        "Save a scenario", "trade_offs", "Scenarios", lambda app, _: app.button(key="save_scenario").click()
    ),
)


def made_up_project(size: int) -> Project:
    """A seeded line with overheads, half its tasks uncertain, a line today and a scenario."""
    rng = random.Random(0)
    tasks = [
        Task(str(n), Fraction(rng.randint(40, 300), 10), n % 2 == 1, f"Task {n}") for n in range(1, size + 1)
    ]
    arcs = [(str(rng.randint(max(1, n - 20), n - 1)), str(n)) for n in range(2, size + 1) for _ in range(2)]
    problem = Problem(tasks, arcs, 70, size // 5 + 1, 3, block_overhead=1, machine_overhead=2)
    best, other = (solve(problem, norm, time_limit=2) for norm in ("linf", "l1"))
    scenarios = (Design(problem, other, name="Best for the sum"),)
    return Project("Made up", problem, solved=Design(problem, best), today=other.layout, scenarios=scenarios)


def time_interaction(project: Project, interaction: Interaction, repeats: int) -> list[float]:
    """Opening the view, which imports what it needs, is not timed."""
    desk = Desk(Parts(new_key()))
    desk.add(project)
    app = AppTest.from_file(str(app_folder() / "app.py"), default_timeout=120)
    app.session_state["tab"] = Tab(desk)
    app.session_state[f"{interaction.page}_view"] = interaction.view
    app.switch_page(f"pages/{interaction.page}.py").run()
    seconds = []
    for turn in range(repeats):
        interaction.act(app, turn)
        started = time.perf_counter()
        app.run()
        seconds.append(time.perf_counter() - started)
        if app.exception:
            raise RuntimeError(f"{interaction.name}: {app.exception[0].message}")
    return seconds


def time_sweep() -> str:
    """Ten cycle times around the sample's own, in the dashboard's 20 s."""
    sample = min(map(load_sample, sample_names()), key=lambda each: abs(len(each.problem.tasks) - 30))
    problem = sample.problem
    times = [problem.cycle_time * Fraction(percent, 100) for percent in range(80, 130, 5)]
    started = time.perf_counter()
    points = sweep(problem, {"cycle_time": times}, sample.options.norm, 20, Solver.afresh(problem))
    seconds = time.perf_counter() - started
    proven = sum(point.proven for point in points)
    return f"{len(points)}-point sweep of {sample.name}, {len(problem.tasks)} tasks: {seconds:.1f} s, {proven} proven."


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Time the dashboard's answers. Exits with 1 if a median misses the target."
    )
    parser.add_argument("--tasks", type=int, default=100)
    parser.add_argument("--repeats", type=int, default=9)
    arguments = parser.parse_args()
    # It warns whenever session state is set from outside a page run, which is how AppTest works.
    logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True
    project, medians = made_up_project(arguments.tasks), []
    print(f"| Interaction at {arguments.tasks} tasks | Median (s) | Slowest (s) |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TLCORE_DATA_DIR"] = folder
        for interaction in INTERACTIONS:
            seconds = time_interaction(project, interaction, arguments.repeats)
            medians.append(statistics.median(seconds))
            print(f"| {interaction.name} | {medians[-1]:.3f} | {max(seconds):.3f} |", flush=True)
    print(f"\n{sum(median < TARGET for median in medians)} of {len(medians)} medians are under {TARGET} s.")
    print(time_sweep())
    return int(max(medians) >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
