"""`tlcore solve`: the best layout, or why nothing fits."""

from argparse import Namespace
from functools import partial

from tlcore.analysis.asking.diagnosis import diagnose
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.project import Project
from tlcore.cli import changes, output_files
from tlcore.cli.outcome import Reply, explained, present, search
from tlcore.cli.settings import open_project
from tlcore.model.result import Result
from tlcore.model.summary import status_sentence, status_title


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    project = changes.with_today(project, arguments.today)
    if arguments.max_changes is not None:
        return present(arguments, paths, project, notes, changes.outcome(project, arguments.max_changes))
    result, known = solve_project(project)
    findings = explained(project, result, known, partial(diagnose, project.problem, unit=project.unit))
    verdict = f"{status_title(result)}. {status_sentence(result, project.unit)}"
    outcome = Reply(result, result, known, [verdict], findings)
    if arguments.today and project.today:
        outcome = changes.with_work(outcome, project.problem, project.today)
    return present(arguments, paths, project, notes, outcome)


def solve_project(project: Project) -> tuple[Result, Known]:
    options = project.options
    return search(project, lambda store: store.solve(project.problem, options.norm, options.time_limit))
