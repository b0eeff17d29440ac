"""`tlcore cheapest`: the line of least cost that absorbs a delay, or what would absorb it."""

from argparse import Namespace
from fractions import Fraction
from functools import partial

from tlcore.analysis.asking.diagnosis import diagnose_delay
from tlcore.analysis.asking.prices import cheapest_line, chosen_for_cost, price_sentence
from tlcore.analysis.known.project import Project
from tlcore.cli import answers, output_files
from tlcore.cli.outcome import Reply, explained, present, search
from tlcore.cli.settings import open_project
from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import SHARE_NORMS, exact
from tlcore.model.summary import status_title
from tlcore.reading.times import parse_time


def run(arguments: Namespace) -> int:
    paths = output_files.destinations(arguments)
    project, notes = open_project(arguments)
    problem, norm, unit = project.problem, project.options.norm, project.unit
    delay = _delay(arguments.radius, project)
    if not problem.has_prices:
        raise InputError("The line has no prices. Add, for example: --machine-cost 250000 --block-cost 40000")
    result, known = search(project, partial(cheapest_line, problem, norm, delay, project.options.time_limit))
    findings = explained(project, result, known, partial(diagnose_delay, problem, norm, delay, unit=unit))
    outcome = Reply(
        result,
        chosen_for_cost(known, problem, result, delay, unit),
        known,
        [f"{status_title(result)}. {price_sentence(result, delay, unit)}"],
        findings,
        {"cost": answers.number(result.cost), "cost_bound": answers.number(result.cost_bound)},
    )
    return present(arguments, paths, project, notes, outcome)


def _delay(text: str, project: Project) -> Fraction:
    share, percent = project.options.norm in SHARE_NORMS, text.strip().endswith("%")
    if percent and not share:
        raise InputError(f"--radius is {quoted(text)}. Give a time, or add --norm relative or --norm spread.")
    if not share:
        return parse_time(text, project.unit, "--radius")
    if (size := exact(text.strip().removesuffix("%"), "--radius")) < 0:
        raise InputError(f'--radius is {quoted(text)}. Give a share from 0, such as 1.25 or "125%".')
    return size / 100 if percent else size
