"""The rows as the table that the grid shows, and back from the edits that it reports."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from tlcore.analysis.known.project import DraftRow
from tlcore.model.traits import Traits
from tlcore.ui import text
from tlcore.ui.tasks.sheet import BLANK, DraftRows, split_ids

_TRAIT = "trait "  # before its heading, which may be anything, such as "time"


class Extras(NamedTuple):
    """The columns that only some parts have."""

    spread: bool = False
    traits: tuple[str, ...] = ()

    def covering(self, rows: DraftRows) -> "Extras":
        traits = dict.fromkeys([*self.traits, *(trait for row in rows for trait in row.traits)])
        return Extras(self.spread or any(row.spread for row in rows), tuple(traits))


def columns(extras: Extras, unit: str) -> dict[str, Any]:
    column = st.column_config
    config = {
        "id": column.TextColumn("Id", width=50),
        "name": column.TextColumn("Name", width=175 if any(extras) else 135),
        "time": column.TextColumn(text.with_unit("Time", unit), width=85, alignment="right"),
        "predecessors": column.TextColumn(
            "Predecessors", width=115, help="Ids of the tasks to do first: 3, 5"
        ),
        "uncertain": column.CheckboxColumn("Uncertain", width=100, default=False, help="It may run late."),
    }
    if extras.spread:
        config["spread"] = column.TextColumn(
            text.with_unit("Spread", unit),
            width=98,
            alignment="right",
            help="How much longer it may take. It counts only for an uncertain task.",
        )
    return config | {_TRAIT + trait: column.TextColumn(trait, width=85) for trait in extras.traits}


def frame(rows: DraftRows, names: Collection[str]) -> pd.DataFrame:
    cells = [
        vars(row)
        | {"predecessors": ", ".join(row.predecessors)}
        | {_TRAIT + trait: value for trait, value in row.traits.items()}
        for row in rows
    ]
    kinds = {name: bool if name == "uncertain" else "string" for name in names}
    return pd.DataFrame(cells, columns=list(kinds)).astype(kinds)


def typed_rows(base: DraftRows, state: Mapping[str, Any]) -> DraftRows:
    edited = {int(index): cells for index, cells in state["edited_rows"].items()}
    deleted = set(state["deleted_rows"])
    pairs = [(row, edited.get(index, {})) for index, row in enumerate(base) if index not in deleted]
    pairs += [(BLANK, cells) for cells in state["added_rows"]]
    known = {_cell(cells.get("id", row.id)) for row, cells in pairs}
    rows = [_with_cells(row, cells, known) if cells else row for row, cells in pairs]
    spellings = {(trait, value.casefold()): value for row in base for trait, value in row.traits.items()}
    return tuple(
        _spelt_alike(row, spellings) if cells else row for row, (_, cells) in zip(rows, pairs, strict=True)
    )


def _with_cells(row: DraftRow, cells: Mapping[str, Any], known: Collection[str]) -> DraftRow:
    texts = {name: _cell(value) for name, value in cells.items()}
    changes: dict[str, Any] = {
        name: texts[name] for name in ("id", "name", "time", "spread") if name in texts
    }
    if "predecessors" in cells:
        changes["predecessors"] = split_ids(texts["predecessors"], known)
    if "uncertain" in cells:
        changes["uncertain"] = bool(cells["uncertain"])
    traits = {name.removeprefix(_TRAIT): value for name, value in texts.items() if name.startswith(_TRAIT)}
    return replace(row, traits=Traits({**row.traits, **traits}), **changes)


def _spelt_alike(row: DraftRow, spellings: dict[tuple[str, str], str]) -> DraftRow:
    """As in a file, "top" is the face "Top", and needs no head of its own."""
    values = {
        trait: spellings.setdefault((trait, value.casefold()), value) for trait, value in row.traits.items()
    }
    return replace(row, traits=Traits(values))


def _cell(value: object) -> str:
    return "" if value is None else str(value).strip()
