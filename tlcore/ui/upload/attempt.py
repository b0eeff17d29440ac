"""One uploaded task list, with the user's corrections and what came of reading it. No Streamlit here."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from uuid import uuid4

from tlcore.analysis.revising import implied_arcs
from tlcore.model.corrections import Corrections
from tlcore.reading import Address, ReadError, Reading, ReadOptions, Structure, memory, read_tasks
from tlcore.reading.cells import clean
from tlcore.reading.options import rivals_of


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    arcs_name: str = ""
    arcs: bytes | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    other_sheets: Mapping[str | None, ReadOptions] = field(default_factory=dict)  # for a way back to them
    recalled: tuple[str, ...] = ()  # sentences on the corrections that came from the last revision
    edits: int = 0  # the number of the last edit in the sheet that was taken in
    key: str = field(default_factory=lambda: uuid4().hex)  # outlasts corrections, as do the answers under it


@dataclass(frozen=True)
class Attempt:
    """It has a `reading`, or else `errors`."""

    source: Source
    structure: Structure = field(default_factory=Structure)
    reading: Reading | None = None
    errors: tuple[str, ...] = ()


def read(source: Source) -> Attempt:
    """A role for a heading that is no longer there is dropped."""
    attempt = _read(source)
    labels, roles = {column.label for column in attempt.structure.columns}, source.options.roles
    if not labels or labels.issuperset(roles):
        return attempt
    options = replace(source.options, roles={label: roles[label] for label in roles if label in labels})
    return _read(replace(source, options=options))


def _read(source: Source) -> Attempt:
    try:
        reading = read_tasks(source.data, source.name, arcs=source.arcs, options=source.options)
    except ReadError as error:
        return Attempt(source, error.structure, errors=error.messages)
    corrections = memory.remember(source.options, reading.structure, source.arcs_name, source.arcs)
    return Attempt(source, reading.structure, _lightened(replace(reading, corrections=corrections)))


def _lightened(reading: Reading) -> Reading:
    if (few := implied_arcs.if_many(reading.arcs)) is None:
        return reading
    return replace(reading, arcs=few, notes=(*reading.notes, implied_arcs.note(reading.arcs, few)))


def read_as_before(source: Source, corrections: Corrections, part: str) -> Attempt:
    source = replace(source, arcs_name=corrections.links_name, arcs=corrections.links)
    options, lost = memory.recall(
        corrections, lambda options: _read(replace(source, options=options)).structure
    )
    links = f", and so were the links of {source.arcs_name}" * bool(source.arcs_name)
    recalled = (f"Your corrections to the last sheet of {part} were applied{links}.", *lost)
    return read(replace(source, options=options, recalled=recalled))


def with_roles(options: ReadOptions, roles: Mapping[str, str]) -> ReadOptions:
    """A column to which the user had given such a role before is left to the reader again."""
    rivals = {rival for role in roles.values() for rival in rivals_of(role)}
    return replace(options, roles={k: v for k, v in options.roles.items() if v not in rivals} | dict(roles))


def with_row(options: ReadOptions, structure: Structure, number: int, used: bool) -> ReadOptions:
    """Where the reader would decide the same, nothing is stored."""
    kept, skipped = options.keep_rows, options.skip_rows
    left_out = {row.number for row in structure.rows_left_out if not row.taken_back}
    if used and (number in left_out or number not in structure.body) and number not in skipped:
        kept |= {number}
    elif not used and number in structure.body and number not in kept:
        skipped |= {number}
    return replace(
        options,
        keep_rows=kept if used else kept - {number},
        skip_rows=skipped - {number} if used else skipped,
    )


def with_cell(options: ReadOptions, structure: Structure, at: Address, text: str) -> ReadOptions:
    given = next((row.cell(at.column) for row in structure.tables[at.table] if row.number == at.row), "")
    others = {address: own for address, own in options.cells.items() if address != at}
    return replace(options, cells=others if clean(text) == given else others | {at: clean(text)})
