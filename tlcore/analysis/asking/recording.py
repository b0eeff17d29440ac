"""Keeping in the project what a search has found."""

from dataclasses import replace

from tlcore.analysis.asking.store import CHOICE, known_of
from tlcore.analysis.asking.studies import curve_of
from tlcore.analysis.known.designs import with_known_bound
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project, Solved

_SPARE_LAYOUTS = 30  # the newest are kept, beside those that some curve shows
_MOST_BOUNDS = 400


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
