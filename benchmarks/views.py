"""How soon the charts of Trade-offs are whole, and how much of them ends proven: `python -m benchmarks.views`.

Each runs on part-060 as the dashboard runs it, with its default ranges, after one solve and with nothing else
known. The drawing is not included.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from threading import Thread

from tlcore import Limit, Problem, evaluate
from tlcore.analysis.asking import studies
from tlcore.analysis.asking.curve import Curve
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import HEAT_MAP
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.result import SolveOptions
from tlcore.model.robustness import NORMS
from tlcore.reading import read_tasks
from tlcore.solvers.api import warm_up

SHEET = Path(__file__).parent / "suites" / "parts" / "part-060.csv"
_POLL = 0.25  # seconds; about as often as the page looks


def part() -> Problem:
    reading = read_tasks(SHEET.read_bytes(), SHEET.name)
    return Problem(
        reading.tasks,
        reading.arcs,
        cycle_time=60,
        machines=9,
        max_tasks_per_block=6,
        strict_precedence=True,
        block_overhead=1.5,
        machine_overhead=4,
        limits=[Limit("Face"), Limit("Process")],
        machine_cost=250_000,
        block_cost=40_000,
    )


def revised(project: Project) -> Project:
    """With the longest uncertain task of the binding machine a fifth longer."""
    assert project.today is not None
    line = evaluate(project.problem, project.today)
    machine = line.machines[line.binding(project.options.norm)[0] - 1]
    uncertain = (task for block in machine.blocks for task in block.tasks if task.uncertain)
    longest = max(uncertain, key=lambda task: task.time)
    tasks = [replace(t, time=t.time * Fraction(6, 5)) if t is longest else t for t in project.problem.tasks]
    return replace(project, problem=project.problem.replace(tasks=tasks))


def measure(name: str, project: Project, study: Study, known: Known, show_points: bool) -> None:
    """A chart is whole once every point has had a look, or is known from its neighbours."""
    solver, began = Solver(known.carried_to(project.problem)), time.monotonic()
    job = Thread(target=studies.run, args=(project, study, solver))
    job.start()
    history: list[tuple[float, Curve]] = []
    while job.is_alive():
        job.join(_POLL)
        history.append((time.monotonic() - began, studies.curve_of(project, study, solver.known)))
    ended, curve = history[-1]

    def since(holds: Callable[[Curve], bool]) -> str:
        return next((f"after {seconds:.1f} s" for seconds, seen in history if holds(seen)), "never")

    whole = since(lambda seen: _is_whole(seen, curve))
    proven = sum(point.proven for point in curve.points)
    print(f"{name}: whole {whole}; {proven} of {len(curve.points)} proven; ended after {ended:.1f} s")
    for row in curve.table(project.unit) if show_points else ():
        print("   ", *(cell.ljust(24) for cell in row))


def _is_whole(seen: Curve, final: Curve) -> bool:
    """Every point that will have an answer has one; or for prices, the steps reach from end to end."""
    if seen.kind is PRICE:
        return bool(seen.points) and seen.points[0].result.cost == final.points[0].result.cost
    answered = [sum(point.result.status != "unknown" for point in each.points) for each in (seen, final)]
    return answered[0] >= answered[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--norm", choices=NORMS, action="append", help="default: spread and linf")
    parser.add_argument("--points", action="store_true", help="list the cells of the heat map too")
    arguments = parser.parse_args()
    warm_up()
    for norm in arguments.norm or ["spread", "linf"]:
        solver, options = Solver.afresh(part()), SolveOptions(norm)
        result = solver.search(part(), norm, options.time_limit).result
        print(f"\n{norm}: the first solve is {result.status} after {result.seconds:.1f} s")
        project = Project(SHEET.stem, part(), options=options, today=result.layout)
        axes = (each.values(*each.usual_ends) for each in HEAT_MAP.ranges(project))
        known, later = solver.known, revised(project)
        measure(
            "Heat map (target: whole in 5 s)",
            project,
            HEAT_MAP.study(project, *axes),
            known,
            arguments.points,
        )
        measure("Price of margin (target: 20 s)", project, PRICE.study(project), known, True)
        measure("0 to 3 changes (target: 10 s)", later, CHANGES.study(later, 3), known, True)


if __name__ == "__main__":
    main()
