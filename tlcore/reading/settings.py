"""Settings and rules, from the sheets that hold them in an exported workbook."""

from collections.abc import Sequence
from typing import Any

from tlcore.model.errors import InputError, did_you_mean, quoted
from tlcore.model.quantities import count
from tlcore.model.robustness import NORMS
from tlcore.model.tasks import MAX_MACHINES, RULE_KINDS, Rule
from tlcore.reading.links import Links
from tlcore.reading.setting_sheets import (
    MEASURE_LABEL,
    RULES_HEADINGS,
    SETTING_LABELS,
    SETTINGS_HEADINGS,
    TIME_SETTINGS,
    rule_label,
)
from tlcore.reading.sheets import Row, Sheet
from tlcore.reading.survey import Log
from tlcore.reading.times import parse_time
from tlcore.reading.vocabulary import NO, YES, fold

_SETTING_OF = {fold(text): name for name, label in SETTING_LABELS.items() for text in (name, label)}
_KIND_OF = {fold(kind): kind for kind in RULE_KINDS}


def holds_settings(sheet: Sheet) -> bool:
    return _headed(sheet, SETTINGS_HEADINGS) or _headed(sheet, RULES_HEADINGS)


def _headed(sheet: Sheet, headings: Sequence[str]) -> bool:
    return bool(sheet.rows) and list(map(fold, sheet.rows[0].cells[:2])) == list(map(fold, headings[:2]))


def read_settings(sheets: Sequence[Sheet], unit: str, links: Links) -> dict[str, Any]:
    """Fields of Problem, and "norm"."""
    settings: dict[str, Any] = {}
    for sheet in filter(holds_settings, sheets):
        links.log.note(f"Sheet {quoted(sheet.name)} was read too.")
        for row in sheet.rows[1:]:
            place = f"Row {row.number} of sheet {quoted(sheet.name)}"
            try:
                if _headed(sheet, RULES_HEADINGS):
                    settings["rules"] = (*settings.get("rules", ()), *_rule(row, place, links))
                elif row.cell(1):
                    settings |= _setting(row, unit, links.log)
            except InputError as error:
                links.log.error(f"{place}: {error}")
    return settings


def _setting(row: Row, unit: str, log: Log) -> dict[str, Any]:
    label, cell = row.cell(0), row.cell(1)
    name = _SETTING_OF.get(fold(label))
    if fold(label) == fold(MEASURE_LABEL) and cell in NORMS:
        return {"norm": cell}
    if name is None:
        log.note(f"The setting {quoted(label)} was not read.{did_you_mean(label, SETTING_LABELS.values())}")
        return {}
    if name in TIME_SETTINGS:
        own_unit = row.cell(2) not in ("", unit)
        return {name: parse_time(f"{cell} {row.cell(2)}" if own_unit else cell, unit, label)}
    if name != "strict_precedence":
        return {name: count(cell, label, MAX_MACHINES)}
    if cell.casefold() not in YES | NO:
        raise InputError(f"{label} is {quoted(cell)}. Write yes or no.")
    return {name: cell.casefold() in YES}


def _rule(row: Row, place: str, links: Links) -> list[Rule]:
    if (kind := _KIND_OF.get(fold(row.cell(0)))) is None:
        kinds = ", ".join(map(rule_label, RULE_KINDS))
        raise InputError(f"The rule is {quoted(row.cell(0))}. Choose one of: {kinds}.")
    errors = len(links.log.errors)
    tasks = [task for cell in row.cells[1:] for task in links.ids(cell, f"{place} names")]
    return [Rule(kind, tasks)] if len(links.log.errors) == errors else []
