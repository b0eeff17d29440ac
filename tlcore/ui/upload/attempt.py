"""One uploaded task list, with the user's corrections and what came of reading it. No Streamlit here."""

from dataclasses import dataclass, field, replace
from uuid import uuid4

from tlcore.analysis.implied_arcs import MANY_ARCS, without_implied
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
    if len(reading.arcs) <= MANY_ARCS:
        return reading
    arcs = without_implied(reading.arcs)
    implied = len(reading.arcs) - len(arcs)
    note = f"{implied:,} links follow from the others, and are left out. The order of the tasks is the same."
    return replace(reading, arcs=arcs, notes=reading.notes + (note,) * bool(implied))
