"""One uploaded task list, with the user's corrections and what came of reading it. No Streamlit here."""

from dataclasses import dataclass, field, replace
from uuid import uuid4

from tlcore.analysis.revising import implied_arcs
from tlcore.reading import ReadError, Reading, ReadOptions, Structure, read_tasks


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    arcs_name: str = ""
    arcs: bytes | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    key: str = field(
        default_factory=lambda: uuid4().hex
    )  # outlasts corrections, and so do the answers under it


@dataclass(frozen=True)
class Attempt:
    """It has a `reading`, or else `errors`."""

    source: Source
    structure: Structure = field(default_factory=Structure)
    reading: Reading | None = None
    errors: tuple[str, ...] = ()


def read(source: Source) -> Attempt:
    try:
        reading = read_tasks(source.data, source.name, arcs=source.arcs, options=source.options)
    except ReadError as error:
        return Attempt(source, error.structure, errors=error.messages)
    return Attempt(source, reading.structure, _lightened(reading))


def _lightened(reading: Reading) -> Reading:
    if (few := implied_arcs.if_many(reading.arcs)) is None:
        return reading
    return replace(reading, arcs=few, notes=(*reading.notes, implied_arcs.note(reading.arcs, few)))
