"""A designer's whole piece of work, as plain frozen data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import Goal
from tlcore.analysis.known.known import Found, Known
from tlcore.analysis.known.locks import Locks
from tlcore.analysis.known.part import labelled_like, same_prices
from tlcore.analysis.known.question import Question
from tlcore.model.assumption import Assumption
from tlcore.model.changes import without_gone_tasks
from tlcore.model.corrections import Corrections
from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.evaluation import Evaluation
from tlcore.model.layout import Layout
from tlcore.model.precedence import Arc
from tlcore.model.problem import Problem
from tlcore.model.request import PLANNING, Request
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import Task
from tlcore.model.traits import Traits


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
    variants: tuple[str, ...] = ()
    feed: str = ""
    own_machine: bool = False
    machine_cost: str = ""
    tool_life: str = ""


@dataclass(frozen=True)
class Origin:
    """The sheet as it was last read. It tells edits made in the dashboard from changes in a revised sheet."""

    file: str
    tasks: tuple[Task, ...]
    arcs: tuple[Arc, ...]
    today: Layout | None = None
    request: Request = field(default_factory=Request)
    corrections: Corrections | None = None  # of its reading, which hold for the next revision too


@dataclass(frozen=True)
class Aside:
    """Variants that the line does not make for now."""

    variants: tuple[str, ...]
    whole: Problem  # the part as it was with all its variants


@dataclass(frozen=True)
class Project:
    name: str
    problem: Problem
    unit: str = "s"  # of every time: ms, s, min or h; empty when the file named none
    options: SolveOptions = field(default_factory=lambda: SolveOptions(norm="linf"))
    solved: Design | None = None  # as it was found, perhaps for earlier inputs; show `design`
    today: Layout | None = None  # the line as it is built now; it may hold tasks that are gone
    rearranged: Layout | None = None  # changed by hand
    scenarios: tuple[Design, ...] = ()
    draft: tuple[DraftRow, ...] | None = None  # edits that do not yet make a valid problem
    origin: Origin | None = None
    odds: Assumption | None = None  # for which the odds of an overrun were last worked out
    dialect: Dialect = COMMAS  # of the planner's own CSV file
    request: Request = field(default_factory=Request)
    known: Known | None = field(default=None, compare=False)  # as it was kept, perhaps for an earlier part
    locks: Locks = ()  # on tasks that had allowed machines before
    aside: Aside | None = None
    asked: Question | None = None  # None until the user has chosen; read `question`

    def __post_init__(self) -> None:
        """Whatever shows a price has a problem at hand, so that carries the request's currency."""
        if self.problem.currency != self.request.currency:
            object.__setattr__(self, "problem", self.problem.replace(currency=self.request.currency))

    @property
    def question(self) -> Question:
        """What Solve asks. With no choice made, it is what the last result answers."""
        solved = self.solved
        return self.asked or (Question().asking(solved.goal, solved.result.norm) if solved else Question())

    @cached_property
    def goal(self) -> Goal:
        return self.question.goal(self.problem, self.options.norm, self.today)

    @cached_property
    def design(self) -> Design | None:
        """The last result, with the present prices and names. It keeps its question, even if that is stale."""
        if (solved := self.solved) is None:
            return None
        today = solved.goal.starts_from if solved.goal.is_asked else None
        design = solved.restated(self.problem, today or self.today)
        return design.beside(known_of(self)) if design.result.status == "feasible" else design

    @property
    def evaluation(self) -> Evaluation | None:
        """Of the design's layout, on the problem that it answers."""
        return self.design.evaluation if self.design else None

    @cached_property
    def is_stale(self) -> bool:
        """Whether the design answers earlier inputs, or another question."""
        solved = self.solved
        return solved is not None and not self.is_answered_by(solved.problem, solved.result.norm, solved.goal)

    def is_answered_by(self, problem: Problem, norm: str, goal: Goal) -> bool:
        """Whether a result for these is one for the present inputs. Only a price depends on the prices."""
        if goal.is_asked and goal != self.goal:
            return False
        if norm != self.options.norm or (goal.asks_price and not same_prices(problem, self.problem)):
            return False
        return goal.searched(labelled_like(problem, self.problem)) == goal.searched(self.problem)

    @property
    def solved_layout(self) -> Layout | None:
        """It may answer earlier inputs."""
        return self.design.result.layout if self.design else None

    @cached_property
    def running(self) -> Layout | None:
        """Today's line without the tasks that are gone: the layout to measure."""
        return self.today and without_gone_tasks(self.problem, self.today)

    def restated(self, design: Design) -> Design:
        return design.restated(self.problem, self.today)


def with_request(project: Project, request: Request) -> Project:
    """The cycle time follows a change of the demand, the working time or the OEE."""
    replanned = any(getattr(request, name) != getattr(project.request, name) for name in PLANNING)
    time = request.cycle_time(project.unit) if replanned else None
    problem = project.problem.replace(cycle_time=time) if time else project.problem
    return replace(project, request=request, problem=problem)


def known_of(project: Project) -> Known:
    """All that the project holds on its present part, the layouts of the designer's own making too."""
    known = project.known.carried_to(project.problem) if project.known else Known.nothing(project.problem)
    for held in filter(None, (*project.scenarios, project.solved)):
        if known.is_about(held.problem) and not held.inherited:
            known = held.goal.learn(known, held.problem, held.result)
        elif held.result.layout:
            known = known.adding([Found(held.result.layout)])
    return known.adding(Found(layout) for layout in (project.running, project.rearranged) if layout)
