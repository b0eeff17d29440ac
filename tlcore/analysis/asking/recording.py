"""Keeping in the project what a search has found."""

from dataclasses import replace

from tlcore.analysis.asking.studies import curve_of, held, holding, kind_of
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN
from tlcore.analysis.known.judge import machines_needed
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project, known_of

_SPARE_LAYOUTS = 30  # the newest are kept, beside those that some curve shows
_MOST_BOUNDS = 400


def recorded(project: Project, news: Known, study: Study | None = None) -> Project:
    """The project with what a job has found, perhaps for earlier inputs. Its design gains from that too."""
    before = known_of(project)
    known = before.merged(news)
    if study:
        study = study if news.is_about(project.problem) else replace(study, basis="")
        earlier = held(known, kind_of(study))
        known = holding(known, replace(study, reported=earlier.reported) if earlier else study)
    solved = project.solved and project.solved.followed(before, known)
    return replace(project, solved=solved, known=_trimmed(project, known))


def with_solved(project: Project, design: Design, news: Known) -> Project:
    """The project with the result of a solve, or with a better one that another job found meanwhile."""
    known = known_of(project).merged(news)
    design = design.followed(news, known)
    result, goal = design.result, design.goal
    if goal.asks_price and project.is_answered_by(design.problem, result.norm, goal):
        design = with_room(project, design)
        if design.problem.machines != project.problem.machines:
            project = replace(project, problem=project.problem.replace(machines=design.problem.machines))
        # A delay that was only the usual one is now fixed, so that it does not move with the tasks.
        if (asked := project.question.asking(goal, result.norm)) != project.asked:
            project = replace(project, asked=asked)
    return replace(project, solved=design, known=_trimmed(project, known))


def with_room(project: Project, design: Design) -> Design:
    """Where the number of machines is left to the answer: enough for it, and for the user's own layouts."""
    if not (design.goal.any_machines and design.result.layout):
        return design
    layouts = filter(None, (design.result.layout, project.running, project.rearranged))
    return replace(design, problem=design.problem.replace(machines=max(map(machines_needed, layouts))))


def _trimmed(project: Project, known: Known) -> Known:
    problem = project.problem
    shown = {found.layout for found in known.layouts[-_SPARE_LAYOUTS:]}
    if len(known.layouts) > _SPARE_LAYOUTS and project.options.norm in problem.norms:
        results = [MOST_MARGIN.answer(known, problem, norm) for norm in problem.norms]
        results += [
            point.result for study in known.studies for point in curve_of(project, study, known).points
        ]
        shown.update(result.layout for result in results if result.layout)
    bounds, inherited = known.bounds[-_MOST_BOUNDS:], known.inherited[-_MOST_BOUNDS:]
    return replace(known.keeping(shown), bounds=bounds, inherited=inherited)
