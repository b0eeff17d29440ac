"""A designer's whole piece of work, as plain frozen data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tlcore.analysis.known.known import Known
from tlcore.model.assumption import Assumption
from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc
from tlcore.model.problem import Problem
from tlcore.model.result import Result, SolveOptions
from tlcore.model.tasks import Task
from tlcore.model.traits import Traits


@dataclass(frozen=True)
class Solved:
    """A result with the problem that it answers, which later edits may have left behind."""

    problem: Problem
    result: Result


@dataclass(frozen=True)
class Scenario:
    """A named layout to compare. One that no solver proved has the status `feasible`."""

    name: str
    problem: Problem
    result: Result


@dataclass(frozen=True)
class DraftRow:
    """One row of the task editor, as typed."""

    id: str = ""
    name: str = ""
    time: str = ""
    predecessors: tuple[str, ...] = ()
    uncertain: bool = False
    spread: str = ""
    traits: Mapping[str, str] = field(default_factory=Traits)


@dataclass(frozen=True)
class Origin:
    """The sheet as it was last read. It tells edits made in the dashboard from changes in a revised sheet."""

    file: str
    tasks: tuple[Task, ...]
    arcs: tuple[Arc, ...]
    today: Layout | None = None


@dataclass(frozen=True)
class Project:
    name: str
    problem: Problem
    unit: str = "s"  # of every time: ms, s, min or h; empty when the file named none
    options: SolveOptions = field(default_factory=lambda: SolveOptions(norm="linf"))
    solved: Solved | None = None
    today: Layout | None = None  # the line as it runs now, from the task list
    rearranged: Layout | None = None  # changed by hand
    scenarios: tuple[Scenario, ...] = ()
    draft: tuple[DraftRow, ...] | None = None  # edits that do not yet make a valid problem
    origin: Origin | None = None
    odds: Assumption | None = None  # for which the odds of an overrun were last worked out
    dialect: Dialect = COMMAS  # of the planner's own CSV file
    known: Known = field(default=Known(), compare=False)

    @property
    def solved_layout(self) -> Layout | None:
        """It may answer earlier inputs."""
        return self.solved.result.layout if self.solved else None
