"""The cells of each task's row, to a `Task`."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import starmap

from tlcore.model.dialect import COMMAS, Dialect
from tlcore.model.errors import quoted
from tlcore.model.tasks import Task
from tlcore.reading.findings import Fault, Guess, Note, Stage, ask
from tlcore.reading.headings.units import caption_unit, heading_unit
from tlcore.reading.machines import machine_list
from tlcore.reading.options import TIME_ROLES
from tlcore.reading.tasks.extras import read_notes, read_tool_lives
from tlcore.reading.tasks.feeds import read_feeds
from tlcore.reading.tasks.flags import read_flags
from tlcore.reading.tasks.own_machines import read_own_machines
from tlcore.reading.tasks.spreads import NOUNS, TimeColumn, read_durations, split_off_tolerances
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.tasks.time_column import Conventions, TimeCell, decimal_marks, read_numbers
from tlcore.reading.tasks.traits import read_trait
from tlcore.reading.tasks.variants import read_variants
from tlcore.reading.vocabulary import BLANK

_MOST_REPEATS = 1000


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
    stated = next((heading_unit(columns[role][0].heading) for role in TIME_ROLES if role in columns), "")
    conventions = Conventions(roles.options, table.separator, marks, _unit_beside_table(task_list), stated)
    yield from _struck_cells(task_list)
    yield from _merged_times(task_list)
    feeds, cuts = yield from read_feeds(task_list, conventions)
    times, spreads, unit = yield from read_durations(columns, cuts, conventions)
    repeats = yield from _repeats(task_list, conventions)
    times, spreads = ([v and v * n for v, n in zip(each, repeats, strict=True)] for each in (times, spreads))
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
    cells = zip(
        task_list.subjects(column, f"the {noun} of task"), task_list.cells(roles.one("unit")), strict=True
    )
    return TimeColumn(roles.table.headings[column] or label, [TimeCell(*cell, unit) for cell, unit in cells])


def _repeats(task_list: TaskList, conventions: Conventions) -> Stage[list[Fraction]]:
    """How often each task's time is spent."""
    roles, once = task_list.roles, [Fraction(1)] * len(task_list.rows)
    if (column := roles.one("quantity")) is None:
        return once
    prompt = f"Column {quoted(roles.table.labels[column])} gives a quantity. How are such features cut?"
    if (yield from ask(roles.options, "quantity", prompt)) != "in_turn":
        return once
    cells = [TimeCell(*each) for each in task_list.subjects(column, "the quantity of task")]
    numbers = yield from read_numbers(cells, conventions)
    for cell, number in zip(cells, numbers, strict=True):
        if cell.text not in BLANK and (number is None or number > _MOST_REPEATS):
            yield Fault(cell.said + f". Give a number up to {_MOST_REPEATS:,}.")
    return [Fraction(1) if number is None or number > _MOST_REPEATS else number for number in numbers]


def _struck_cells(task_list: TaskList) -> Stage[None]:
    roles, table = task_list.roles, task_list.roles.table
    yield from map(Guess, table.markup.cautions)
    used = [index for index, role in roles.of.items() if role not in ("ignore", "note")]
    for row in task_list.rows.values() if table.markup.struck or table.markup.partly_struck else ():
        whole = any((row.number, column) in table.markup.struck for column in roles.all("id", "name", "time"))
        for column in used:
            place, cell = table.place(row, column), quoted(row.cell(column))
            if gone := table.markup.partly_struck.get((row.number, column)):
                yield Guess(place + f": {quoted(gone)} is struck out, so the cell was read as {cell}.")
            elif (row.number, column) in table.markup.struck and row.cell(column) and not whole:
                yield Guess(
                    place + f": {cell} is struck out, but was read. If it does not count, empty the cell."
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
            yield Guess(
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
    cells = task_list.subjects(task_list.roles.one("allowed_machines"), "the allowed machines of task")
    lists = [machine_list(cell) for _, cell in cells]
    for (subject, cell), numbers in zip(cells, lists, strict=True):
        if numbers is None:
            remedy = 'List their numbers, such as "1 2", or leave the cell empty to allow all.'
            yield Fault(subject + f" are {quoted(cell)}. {remedy}")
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
