"""Claims to sort the tasks: as uncertain or not, into an outline, onto machines, or into any other kinds."""

from collections.abc import Iterator
from itertools import takewhile

from tlcore.reading import vocabulary as words
from tlcore.reading.columns import content
from tlcore.reading.columns.durations import spread_of
from tlcore.reading.columns.machining import runs
from tlcore.reading.columns.roles import CERTAIN, HEADED, Candidate, Claim, Roles
from tlcore.reading.findings import Guess, Note
from tlcore.reading.headings.hints import spelt_out
from tlcore.reading.headings.kinds import is_plain_kind, trait_family
from tlcore.reading.headings.spreads import spread_role
from tlcore.reading.headings.units import speaks_of_time
from tlcore.reading.machines import is_numbered, machine_list
from tlcore.reading.options import SPREAD_ROLES

_FLAGS = ("uncertain", "certain")
_LAYOUT_RESULTS = ("start", "slowed to", "tolerance", "save time")


def marked(roles: Roles) -> Iterator[Claim]:
    """As our own exports mark them."""
    yield from (Claim(column, column.role, CERTAIN) for column in roles.free("note", "trait"))
    reason = "It follows from the layout, and is worked out anew."
    yield from (Claim(roles.columns[at], "ignore", CERTAIN, reason=reason) for at in layout_results(roles))


def layout_results(roles: Roles) -> set[int]:
    """In an exported layout, the tolerance is how far a task may grow there, and so no spread."""
    bare = [heading.split(" (")[0] for heading in roles.table.headings]
    return {
        index
        for at in range(len(bare))
        if bare[at : at + 2] == ["block", "start"] and "machine" in bare
        for index in takewhile(lambda index: bare[index] in _LAYOUT_RESULTS, range(at + 1, len(bare)))
    }


def flags(roles: Roles) -> Iterator[Claim]:
    for column in () if roles.all(*_FLAGS) else roles.columns:
        heading, headed = column.heading, column.role in _FLAGS
        if spread_of(roles, column) or words.OTHER_RISK.within(heading):
            continue
        guess = Guess(f"Column {roles.named([column])} was taken to say which tasks may run late.")
        if headed and column.strength > 1:
            yield Claim(column, column.role, 6.5 + bool(column.values) + column.flags)
        elif headed and (column.flags or content.holds_levels(column.cells)):
            yield Claim(column, column.role, 4 + column.flags, guess)
        elif column.role in ("", "ignore", "time") and column.flags and _says_which_vary(column):
            yield Claim(column, "uncertain", HEADED)
    # Yes and no may answer any question, so they count only where no heading at all is understood.
    unknown = [column for column in roles.free("") if column.flags]
    if len(unknown) == 1 and not any(each.role for each in roles.columns):
        yield Claim(unknown[0], "uncertain", 1.9)


def _says_which_vary(column: Candidate) -> bool:
    """Under "Cost type", the word "variable" is about something else."""
    plain = is_plain_kind(column.heading) and any(map(spelt_out, column.values))
    return plain or any(map(words.UNCERTAIN.within, column.values))


def unread_marks(roles: Roles) -> Iterator[Note]:
    """Variants that go unread let a head cut one variant's features into every part."""
    unread = [column for column in roles.columns if roles.of.get(column.index, "trait") == "trait"]
    unread = [column for column in unread if column.values and column.role != "trait"]
    marks = [
        column for column in unread if column.flags and not column.role and column.index not in roles.chosen
    ]
    if marks and not roles.all(*_FLAGS, "reading", *SPREAD_ROLES):
        yield Note(
            f'If yes and no in {roles.named(marks)} mark uncertain tasks, choose the role "uncertain".'
        )
    headed = [column for column in unread if "variant" in column.heading.casefold()]
    if not roles.all("variants", "variant_tick", "variant_time") and (
        columns := headed or next(runs(marks, "variant_tick"), [])
    ):
        yield Guess(f"If {roles.named(columns)} should tell the variants of each task, choose such a role.")


def outline(roles: Roles) -> Iterator[Claim]:
    """Numbering such as 1.2.3 makes no claim, since it may be the ids."""
    for column in roles.free("", "ignore", "id"):
        levels = all(map(str.isdecimal, column.values)) and content.repeats(column.cells)
        if words.OUTLINE.within(column.heading) and (levels or column.flags):
            yield Claim(column, "outline", 8.5)


def machines(roles: Roles) -> Iterator[Claim]:
    """A task is on one machine today, so a column with several in a cell gives those that it may use."""
    yield from (Claim(column, "allowed_machines", 6) for column in roles.free("allowed_machines"))
    ids = {value for column in roles.having("id") for value in column.values}
    for column in () if roles.all("allowed_machines") else roles.free("machine", "", "ignore"):
        # Under any other heading, only M1 shows that these are machines: M6 and M8 are threads.
        if (column.role == "machine" or "m1" in column.mentions - ids) and not is_numbered(column.cells):
            lists = list(map(machine_list, column.cells))
            if lists.count(None) <= len(lists) / 5 and any(len(each or ()) > 1 for each in lists):
                note = Note(
                    f"Column {roles.named([column])} was read as the machines that each task may use."
                )
                yield Claim(column, "allowed_machines", 3.25, note)
    for role in ("machine", "block")[: 1 + bool(roles.all("machine"))]:
        found = [column for column in roles.free(role) if is_numbered(column.cells)]
        note = Note(f'Columns {roles.named(found)} could each be "{role}", so none was used.')
        for column in found:
            yield Claim(column, role, 3.25) if len(found) == 1 else Claim(column, "trait", 1, note)


def traits(roles: Roles) -> Iterator[Claim]:
    for column in roles.free("", "id", "name", "ignore", "machine", "block", *_FLAGS):
        heading = column.heading
        if trait_family(heading):
            yield Claim(
                column, "trait", 9.5 if roles.follows_template or _sorts_tasks(roles, column) else 0.3
            )
        elif content.holds_kinds(column.cells) and not words.REMARK.within(heading):
            measured = not heading or speaks_of_time(heading) or words.MEASURED.within(heading)
            if not ((measured or spread_role(heading)) and content.share_of_times(column.filled) >= 0.7):
                yield Claim(column, "trait", 0.3)


def _sorts_tasks(roles: Roles, column: Candidate) -> bool:
    """A column headed "Process" may as well hold the ids or the names."""
    other_labels = bool(roles.all("id") or set(roles.free("id", "name")) - {column})
    linked = len(column.values & roles.mentioned()) > len(column.values) / 2
    if column.role == "id" and (linked or (column.codes and not other_labels)):
        return False
    usual = all(" " not in value for value in column.values) and any(
        map(words.PROCESS_VALUES.within, column.values)
    )
    return content.repeats(column.cells) or (usual and other_labels)
