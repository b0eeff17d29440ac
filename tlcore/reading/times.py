"""One time as people write it: 7.5, "7,5", "10/3", "18 s", "1 min 12 s" or "1:12"."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tlcore.model.errors import InputError, quoted
from tlcore.model.quantities import MAX_TIME, SECONDS, duration, exact
from tlcore.reading.cells import DateCell, NumberCell

CLOCK = "clock"

# Units outside SECONDS are understood, but neither converted nor shown.
_UNIT_WORDS = {
    "ms": "ms msec msecs millis millisecond milliseconds millisekunden millisecondes мс",
    "s": "s sec secs second seconds seconde secondes seconden sek sekunde sekunden sekunder sekund sekundy "
    'sekundach секундах seg segundo segundos secondi sn saniye detik с сек секунд секунды 秒 초 " ′′',
    "min": "m mn min mins minute minutes minuten minuter minuto minutos minuti minut minuty dk dak dakika "
    "minutach minutách минутах menit perc мин минут минуты 分 分钟 분 ' ′",
    "h": "h hr hrs hour hours heure heures stunde stunden hora horas ore uur godz saat ч час 小时",
    "day": "d day days jour jours tage dias días giorni",
    "week": "wk wks week weeks",
    "TMU": "tmu",
    "cmin": "cmin",
}
UNIT_OF = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}

_NUMBER = re.compile(r"\+?(?:\d+/\d+|(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)[.,\d]*|[.,]?\d[.,\d]*)(?:e[+-]?\d+)?)")
_PART = re.compile(rf"({_NUMBER.pattern}) ?([^\W\d_]+\.?|\"|′′|['′]) ?")
_CLOCK = re.compile(r"(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d(?:[.,]\d+)?)(?: ?([^\W\d_]+))?")
_ISO = re.compile(r"pt(?=\d)((?:\d+h)?(?:\d+m)?(?:[\d.]+s)?)")
# What pandas puts before a duration, and a duration shown as a time of day.
_DRESSED_CLOCK = re.compile(r"0 days (\d\d:\d\d:[\d.]+)|12(:\d\d:[\d.]+) ?am")
_SIGNED = re.compile(
    r"(?:±|\+ ?/? ?[-−]|[-−] ?[\d.,]+[^+]{0,8}\+|\+ ) ?(.+)|\+([^/]+?) ?/? ?[-−] ?[\d.,]+.{0,8}"
)
_WITH_TOLERANCE = re.compile(r"(\d.{0,20}?) ?(?:±|\+/?-) ?(.{1,20})")
_AFTER_UNIT = re.compile(r"(?<=[a-z])[:,] ?(?=\d)")  # as in 1m:17s
_FOOTNOTE = re.compile("[⁰¹²³⁴-⁹]")  # would be normalised to a further digit
_NEXT_SMALLER = {"h": "min", "min": "s"}
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class WrittenTime:
    """Numbers as written, each with its unit ("" for none). A clock time has two or three of unit CLOCK."""

    parts: tuple[tuple[str, str], ...]
    typed: bool = False  # a workbook's number, whose decimal mark is not in doubt

    @property
    def units(self) -> set[str]:
        return {unit for _, unit in self.parts}

    def doubtful_numbers(self) -> list[str]:
        """Those like 1.234 and 1,234, whose mark may be a decimal mark or may group thousands."""
        return [] if self.typed else [number for number, _ in self.parts if _TWO_WAYS.fullmatch(number)]

    def decimal_marks(self) -> set[str]:
        """The marks that can only be decimal marks here."""
        sure = [number for number, _ in self.parts if not (self.typed or _TWO_WAYS.fullmatch(number))]
        return {
            mark for number in sure for mark in re.findall(r"[.,](?=\d*$)", number) if number.count(mark) == 1
        }

    def numbers(self, decimal: str) -> list[Fraction]:
        if self.typed:
            return [_typed_number(self.parts[0][0])]
        return [exact(_plain(number, decimal), "The time") for number, _ in self.parts]


def scan_time(cell: str) -> WrittenTime | None:
    """None if the text is no time."""
    if isinstance(cell, DateCell) or len(cell) > 100 or _FOOTNOTE.search(cell):
        return None
    text = unicodedata.normalize("NFKC", cell).strip().lower().removesuffix("?").rstrip()
    if _NUMBER.fullmatch(text):
        return WrittenTime(((text, ""),), isinstance(cell, NumberCell)) if _is_number(text) else None
    if dressed := _DRESSED_CLOCK.fullmatch(text):
        text = dressed[1] or f"0{dressed[2]}"
    if (clock := _CLOCK.fullmatch(text)) and UNIT_OF.get(clock[4] or "s") in ("s", "min"):
        return WrittenTime(tuple((part.replace(",", "."), CLOCK) for part in clock.groups()[:3] if part))
    return _with_units(
        iso[1] if (iso := _ISO.fullmatch(text)) else _AFTER_UNIT.sub(" ", text).replace("''", '"')
    )


def _with_units(text: str) -> WrittenTime | None:
    parts: list[tuple[str, str]] = []
    end = 0
    while found := _PART.match(text, end):
        unit = UNIT_OF.get(found[2].rstrip("."))
        if unit is None or not _is_number(found[1]):
            return None
        parts.append((found[1], unit))
        end = found.end()
    if parts and parts[-1][1] in _NEXT_SMALLER and re.fullmatch(r"[0-5]\d", text[end:]):  # as in "1 min 28"
        parts.append((text[end:], _NEXT_SMALLER[parts[-1][1]]))
        end = len(text)
    time = WrittenTime(tuple(parts))
    return time if parts and end == len(text) and len(time.units) == len(parts) else None


def _is_number(text: str) -> bool:
    return text.count(".") + text.count(",") < 2 or _GROUPED.fullmatch(text) is not None


def _plain(number: str, decimal: str) -> str:
    number = re.sub(r"[ '’+]", "", number)
    grouped = _GROUPED.fullmatch(number)
    if grouped and not (_TWO_WAYS.fullmatch(number) and grouped[1] == decimal):
        number = number.replace(grouped[1], "")
    return number.replace(",", ".")


def _typed_number(text: str) -> Fraction:
    """A workbook holds 15 digits, so 3.33333333333333 there is 10/3."""
    number = exact(text, "The time")
    simple = number.limit_denominator(3600)
    return simple if f"{float(simple):.15g}" == text else number


def in_seconds(time: WrittenTime, decimal: str, bare_unit: str) -> Fraction:
    if CLOCK in time.units:
        parts = enumerate(reversed(time.numbers(".")))
        return sum((number * 60**place for place, number in parts), Fraction(0))
    amounts = zip(time.numbers(decimal), time.parts, strict=True)
    return sum((number * SECONDS[unit or bare_unit] for number, (_, unit) in amounts), Fraction(0))


def plain_number(time: WrittenTime, decimal: str) -> Fraction | None:
    with suppress(InputError):
        return time.numbers(decimal)[0]
    return None


def without_sign(cell: str) -> str:
    """How much longer a tolerance allows: 2 for "± 2" and for "-1/+2"."""
    return found[1] or found[2] if (found := _SIGNED.fullmatch(cell)) else cell


def split_tolerance(cell: str) -> tuple[str, str]:
    """The time and the tolerance in "18 ± 2 s". Any other cell has no tolerance."""
    if not (found := _WITH_TOLERANCE.fullmatch(cell)):
        return cell, ""
    unit = re.search(r"[^\W\d_]+$", found[2])
    return (f"{found[1]} {unit[0]}" if unit and found[1][-1].isdigit() else found[1]), found[2]


def unambiguous(number: str) -> str:
    """1.2500 for 1.250, whose point could be taken to group thousands."""
    return f"{number}0" if _TWO_WAYS.fullmatch(number) else str(number)


def rough_time(cell: str) -> Fraction:
    """Good enough to recognise a sum, or to compare sizes. Zero for what is no time."""
    with suppress(InputError, KeyError):
        if written := scan_time(without_sign(cell)):
            return in_seconds(written, "," if "," in cell else ".", "s")
    return Fraction(0)


def parse_time(text: str, unit: str = "s", what: str = "The time") -> Fraction:
    """One typed time, in `unit`. A point is a decimal mark; "1,234" is refused as unclear."""
    time = scan_time(text)
    if time is None or not time.units <= {"", CLOCK, *SECONDS}:
        raise InputError(f"{what} is {quoted(text)}. Give a time of zero or more, such as 12.5 or 1:12.")
    for number in time.doubtful_numbers():
        if "," in number:
            either = f"{number.replace(',', '.')} or {number.replace(',', '')}"
            raise InputError(f"{what} is {quoted(text)}, which can be read in two ways. Write {either}.")
    if not unit and time.units != {""}:
        raise InputError(f"{what} is {quoted(text)}, but the task times have no unit. Give a plain number.")
    try:
        return duration(in_seconds(time, ".", unit or "s") / SECONDS[unit or "s"], what)
    except InputError:
        raise InputError(f"{what} is {quoted(text)}. Give a time from 0 to {MAX_TIME:,}.") from None
