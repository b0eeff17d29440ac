"""`tlcore cheapest`: the line or the rebuild of least cost that absorbs a delay, or what would absorb it."""

from argparse import Namespace
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.known.goals import CheapestRebuild, LowestCost
from tlcore.analysis.known.project import Project
from tlcore.cli import answers, changes, output_files
from tlcore.cli.layout_files import read_today
from tlcore.cli.outcome import explained, present, search
from tlcore.cli.settings import open_project
from tlcore.cli.source import open_source
from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import SHARE_NORMS, exact
from tlcore.reading import Reading
from tlcore.reading.times import parse_time


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    source = open_source(arguments)
    project, notes = open_project(arguments, source, required=("cycle_time", "max_tasks_per_block"))
    delay = _delay(arguments.radius, project)
    if not project.problem.has_prices:
        raise InputError("The line has no prices. Add, for example: --machine-cost 250000 --block-cost 40000")
    free = arguments.machines is None and _leaves_machines_open(source)
    goal = LowestCost(delay, any_machines=free)
    if arguments.today is not None:
        today = read_today(arguments.today, project.problem.tasks)
        project, goal = replace(project, today=today), CheapestRebuild(delay, today, any_machines=free)
    reply = explained(project, search(project, goal))
    reply = changes.with_work(reply, goal.starts_from) if goal.starts_from else reply
    result = reply.design.result
    fields = {"cost": answers.number(result.cost), "cost_bound": answers.number(result.cost_bound)}
    return present(arguments, paths, project, notes, replace(reply, fields=reply.fields | fields))


def _leaves_machines_open(source: Project | Reading) -> bool:
    return source.goal.any_machines if isinstance(source, Project) else "machines" not in source.settings


def _delay(text: str, project: Project) -> Fraction:
    share, percent = project.options.norm in SHARE_NORMS, text.strip().endswith("%")
    if percent and not share:
        raise InputError(f"--radius is {quoted(text)}. Give a time, or add --norm relative or --norm spread.")
    if not share:
        return parse_time(text, project.unit, "--radius")
    if (size := exact(text.strip().removesuffix("%"), "--radius")) < 0:
        raise InputError(f'--radius is {quoted(text)}. Give a share from 0, such as 1.25 or "125%".')
    return size / 100 if percent else size
