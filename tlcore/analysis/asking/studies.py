"""The curves that a project holds: running one, and reading its points from what is known."""

import zlib
from dataclasses import dataclass
from fractions import Fraction

from tlcore.analysis.asking.prices import chosen_for_cost, price_of_margin, price_sentence, price_steps
from tlcore.analysis.asking.ranges import Range
from tlcore.analysis.asking.rebuilding import (
    change_steps,
    changes_sentence,
    chosen_for_changes,
    margin_of_changes,
)
from tlcore.analysis.asking.store import Store, known_of
from tlcore.analysis.asking.sweeps import Axes, SweepPoint, sweep, sweep_points
from tlcore.analysis.known.known import PRICES, Known, Study
from tlcore.analysis.known.project import Project, Scenario
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import exact, show_radius
from tlcore.model.summary import MEASURE_NAMES, show_cost, status_sentence, status_title

COST, CHANGES, HEAT_MAP = ("cost",), ("changes",), ("machines", "cycle_time")
TITLES = {
    ("machines",): "Margin against machines",
    ("cycle_time",): "Margin against cycle time",
    ("max_tasks_per_block",): "Margin against spindles per head",
    HEAT_MAP: "Margin against machines and cycle time",
    COST: "The price of margin",
    CHANGES: "Margin against changed heads",
}
_CURVE_POINTS = 12
_MAP_POINTS = {"machines": 6, "cycle_time": 7}
_TIME_LIMITS = 2  # a curve may take so many times as long as one solve


@dataclass(frozen=True)
class Curve:
    """A study with the best that is known for each of its points."""

    kind: tuple[str, ...]
    problem: Problem
    norm: str
    today: Layout | None
    points: list[SweepPoint]

    @property
    def title(self) -> str:
        return TITLES[self.kind]

    def proof(self, point: SweepPoint, unit: str) -> str:
        """Whether anything better exists, as this kind of curve means it."""
        if "delay" in point.settings:
            return price_sentence(point.result, Fraction(point.settings["delay"]), unit)
        if "changes" in point.settings:
            return changes_sentence(point.result, int(point.settings["changes"]), unit)
        return status_sentence(point.result, unit)

    def design(self, point: SweepPoint, known: Known, unit: str) -> Scenario:
        """To adopt or to save. What was proven under a cap does not pass for a proof with a free hand."""
        problem, result, settings = point.problem, point.result, point.settings
        if "delay" in settings:
            result = chosen_for_cost(known, problem, result, Fraction(settings["delay"]), unit)
        elif "changes" in settings:
            result = chosen_for_changes(known, problem, result, int(settings["changes"]), unit)
        return Scenario(point.label(unit), problem, result)

    def table(self, unit: str) -> list[list[str]]:
        """Headings first."""
        rows = [self._row(point, unit) for point in self.points]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        return [headings, *([row.get(heading, "") for heading in headings] for row in rows)]

    def _row(self, point: SweepPoint, unit: str) -> dict[str, str]:
        result, layout = point.result, point.result.layout
        margin = "" if result.radius is None else show_radius(result.radius, self.norm, unit)
        row = {"Choice": point.label(unit), MEASURE_NAMES[self.norm]: margin}
        row["Proof"] = status_title(result)
        if layout:
            row |= {"Machines": str(layout.machines_used), "Heads": str(layout.block_count)}
            if self.kind == CHANGES and self.today:
                row["Heads to build"] = str(len(changes_between(self.problem, self.today, layout).built))
            if self.problem.has_prices and self.kind != COST:
                row["Cost"] = show_cost(evaluate(point.problem, layout).cost)
        return row


def ranges_of(problem: Problem, kind: tuple[str, ...]) -> list[Range]:
    """For a curve against settings of the line."""
    sizes = _MAP_POINTS if kind == HEAT_MAP else dict.fromkeys(kind, _CURVE_POINTS)
    return [Range(name, Fraction(getattr(problem, name)), most) for name, most in sizes.items()]


def seconds_for(project: Project) -> float:
    return _TIME_LIMITS * project.options.time_limit


def new_study(project: Project, axes: Axes) -> Study:
    """`axes` is ranges of settings, or {"cost": []}, or {"changes": [the most]}."""
    ranges = tuple(
        (name, tuple(exact(value, "A value") for value in values)) for name, values in axes.items()
    )
    return Study(ranges, _basis(project, tuple(axes)))


def is_current(project: Project, study: Study) -> bool:
    """For a study of `known_of(project)`: whether it was run on the present inputs."""
    return study.basis == _basis(project, study.kind)


def _basis(project: Project, kind: tuple[str, ...]) -> str:
    names = [name for name in (*LINE_SETTINGS, *(PRICES if kind == COST else ())) if name not in kind]
    facts = [project.options.norm, *(getattr(project.problem, name) for name in names)]
    if kind == CHANGES:
        facts.append(zlib.crc32(ascii(project.today).encode()))
    return " ".join(map(str, facts))


def run(project: Project, study: Study, seconds: float, store: Store) -> None:
    problem, norm, axes = project.problem, project.options.norm, dict(study.axes)
    if study.kind == COST:
        price_of_margin(problem, norm, seconds, store)
    elif study.kind != CHANGES:
        sweep(problem, axes, norm, seconds, store)
    elif project.today:
        margin_of_changes(problem, project.today, int(axes["changes"][0]), norm, seconds, store)


def curve_of(project: Project, study: Study, known: Known) -> Curve:
    """For the present inputs, with no search."""
    problem, norm, today, axes = project.problem, project.options.norm, project.today, dict(study.axes)
    if study.kind == COST:
        points = price_steps(known, problem, norm)
    elif study.kind != CHANGES:
        points = sweep_points(known, problem, axes, norm)
    else:
        points = change_steps(known, problem, today, int(axes["changes"][0]), norm) if today else []
    return Curve(study.kind, problem, norm, today, points)


def worked_out(project: Project) -> list[Curve]:
    """The curves that were run on the present inputs."""
    known = known_of(project)
    curves = (curve_of(project, study, known) for study in known.studies if is_current(project, study))
    return [curve for curve in curves if curve.points]
