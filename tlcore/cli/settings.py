"""The project to work on: what FILE brings, overridden by the options."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tlcore.cli import console
from tlcore.cli.arguments import flag
from tlcore.cli.source import notes_on, open_source
from tlcore.model.errors import InputError, quoted
from tlcore.model.problem import LINE_SETTINGS
from tlcore.model.project import Project
from tlcore.model.quantities import exact_text
from tlcore.model.result import SolveOptions
from tlcore.model.tasks import RULE_KINDS, Rule, Task
from tlcore.reading import Reading
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.times import parse_time

_TIMES = {
    "cycle_time": "The cycle time",
    "block_overhead": "The block overhead",
    "machine_overhead": "The machine overhead",
}


def open_project(
    arguments: Namespace, required: Sequence[str] = LINE_SETTINGS
) -> tuple[Project, tuple[str, ...]]:
    """With the notes on how the file was read, which also go to stderr."""
    source = open_source(arguments)
    console.warn(*(f"Note: {note}" for note in notes_on(source)))
    return configure(source, arguments, required), notes_on(source)


def configure(source: Project | Reading, arguments: Namespace, required: Sequence[str]) -> Project:
    """A task list needs the `required` settings, from the file itself or from the options."""
    given = _settings(arguments, source.unit)
    if isinstance(source, Project):
        tasks, rules = _rules(arguments, source.problem.tasks, source.problem.rules)
        project = replace(source, problem=source.problem.replace(tasks=tasks, rules=rules, **given))
        options = source.options
    else:
        tasks, rules = _rules(arguments, source.tasks, source.settings.get("rules", ()))
        project = replace(source, tasks=tasks).to_project(Path(arguments.file).stem, rules=rules, **given)
        _check_given([name for name in required if name not in {*given, *source.settings}], project)
        options = SolveOptions(source.norm or "l1")
    chosen = {name: getattr(arguments, name) for name in ("norm", "method", "time_limit")}
    return replace(project, options=replace(options, **{k: v for k, v in chosen.items() if v is not None}))


def _settings(arguments: Namespace, unit: str) -> dict[str, Any]:
    names = (*LINE_SETTINGS, *_TIMES, "strict_precedence", "max_blocks_per_machine")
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
