"""What is asked of a line: parts a year, in so much working time, for so much money. See docs/quotation.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import MAX_PRICE, MAX_TIME, SECONDS, exact, exact_text, show
from tlcore.model.summary import listed

Shares = tuple[tuple[str, Fraction], ...]  # variant, and its part of the demand


class Figure(NamedTuple):
    label: str
    least: Fraction | int
    most: int
    unit: str = ""  # a figure in % is kept as a share: 80 % is 0.8

    @property
    def scale(self) -> int:
        return 100 if self.unit == "%" else 1

    def text(self, value: Fraction) -> str:
        """In full, with its unit."""
        whole, point, rest = exact_text(value * self.scale).partition(".")
        return f"{f'{int(whole):,}' if whole.isdigit() else whole}{point}{rest} {self.unit}".rstrip()


FIGURES = {
    "demand": Figure("Demand a year", 1, 10**9),
    "days": Figure("Days a year", 1, 366),
    "shifts": Figure("Shifts a day", 1, 6),
    "hours": Figure("Hours a shift", 1, 24),
    "oee": Figure("OEE", Fraction(1, 10), 1, "%"),
    "availability": Figure("Availability of a machine", Fraction(1, 2), 1, "%"),
    "tool_change": Figure("Time of a tool change", 0, 86_400, "s"),
    "budget": Figure("Budget", 1, MAX_PRICE),
}
LABELS = {name: figure.label for name, figure in FIGURES.items()} | {
    "shares": "Shares of the variants",
    "currency": "Currency",
}
PLANNING = ("demand", "days", "shifts", "hours", "oee")  # together they give the cycle time

_DIGITS = 3  # of a cycle time
_SLACK = Fraction(1, 100)  # of the sum of the shares, since people write thirds as 33 %
_LONGEST_CURRENCY = 12


@dataclass(frozen=True)
class Request:
    """Any of it may be missing. No margin and no proof depends on it."""

    demand: Fraction | None = None
    days: Fraction | None = None
    shifts: Fraction | None = None
    hours: Fraction | None = None
    oee: Fraction | None = None
    availability: Fraction | None = None
    tool_change: Fraction | None = None  # in seconds, whatever the unit of the tasks
    shares: Shares = ()
    budget: Fraction | None = None
    currency: str = ""

    def __post_init__(self) -> None:
        for name, figure in FIGURES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, exact(value, figure.label))
        shares = tuple((name, exact(share, f"The share of {quoted(name)}")) for name, share in self.shares)
        object.__setattr__(self, "shares", shares)
        if faults := [*self._faults(), *_share_faults(shares)]:
            raise InputError(*faults)

    def given(self) -> dict[str, Any]:
        return {name: value for name in LABELS if (value := getattr(self, name)) not in (None, (), "")}

    def text(self, name: str) -> str:
        """As it would be typed; empty if it is not given."""
        if name == "shares":
            return ", ".join(f"{variant} {exact_text(share * 100)} %" for variant, share in self.shares)
        if name == "currency":
            return self.currency
        value = getattr(self, name)
        return "" if value is None else FIGURES[name].text(value)

    @property
    def hours_a_year(self) -> Fraction | None:
        return self.days * self.shifts * self.hours if self.days and self.shifts and self.hours else None

    def cycle_time(self, unit: str) -> Fraction | None:
        """The longest that meets the demand at the OEE. None while `lacking` names something."""
        if not (self.hours_a_year and self.oee and self.demand and unit):
            return None
        time = self.hours_a_year * SECONDS["h"] / SECONDS[unit] * self.oee / self.demand
        return min(three_digits(time), Fraction(MAX_TIME))

    def lacking(self, unit: str) -> str:
        """What the cycle time still needs, for the middle of a sentence."""
        words = [in_lower_case(LABELS[name]) for name in PLANNING if getattr(self, name) is None]
        return listed([f"the {each}" for each in (*words, *["unit of the times"] * (not unit))])

    def _faults(self) -> Iterator[str]:
        for name, figure in FIGURES.items():
            value = getattr(self, name)
            if value is not None and not figure.least <= value <= figure.most:
                least, most = (figure.text(Fraction(end)) for end in (figure.least, figure.most))
                yield f"{figure.label} is {quoted(figure.text(value))}. Give from {least} to {most}."
        if self.shifts and self.hours and self.hours <= 24 < self.shifts * self.hours:
            yield (
                f"{show(self.shifts)} shifts of {show(self.hours)} h do not fit in a day."
                " Give fewer shifts, or the hours of one."
            )
        if len(self.currency) > _LONGEST_CURRENCY or any(map(str.isdigit, self.currency)):
            yield f'The currency is {quoted(self.currency)}. Give its code or sign, such as "EUR".'


def in_lower_case(label: str) -> str:
    return label if label.isupper() else label[0].lower() + label[1:]


def three_digits(time: Fraction) -> Fraction:
    """Rounded down, so that the demand is still met."""
    step = Fraction(10) ** (math.floor(math.log10(time)) + 1 - _DIGITS)
    return time // step * step


def _share_faults(shares: Shares) -> Iterator[str]:
    names = [name for name, _ in shares]
    for name, share in shares:
        if share < 0:
            yield f"The share of variant {quoted(name)} is {show(share * 100)} %. Give from 0 to 100 %."
    if twice := next((name for name in names if names.count(name) > 1), None):
        yield f"Variant {quoted(twice)} has two shares. Give it one."
    elif shares and abs((total := sum((share for _, share in shares), Fraction(0))) - 1) > _SLACK:
        yield f"The shares of the variants add up to {show(total * 100)} %. Make them add up to 100 %."
