"""The project file: a whole `Project` as versioned JSON. See docs/formats.md."""

from dataclasses import asdict, replace
from fractions import Fraction
from typing import Any

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.problem import Problem
from tlcore.model.project import DraftRow, Project, Scenario, Solved
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import Rule, Task
from tlcore.reading.limits import MAX_PROJECT_BYTES, check_size
from tlcore.storage.json_text import Fields, TextPairs, exact_json, from_json, to_json
from tlcore.storage.stored_results import (
    SETTINGS,
    layout_from_json,
    layout_to_json,
    result_from_json,
    result_to_json,
)

FORMAT = "transfer-line-designer"
VERSION = 1
UNITS = ("ms", "s", "min", "h")

_PARTS = ("name", "unit", "options", "problem", "solved", "today", "rearranged", "scenarios", "draft")


def is_project(data: bytes) -> bool:
    """Whether the bytes set out to be a project file, however damaged."""
    return data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"{")


def dump_project(project: Project) -> bytes:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": project.name,
        "unit": project.unit,
        "options": asdict(project.options),
        "problem": _problem_to_json(project.problem),
        "solved": _solved_to_json(project),
        "today": layout_to_json(project.today),
        "rearranged": layout_to_json(project.rearranged),
        "scenarios": [_scenario_to_json(scenario) for scenario in project.scenarios] or None,
        "draft": None if project.draft is None else [asdict(row) for row in project.draft],
    }
    # A lone surrogate has no UTF-8 form; its backslash escape is valid JSON.
    return (to_json(_present(document)) + "\n").encode("utf-8", "backslashreplace")


def load_project(data: bytes) -> Project:
    check_size(len(data), "The project file", MAX_PROJECT_BYTES)
    document = from_json(data)
    _check_format(document)
    top = Fields(document, "the project", ("format", "version", *_PARTS))
    problem = _problem(top)
    if unit := top.get("unit", str, ""):
        check_choice("The unit of the project", unit, UNITS)
    options = Fields(top.get("options", dict, {}), "the options", ("norm", "method", "time_limit"))
    return Project(
        name=top.get("name", str, "Untitled"),
        problem=problem,
        unit=unit,
        options=SolveOptions(**_present(options.values)),
        solved=_solved(top, problem),
        today=layout_from_json(top, "today"),
        rearranged=layout_from_json(top, "rearranged"),
        scenarios=tuple(map(_scenario, top.each("scenarios", "scenario", ("name", "problem", "result")))),
        draft=_draft(top),
    )


def _present(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value is not None}


def _problem_to_json(problem: Problem) -> dict[str, Any]:
    settings = {name: getattr(problem, name) for name in SETTINGS}
    return {
        **{name: exact_json(v) if isinstance(v, Fraction) else v for name, v in settings.items()},
        "tasks": [_task_to_json(task) for task in problem.tasks],
        "arcs": TextPairs(problem.arcs),
        "rules": [asdict(rule) for rule in problem.rules],
    }


def _task_to_json(task: Task) -> dict[str, Any]:
    fields = {"id": task.id, "name": task.name, "time": exact_json(task.time), "uncertain": task.uncertain}
    return _present(fields | {"machines": task.machines})


def _solved_to_json(project: Project) -> dict[str, Any] | None:
    if (solved := project.solved) is None:
        return None
    earlier = None if solved.problem == project.problem else _problem_to_json(solved.problem)
    return _present({"result": result_to_json(solved.problem, solved.result), "problem": earlier})


def _scenario_to_json(scenario: Scenario) -> dict[str, Any]:
    return {
        "name": scenario.name,
        "result": result_to_json(scenario.problem, scenario.result),
        "problem": _problem_to_json(scenario.problem),
    }


def _check_format(document: object) -> None:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'This JSON file is not a project: it lacks "format": "{FORMAT}". '
            "Open a project saved by this program, or a task list as CSV or a workbook."
        )
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"The version of the project file is {quoted(version)}. Give {VERSION}.")
    if version > VERSION:
        raise InputError(
            f"The project file has format version {version}, newer than this program reads ({VERSION}). "
            "Update Transfer Line Designer to open it."
        )


def _problem(owner: Fields) -> Problem:
    fields = Fields(
        owner.get("problem"), f"the problem of {owner.place}", (*SETTINGS, "tasks", "arcs", "rules")
    )
    tasks = fields.each("tasks", "task", ("id", "name", "time", "uncertain", "machines"))
    rules = fields.each("rules", "rule", ("kind", "tasks"))
    return Problem(
        tasks=[_task(task) for task in tasks],
        arcs=fields.get("arcs", list, ()),
        rules=[Rule(rule.get("kind", str), rule.get("tasks", list)) for rule in rules],
        **_present({name: fields.values.get(name) for name in SETTINGS}),
    )


def _task(fields: Fields) -> Task:
    return Task(
        fields.get("id"),
        fields.get("time"),
        fields.get("uncertain", bool),
        fields.get("name", str, ""),
        fields.get("machines", list, None),
    )


def _solved(top: Fields, current: Problem) -> Solved | None:
    if (value := top.get("solved", dict, None)) is None:
        return None
    fields = Fields(value, "the solved line", ("problem", "result"))
    problem = current if fields.get("problem", dict, None) is None else _problem(fields)
    result = result_from_json(problem, fields)
    return Solved(problem, replace(result, layout=None) if result.radius is None else result)


def _scenario(fields: Fields) -> Scenario:
    problem = _problem(fields)
    return Scenario(fields.get("name", str), problem, result_from_json(problem, fields))


def _draft(top: Fields) -> tuple[DraftRow, ...] | None:
    if top.get("draft", list, None) is None:
        return None
    return tuple(
        DraftRow(
            id=row.get("id", str, ""),
            name=row.get("name", str, ""),
            time=row.get("time", str, ""),
            predecessors=row.texts("predecessors"),
            uncertain=row.get("uncertain", bool, False),
        )
        for row in top.each("draft", "draft row", ("id", "name", "time", "predecessors", "uncertain"))
    )
