"""Run a suite with the chosen methods, check every answer, and print the table."""

import argparse
import re
import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.cases import SUITES, rescaled
from benchmarks.measurement import Measurement, measure
from benchmarks.table import run_line, summary_table
from tlcore.model.result import METHODS
from tlcore.solvers.api import warm_up


def main() -> int:
    parser = _parser()
    arguments = parser.parse_args()
    warm_up()
    try:
        cases = [
            case for case in SUITES[arguments.suite](arguments.graphs) if re.search(arguments.only, case.name)
        ]
    except OSError as error:
        parser.error(f"{error.filename} cannot be read. docs/benchmarks.md says where the graphs come from.")
    cases = [
        rescaled(case, arguments.times) for case in cases if len(case.problem.tasks) <= arguments.most_tasks
    ]
    if not cases:
        parser.error("No run matches --only and --most-tasks.")
    runs: dict[str, list[Measurement]] = {method: [] for method in arguments.methods}
    for method, done in runs.items():
        for number, case in enumerate(cases):
            if method == "cpsat" and case.today:  # its models know nothing of today's line
                continue
            done.append(run := measure(case, method, arguments.time_limit))
            print(run_line(method, run), flush=True)
            # The later methods must agree with this proof.
            if run.proven and case.status == "unknown" and case.delay is None and method != "cpsat":
                found = run.result
                cases[number] = replace(case, status=found.status, radius=found.radius, bound=found.bound)
    print(f"\n{summary_table({method: done for method, done in runs.items() if done})}")
    return int(any(any(run.faults()) for done in runs.values() for run in done))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument(
        "graphs", type=Path, nargs="?", default=Path(), help="the folder of .IN2 and .alb files"
    )
    parser.add_argument("--suite", choices=SUITES, default="parts")
    parser.add_argument("--methods", nargs="+", choices=[*METHODS, "cpsat"], default=["auto", "cpsat"])
    parser.add_argument("--time-limit", type=float, default=10, help="seconds a run")
    parser.add_argument("--only", default="", help="runs whose name matches this regular expression")
    parser.add_argument("--most-tasks", type=int, default=sys.maxsize, help="runs with at most so many tasks")
    parser.add_argument("--times", choices=["whole", "thirds", "decimals"], default="whole")
    return parser


if __name__ == "__main__":
    sys.exit(main())
