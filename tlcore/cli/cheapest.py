"""`tlcore cheapest`: the line of least cost that absorbs a delay, or what would absorb it."""

from argparse import Namespace
from dataclasses import replace
from fractions import Fraction

from tlcore.analysis.known.goals import LowestCost
from tlcore.analysis.known.project import Project
from tlcore.cli import answers, output_files
from tlcore.cli.outcome import explained, present, search
from tlcore.cli.settings import open_project
from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import SHARE_NORMS, exact
from tlcore.reading.times import parse_time


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    delay = _delay(arguments.radius, project)
    if not project.problem.has_prices:
        raise InputError("The line has no prices. Add, for example: --machine-cost 250000 --block-cost 40000")
    reply = explained(project, search(project, LowestCost(delay)))
    result = reply.design.result
    fields = {"cost": answers.number(result.cost), "cost_bound": answers.number(result.cost_bound)}
    return present(arguments, paths, project, notes, replace(reply, fields=fields))


def _delay(text: str, project: Project) -> Fraction:
    share, percent = project.options.norm in SHARE_NORMS, text.strip().endswith("%")
    if percent and not share:
        raise InputError(f"--radius is {quoted(text)}. Give a time, or add --norm relative or --norm spread.")
    if not share:
        return parse_time(text, project.unit, "--radius")
    if (size := exact(text.strip().removesuffix("%"), "--radius")) < 0:
        raise InputError(f'--radius is {quoted(text)}. Give a share from 0, such as 1.25 or "125%".')
    return size / 100 if percent else size
