"""The report: one HTML file that needs nothing else, laid out for paper."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from importlib.resources import files
from typing import Any

import plotly.graph_objects as go
from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import settings_in_words
from tlcore.charts.style import CONFIG
from tlcore.charts.sweep import study_figure
from tlcore.exports import paper
from tlcore.exports.dossier import Dossier
from tlcore.exports.figures import machine_rows, without_blank_columns
from tlcore.exports.front_page import FrontPage
from tlcore.exports.tables import TableRows, machining_columns, with_unit
from tlcore.model import summary
from tlcore.model.problem import Problem
from tlcore.model.tasks import RULE_WORDS

_BELOW_CARDS = 780  # pixels of page 1, on Letter
_TEXT_LINE, _LETTERS = 19, 95  # the height of a line there, and how much it holds
_CURVE_HEIGHT = 290
_MOST_DRAWN = 40  # machines; more charts than this make the file slow to open


def report_html(project: Project) -> bytes:
    dossier = Dossier.of(project)
    problem, front, unit = dossier.problem, dossier.front_page, project.unit
    line = _line(dossier, front) if front else paper.Drawing([])
    charts = {f"line {number}": figure for number, figure in enumerate(line.figures)} | _charts(dossier)
    page = (
        _environment()
        .from_string(files(__package__).joinpath("report.html").read_text("utf-8"))
        .render(
            name=project.name,
            today=date.today().isoformat(),
            dossier=dossier,
            front=front,
            line=line,
            machine_rows=front and machine_rows(front.evaluation, dossier.result.norm, unit),
            settings=list(_settings(dossier)),
            rules=list(_rules(problem)),
            task_rows=_task_rows(problem, unit),
            charts={key: _sized(figure, key) for key, figure in charts.items()},
            plotly=get_plotlyjs() if charts else "",
            config=CONFIG | {"displayModeBar": False},
            paper=paper,
            summary=summary,
        )
    )
    return page.encode("utf-8", "replace")


def _environment() -> Environment:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    # In a style sheet, only a letter's code is sure to stay text.
    environment.filters["css"] = lambda text: "".join(f"\\{ord(letter):06x}" for letter in text)
    return environment


def _line(dossier: Dossier, front: FrontPage) -> paper.Drawing:
    """In the room that the words leave."""
    texts = (*(words for _, words in front.facts()), *dossier.notes)
    lines = sum(math.ceil(len(text) / _LETTERS) for text in texts)
    height = max(_BELOW_CARDS - _TEXT_LINE * lines, _BELOW_CARDS // 2)
    return paper.whole_line(front.evaluation, dossier.result.norm, front.unit, dossier.marked, height)


def _charts(dossier: Dossier) -> dict[str, go.Figure]:
    """The curves and the machines, by the name of their place in the template."""
    unit, sheets = dossier.project.unit, dossier.machine_sheets()
    charts = {curve.title: _low(study_figure(curve, unit, width=paper.UPRIGHT)) for curve in dossier.curves}
    for sheet in sheets if len(sheets) <= _MOST_DRAWN else ():
        number = sheet.machine.number
        charts[f"Machine {number}"] = paper.one_machine(
            sheet.evaluation, sheet.norm, unit, dossier.marked, number
        )
    return charts


def _low(figure: go.Figure) -> go.Figure:
    """So that three curves share a page. A heat map needs its own height."""
    return (
        figure
        if any(trace.type == "heatmap" for trace in figure.data)
        else figure.update_layout(height=_CURVE_HEIGHT)
    )


def _sized(figure: go.Figure, key: str) -> dict[str, Any]:
    """Paper has one width, whatever the window."""
    return figure.update_layout(
        width=paper.SIDEWAYS if key.startswith("Machine ") else paper.UPRIGHT
    ).to_plotly_json()


def _settings(dossier: Dossier) -> Iterator[tuple[str, str]]:
    problem = dossier.problem
    uncertain = sum(task.uncertain for task in problem.tasks)
    yield "Tasks", f"{len(problem.tasks):,}, of which {uncertain:,} uncertain"
    for label, value in settings_in_words(problem, dossier.project.unit):
        if not (label == "Machines available" and dossier.design.goal.any_machines):
            yield label, value


def _rules(problem: Problem) -> Iterator[str]:
    """A sentence for each kind, however many rules it has."""
    yield from (limit.describe() for limit in problem.limits)
    groups = defaultdict(list)
    for rule in problem.rules:
        groups[RULE_WORDS[rule.kind]].append(f"({', '.join(rule.tasks)})")
    for task in problem.tasks:
        if task.machines:
            groups[f"may only go to machine {' or '.join(map(str, task.machines))}"].append(task.id)
    yield from (f"Tasks that {words}: {', '.join(tasks)}" for words, tasks in groups.items())


def _task_rows(problem: Problem, unit: str) -> TableRows:
    before = defaultdict(list)
    for first, second in problem.arcs:
        before[second].append(first)
    late = with_unit("Spread", unit) if problem.has_spreads else "Uncertain"
    rows: TableRows = [["Task", "Name", with_unit("Time", unit), late, "After"]]
    for task in problem.tasks:
        mark = (task.spread if problem.has_spreads else "yes") if task.uncertain else None
        rows.append([task.id, task.name, task.time, mark, summary.listed(before[task.id], most=12)])
    further = machining_columns(problem)
    return without_blank_columns([[*row, *(column[n] for column in further)] for n, row in enumerate(rows)])
