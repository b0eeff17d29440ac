"""The report: one HTML file that needs nothing else, laid out for paper."""

import math
from collections.abc import Iterator
from datetime import date
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from tlcore.analysis.delays import parts_per_hour
from tlcore.charts.layout import layout_figure
from tlcore.charts.scene import Scene
from tlcore.charts.style import CONFIG
from tlcore.exports.tables import with_unit
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation, evaluate
from tlcore.model.problem import Problem
from tlcore.model.quantities import show, show_radius, show_time
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS

# Pixels that fit both A4 and Letter, on their side. The heights are those of the machines' rows alone.
_WIDTH, _FIRST_PAGE, _PAGE = 950, 330, 560


def report_html(name: str, problem: Problem, result: Result, unit: str = "") -> bytes:
    evaluation = evaluate(problem, result.layout) if result.layout else None
    norms = summary.norms_to_show(result.norm)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(files(__package__).joinpath("report.html").read_text("utf-8"))
    page = template.render(
        name=name,
        today=date.today().isoformat(),
        problem=problem,
        result=result,
        evaluation=evaluation,
        unit=unit,
        norms=norms,
        binding={norm: evaluation.binding(norm) for norm in norms} if evaluation else {},
        cards=list(_cards(evaluation, result, unit)),
        settings=list(_settings(problem, unit)),
        rules=list(_rules(problem)),
        charts=_charts(evaluation, result.norm, unit) if evaluation else [],
        plotly=get_plotlyjs() if evaluation else "",
        config=CONFIG | {"displayModeBar": False},
        width=_WIDTH,
        symbols=NORM_SYMBOLS,
        summary=summary,
        show=show,
        show_radius=show_radius,
        show_time=show_time,
        with_unit=with_unit,
    )
    return page.encode("utf-8", "replace")


def _cards(evaluation: Evaluation | None, result: Result, unit: str) -> Iterator[tuple[str, str, str]]:
    """The words above a figure, the figure, and the words below it."""
    for norm in summary.norms_to_show(result.norm):
        if evaluation is None or (radius := evaluation.radius(norm)) is None:
            continue
        if radius == math.inf:
            yield summary.MEASURE_NAMES[norm], "No limit", summary.radius_sentence(radius, norm, unit)
        else:
            lead, figure = summary.promise(radius, norm, unit)
            yield lead, f"{figure} ({NORM_SYMBOLS[norm]})", summary.binding_sentence(evaluation, norm, unit)
    yield "Is there a better layout?", summary.status_title(result), summary.status_sentence(result, unit)


def _settings(problem: Problem, unit: str) -> Iterator[tuple[str, str]]:
    uncertain = sum(task.uncertain for task in problem.tasks)
    yield "Tasks", f"{len(problem.tasks):,}, of which {uncertain:,} uncertain"
    yield "Cycle time", show_time(problem.cycle_time, unit)
    if rate := parts_per_hour(problem.cycle_time, unit):
        yield "Parts per hour", show(rate, "down", places=1)
    yield "Machines available", str(problem.machines)
    yield "Most tasks per block", str(problem.max_tasks_per_block)
    if problem.max_blocks_per_machine:
        yield "Most blocks per machine", str(problem.max_blocks_per_machine)
    for what, overhead in (("block", problem.block_overhead), ("machine", problem.machine_overhead)):
        if overhead:
            yield f"Overhead per {what}", show_time(overhead, unit)


def _rules(problem: Problem) -> Iterator[str]:
    if problem.strict_precedence:
        yield "No task shares a block with a predecessor"
    yield from (rule.describe() for rule in problem.rules)
    for task in problem.tasks:
        if task.machines:
            yield f"Task {task.id} may only go to machine {' or '.join(map(str, task.machines))}"


def _charts(evaluation: Evaluation, norm: str, unit: str) -> list[dict[str, Any]]:
    """One chart for each page, on one time axis, so that no machine is cut in two."""
    scene = Scene(evaluation, norm, unit, width=_WIDTH)
    pages: list[list[int]] = [[]]
    room: float = _FIRST_PAGE
    for row in scene.rows:
        if pages[-1] and row.height > room:
            pages.append([])
            room = _PAGE
        pages[-1].append(row.machine.number)
        room -= row.height
    figures = [layout_figure(evaluation, norm, unit, machines=set(page), width=_WIDTH) for page in pages]
    left, right = (max(figure.layout.margin[side] for figure in figures) for side in "lr")
    return [f.update_layout(width=_WIDTH, margin_l=left, margin_r=right).to_plotly_json() for f in figures]
