"""A cell that lists tasks, in any usual notation, to the ids that it means."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from tlcore.model.errors import InputError, did_you_mean, quoted
from tlcore.model.tasks import MAX_TASKS
from tlcore.reading.cells import DateCell, NumberCell, is_code, natural_order
from tlcore.reading.names import exact_list
from tlcore.reading.vocabulary import AND, NOTHING, NUMBER, TASK

# Tried in this order, so that an id may hold any of the later ones.
_SEPARATORS = [re.compile(p) for p in (r"[;|；]", r", ", r"[,，、،]", r"[/+&]|[)\]] ?[(\[]")]
_DASH = re.compile(r" ?[-–—] ?")
_THROUGH = re.compile(r" ?(?:\.\.\.?|…|~| to | through | thru | bis | à ) ?")
_DATE = re.compile(r"\d\d?([-./])\d\d?\1(?:19|20)\d\d|(?:19|20)\d\d-\d\d-\d\d.*|\d\d?[-. ]+[A-Z][a-zä]{2}\.?")
_PREFIXED = re.compile(r"(\D{1,12}?) ?(\d+)")
# Project planners give a link a type, in the user's language, and may add a lag to it.
_FINISH_TO_START = ("FS", "EA", "FD", "FC", "FI", "TI", "BE", "ZR", "ОН")
_OVERLAPS = "SS FF SF AA EE AE DD DF CC CF II IF TT IT RR ZZ RZ НН ОО НО"
_TYPE = "|".join([*_FINISH_TO_START, *_OVERLAPS.split()])
_LAG = r"[-+] ?\d+(?:\.\d+|,\d+(?= [^\W\d]|[a-z]))?"
_LAG_UNIT = r" ?(?:%|[^\W\d_]{1,10}\.?)\??"
_TYPED = re.compile(
    rf"(.{{1,60}}?)[ :]?(?:\(?({_TYPE})\)? ?({_LAG}(?:{_LAG_UNIT})?)?|((?<=\d) ?{_LAG} ?[dhw](?:ays?|rs?|ks?)?))"
)
_TYPE_AT_END = re.compile(rf"(?<=\d)(?:{_TYPE})(?:-.*)?$")
_DITTO = re.compile(r"-? ?(?:[\"“”„〃]|'') ?-?")
_LEADING_CODE = re.compile(r"([A-Za-z]|[A-Za-z]{0,3}\d+(?:\.\d+)*)[.:)]? \D")
_LONGEST_ID = 12  # words


class Span(NamedTuple):
    """Ids joined by dashes: a range, or a list."""

    ids: tuple[str, ...]


class Unknown(NamedTuple):
    """No task; or with `task`, a link to it of a kind that the model lacks."""

    text: str
    task: str = ""
    overlaps: bool = False  # its type lets the two tasks run at the same time


Reference = str | Span | Unknown


class Directory:
    """The tasks that a cell may name: by id, by another spelling of the id, or by name."""

    def __init__(self, ids: Iterable[str], names: Sequence[str] = ()) -> None:
        listed = list(ids)
        self.position = {task: index for index, task in enumerate(listed) if task}
        self._spellings = _grouped((_spelling(task), task) for task in self.position)
        self._spellings = _short_forms(self.position) | self._spellings
        if codes := leading_codes(listed):
            self._spellings = (
                _grouped((_spelling(code), task) for task, code in codes.items()) | self._spellings
            )
        self._names = _grouped(
            (_spelling(n), task) for n, task in zip(names, listed, strict=False) if n and task
        )
        self._most_words = min(_LONGEST_ID, max((t.count(" ") + 2 for t in (*listed, *names)), default=1))

    @cached_property
    def in_order(self) -> list[str]:
        return sorted(self.position, key=natural_order)

    @cached_property
    def rank(self) -> Mapping[str, int]:
        return {task: index for index, task in enumerate(self.in_order)}

    def between(self, first: str, last: str) -> list[str]:
        return self.in_order[self.rank[first] : self.rank[last] + 1]

    def forward_share(self, pairs: Sequence[tuple[str, str]]) -> float:
        """The share of the pairs that follow the order of the ids; or of the rows, if the ids are names."""
        order = self.rank if all(map(is_code, self.position)) else self.position
        return sum(order[a] < order[b] for a, b in pairs) / len(pairs) if pairs else 1

    def run_backwards(self, arcs: Collection[tuple[str, str]]) -> bool:
        """Whether several arcs all point against both the order of the rows and that of the ids."""
        return len(arcs) > 2 and all(
            self.position[a] > self.position[b] and self.rank[a] > self.rank[b] for a, b in arcs
        )

    def is_plain_pair(self, cells: Sequence[str]) -> bool:
        """Two ids that need no parsing, as in nearly all of a long list of arcs."""
        return len(cells) == 2 and self._is_plain(cells[0]) and self._is_plain(cells[1])

    def _is_plain(self, cell: str) -> bool:
        return cell in self.position and (type(cell) is str or cell.isdigit())

    def find(self, text: str) -> str | None:
        if text in self.position:
            return text
        if text.casefold() in NOTHING and not text.isdigit():
            return None
        key = _spelling(text)
        matches = self._spellings.get(key) or ([] if key.isdigit() else self._names.get(key, []))
        return matches[0] if len(matches) == 1 else None if matches else self._after_title(text)

    def _after_title(self, text: str) -> str | None:
        """For "Task 7", "Op. 7" and "#7"."""
        parts = _PREFIXED.fullmatch(text)
        titled = parts and (TASK.within(parts[1]) or NUMBER.within(parts[1]))
        if parts and titled and not NUMBER.remove_from(TASK.remove_from(parts[1])):
            return parts[2] if parts[2] in self.position else None
        return None

    def parse(self, cell: str) -> list[Reference]:
        if self._is_plain(cell):
            return [cell]
        if plain := self.plain_list(cell):
            return [*plain]
        # A workbook stores both 1.1 and 1.10 as the number 1.1.
        if isinstance(cell, NumberCell) and "." in cell and f"{cell}0" in self.position:
            return [Unknown(cell)] if cell in self.position else [f"{cell}0"]
        if (exact := exact_list(cell)) is not None:
            return [self.find(item) or Unknown(item) for item in exact]
        # A number shown with two decimals, not a list that ends with task 0.
        if cell.endswith(",00") and cell[:-3].isdigit() and not self.position.keys() & {cell, "00"}:
            cell = cell[:-3]
        dated = isinstance(cell, DateCell) or _DATE.fullmatch(cell)
        if cell not in self.position and (dated or _DITTO.fullmatch(cell)):
            return [Unknown(cell)]
        # Ranges let a short cell stand for a great many tasks.
        if len(found := self._parse(cell, 0)) > 2 * MAX_TASKS:
            raise InputError(f"The list {quoted(cell)} is longer than any line. Name each task once.")
        return found

    def plain_list(self, cell: str) -> list[str]:
        """A long list of ids as they stand, which needs none of the slower rules; else empty."""
        if len(cell) < 200 or cell in self.position:
            return []
        separator = next((mark for mark in ("; ", ";", "|", ", ", ",") if mark in cell), " ")
        parts = cell.split(separator)
        return parts if len(parts) <= 2 * MAX_TASKS and all(map(self.position.__contains__, parts)) else []

    def _parse(self, text: str, level: int) -> list[Reference]:
        for bare in (text, text.strip(" []{}()'\"‘’“”").removesuffix(".")):
            if task := self.find(bare):
                return [task]
            if bare.casefold() in NOTHING or not bare.strip("-–—_"):
                return []
        if typed := self._typed(text):
            return typed
        # In "(2), (3)" the brackets may belong to the ids.
        if text[0] + text[-1] in ("[]", "()", "{}") and text[: text.index(text[-1]) + 1] not in self.position:
            text = text[1:-1].strip()
        for index in range(level, len(_SEPARATORS)):
            if _SEPARATORS[index].match("+") and re.search(rf"(?:{_TYPE}) ?{_LAG}", text):
                break  # the lag is no second task
            if len(parts := _SEPARATORS[index].split(text)) > 1:
                return [found for part in parts for found in self._parse(part.strip(), index + 1)]
        return self._range(bare) or self._letters(bare) or self._words(bare)

    def _typed(self, text: str) -> list[Reference]:
        """For "3FS", "3SS" and "3FS+2 days"."""
        if not (link := _TYPED.fullmatch(text)) or not (task := self.find(link[1])):
            return []
        overlaps = bool(link[2]) and link[2] not in _FINISH_TO_START
        lagged = re.search("[1-9]", link[3] or link[4] or "")
        return [Unknown(text, task, overlaps) if overlaps or lagged else task]

    def _letters(self, text: str) -> list[Reference]:
        """For "BCE", where ids are single letters."""
        rising = text.isalpha() and all(a < b for a, b in pairwise(text))
        return list(text) if rising and all(letter in self.position for letter in text) else []

    def _range(self, text: str) -> list[Reference]:
        for pattern in (_THROUGH, _DASH):
            parts = pattern.split(text)
            ids = tuple(filter(None, map(self.find, parts))) if len(parts) > 1 else ()
            if len(ids) == len(parts):
                if pattern is _DASH:
                    return [Span(ids)]
                return list(self.between(*ids)) if len(ids) == 2 else []
        return []

    def _words(self, text: str) -> list[Reference]:
        """Ids between spaces. Where an id holds a space itself, the longest match wins."""
        words, found, start = text.split(), list[Reference](), 0
        while start < len(words):
            if self._joins(words, start):
                start += 1
                continue
            for end in range(min(len(words), start + self._most_words), start, -1):
                # A name never starts with another task's id, and so long lists stay quick to read.
                if end > start + 1 and words[start] in self.position and words[start + 1] in self.position:
                    continue
                if task := self.find(" ".join(words[start:end]).strip("'\"")):
                    found.append(task)
                    break
            else:
                found += self._range(words[start]) or self._typed(words[start]) or [Unknown(words[start])]
            start = end
        return (
            [Unknown(text)] if all(isinstance(item, Unknown) and not item.task for item in found) else found
        )

    def _joins(self, words: Sequence[str], at: int) -> bool:
        """Whether the word means "and". In "A e B" it does; in "d e f" it is a task."""
        word = words[at]
        if word not in AND or word in self.position or not 0 < at < len(words) - 1:
            return False
        return self.find(word) is None or words[at - 1] in self.position

    def _ungrouped(self, text: str) -> list[str]:
        """The tasks 100 and 110 for 100110, if the comma between them was taken to group thousands."""
        parts = f"{int(text):,}".split(",") if text.isdecimal() and len(text) < 16 else []
        tasks = list(filter(None, map(self.find, parts)))
        return tasks if len(tasks) == len(parts) > 1 else []

    def remedy(self, text: str) -> str:
        """Why a reference may be unknown, and what to do."""
        if isinstance(text, DateCell) or _DATE.fullmatch(text):
            return " The spreadsheet may have turned it into a date: format the column as text and retype it."
        if re.search(rf"\d(?:{_TYPE})", text):
            return " A link has no lag and no type: write just the id of a task in the list."
        if meant := self._ungrouped(text):
            return (
                f" The spreadsheet may have taken the list {quoted(','.join(meant))} for one number: "
                f"write {quoted('; '.join(meant))}."
            )
        if _DITTO.fullmatch(text):
            return " If this repeats the cell above, write that out."
        if re.fullmatch(r"\d+\.\d+", text) and (
            isinstance(text, NumberCell) or self.find(text.split(".")[0])
        ):
            return (
                " The spreadsheet may have turned it into a number: format the column as text and retype it."
            )
        if len(twins := self._spellings.get(_spelling(text)) or self._names.get(_spelling(text), [])) > 1:
            return f" Write {quoted(twins[0])} or {quoted(twins[1])}."
        near = next((part for part in (text[:-1], text[1:]) if part in self.position), None)
        if near and len(text) < 4:
            return f" Did you mean {quoted(near)}?"
        return did_you_mean(text, self.position) or " Add that task, or remove it here."


def without_link_type(text: str) -> str:
    return _TYPE_AT_END.sub("", text)


def leading_codes(labels: Iterable[str]) -> dict[str, str]:
    """Where labels are like "A Mill" or "10: Bore" as a rule, a list may give just their codes."""
    own = set(labels) - {""}
    codes = {label: found[1] for label in own if (found := _LEADING_CODE.match(label))}
    return codes if len(set(codes.values())) == len(codes) >= 0.8 * len(own) else {}


def _spelling(text: str) -> str:
    """The same for "007", "7" and "7.0", and for "op 10" and "OP10"."""
    key = unicodedata.normalize("NFKC", text).casefold()
    if whole := re.fullmatch(r"(\d+)(?:\.0*)?", key):
        return whole[1].lstrip("0") or "0"
    return re.sub(r"(?<=[^\W\d]) (?=\d)", "", key)


def _short_forms(ids: Iterable[str]) -> dict[str, list[str]]:
    """Where all ids are like OP10 and OP20, a list may say just 10."""
    parts = {task: _PREFIXED.fullmatch(task) for task in ids}
    if len({found and found[1] for found in parts.values()}) > 1:
        return {}
    return _grouped((_spelling(found[2]), task) for task, found in parts.items() if found)


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for key, task in dict.fromkeys(pairs):
        groups[key].append(task)
    return dict(groups)
