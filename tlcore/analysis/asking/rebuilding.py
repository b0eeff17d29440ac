"""The margin that a few changed heads buy on today's line, beside the best with a free hand."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.asking.curve import CurveKind, Finding
from tlcore.analysis.asking.refining import Agenda, refine
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, FewChanges, Goal
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project
from tlcore.model.changes import changes_between, without_gone_tasks
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.summary import counted

_BEYOND = 2  # changes that are tried beyond the fewest that may fit
_ANY_NORM = "l1"  # whether a layout fits is the same in all


class ChangesCurve(CurveKind):
    name, axis_names = "New heads", ("changes",)

    def applies(self, project: Project) -> bool:
        return project.today is not None

    def study(self, project: Project, most: int) -> Study:
        return self._study(project, [most])

    def run(self, project: Project, study: Study, seconds: float, solver: Solver) -> None:
        if project.today:
            margin_of_changes(
                project.problem, project.today, most_changes(study), project.options.norm, seconds, solver
            )

    def points(self, project: Project, study: Study, known: Known) -> list[Design]:
        today = project.today
        return (
            _steps(known, project.problem, today, most_changes(study), project.options.norm) if today else []
        )

    def place(self, point: Design, unit: str) -> str:
        return point.goal.words if isinstance(point.goal, FewChanges) else "free hand"

    def today(self, project: Project) -> Layout | None:
        return project.today

    def finding(self, project: Project, study: Study, known: Known, points: Sequence[Design]) -> Finding:
        """The least work that fits."""
        first = next((index for index, point in enumerate(points) if point.result.layout), None)
        fewest = fewest_changes(known, project.problem, project.today) if first and project.today else None
        return Finding(fewest[0] if fewest else "", first)


CHANGES = ChangesCurve()


def most_changes(study: Study) -> int:
    ((_, (most,)),) = study.axes
    return int(most)


def margin_of_changes(
    problem: Problem, today: Layout, most: int, norm: str, seconds: float, solver: Solver
) -> list[Design]:
    """For 0 to `most` changes, or for more where so few cannot make the line fit."""
    solver.add(without_gone_tasks(problem, today))
    agenda: Agenda[Goal] = Agenda(
        questions=lambda: [MOST_MARGIN, *_caps(solver.known, problem, today, most)],
        settled=lambda goal: solver.is_settled(problem, norm, goal),
        ask=lambda goal, share: solver.search(problem, norm, share, goal),
    )
    refine(agenda, problem, seconds, solver.stop)
    return _steps(solver.known, problem, today, most, norm)


def _steps(known: Known, problem: Problem, today: Layout, most: int, norm: str) -> list[Design]:
    """The free hand comes last. Of equally good layouts, it shows that with the fewest new heads."""
    capped = [Design.best(known, problem, norm, goal) for goal in _caps(known, problem, today, most)]
    nearest = FewChanges(Rebuild(today, len(problem.tasks))).answer(known, problem, norm).layout
    return [*capped, Design(problem, replace(MOST_MARGIN.answer(known, problem, norm), layout=nearest))]


def _caps(known: Known, problem: Problem, today: Layout, most: int) -> list[FewChanges]:
    fewest = _fewest_possible(known, problem, today)
    return [FewChanges(Rebuild(today, changes)) for changes in range(max(most, fewest + _BEYOND) + 1)]


def _fewest_possible(known: Known, problem: Problem, today: Layout) -> int:
    """The fewest changes that are not proven too few; 0 if no number would do."""

    def too_few(rebuild: Rebuild | None) -> bool:
        return known.rules_out(problem, _ANY_NORM, Fraction(0), rebuild) is not None

    if too_few(None):
        return 0
    return next((most for most in range(len(problem.tasks) + 1) if not too_few(Rebuild(today, most))), 0)


def seek_fewest_changes(problem: Problem, today: Layout, seconds: float, solver: Solver) -> None:
    agenda: Agenda[Goal] = Agenda(
        questions=lambda: [MOST_MARGIN, *_caps(solver.known, problem, today, 0)],
        settled=lambda goal: goal.answer(solver.known, problem, _ANY_NORM).status != "unknown",
        ask=lambda goal, share: solver.search(problem, _ANY_NORM, share, goal),
    )
    refine(agenda, problem, seconds, solver.stop)


def fewest_changes(known: Known, problem: Problem, today: Layout) -> tuple[str, bool] | None:
    """In words, how many changes make today's line fit, and whether that is proven. None with no layout."""
    layouts = (fit.found.layout for fit in known.fits(problem, _ANY_NORM))
    fewest = min((len(changes_between(problem, today, layout).built) for layout in layouts), default=None)
    if fewest is None:
        return None
    if fewest == _fewest_possible(known, problem, today):
        return f"It takes {counted(fewest, 'changed head')} to make the line fit.", True
    return f"The line fits with {counted(fewest, 'changed head')}; fewer may do.", False
