"""The curves that a project holds, and keeping what a search has found."""

import zlib
from dataclasses import dataclass, replace
from fractions import Fraction

from tlcore.analysis.designs import with_known_bound
from tlcore.analysis.prices import chosen_for_cost, price_of_margin, price_sentence, price_steps
from tlcore.analysis.rebuilding import change_steps, changes_sentence, chosen_for_changes, margin_of_changes
from tlcore.analysis.store import CHOICE, Store, known_of
from tlcore.analysis.sweeps import Axes, SweepPoint, sweep, sweep_points
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import evaluate
from tlcore.model.known import PRICES, Known, Study
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.project import Project, Scenario, Solved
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
_SPARE_LAYOUTS = 30  # the newest are kept, beside those that some curve shows
_MOST_BOUNDS = 400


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


def recorded(project: Project, news: Known, study: Study | None = None) -> Project:
    """The project with what a job has found, perhaps for earlier inputs. Its design gains from that too."""
    before = known_of(project)
    known = before.merged(news)
    if study:
        study = study if news.is_about(project.problem) else replace(study, basis="")
        known = replace(known, studies=(*(old for old in known.studies if old.kind != study.kind), study))
    solved = project.solved and _refreshed(project.solved, before, known)
    return replace(project, solved=solved, known=_trimmed(project, known))


def with_solved(project: Project, solved: Solved, news: Known) -> Project:
    """The project with the result of a solve, or with a better one that another job found meanwhile."""
    known = known_of(project).merged(news)
    return replace(project, solved=_refreshed(solved, news, known), known=_trimmed(project, known))


def _refreshed(solved: Solved, before: Known, known: Known) -> Solved:
    """A better layout replaces the design only if that was the best there was: any other was picked."""
    problem, result = solved.problem, solved.result
    if not known.is_about(problem) or result.norm not in problem.norms:
        return solved
    best = known.best(problem, result.norm)
    picked = result.found_by in (CHOICE, "hand") or result.radius != before.best(problem, result.norm).radius
    if picked or best.radius == result.radius:
        return Solved(problem, with_known_bound(known, problem, result))
    return Solved(
        problem, replace(best, notes=("A later search found this layout, which is better than the first.",))
    )


def _trimmed(project: Project, known: Known) -> Known:
    problem = project.problem
    shown = {found.layout for found in known.layouts[-_SPARE_LAYOUTS:]}
    if len(known.layouts) > _SPARE_LAYOUTS and project.options.norm in problem.norms:
        results = [known.best(problem, norm) for norm in problem.norms]
        results += [
            point.result for study in known.studies for point in curve_of(project, study, known).points
        ]
        shown.update(result.layout for result in results if result.layout)
    return replace(known.keeping(shown), bounds=known.bounds[-_MOST_BOUNDS:])
