"""Keeping in the project what a search has found."""

from dataclasses import replace

from tlcore.analysis.asking.studies import curve_of
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN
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
        others = (old for old in known.studies if old.axis_names != study.axis_names)
        known = replace(known, studies=(*others, study))
    solved = project.solved and project.solved.followed(before, known)
    return replace(project, solved=solved, known=_trimmed(project, known))


def with_solved(project: Project, design: Design, news: Known) -> Project:
    """The project with the result of a solve, or with a better one that another job found meanwhile."""
    known = known_of(project).merged(news)
    return replace(project, solved=design.followed(news, known), known=_trimmed(project, known))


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
