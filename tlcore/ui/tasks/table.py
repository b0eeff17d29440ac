"""The rows as the table that the grid shows, and back from the edits that it reports."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import DraftRow
from tlcore.model.traits import Traits
from tlcore.reading.names import as_spelt, names_cell, read_names
from tlcore.ui import text
from tlcore.ui.tasks.sheet import BLANK, DraftRows, split_ids

_TRAIT = "trait "  # before its heading, which may be anything, such as "time"


class OptionalColumn(NamedTuple):
    heading: str
    width: int
    help: str


# By their field of `DraftRow`.
OPTIONAL = {
    "spread": OptionalColumn(
        "Spread", 98, "How much longer it may take. It counts only for an uncertain task."
    ),
    "variants": OptionalColumn("Variants", 95, "The variants of the part that have it: A, C. Blank is all."),
    "feed": OptionalColumn(
        "Feed", 75, "Per minute, not per revolution. A head moves at the lowest feed of its tasks."
    ),
    "own_machine": OptionalColumn(
        "Own machine", 122, "It has a machine to itself and no head, as washing has."
    ),
    "machine_cost": OptionalColumn("Machine price", 128, "Of its own machine. Blank is the line's price."),
    "tool_life": OptionalColumn("Tool life", 95, "In parts. Tool changes lower the estimated output."),
}
_TICKED = ("uncertain", "own_machine")
_TYPED = ("id", "name", "time", "spread", "feed", "machine_cost", "tool_life")
_FITTING = 3  # further columns


class Extras(NamedTuple):
    """The columns that only some parts have."""

    optional: frozenset[str] = frozenset()
    traits: tuple[str, ...] = ()

    @property
    def is_wide(self) -> bool:
        """Whether the grid may not fit a small screen."""
        return len(self.optional) + len(self.traits) > _FITTING

    def covering(self, rows: DraftRows) -> "Extras":
        used = self.optional | {name for name in OPTIONAL if any(getattr(row, name) for row in rows)}
        traits = dict.fromkeys([*self.traits, *(trait for row in rows for trait in row.traits)])
        return Extras(used | {"own_machine"} if "machine_cost" in used else used, tuple(traits))


def columns(extras: Extras, unit: str) -> dict[str, Any]:
    column = st.column_config
    pinned = extras.is_wide or None
    config = {
        "id": column.TextColumn("Id", width=50, pinned=pinned),
        "name": column.TextColumn("Name", width=175 if any(extras) else 135, pinned=pinned),
        "time": column.TextColumn(text.with_unit("Time", unit), width=85, alignment="right"),
        "predecessors": column.TextColumn(
            "Predecessors",
            width=115,
            help="Ids of the tasks to do first: 3, 5. Type all for every row above.",
        ),
        "uncertain": column.CheckboxColumn("Uncertain", width=100, default=False, help="It may run late."),
    }
    optional = {name: _optional(name, unit) for name in OPTIONAL if name in extras.optional}
    spread = {name: each for name, each in optional.items() if name == "spread"}
    traits = {_TRAIT + trait: column.TextColumn(trait, width=85) for trait in extras.traits}
    return config | spread | traits | optional  # the order of the exported task list


def _optional(name: str, unit: str) -> Any:
    heading, width, help = OPTIONAL[name]
    if name in _TICKED:
        return st.column_config.CheckboxColumn(heading, width=width, default=False, help=help)
    return st.column_config.TextColumn(
        text.with_unit(heading, unit if name == "spread" else ""),
        width=width,
        alignment="right" if name in _TYPED else None,
        help=help,
    )


def frame(rows: DraftRows, names: Collection[str]) -> pd.DataFrame:
    cells = [
        vars(row)
        | {"predecessors": ", ".join(row.predecessors), "variants": names_cell(row.variants)}
        | {_TRAIT + trait: value for trait, value in row.traits.items()}
        for row in rows
    ]
    kinds = {name: bool if name in _TICKED else "string" for name in names}
    return pd.DataFrame(cells, columns=list(kinds)).astype(kinds)


def typed_rows(base: DraftRows, state: Mapping[str, Any]) -> DraftRows:
    edited = {int(index): cells for index, cells in state["edited_rows"].items()}
    deleted = set(state["deleted_rows"])
    pairs = [(row, edited.get(index, {})) for index, row in enumerate(base) if index not in deleted]
    pairs += [(BLANK, cells) for cells in state["added_rows"]]
    known = {_cell(cells.get("id", row.id)) for row, cells in pairs}
    variants = {variant for row in base for variant in row.variants}
    rows = [_with_cells(row, cells, known, variants) if cells else row for row, cells in pairs]
    spellings = {(trait, value.casefold()): value for row in base for trait, value in row.traits.items()}
    return tuple(
        _spelt_alike(row, spellings) if cells else row for row, (_, cells) in zip(rows, pairs, strict=True)
    )


def _with_cells(
    row: DraftRow, cells: Mapping[str, Any], known: Collection[str], variants: set[str]
) -> DraftRow:
    """`variants` gains those that the cells name, so that a new one has one spelling."""
    texts = {name: _cell(value) for name, value in cells.items()}
    changes: dict[str, Any] = {name: texts[name] for name in _TYPED if name in texts}
    changes |= {name: bool(cells[name]) for name in _TICKED if name in cells}
    if "predecessors" in cells:
        changes["predecessors"] = split_ids(texts["predecessors"], known)
    if "variants" in cells:
        changes["variants"] = _variants(texts["variants"], variants)
        variants.update(changes["variants"])
    traits = {name.removeprefix(_TRAIT): value for name, value in texts.items() if name.startswith(_TRAIT)}
    return replace(row, traits=Traits({**row.traits, **traits}), **changes)


def _variants(cell: str, known: Collection[str]) -> tuple[str, ...]:
    """The cell "A C" is two variants if the part has those two, and "Type A" is one."""
    for names in ([cell], cell.split()):
        if all(name in known for name in as_spelt(names, known)):
            return tuple(dict.fromkeys(as_spelt(names, known)))
    return tuple(dict.fromkeys(as_spelt(read_names(cell), known)))


def _spelt_alike(row: DraftRow, spellings: dict[tuple[str, str], str]) -> DraftRow:
    """As in a file, "top" is the face "Top", and needs no head of its own."""
    values = {
        trait: spellings.setdefault((trait, value.casefold()), value) for trait, value in row.traits.items()
    }
    return replace(row, traits=Traits(values))


def _cell(value: object) -> str:
    return "" if value is None else str(value).strip()
