"""A curve is a row of designs. Its kind says which, and how to search for them."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, Goal, LowestCost
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, Problem
from tlcore.model.quantities import Number, exact, show_radius
from tlcore.model.request import Request
from tlcore.model.summary import MEASURE_NAMES, counted, show_cost


class Finding(NamedTuple):
    """What a curve says in a sentence, and the point that shows it."""

    words: str = ""
    point: int | None = None


class CurveKind(ABC):
    name: str  # of what it varies
    axis_names: tuple[str, ...]  # part of the file format: they tell the kind of a saved study
    labels_cost = False  # whether the label of a point is its cost

    @abstractmethod
    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None: ...

    @abstractmethod
    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        """With no search."""

    @abstractmethod
    def place(self, point: Design, unit: str) -> str:
        """What sets the point apart from the others, for the middle of a sentence."""

    def applies(self, project: Project) -> bool:
        """Whether the part has what it varies."""
        return True

    def goal(self, project: Project) -> Goal:
        """What it asks at each point."""
        return MOST_MARGIN

    def title(self, goal: Goal) -> str:
        figure = "Price of the rebuild" if goal.is_rebuild else "Price" if goal.asks_price else "Margin"
        return f"{figure} against {self.name.lower()}"

    def finding(self, project: Project, study: Study, known: Known, points: Sequence[Design]) -> Finding:
        return Finding()

    def today(self, project: Project) -> Layout | None:
        """The line from which it counts changes."""
        return self.goal(project).starts_from

    def request_at(self, project: Project, study: Study, index: int) -> Request:
        """What a point answers, and so what adopting it makes the part's."""
        return project.request

    def basis(self, project: Project) -> str:
        """The inputs that it does not vary. Part of the file format."""
        goal, problem, today = self.goal(project), project.problem, self.today(project)
        terms = [project.options.norm, *self._fixed(project, goal.searched(problem))]
        if isinstance(goal, LowestCost):
            terms += [problem.machine_cost, problem.block_cost, *[goal.delay] * (not self.labels_cost)]
        return " ".join(map(str, [*terms, _digest(today)] if today else terms))

    def _fixed(self, project: Project, line: Problem) -> Iterable[object]:
        return (getattr(line, name) for name in LINE_SETTINGS if name not in self.axis_names)

    def _study(self, project: Project, *axes: Iterable[Number]) -> Study:
        values = (tuple(exact(value, "A value") for value in axis) for axis in axes)
        return Study(tuple(zip(self.axis_names, values, strict=True)), self.basis(project))


def _digest(today: Layout) -> int:
    """Of a text that must stay as earlier files have it."""
    copies = today.copies if set(today.copies) - {1} else ""
    return zlib.crc32(f"Layout(machines={today.machines!a}){copies}".encode())


@dataclass(frozen=True)
class Curve:
    """A study with the best that is known for each of its points."""

    kind: CurveKind
    problem: Problem
    norm: str
    points: list[Design]
    today: Layout | None = None
    warnings: tuple[str, ...] = ()
    requests: Sequence[Request] = ()  # of each point
    goal: Goal = MOST_MARGIN
    target: Fraction | None = None
    finding: Finding = Finding()  # noqa: RUF009

    @property
    def title(self) -> str:
        return self.kind.title(self.goal)

    @property
    def cautions(self) -> tuple[str, ...]:
        """To show wherever the curve is shown."""
        if not (earlier := sum(point.inherited for point in self.points)):
            return self.warnings
        proofs = f"An earlier version of the search proved what is shown for {counted(earlier, 'point')}."
        return (*self.warnings, f"{proofs} Running the curve checks it again.")

    def label(self, point: Design, unit: str) -> str:
        words = self.kind.place(point, unit)
        return words[0].upper() + words[1:]

    def table(self, unit: str) -> list[list[str]]:
        """Headings first."""
        rows = [self._row(point, unit) for point in self.points]
        headings = list(dict.fromkeys(heading for row in rows for heading in row))
        return [headings, *([row.get(heading, "") for heading in headings] for row in rows)]

    def _row(self, point: Design, unit: str) -> dict[str, str]:
        radius = point.result.radius
        margin = "" if radius is None else show_radius(radius, self.norm, unit)
        row = {
            "Choice": self.label(point, unit),
            MEASURE_NAMES[self.norm]: margin,
            "Proof": point.brief_title,
        }
        if line := point.evaluation:
            row |= {"Machines": str(line.layout.machines_used), "Heads": str(line.heads)}
            if changes := point.changes(self.today):
                row["Heads to build"] = str(len(changes.built))
            if point.price is not None and not self.kind.labels_cost:
                row["Cost"] = show_cost(point.price)
        return row
