"""`tlcore solve`: the best layout, or why nothing fits."""

from argparse import Namespace
from dataclasses import replace

from tlcore.analysis.known.goals import MOST_MARGIN
from tlcore.cli import changes, output_files
from tlcore.cli.layout_files import read_today
from tlcore.cli.outcome import explained, present, search
from tlcore.cli.settings import open_project


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    if arguments.today is not None:
        project = replace(project, today=read_today(arguments.today, project.problem.tasks))
    capped = arguments.max_changes is not None
    goal = changes.few_changes(project, arguments.max_changes) if capped else MOST_MARGIN
    reply = explained(project, search(project, goal))
    if (capped or arguments.today) and project.today:
        reply = changes.with_work(reply, project.today)
    return present(arguments, paths, project, notes, reply)
