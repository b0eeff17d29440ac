"""The roles given so far, starting with those that the user chose."""

import unicodedata
from collections.abc import Iterable

from tlcore.model.errors import did_you_mean, quoted
from tlcore.model.summary import listed
from tlcore.reading.cells import column_letter
from tlcore.reading.columns.content import mentions
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import LINK_ROLES, ROLES, SHARED_ROLES, SPREAD_ROLES, ReadOptions
from tlcore.reading.table.table import Table


def chosen_roles(table: Table, options: ReadOptions) -> Stage[dict[int, str]]:
    labels = table.labels
    index_of = {column_letter(index).lower(): index for index in range(len(labels))}
    index_of |= {label.casefold(): index for index, label in enumerate(labels)}
    chosen = {}
    for label, role in options.roles.items():
        index = labels.index(label) if label in labels else index_of.get(label.strip().casefold())
        if index is None:
            remedy = did_you_mean(label, labels) or f" The columns are {_named(table, range(len(labels)))}."
            yield Fault(f"There is no column {quoted(label)}.{remedy}")
        else:
            chosen[index] = role
    for role in (role for role in ROLES if role not in (*SHARED_ROLES, *SPREAD_ROLES)):
        if len(twins := [index for index in chosen if chosen[index] == role]) > 1:
            yield Fault(f'Columns {_named(table, twins)} have the role "{role}". Give it to just one.')
    if len(rivals := [index for index in chosen if chosen[index] in SPREAD_ROLES]) > 1:
        yield Fault(f"Columns {_named(table, rivals)} each give spreads. Give such a role to just one.")
    return chosen


def _named(table: Table, columns: Iterable[int]) -> str:
    return listed([quoted(table.labels[index]) for index in columns], 12)


class Roles:
    def __init__(self, table: Table, options: ReadOptions, chosen: dict[int, str]) -> None:
        self.table, self.options, self.chosen = table, options, chosen
        self.hints = [hint(heading) for heading in table.headings]
        self.of = dict(chosen)
        self.reasons: dict[int, str] = {}  # for leaving a column out
        self.timed_by_heading = False
        self._mentions: dict[int, set[str]] = {}

    def all(self, *roles: str) -> list[int]:
        return sorted(index for index, role in self.of.items() if role in roles)

    def one(self, *roles: str) -> int | None:
        return next(iter(self.all(*roles)), None)

    def follows_template(self) -> bool:
        """Our own exports do, and their headings mean just what they say."""
        return self.table.headings[:2] == ["id", "name"] and self.one("id") == 0

    def has_links(self) -> bool:
        return any(any(self.table.columns[index]) for index in self.all(*LINK_ROLES))

    def mentioned(self) -> set[str]:
        """Roughly, the tasks that the columns of links name."""
        for index in set(self.all(*LINK_ROLES)) - self._mentions.keys():
            self._mentions[index] = mentions(self.table.columns[index])
        return set().union(*self._mentions.values())

    def named(self, columns: Iterable[int]) -> str:
        return _named(self.table, columns)

    def free(self, *hinted: str) -> list[int]:
        """Columns with no role yet, whose heading suggests one of these."""
        return [
            i for i, suggestion in enumerate(self.hints) if i not in self.of and suggestion.role in hinted
        ]

    def filled(self, *hinted: str) -> list[int]:
        return [index for index in self.free(*hinted) if any(self.table.columns[index])]

    def strongest(self, columns: list[int]) -> list[int]:
        best = max((self.hints[index].strength for index in columns), default=0)
        return [index for index in columns if self.hints[index].strength == best]

    def guess(self, index: int, role: str) -> Note:
        self.of[index] = role
        return Note(f'Column {self.named([index])} was given the role "{role}" because of what it holds.')

    def leave_out(self, index: int, reason: str) -> None:
        self.of[index], self.reasons[index] = "ignore", reason

    def ask(self, columns: list[int], role: str) -> Fault:
        variants = ' If each is the time in one variant, give them all the role "variant_time".'
        return Fault(
            f'Columns {self.named(columns)} could each be "{role}". Give that role to the right one.'
            + variants * (role == "time")
        )

    def unfamiliar(self, index: int) -> bool:
        """Whether the heading is missing or in a language that is not known here, so that it tells nothing."""
        letters = [c for c in self.table.headings[index] if c.isalpha()]
        latin = any(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
        return not latin or not self.timed_by_heading
