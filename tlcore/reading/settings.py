"""Settings and rules, from the sheets that hold them in an exported workbook."""

import re
from collections.abc import Sequence
from typing import Any

from tlcore.model.clashes import limit_faults
from tlcore.model.errors import InputError, check_choice, did_you_mean, quoted
from tlcore.model.quantities import count, price
from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS, RULE_KINDS, Rule, Task
from tlcore.model.traits import Limit, values_of
from tlcore.reading.arcs.links import LinkReader
from tlcore.reading.findings import Fault, Note, Stage, row_of
from tlcore.reading.names import as_spelt, read_names
from tlcore.reading.options import ReadOptions
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.request_rows import field_of
from tlcore.reading.setting_sheets import (
    LIMIT_LABELS,
    MEASURE_LABEL,
    MEASURES,
    NAME_LABEL,
    PRICE_LABELS,
    RULES_HEADINGS,
    RULES_SHEET,
    SETTING_LABELS,
    SETTINGS_HEADINGS,
    SETTINGS_SHEET,
    STATION_LABELS,
    SUMMARY_SHEET,
    TASK_SHEETS,
    TIME_SETTINGS,
    rule_label,
)
from tlcore.reading.sheets.sheet import Row, Sheet
from tlcore.reading.times import parse_time
from tlcore.reading.vocabulary import NO, YES, fold


def _key(label: str) -> str:
    """A head may be called a block."""
    return re.sub(r"^most ", "max ", fold(label)).replace("block", "head")


_LABELS = SETTING_LABELS | STATION_LABELS | PRICE_LABELS
_SETTING_OF = {_key(text): name for name, label in _LABELS.items() for text in (name, label)}
_NORM_OF = {_key(text): norm for norm, label in MEASURES.items() for text in (norm, label)}
_KIND_OF = {_key(kind): kind for kind in RULE_KINDS}
_SCOPE_OF = {_key(label): scope for scope, label in LIMIT_LABELS.items()}


def without_results(sheets: list[Sheet], options: ReadOptions) -> list[Sheet]:
    """In an exported workbook, the other sheets only report on the line."""
    inputs = [sheet for sheet in sheets if sheet.name in TASK_SHEETS or holds_settings(sheet)]
    chosen = {options.sheet, options.arcs_sheet} - {None, "", *(sheet.name for sheet in inputs)}
    return inputs if _is_exported(sheets) and not chosen else sheets


def exported_name(sheets: list[Sheet]) -> str:
    """The name of the part; empty in any other file."""
    rows = sheets[0].rows if _is_exported(sheets) else ()
    return next((str(row.cell(1)) for row in rows if row.cell(0) == NAME_LABEL), "")


def _is_exported(sheets: list[Sheet]) -> bool:
    names = {sheet.name for sheet in sheets if sheet.name in TASK_SHEETS or holds_settings(sheet)}
    return {SETTINGS_SHEET, RULES_SHEET} < names and sheets[0].name == SUMMARY_SHEET


def holds_settings(sheet: Sheet) -> bool:
    return _headed(sheet, SETTINGS_HEADINGS) or _headed(sheet, RULES_HEADINGS)


def _headed(sheet: Sheet, headings: Sequence[str]) -> bool:
    return bool(sheet.rows) and all(
        fold(sheet.rows[0].cell(i)) == fold(h) for i, h in enumerate(headings[:2])
    )


def read_settings(
    sheets: Sequence[Sheet], tasks: Sequence[Task], unit: str, options: ReadOptions
) -> Stage[dict[str, Any]]:
    """Fields of Problem, and "norm"."""
    settings: dict[str, Any] = {}
    for sheet in filter(holds_settings, sheets):
        yield Note(f"Sheet {quoted(sheet.name)} was read too.")
        links = LinkReader(Directory([task.id for task in tasks], [task.name for task in tasks]), (), options)
        for row in sheet.rows[1:]:
            place = row_of(sheet.title, row.number)
            try:
                if scope := _SCOPE_OF.get(_key(row.cell(0))):
                    settings["limits"] = (*settings.get("limits", ()), _limit(row, scope, tasks))
                elif _headed(sheet, RULES_HEADINGS):
                    settings["rules"] = (*settings.get("rules", ()), *(yield from _rule(row, place, links)))
                elif row.cell(1) and not field_of(row):
                    settings |= yield from _setting(row, unit, tasks)
            except InputError as error:
                yield Fault(place + f": {error}")
    return settings


def _setting(row: Row, unit: str, tasks: Sequence[Task]) -> Stage[dict[str, Any]]:
    label, cell = row.cell(0), row.cell(1)
    name = _SETTING_OF.get(_key(label))
    if fold(label) == fold(MEASURE_LABEL):
        if _key(cell) not in _NORM_OF:
            check_choice("The measure", cell, list(MEASURES.values()))
        return {"norm": _NORM_OF[_key(cell)]}
    if name is None:
        yield Note(f"The setting {quoted(label)} was not read.{did_you_mean(label, _LABELS.values())}")
        return {}
    if name in TIME_SETTINGS:
        own_unit = row.cell(2) not in ("", unit)
        return {name: parse_time(f"{cell} {row.cell(2)}" if own_unit else cell, unit, label)}
    if name == "sides":
        none = cell.casefold() in NO and not any(cell in task.traits for task in tasks)
        return {} if none else {name: _trait(cell, tasks, f"The setting {quoted(label)}")}
    if name in PRICE_LABELS:
        return {name: price(cell, label)}
    if name != "strict_precedence":
        return {name: count(cell, label, MAX_MACHINES)}
    if cell.casefold() not in YES | NO:
        raise InputError(f"{label} is {quoted(cell)}. Write yes or no.")
    return {name: cell.casefold() in YES}


def _trait(heading: str, tasks: Sequence[Task], subject: str) -> str:
    traits = list(dict.fromkeys(trait for task in tasks for trait in task.traits))
    if (trait := as_spelt([heading], traits)[0]) not in traits:
        remedy = did_you_mean(heading, traits) or " Add that column, or remove this row."
        raise InputError(
            f"{subject} names the column {quoted(heading)}, in which no task has a value.{remedy}"
        )
    return str(trait)


def _limit(row: Row, scope: str, tasks: Sequence[Task]) -> Limit:
    heading, *cells = row.filled[1:] or [""]
    trait = _trait(heading, tasks, "The limit")
    values = values_of(trait, (task.traits for task in tasks))
    numbered = bool(cells) and len(read_names(cells[0])) < 2
    sets = [as_spelt(read_names(cell), values) for cell in cells[numbered:]]
    most = count(cells[0], "The most different values", MAX_TASKS) if numbered else None
    limit = Limit(trait, scope, most or max(map(len, sets), default=1), sets)
    if faults := list(limit_faults(limit, tasks, [trait], ())):
        raise InputError(*faults)
    return limit


def _rule(row: Row, place: str, links: LinkReader) -> Stage[list[Rule]]:
    if (kind := _KIND_OF.get(_key(row.cell(0)))) is None:
        kinds = ", ".join([*map(rule_label, RULE_KINDS), *LIMIT_LABELS.values()])
        raise InputError(f"The rule is {quoted(row.cell(0))}. Choose one of: {kinds}.")
    tasks: list[str] = []
    for cell in row.cells[1:]:
        tasks += yield from links.ids(cell, place + " names")
    faulty = any(isinstance(each, Unknown) for cell in row.cells[1:] for each in links.directory.parse(cell))
    return [] if faulty and len(set(tasks)) < 2 else [Rule(kind, tasks)]
