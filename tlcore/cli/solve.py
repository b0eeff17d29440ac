"""`tlcore solve`: the best layout, or why nothing fits."""

from argparse import Namespace

from tlcore.analysis.known.goals import MOST_MARGIN
from tlcore.cli import changes, output_files
from tlcore.cli.outcome import explained, present, search
from tlcore.cli.settings import open_project


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    project = changes.with_today(project, arguments.today)
    capped = arguments.max_changes is not None
    goal = changes.few_changes(project, arguments.max_changes) if capped else MOST_MARGIN
    reply = explained(project, search(project, goal))
    if (capped or arguments.today) and project.today:
        reply = changes.with_work(reply, project.today)
    return present(arguments, paths, project, notes, reply)
