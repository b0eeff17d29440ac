"""The curves that a project holds: running one, and reading its points from what is known."""

from dataclasses import replace

from tlcore.analysis.asking.curve import Curve, CurveKind
from tlcore.analysis.asking.demands import DEMAND
from tlcore.analysis.asking.prices import PRICE
from tlcore.analysis.asking.rebuilding import CHANGES
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import CYCLE_TIME, HEAT_MAP, MACHINES, SPINDLES
from tlcore.analysis.known.known import Known, Study
from tlcore.analysis.known.project import Project, known_of

KINDS = (DEMAND, MACHINES, CYCLE_TIME, SPINDLES, HEAT_MAP, PRICE, CHANGES)

_BY_AXES = {kind.axis_names: kind for kind in KINDS}
_TIME_LIMITS = 2  # a curve may take so many times as long as one solve


def kind_of(study: Study) -> CurveKind:
    return _BY_AXES[study.axis_names]


def held(known: Known, kind: CurveKind) -> Study | None:
    return next((study for study in known.studies if kind_of(study) is kind), None)


def holding(known: Known, study: Study) -> Known:
    """In place of any other of its kind."""
    others = (old for old in known.studies if old.axis_names != study.axis_names)
    return replace(known, studies=(*others, study))


def seconds_for(project: Project) -> float:
    return _TIME_LIMITS * project.options.time_limit


def run(project: Project, study: Study, solver: Solver) -> Study:
    """The study to keep, with what went wrong on the way."""
    kind_of(study).run(project, study, seconds_for(project), solver)
    return replace(study, warnings=tuple(solver.warnings))


def is_current(project: Project, study: Study) -> bool:
    """For a study of `known_of(project)`: whether it was run on the present inputs."""
    return study.basis == kind_of(study).basis(project)


def curve_of(project: Project, study: Study, known: Known) -> Curve:
    """For the present inputs, with no search. A point that rests on another version's proof says so."""
    kind = kind_of(study)
    points = kind.points(project, study, known.recalled())
    finding = kind.finding(project, study, known, points)
    if known.inherited:
        points = [point.credited(known) for point in points]
    requests = [kind.request_at(project, study, index) for index in range(len(points))]
    norm, today, goal = project.options.norm, kind.today(project), kind.goal(project)
    return Curve(
        kind, project.problem, norm, points, today, study.warnings, requests, goal, study.target, finding
    )


def worked_out(project: Project) -> list[Curve]:
    """The curves that the user wants in the report, if they were run on the present inputs."""
    known = known_of(project)
    wanted = (study for study in known.studies if study.reported and is_current(project, study))
    curves = (curve_of(project, study, known) for study in wanted)
    return [curve for curve in curves if curve.points]
