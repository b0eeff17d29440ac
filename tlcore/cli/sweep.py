"""`tlcore sweep`: the radius over a range of settings."""

import math
import re
from argparse import Namespace
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

from tlcore.analysis.asking.demands import cycle_times
from tlcore.analysis.asking.sweeps import MAX_POINTS, Axes, sweep
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Project
from tlcore.cli import answers, console, output_files
from tlcore.cli.arguments import flag
from tlcore.cli.outcome import solver_for
from tlcore.cli.settings import open_project
from tlcore.exports.csv_exports import sweep_csv
from tlcore.model.errors import InputError, quoted
from tlcore.model.problem import LINE_SETTINGS
from tlcore.model.quantities import exact, exact_text

_RANGE = re.compile(r"(.+?)\.\.(.+?)(?::(.+))?")


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    axes = {
        name: _values(name, text) for name in LINE_SETTINGS if (text := getattr(arguments, name)) is not None
    }
    ranged = arguments.demand and ".." in arguments.demand
    demands = sorted(_values("demand", arguments.demand)) if ranged else []
    if demands and "cycle_time" in axes:
        raise InputError("Each demand has its own cycle time. Vary --demand or --cycle-time, not both.")
    if not axes and not demands:
        raise InputError("Name a setting to vary, such as --machines 2..6 or --cycle-time 40..60:5.")
    least = {name: exact_text(min(values)) for name, values in axes.items()}
    least |= {"demand": str(math.ceil(demands[-1]))} if demands else {}
    project, notes = open_project(Namespace(**vars(arguments) | least))
    # Of demands so near that they need one cycle time, the largest stands for all.
    demand_at = {time: demand for demand, time in cycle_times(project.request, project.unit, demands).items()}
    axes |= {"cycle_time": set(demand_at)} if demands else {}
    size = math.prod(map(len, axes.values()))
    points, warnings = _solved_points(project, axes, size)
    console.warn(*warnings)
    notes = (*notes, *warnings)
    if len(points) < size:
        console.warn(f"Stopped after {len(points)} of {size} points.")
    met = [demand_at[point.problem.cycle_time] for point in points if demands]
    table = partial(sweep_csv, points, project.unit, demands=met)
    written = all(output_files.write(path, partial(table, project.dialect)) for path in paths.values())
    if arguments.json:
        console.say_json(
            {
                "points": [_point_json(point, demand_at) for point in points],
                "unit": project.unit,
                "notes": notes,
            }
        )
    elif not paths or not written:
        console.say(*table().decode("utf-8-sig").splitlines())
    if not any(point.result.layout for point in points):
        return console.NO_LAYOUT
    return console.DONE if written else console.BAD_INPUT


def _solved_points(project: Project, axes: Axes, size: int) -> tuple[list[Design], list[str]]:
    """After Ctrl-C, those that have had a look. With what went wrong on the way."""
    options, looks = project.options, [0]

    def show_progress(looked: int) -> None:
        looks.append(looked)
        doing = f"{looked} of {size} points solved" if looked < size else "Refining the unproven points"
        console.progress(f"{doing}. Ctrl-C stops and keeps them.")

    with console.stoppable() as stop:
        solver = solver_for(project, stop)
        show_progress(0)
        points = sweep(project.problem, axes, options.norm, options.time_limit * size, solver, show_progress)
    return points[: looks[-1]], solver.warnings


def _values(name: str, text: str) -> set[Fraction]:
    values: set[Fraction] = set()
    for part in text.split(","):
        span = _RANGE.fullmatch(part.strip())
        try:
            first, last, step = (
                exact(number, "") for number in (span.groups("1") if span else (part, part, 1))
            )
        except InputError:
            raise InputError(
                f"{flag(name)} is {quoted(text)}. Give a number, a list such as 2,3,5, "
                "or a range such as 2..6 or 40..60:5."
            ) from None
        if step <= 0 or not 0 <= (last - first) / step < MAX_POINTS:
            raise InputError(
                f"{flag(name)} is {quoted(text)}. Give a rising range of at most {MAX_POINTS} values, "
                "as in 40..60:5."
            )
        values.update(first + index * step for index in range((last - first) // step + 1))
    return values


def _point_json(point: Design, demand_at: Mapping[Fraction, Fraction]) -> dict[str, object]:
    settings = {name: answers.number(getattr(point.problem, name)) for name in LINE_SETTINGS}
    settings |= {"demand": answers.number(demand_at[point.problem.cycle_time])} if demand_at else {}
    return {"settings": settings, **answers.result_json(point.result)}
