"""The roles given so far, starting with those that the user chose."""

import unicodedata
from collections.abc import Iterable

from tlcore.model.errors import did_you_mean, quoted
from tlcore.model.summary import listed
from tlcore.reading.cells import column_letter
from tlcore.reading.headings import hint
from tlcore.reading.options import LINK_ROLES, ROLES, SHARED_ROLES, SPREAD_ROLES
from tlcore.reading.survey import Log
from tlcore.reading.table.table import Table


class Roles:
    def __init__(self, table: Table, log: Log) -> None:
        self.table, self.log = table, log
        self.hints = [hint(heading) for heading in table.headings]
        self.chosen = self._from_user()
        self.of = dict(self.chosen)
        self.timed_by_heading = False
        self.reasons: dict[int, str] = {}

    def all(self, *roles: str) -> list[int]:
        return sorted(index for index, role in self.of.items() if role in roles)

    def one(self, *roles: str) -> int | None:
        return next(iter(self.all(*roles)), None)

    def has_links(self) -> bool:
        return any(any(self.table.columns[index]) for index in self.all(*LINK_ROLES))

    def _from_user(self) -> dict[int, str]:
        labels = self.table.labels
        index_of = {column_letter(index).lower(): index for index in range(len(labels))}
        index_of |= {label.casefold(): index for index, label in enumerate(labels)}
        chosen = {}
        for label, role in self.log.options.roles.items():
            index = labels.index(label) if label in labels else index_of.get(label.strip().casefold())
            if index is None:
                remedy = did_you_mean(label, labels) or f" The columns are {self.named(range(len(labels)))}."
                self.log.error(f"There is no column {quoted(label)}.{remedy}")
            else:
                chosen[index] = role
        for role in ROLES.keys() - set(SHARED_ROLES):
            if len(twins := [index for index in chosen if chosen[index] == role]) > 1:
                self.log.error(f'Columns {self.named(twins)} have the role "{role}". Give it to just one.')
        rivals = [index for index in chosen if chosen[index] in SPREAD_ROLES]
        if len({chosen[index] for index in rivals}) > 1:
            self.log.error(f"Columns {self.named(rivals)} each give spreads. Give such a role to just one.")
        return chosen

    def named(self, columns: Iterable[int]) -> str:
        return listed([quoted(self.table.labels[index]) for index in columns], 12)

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

    def guess(self, index: int, role: str) -> None:
        self.of[index] = role
        self.log.note(f'Column {self.named([index])} was given the role "{role}" because of what it holds.')

    def leave_out(self, index: int, reason: str) -> None:
        self.of[index], self.reasons[index] = "ignore", reason

    def ask(self, columns: list[int], role: str) -> None:
        self.log.error(
            f'Columns {self.named(columns)} could each be "{role}". Give that role to the right one.'
        )

    def unfamiliar(self, index: int) -> bool:
        """Whether the heading is missing or in a language that is not known here, so that it tells nothing."""
        letters = [c for c in self.table.headings[index] if c.isalpha()]
        latin = any(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
        return not latin or not self.timed_by_heading
