"""The project file: a whole `Project` as versioned JSON. See docs/saved-work.md."""

from dataclasses import asdict, replace
from typing import Any

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.locks import Lock
from tlcore.analysis.known.project import Aside, DraftRow, Origin, Project
from tlcore.model.assumption import Assumption
from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.problem import Problem
from tlcore.model.quantities import count, duration
from tlcore.model.request import FIGURES, LABELS, Request
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import MAX_MACHINES, Task
from tlcore.model.traits import Traits
from tlcore.reading.limits import MAX_PROJECT_BYTES, check_size
from tlcore.storage.json_text import Fields, TextPairs, exact_json, from_json, present, to_json
from tlcore.storage.stored_corrections import corrections_from_json, corrections_to_json
from tlcore.storage.stored_goals import question_from_json, question_to_json
from tlcore.storage.stored_known import known_from_json, known_to_json
from tlcore.storage.stored_layouts import layout_from_json, layout_to_json
from tlcore.storage.stored_problems import problem_from_json, problem_to_json, task_to_json, tasks_from_json
from tlcore.storage.stored_results import design_from_json, result_to_json

FORMAT = "transfer-line-designer"
VERSION = 3  # each version only adds optional fields, so one reader serves them all
UNITS = ("ms", "s", "min", "h")

_PARTS = ("name", "unit", "options", "problem", "solved", "today", "rearranged", "scenarios", "draft")
_PARTS_SINCE_2 = ("origin", "odds", "dialect", "known")
_PARTS_SINCE_3 = ("locks", "request", "aside", "question")
_DRAFT_ROW = ("id", "name", "time", "predecessors", "uncertain")
_DRAFT_ROW_IF_USED = ("spread", "traits", "variants", "feed", "own_machine", "machine_cost", "tool_life")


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
        "question": question_to_json(project.asked),
        "request": _request_to_json(project.request),
        "problem": problem_to_json(project.problem),
        "solved": _solved_to_json(project),
        "today": layout_to_json(project.today),
        "rearranged": layout_to_json(project.rearranged),
        "scenarios": [_scenario_to_json(scenario) for scenario in project.scenarios] or None,
        "draft": None if project.draft is None else list(map(_draft_row_to_json, project.draft)),
        "locks": [each._asdict() for each in project.locks] or None,
        "aside": project.aside
        and {"variants": project.aside.variants, "problem": problem_to_json(project.aside.whole)},
        "origin": _origin_to_json(project.origin),
        "odds": project.odds and vars(project.odds) | {"size": exact_json(project.odds.size)},
        "dialect": None if project.dialect == COMMAS else asdict(project.dialect),
        "known": known_to_json(project.known, project.problem),
    }
    # A lone surrogate has no UTF-8 form; its backslash escape is valid JSON.
    return (to_json(present(document)) + "\n").encode("utf-8", "backslashreplace")


def load_project(data: bytes) -> Project:
    check_size(len(data), "The project file", MAX_PROJECT_BYTES)
    document = from_json(data)
    _check_format(document)
    top = Fields(document, "the project", ("format", "version", *_PARTS, *_PARTS_SINCE_2, *_PARTS_SINCE_3))
    problem = problem_from_json(top)
    if unit := top.get("unit", str, ""):
        check_choice("The unit of the project", unit, UNITS)
    options = Fields(top.get("options", dict, {}), "the options", ("norm", "method", "time_limit"))
    return Project(
        name=top.get("name", str, "Untitled"),
        problem=problem,
        unit=unit,
        options=SolveOptions(**present(options.values)),
        solved=_solved(top, problem),
        today=layout_from_json(top, "today"),
        rearranged=layout_from_json(top, "rearranged"),
        scenarios=tuple(map(_scenario, top.each("scenarios", "scenario", ("name", "problem", "result")))),
        draft=_draft(top),
        locks=tuple(map(_lock, top.each("locks", "lock", Lock._fields))),
        asked=question_from_json(top),
        aside=_aside(top),
        origin=_origin(top),
        odds=_odds(top),
        dialect=_dialect(top),
        request=_request(top),
        known=known_from_json(top.values.get("known"), problem),
    )


def _solved_to_json(project: Project) -> dict[str, Any] | None:
    if (solved := project.solved) is None:
        return None
    earlier = None if solved.problem == project.problem else problem_to_json(solved.problem)
    return present({"result": result_to_json(solved), "problem": earlier})


