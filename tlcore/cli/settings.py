"""The project to work on: what FILE brings, overridden by the options."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tlcore.analysis.known.project import Project
from tlcore.cli import console
from tlcore.cli.arguments import flag
from tlcore.cli.source import notes_on, open_source, warnings_on
from tlcore.model.errors import InputError, quoted
from tlcore.model.layout import Layout
from tlcore.model.problem import LINE_SETTINGS, PRICES
from tlcore.model.quantities import count, exact_text
from tlcore.model.quotation import pace_sentence
from tlcore.model.request import LABELS, PLANNING, Request
from tlcore.model.result import SolveOptions
from tlcore.model.summary import listed
from tlcore.model.tasks import MAX_TASKS, RULE_KINDS, Rule, Task
from tlcore.model.traits import LIMIT_SCOPES, Limit, values_of
from tlcore.reading import Reading
from tlcore.reading.names import as_spelt, exact_list, read_names
from tlcore.reading.proposals import taps_with_a_feed
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.request_text import typed_into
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
    guesses = warnings_on(source)
    console.warn(*(f"{'Warning' if note in guesses else 'Note'}: {note}" for note in notes_on(source)))
    project = _configure(source, arguments, required)
    hints = list(_hints(source, project))
    console.warn(*(f"Note: {hint}" for hint in hints))
    return project, (*notes_on(source), *hints)


def layout_in(source: Project | Reading, which: str | None = None) -> Layout:
    if isinstance(source, Reading):
        held = {"today": source.layout}
    else:
        held = {"today": source.running, "rearranged": source.rearranged, "solved": source.solved_layout}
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
    if isinstance(source, Project):
        old = source.problem
        given = _given(arguments, source.unit, old.tasks, old.rules, old.limits)
        request, given = _with_request(arguments, source, old.tasks, given)
        project, options = replace(source, problem=old.replace(**given), request=request), source.options
    else:
        rules, limits = source.settings.get("rules", ()), source.settings.get("limits", ())
        given = _given(arguments, source.unit, source.tasks, rules, limits)
        request, given = _with_request(arguments, source, source.tasks, given)
        project = project_from(source, Path(arguments.file).stem, request=request, **given)
        known = {*given, *source.settings, *["cycle_time"] * (not request.lacking(source.unit))}
        _check_given([name for name in required if name not in known], project)
        options = SolveOptions(source.norm or "l1")
    chosen = {name: getattr(arguments, name) for name in ("norm", "method", "time_limit")}
    options = replace(options, **{name: value for name, value in chosen.items() if value is not None})
    project.problem.check_norm(options.norm)
    return replace(project, options=options)


def _given(
    arguments: Namespace, unit: str, tasks: Sequence[Task], rules: Sequence[Rule], limits: Sequence[Limit]
) -> dict[str, Any]:
    """The fields of Problem that the options set or add to."""
    given = _settings(arguments, unit)
    given["tasks"], given["rules"] = _rules(arguments, tasks, rules)
    given["limits"] = _limits(arguments, tasks, limits)
    if arguments.sides is not None:
        traits = {trait for task in tasks for trait in task.traits}
        sides = as_spelt([arguments.sides.strip()], traits)[0]
        given["sides"] = None if sides == "none" and sides not in traits else sides
    return given


def _with_request(
    arguments: Namespace, source: Project | Reading, tasks: Sequence[Task], given: dict[str, Any]
) -> tuple[Request, dict[str, Any]]:
    """An option that plans the demand anew sets the cycle time too, unless that is given."""
    texts = {name: text for name in LABELS if (text := getattr(arguments, name)) is not None}
    request = typed_into(source.request, texts, sorted({name for task in tasks for name in task.variants}))
    if "cycle_time" in given or not texts.keys() & PLANNING:
        return request, given
    if (time := request.cycle_time(source.unit)) is None:
        options = [flag(name) for name in PLANNING if getattr(request, name) is None] or ["--unit"]
        raise InputError(
            f"{pace_sentence(request, source.unit)} Add {listed(options)}, or else --cycle-time."
        )
    return request, given | {"cycle_time": time}


def _hints(source: Project | Reading, project: Project) -> Iterator[str]:
    """No limit is set unasked, but a layout that mixes faces in one head cannot be built."""
    problem = project.problem
    if project.request.cycle_time(project.unit) == problem.cycle_time:
        yield pace_sentence(project.request, project.unit)
    if isinstance(source, Project):
        return
    limited = {limit.trait for limit in problem.limits if limit.on_blocks or limit.most == 1}
    for trait in (limit.trait for limit in source.suggested_limits):
        if trait not in (*limited, problem.sides):
            yield f"A head may mix values of the column {quoted(trait)}. If it cannot, add --per-block {quoted(trait)}."
    if problem.has_prices and not (problem.machine_cost or problem.block_cost):
        yield "The cost counts only the tasks' own machines. For the others, add --machine-cost and --block-cost."
    if taps := taps_with_a_feed(problem.tasks):
        yield f'Tapping follows its thread, not its head\'s feed. To leave that out, add --no-feed "{"; ".join(taps)}".'


def _settings(arguments: Namespace, unit: str) -> dict[str, Any]:
    names = (*LINE_SETTINGS, *_TIMES, *PRICES, "strict_precedence", "max_blocks_per_machine", "max_copies")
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
    for text in arguments.own_machine:
        task_list, equals, amount = text.rpartition("=")
        for task in ids("own_machine", task_list if equals else text):
            changes[task] |= {"own_machine": True} | ({"machine_cost": amount} if equals else {})
    for task in ids("no_feed", arguments.no_feed) if arguments.no_feed else ():
        changes[task]["feed"] = None
    if arguments.uncertain is not None:
        marked = set(ids("uncertain", arguments.uncertain))
        changes = {task: change | {"uncertain": task in marked} for task, change in changes.items()}
    added = [Rule(kind, ids(kind, text)) for kind in RULE_KINDS for text in getattr(arguments, kind)]
    return tuple(replace(task, **changes[task.id]) for task in tasks), [*rules, *added]


def _limits(arguments: Namespace, tasks: Sequence[Task], own: Sequence[Limit]) -> list[Limit]:
    """What is given for a column takes the place of the file's own limit on it."""
    traits = {trait for task in tasks for trait in task.traits}
    given: dict[tuple[str, str], list[str]] = {}
    for per in LIMIT_SCOPES:
        for text in getattr(arguments, f"per_{per}"):
            column, equals, value = text.rpartition("=")
            if not equals or as_spelt([text.strip()], traits)[0] in traits:
                column, value = text, "1"
            given.setdefault((as_spelt([column.strip()], traits)[0], per), []).append(value)
    kept = [limit for limit in own if (limit.trait, limit.per) not in given and not arguments.drop_rules]
    return [*kept, *(_limit(*place, values, tasks) for place, values in given.items())]


def _limit(trait: str, per: str, texts: Sequence[str], tasks: Sequence[Task]) -> Limit:
    """Each text is the most values in one place, or sets of values that may meet, parted by semicolons."""
    known = values_of(trait, (task.traits for task in tasks))
    most, sets = None, []
    for text in texts:
        for part in [text] if exact_list(text) else text.split(";"):
            words = as_spelt(part.split(), known)
            names = words if set(words) <= set(known) else as_spelt(read_names(part.strip()), known)
            if len(names) > 1:
                sets.append(names)
            else:
                most = count(part, f"The number in --per-{per} {quoted(f'{trait}={text}')}", MAX_TASKS)
    return Limit(trait, per, most or max(map(len, sets)), sets)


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
