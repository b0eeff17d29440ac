"""Exact numbers: taking them in, and writing them out."""

import math
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Rational, Real
from typing import Literal

from tlcore.model.errors import InputError, quoted

Number = int | float | Decimal | Fraction
Radius = Fraction | float  # the only float is math.inf
Rounding = Literal["nearest", "down", "up"]

SHARE_NORMS = (
    "relative",
    "spread",
)  # their radius is a share, shown in per cent; that of the others is a time
SECONDS = {"ms": Fraction(1, 1000), "s": Fraction(1), "min": Fraction(60), "h": Fraction(3600)}
MAX_TIME = 10**9
MAX_PRICE = 10**15
_MAX_DIGITS = 40
_MAX_DENOMINATOR = 3600


def exact(value: object, what: str) -> Fraction:
    """The number as it was written: 0.1 is 1/10. Text may be a decimal or a ratio such as "10/3"."""
    try:
        return _to_fraction(value)
    except (ValueError, TypeError, ZeroDivisionError, InvalidOperation):
        raise InputError(f"{what} is {quoted(value)}. Give an ordinary number, such as 12.5.") from None


def _to_fraction(value: object) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise TypeError
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float) and (ratio := _repeating(value)):
        return ratio
    text = str(value)
    if "/" in text:
        return Fraction(text)
    decimal = Decimal(text)
    # Without this, "1e999999999" would build an integer of a billion digits.
    if not decimal.is_finite() or (decimal and abs(decimal.adjusted()) > _MAX_DIGITS):
        raise ValueError
    return Fraction(decimal) if decimal else Fraction(0)


def _repeating(value: float) -> Fraction | None:
    """10 / 3 is ten thirds, although its float prints as 3.3333333333333335."""
    if not math.isfinite(value) or float(f"{value:.14g}") == value:
        return None
    ratio = Fraction(value).limit_denominator(_MAX_DENOMINATOR)
    return ratio if float(ratio) == value else None


def duration(value: object, what: str) -> Fraction:
    """An exact time from zero to MAX_TIME."""
    time = exact(value, what)
    if not 0 <= time <= MAX_TIME:
        raise InputError(f"{what} is {quoted(value)}. Give a time from 0 to {MAX_TIME:,}.")
    return time


def price(value: object, what: str) -> Fraction:
    amount = exact(value, what)
    if not 0 <= amount <= MAX_PRICE:
        raise InputError(f"{what} is {quoted(value)}. Give a price from 0 to {MAX_PRICE:,}; 0 leaves it out.")
    return amount


def count(value: object, what: str, most: int) -> int:
    """A whole number from 1 to `most`."""
    number = exact(value, what)
    if number.denominator != 1 or not 1 <= number <= most:
        raise InputError(f"{what} is {quoted(value)}. Give a whole number from 1 to {most:,}.")
    return int(number)


def exact_text(value: Fraction) -> str:
    """Text that `exact` reads back unchanged: a decimal where one exists, else a ratio."""
    for places in range(value.denominator.bit_length() + 1):
        if 10**places % value.denominator == 0:
            return _decimal_text(int(value * 10**places), places)
    return str(value)


def show(value: Radius, rounding: Rounding = "nearest", places: int = 3) -> str:
    """A number for people. Round guarantees down and bounds up, so that neither is overstated."""
    if value == math.inf:
        return "∞"
    number = Fraction(value)
    # A small value keeps two digits: a real overrun must never read as 0.
    while number and abs(number) * 10**places < 10:
        places += 1
    shifted = number * 10**places
    digits = {"nearest": round(shifted), "down": math.floor(shifted), "up": math.ceil(shifted)}
    return _decimal_text(digits[rounding], places)


def show_time(value: Radius, unit: str, rounding: Rounding = "nearest") -> str:
    return f"{show(value, rounding)} {unit}".rstrip()


def show_radius(value: Radius, norm: str, unit: str, rounding: Rounding = "down") -> str:
    """A radius with its unit: a time, or a percentage."""
    if value == math.inf:
        return "∞"
    if norm in SHARE_NORMS:
        return f"{show(value * 100, rounding, places=2)} %"
    return show_time(value, unit, rounding)


def _decimal_text(digits: int, places: int) -> str:
    whole, part = divmod(abs(digits), 10**places)
    text = f"{whole}.{part:0{places}d}".rstrip("0").rstrip(".")
    return f"-{text}" if digits < 0 else text
