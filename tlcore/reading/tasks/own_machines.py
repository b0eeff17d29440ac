"""Which tasks have a machine of their own, and at what price."""

import re
from fractions import Fraction

from tlcore.model.errors import quoted
from tlcore.model.quantities import MAX_PRICE
from tlcore.reading.cells import NumberCell
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.tasks.flags import read_marks
from tlcore.reading.tasks.task_list import TaskList
from tlcore.reading.times import plain_number, scan_time
from tlcore.reading.vocabulary import BLANK

_CURRENCY = r"(?:[€$£¥₹]|(?:euros?|eur|usd|gbp|chf|cny|rmb|jpy|inr|pln|czk|sek|brl|mxn|cad|zł|kr)(?![a-z]))"
_SCALES = {"": 1, "k": 1000, "t": 1000, "m": 10**6, "mio": 10**6}
_PRICE = re.compile(rf"{_CURRENCY}? ?(\d[\d.,'’ ]*?)(?:[.,]-)? ?({'|'.join(_SCALES)})\.? ?{_CURRENCY}?")
_SCALED_HEADING = re.compile(rf"(?<!\w)([ktm]|mio)\.? ?(?:{_CURRENCY}|[)\]]|$)|(000|thousand)|(million)")


def read_own_machines(task_list: TaskList) -> Stage[tuple[list[bool], list[Fraction | None]]]:
    """A task with a price has its own machine. A price of 0 counts only beside a yes."""
    roles = task_list.roles
    flag, column = roles.one("own_machine"), roles.one("machine_cost")
    flags = yield from read_marks("" if flag is None else roles.table.labels[flag], task_list.subjects(flag))
    scale = yield from read_scale("" if column is None else roles.table.headings[column])
    prices: list[Fraction | None] = []
    for (subject, cell), own, mark in zip(
        task_list.subjects(column), flags, task_list.cells(flag), strict=True
    ):
        amount = read_amount(cell, scale)
        if amount is None and cell.casefold() not in BLANK:
            yield Fault(
                subject + f" has the machine price {quoted(cell)}."
                " Give an amount such as 260000, or leave the cell empty."
            )
        elif amount and not own and mark.casefold() not in BLANK:
            yield Fault(
                subject + f" has the machine price {quoted(cell)}, but no machine of its own."
                " Give it one, or leave the price out."
            )
        prices.append(amount if own or amount else None)
    return [own or bool(amount) for own, amount in zip(flags, prices, strict=True)], prices


def read_scale(heading: str) -> Stage[int]:
    if not (found := _SCALED_HEADING.search(heading.casefold())):
        return 1
    scale = _SCALES[found[1] or ("k" if found[2] else "m")]
    yield Note(f"As {quoted(heading)} says, the amounts were multiplied by {scale:,}.")
    return scale


def currency_in(text: str) -> str:
    found = re.search(rf"(?:(?<![a-z])[ktm]?|(?=[^a-z]))({_CURRENCY})", text.casefold())
    return found[1].upper() if found else ""


def read_amount(cell: str, scale: int) -> Fraction | None:
    if not (found := _PRICE.fullmatch(cell.casefold())):
        return None
    if not (written := scan_time(cell if isinstance(cell, NumberCell) else found[1].strip())):
        return None
    scale = _SCALES[found[2]] if found[2] else scale
    # 260.000 and 260,000 group their thousands; only millions are given to three decimals.
    decimal = ("," if "," in cell else ".") if scale == 10**6 else ""
    amount = plain_number(written, decimal)
    return amount * scale if amount is not None and amount * scale <= MAX_PRICE else None
