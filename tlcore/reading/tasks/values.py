"""The cells of each task's row, to a `Task`."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import starmap

from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.errors import quoted
from tlcore.model.tasks import Task
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.units import caption_unit
from tlcore.reading.machines import machine_list
from tlcore.reading.tasks.extras import read_notes, read_tool_lives
from tlcore.reading.tasks.feeds import read_feeds
from tlcore.reading.tasks.flags import read_flags
from tlcore.reading.tasks.own_machines import read_own_machines
from tlcore.reading.tasks.spreads import NOUNS, TimeColumn, read_durations, split_off_tolerances
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.tasks.time_column import Conventions, TimeCell, decimal_marks
from tlcore.reading.tasks.traits import read_trait
from tlcore.reading.tasks.variants import read_variants


def read_values(task_list: TaskList) -> Stage[tuple[tuple[Task, ...], str, Dialect]]:
    """The tasks, the unit of their times, and how the file writes numbers."""
    roles, table = task_list.roles, task_list.roles.table
    columns = {
        role: [_time_column(task_list, index) for index in found]
        for role in ("time", "variant_time", *NOUNS)
        if (found := roles.all(role))
    }
    columns = split_off_tolerances(columns)
    marks = decimal_marks(cell.text for alike in columns.values() for each in alike for cell in each.cells)
    conventions = Conventions(roles.options, table.separator, marks, _unit_beside_table(task_list))
    yield from _merged_times(task_list)
    feeds, cuts = yield from read_feeds(task_list, conventions)
    times, spreads, unit = yield from read_durations(columns, cuts, conventions)
    flags = yield from _flags(task_list, spreads)
    allowed = yield from _allowed_machines(task_list)
    traits = yield from _traits(task_list)
    names = map(str, task_list.cells(roles.one("name")))
    variants = yield from read_variants(task_list)
    own, prices = yield from read_own_machines(task_list)
    lives = yield from read_tool_lives(task_list)
    fields = zip(
        task_list.rows,
        [time or 0 for time in times],
        flags,
        names,
        allowed,
        spreads,
        traits,
        variants,
        feeds,
        own,
        prices,
        lives,
        read_notes(task_list),
        strict=True,
    )
    return tuple(starmap(Task, fields)), unit, _dialect(conventions)


def _time_column(task_list: TaskList, column: int) -> TimeColumn:
    roles, label = task_list.roles, task_list.roles.table.labels[column]
    noun = (
        f"reading {quoted(label)}" if roles.of[column] == "reading" else NOUNS.get(roles.of[column], "time")
    )
    noun = f"time under {quoted(label)}" if roles.of[column] == "variant_time" else noun
    cells = zip(task_list.places(), task_list.cells(column), task_list.cells(roles.one("unit")), strict=True)
    return TimeColumn(
        roles.table.headings[column] or label,
        [TimeCell(f"{place}: the {noun} of task {task}", cell, unit) for (task, place), cell, unit in cells],
    )


def _unit_beside_table(task_list: TaskList) -> str:
    """As in a title, or a footnote, that says "All times in minutes"."""
    table, own = task_list.roles.table, {row.number for _, row in task_list.entries}
    captions = [row for row in (*table.above, *table.rows[-10:]) if row.number not in own]
    texts = {text for row in captions for text in (*row.filled, " ".join(row.filled))}
    units = set(map(caption_unit, texts)) - {""}
    return units.pop() if len(units) == 1 else ""


def _merged_times(task_list: TaskList) -> Stage[None]:
    numbers, time = {row.number for row in task_list.rows.values()}, task_list.roles.one("time")
    for (first, column), last in task_list.roles.table.markup.merged:
        if column == time and len(numbers.intersection(range(first, last + 1))) > 1:
            yield Note(
                f"One time is merged over rows {first} to {last}, so each of their tasks takes that long."
            )


def _flags(task_list: TaskList, spreads: Sequence[Fraction | None]) -> Stage[list[bool]]:
    roles = task_list.roles
    if (column := roles.one("uncertain", "certain")) is not None:
        cells = task_list.subjects(column)
        inverted = roles.of[column] == "certain"
        return (yield from read_flags(roles.table.labels[column], cells, inverted, roles.options))
    if all(spread is None for spread in spreads):
        yield Note("No column marks uncertain tasks, so every task is taken as uncertain.")
        return [True] * len(spreads)
    yield Note("The tasks with a spread above 0 are taken as uncertain.")
    return [bool(spread) for spread in spreads]


def _allowed_machines(task_list: TaskList) -> Stage[list[list[int] | None]]:
    cells = task_list.cells(task_list.roles.one("allowed_machines"))
    lists = list(map(machine_list, cells))
    for (task, place), cell, numbers in zip(task_list.places(), cells, lists, strict=True):
        if numbers is None:
            yield Fault(
                f"{place}: the allowed machines of task {task} are {quoted(cell)}. "
                'List their numbers, such as "1 2", or leave the cell empty to allow all.'
            )
    return [numbers or None for numbers in lists]


def _traits(task_list: TaskList) -> Stage[list[dict[str, str]]]:
    traits: list[dict[str, str]] = [{} for _ in task_list.rows]
    for column in task_list.roles.all("trait"):
        name, values = yield from read_trait(task_list.roles.table.labels[column], task_list.cells(column))
        for own, value in zip(traits, values, strict=True):
            own[name] = value
    return traits


def _dialect(conventions: Conventions) -> Dialect:
    if conventions.separator not in (",", ";", "\t"):
        return COMMAS
    # Spreadsheets part cells with semicolons because their decimal mark is the comma.
    comma = conventions.decimal_marks == {","} if conventions.decimal_marks else conventions.separator == ";"
    chosen = conventions.options.decimal
    return Dialect(conventions.separator, "," if (chosen == "comma" if chosen else comma) else ".")
