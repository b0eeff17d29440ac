"""The project to work on: what FILE brings, overridden by the options."""

from argparse import Namespace
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tlcore.analysis.known.project import Project
from tlcore.cli import console
from tlcore.cli.arguments import flag
from tlcore.cli.source import notes_on, open_source
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, PRICES
from tlcore.model.quantities import count, exact_text
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import MAX_TASKS, RULE_KINDS, Rule, Task
from tlcore.model.traits import LIMIT_SCOPES, Limit
from tlcore.reading import Reading
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.times import parse_time
from tlcore.storage.new_project import project_from

_TIMES = {
    "cycle_time": "The cycle time",
    "block_overhead": "The overhead per head",
    "machine_overhead": "The overhead per machine",
}


def open_project(
    arguments: Namespace, source: Project | Reading | None = None, required: Sequence[str] = LINE_SETTINGS
) -> tuple[Project, tuple[str, ...]]:
    """With the notes on how the file was read, which also go to stderr."""
    source = source or open_source(arguments)
    console.warn(*(f"Note: {note}" for note in notes_on(source)))
    project = _configure(source, arguments, required)
    hints = _hints(source, project)
    console.warn(*(f"Note: {hint}" for hint in hints))
    return project, (*notes_on(source), *hints)


def layout_in(source: Project | Reading, which: str | None = None) -> Layout:
    if isinstance(source, Reading):
        held = {"today": source.layout}
    else:
        held = {"today": source.today, "rearranged": source.rearranged, "solved": source.solved_layout}
    layouts = {name: layout for name, layout in held.items() if layout}
    if not layouts:
        raise InputError(
            'The file holds no layout. Give a task list with a "machine" column, and perhaps a "block" column.'
        )
    if which and which not in layouts:
        raise InputError(f'The file holds no layout "{which}". Choose one of: {", ".join(layouts)}.')
    return layouts[which or next(iter(layouts))]


def _configure(source: Project | Reading, arguments: Namespace, required: Sequence[str]) -> Project:
    """A task list needs the `required` settings, from the file itself or from the options."""
    given = _settings(arguments, source.unit)
    if isinstance(source, Project):
        tasks, rules = _rules(arguments, source.problem.tasks, source.problem.rules)
        given["limits"] = _limits(arguments, tasks, source.problem.limits)
        project = replace(source, problem=source.problem.replace(tasks=tasks, rules=rules, **given))
        options = source.options
    else:
        tasks, rules = _rules(arguments, source.tasks, source.settings.get("rules", ()))
        given["limits"] = _limits(arguments, tasks, source.settings.get("limits", ()))
        project = project_from(replace(source, tasks=tasks), Path(arguments.file).stem, rules=rules, **given)
        _check_given([name for name in required if name not in {*given, *source.settings}], project)
        options = SolveOptions(source.norm or "l1")
    chosen = {name: getattr(arguments, name) for name in ("norm", "method", "time_limit")}
    options = replace(options, **{name: value for name, value in chosen.items() if value is not None})
    project.problem.check_norm(options.norm)
    return replace(project, options=options)


def _hints(source: Project | Reading, project: Project) -> list[str]:
    """No limit is set unasked, but a layout that mixes faces in one head cannot be built."""
    limited = {limit.trait for limit in project.problem.limits if limit.on_blocks or limit.most == 1}
    return [
        f"A head may mix values of the column {quoted(limit.trait)}."
        f" If it cannot, add --per-block {quoted(limit.trait)}."
        for limit in (source.suggested_limits if isinstance(source, Reading) else ())
        if limit.trait not in limited
    ]


def _settings(arguments: Namespace, unit: str) -> dict[str, Any]:
    names = (*LINE_SETTINGS, *_TIMES, *PRICES, "strict_precedence", "max_blocks_per_machine")
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    given |= {name: parse_time(given[name], unit, what) for name, what in _TIMES.items() if name in given}
    if given.get("max_blocks_per_machine") == "none":
        given["max_blocks_per_machine"] = None
    return given


def _check_given(missing: Sequence[str], suggested: Project) -> None:
    if missing:
        example = " ".join(f"{flag(name)} {exact_text(getattr(suggested.problem, name))}" for name in missing)
        raise InputError(f"The file does not give every setting of the line. Add, for example: {example}")


def _rules(
    arguments: Namespace, tasks: Sequence[Task], rules: Sequence[Rule]
) -> tuple[tuple[Task, ...], list[Rule]]:
    ids = _id_reader(tasks)
    changes: dict[str, dict[str, Any]] = {task.id: {} for task in tasks}
    if arguments.drop_rules:
        rules, changes = (), {task.id: {"machines": None} for task in tasks}
    for text in arguments.allow:
        task_list, _, machines = text.rpartition("=")
        if not task_list:
            raise InputError(f'--allow is {quoted(text)}. Give a task and its machines, such as "7=1,2".')
        for task in ids("allow", task_list):
            changes[task]["machines"] = machines.split(",")
    if arguments.uncertain is not None:
        marked = set(ids("uncertain", arguments.uncertain))
        changes = {task: change | {"uncertain": task in marked} for task, change in changes.items()}
    added = [Rule(kind, ids(kind, text)) for kind in RULE_KINDS for text in getattr(arguments, kind)]
    return tuple(replace(task, **changes[task.id]) for task in tasks), [*rules, *added]


def _limits(arguments: Namespace, tasks: Sequence[Task], own: Sequence[Limit]) -> list[Limit]:
    """One that is given takes the place of the file's own on the same column."""
    traits = {trait for task in tasks for trait in task.traits}
    given = [_limit(text, per, traits) for per in LIMIT_SCOPES for text in getattr(arguments, f"per_{per}")]
    limits = given if arguments.drop_rules else [*own, *given]
    return list({(limit.trait, limit.per): limit for limit in limits}.values())


def _limit(text: str, per: str, traits: Collection[str]) -> Limit:
    headings = {trait.casefold(): trait for trait in traits} | {trait: trait for trait in traits}
    column, equals, most = text.rpartition("=")
    if not equals or text.strip().casefold() in headings:
        column, most = text, "1"
    column = column.strip()
    number = count(most, f"The number in --per-{per} {quoted(text)}", MAX_TASKS)
    return Limit(headings.get(column) or headings.get(column.casefold(), column), per, number)


def _id_reader(tasks: Sequence[Task]) -> Callable[[str, str], list[str]]:
    directory = Directory([task.id for task in tasks], [task.name for task in tasks])

    def ids(option: str, text: str) -> list[str]:
        found = []
        for reference in directory.parse(text):
            if isinstance(reference, Unknown):
                name = reference.text
                raise InputError(
                    f"{flag(option)} names {quoted(name)}, which is not in the list.{directory.remedy(name)}"
                )
            if not isinstance(reference, str):
                raise InputError(
                    f"{flag(option)} is {quoted(text)}. Write a list as 3,5 and a range as 3..5."
                )
            found.append(reference)
        return found

    return ids