def _scenario_to_json(scenario: Design) -> dict[str, Any]:
    return {
        "name": scenario.name,
        "result": result_to_json(scenario),
        "problem": problem_to_json(scenario.problem),
    }


def _draft_row_to_json(row: DraftRow) -> dict[str, Any]:
    cells = vars(row) | {"traits": dict(row.traits)}
    return {name: cell for name, cell in cells.items() if cell or name in _DRAFT_ROW}


def _origin_to_json(origin: Origin | None) -> dict[str, Any] | None:
    if origin is None:
        return None
    return present(
        {
            "file": origin.file,
            "tasks": list(map(task_to_json, origin.tasks)),
            "arcs": TextPairs(origin.arcs),
            "today": layout_to_json(origin.today),
            "request": _request_to_json(origin.request),
            "corrections": corrections_to_json(origin.corrections),
        }
    )


def _request_to_json(request: Request) -> dict[str, Any] | None:
    figures = {name: exact_json(getattr(request, name)) for name in FIGURES}
    shares = {variant: exact_json(share) for variant, share in request.shares}
    return present(figures | {"shares": shares or None, "currency": request.currency or None}) or None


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


def _solved(top: Fields, current: Problem) -> Design | None:
    if (value := top.get("solved", dict, None)) is None:
        return None
    fields = Fields(value, "the solved line", ("problem", "result"))
    problem = current if fields.get("problem", dict, None) is None else problem_from_json(fields)
    design = design_from_json(problem, fields)
    return (
        replace(design, result=replace(design.result, layout=None))
        if design.result.radius is None
        else design
    )


def _scenario(fields: Fields) -> Design:
    return replace(design_from_json(problem_from_json(fields), fields), name=fields.get("name", str))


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
            spread=row.get("spread", str, ""),
            traits=Traits(row.get("traits", dict, None), row.place),
            variants=row.texts("variants"),
            feed=row.get("feed", str, ""),
            own_machine=row.get("own_machine", bool, False),
            machine_cost=row.get("machine_cost", str, ""),
            tool_life=row.get("tool_life", str, ""),
        )
        for row in top.each("draft", "draft row", _DRAFT_ROW + _DRAFT_ROW_IF_USED)
    )


def _lock(fields: Fields) -> Lock:
    checked = Task(fields.get("task", str), 0, machines=fields.get("allowed", list))
    machine = count(fields.get("machine"), f"The machine of {fields.place}", MAX_MACHINES)
    return Lock(checked.id, machine, checked.machines or ())


def _aside(top: Fields) -> Aside | None:
    if (value := top.get("aside", dict, None)) is None:
        return None
    fields = Fields(value, "the variants set aside", ("variants", "problem"))
    return Aside(fields.texts("variants"), problem_from_json(fields))


def _odds(top: Fields) -> Assumption | None:
    if (value := top.get("odds", dict, None)) is None:
        return None
    fields = Fields(value, "the odds", ("distribution", "size", "norm", "chance", "cycles", "seed"))
    chance = float(duration(fields.get("chance", default=1), "The chance of a delay"))
    return Assumption(
        fields.get("distribution", str),
        fields.get("size"),
        fields.get("norm", str, "linf"),
        chance,
        **present({name: fields.values.get(name) for name in ("cycles", "seed")}),
    )


def _dialect(top: Fields) -> Dialect:
    fields = Fields(top.get("dialect", dict, {}), "the dialect", ("separator", "decimal"))
    return Dialect(fields.get("separator", str, ","), fields.get("decimal", str, "."))


def _request(owner: Fields) -> Request:
    fields = Fields(owner.get("request", dict, {}), f"the request of {owner.place}", LABELS)
    return Request(
        **{name: fields.get(name, default=None) for name in FIGURES},
        shares=tuple(fields.get("shares", dict, {}).items()),
        currency=fields.get("currency", str, ""),
    )


def _origin(top: Fields) -> Origin | None:
    if (value := top.get("origin", dict, None)) is None:
        return None
    fields = Fields(value, "the origin", ("file", "tasks", "arcs", "today", "request", "corrections"))
    checked = Problem(tasks_from_json(fields), fields.get("arcs", list, ()), 1, 1, 1)
    today = layout_from_json(fields, "today")
    name, corrections = fields.get("file", str, ""), corrections_from_json(fields)
    return Origin(name, checked.tasks, checked.arcs, today, _request(fields), corrections)
