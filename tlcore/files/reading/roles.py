"""The role of each column: from the user, else from its heading, else from its cells."""

import unicodedata
from collections.abc import Iterable

from tlcore.errors import did_you_mean, quoted
from tlcore.files.cells import column_letter
from tlcore.files.reading import content
from tlcore.files.reading.headings import Hint, hint, plain_arc_end
from tlcore.files.reading.references import Directory
from tlcore.files.reading.survey import LINK_ROLES, LIST_ROLES, ROLES, Log
from tlcore.files.reading.table import Table
from tlcore.files.reading.today import is_numbered
from tlcore.files.reading.vocabulary import UNIT
from tlcore.summary import listed


class Roles:
    """`outside` holds the tasks that a separate list of arcs mentions."""

    def __init__(self, table: Table, outside: set[str], log: Log) -> None:
        self.table, self.log = table, log
        self.hints = [hint(heading) for heading in table.headings]
        self.chosen = self._from_user()
        self.of = dict(self.chosen)
        self._links_by_heading()
        self._id(outside)
        self._flags_by_heading()
        self._timed_by_heading = self._time_by_heading()
        self._name()
        self._links_by_content(needed=not outside)
        if not self._timed_by_heading:
            self._time_by_content()
        self._unit()
        self._flags_by_content()
        self._places()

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
                remedy = did_you_mean(label, labels) or f" The columns are {self._named(range(len(labels)))}."
                self.log.error(f"There is no column {quoted(label)}.{remedy}")
            else:
                chosen[index] = role
        for role in ROLES.keys() - {*LIST_ROLES, "ignore"}:
            if len(twins := [index for index in chosen if chosen[index] == role]) > 1:
                self.log.error(f'Columns {self._named(twins)} have the role "{role}". Give it to just one.')
        return chosen

    def _named(self, columns: Iterable[int]) -> str:
        return listed([quoted(self.table.labels[index]) for index in columns], 12)

    def _free(self, *hinted: str) -> list[int]:
        """Columns with no role yet, whose heading suggests one of these."""
        return [
            i for i, suggestion in enumerate(self.hints) if i not in self.of and suggestion.role in hinted
        ]

    def _filled(self, *hinted: str) -> list[int]:
        return [index for index in self._free(*hinted) if any(self.table.columns[index])]

    def _strongest(self, columns: list[int]) -> list[int]:
        best = max((self.hints[index].strength for index in columns), default=0)
        return [index for index in columns if self.hints[index].strength == best]

    def _guess(self, index: int, role: str) -> None:
        self.of[index] = role
        self.log.note(f'Column {self._named([index])} was given the role "{role}" because of what it holds.')

    def _ask(self, columns: list[int], role: str) -> None:
        self.log.error(
            f'Columns {self._named(columns)} could each be "{role}". Give that role to the right one.'
        )

    def _links_by_heading(self) -> None:
        ends = {plain_arc_end(self.table.headings[index]): index for index in self._filled("", "id")}
        if "from" in ends and "to" in ends and not self.all("from", "to"):
            self.of |= {ends["from"]: "from", ends["to"]: "to"}
        for index in self._free(*LIST_ROLES):
            self.of[index] = self.hints[index].role

    def _id(self, outside: set[str]) -> None:
        """Above all, the ids are in the column that the links refer to."""
        if self.all("id"):
            return
        columns = self.table.columns
        wanted = outside | content.mentions(cell for i in self.all(*LINK_ROLES) for cell in columns[i])
        unnamed = [index for index in self._filled("") if content.is_distinct(columns[index])]
        if not self._filled("time") and not self.all("time") and len(self._filled("", "id", "name")) < 2:
            unnamed = []
        candidates = [*self._filled("id", "name"), *unnamed[:2]]
        hits = {i: len(wanted & {cell.casefold() for cell in columns[i]}) for i in candidates}
        by_row = len(wanted & {str(number) for number in range(1, len(self.table.rows) + 1)})
        most = max([by_row, *hits.values()])

        def merit(index: int) -> tuple[bool, bool, bool, int]:
            role, strength = self.hints[index]
            cells = columns[index]
            return (
                hits[index] >= 0.7 * most,
                role == "id",
                content.is_distinct(cells) and content.holds_codes(cells),
                strength,
            )

        best = max(candidates, key=merit, default=None)
        coded = [
            i
            for i in self._filled("id")
            if content.is_distinct(columns[i]) and content.holds_codes(columns[i])
        ]
        if best is not None and coded and not self.all("name") and content.holds_names(columns[best]):
            # Links may go by name, but a column of codes still makes the better ids.
            self.of |= {max(coded, key=merit): "id", best: "name"}
        elif best is not None and self._may_be_id(best, hits[best] >= 0.7 * most > 0, by_row > 0):
            self.of[best] = "id"
            if self.hints[best].role != "id":
                self._guess(best, "id")

    def _may_be_id(self, index: int, referred_to: bool, rows_referred_to: bool) -> bool:
        role, cells = self.hints[index].role, self.table.columns[index]
        if role == "id":
            return (
                referred_to
                or content.holds_codes(cells)
                or (not rows_referred_to and content.is_distinct(cells))
            )
        others = [
            i for i in self._filled("", "time") if i != index and content.holds_times(self.table.columns[i])
        ]
        if content.holds_times(cells) and not (others or self.all("time")):
            return False
        leftmost = not any(map(any, self.table.columns[:index]))
        return referred_to or (leftmost and content.holds_codes(cells) and not rows_referred_to)

    def _flags_by_heading(self) -> None:
        for index in self._free("uncertain", "certain"):
            if self.hints[index].strength < 2 and not content.holds_flags(self.table.columns[index]):
                timed = content.holds_times(self.table.columns[index])
                self.hints[index] = Hint("time", 1) if timed else Hint("ignore")
        if not self.all("uncertain", "certain"):
            best = self._strongest(self._free("uncertain", "certain"))
            best = [index for index in best if any(self.table.columns[index])] or best[:1]
            best = [index for index in best if content.holds_flags(self.table.columns[index])] or best
            if len(best) > 1:
                self._ask(best, "uncertain")
            elif best and self.hints[best[0]].strength < 2:
                self._guess(best[0], self.hints[best[0]].role)
            elif best:
                self.of[best[0]] = self.hints[best[0]].role

    def _time_by_heading(self) -> bool:
        if self.all("time"):
            return True
        headed = self._free("time")
        timed = [index for index in headed if content.holds_times(self.table.columns[index], 0.3)]
        best = (
            self._strongest(timed) or self._strongest([i for i in headed if self.hints[i].strength > 1])[:1]
        )
        if len(best) > 1:
            self._ask(best, "time")
        elif best:
            self.of[best[0]] = "time"
            if len(timed) > 1 or self.hints[best[0]].strength < 2:
                self.log.note(f"The task times were taken from column {self._named(best)}.")
        return bool(best)

    def _time_by_content(self) -> None:
        columns = self.table.columns
        timed = [index for index in self._filled("") if content.holds_times(columns[index])] or [
            i
            for i in self._filled("id")
            if content.holds_times(columns[i]) and not content.counts_up(columns[i])
        ]
        likely = [
            i for i in timed if not content.counts_up(columns[i]) and not set(columns[i]) <= {"0", "1", ""}
        ]
        if len(best := likely or timed) > 1:
            self._ask(best, "time")
        elif best:
            self._guess(best[0], "time")
        else:
            found = self._named(index for index, cells in enumerate(columns) if any(cells))
            self.log.error(
                f'No column of task times was found among {found}. Add one, or give one the role "time".'
            )

    def _unit(self) -> None:
        for index in self._filled("", "ignore") if not self.all("unit") else ():
            heading = self.table.headings[index]
            beside = self.of.get(index - 1) == "time" and self._unfamiliar(index)
            if (beside or UNIT.within(heading)) and content.holds_units(self.table.columns[index]):
                self.of[index] = "unit"
                return

    def _name(self) -> None:
        if self.all("name"):
            return
        wordy = [index for index in self._filled("id", "") if content.holds_names(self.table.columns[index])]
        if headed := self._filled("name") or [index for index in wordy if self.hints[index].role]:
            self.of[headed[0]] = "name"
        elif wordy and not self._free("name"):
            self._guess(wordy[0], "name")

    def _unfamiliar(self, index: int) -> bool:
        """Whether the heading is missing or in a language that is not known here, so that it tells nothing."""
        letters = [c for c in self.table.headings[index] if c.isalpha()]
        latin = any(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
        return not latin or not self._timed_by_heading

    def _links_by_content(self, needed: bool) -> None:
        table, id_column, name_column = self.table, self.one("id"), self.one("name")
        ids = (
            [str(n) for n in range(1, len(table.rows) + 1)] if id_column is None else table.columns[id_column]
        )
        directory = Directory(ids, () if name_column is None else table.columns[name_column])
        needed = needed and not self.has_links()
        for index in self._filled("", "id"):
            cells = table.columns[index]
            if not table.headings[index] and self.of.get(index - 1) in LIST_ROLES:
                if content.continues_list(table.columns[index - 1], cells, directory):
                    self._guess(index, self.of[index - 1])
                continue
            if set(cells) <= {"0", "1", ""} and len(cells) > 3 and cells.count("1") < len(cells) - 1:
                continue
            if needed and (evidence := content.link_evidence(cells, ids, directory)):
                if (
                    evidence.role
                    and (evidence.convincing or self._unfamiliar(index))
                    and not self.has_links()
                ):
                    self._guess(index, evidence.role)
                else:
                    self.of[index] = "ignore"
                    self.log.error(
                        f"Column {self._named([index])} may list other tasks. "
                        'Give it the role "predecessors", "successors" or "ignore".'
                    )

    def _flags_by_content(self) -> None:
        flags = [index for index in self._filled("") if content.holds_flags(self.table.columns[index])]
        if not flags or self.all("uncertain", "certain"):
            return
        if len(flags) == 1 and self._unfamiliar(flags[0]):
            self._guess(flags[0], "uncertain")
        else:
            self.log.note(
                f'If yes and no in {self._named(flags)} mark uncertain tasks, choose the role "uncertain".'
            )

    def _places(self) -> None:
        for role in ("allowed_machines", "machine", "block"):
            found = [
                i
                for i in self._filled(role)
                if role == "allowed_machines" or is_numbered(self.table.columns[i])
            ]
            if len(found) > 1:
                self.log.note(f'Columns {self._named(found)} could each be "{role}", so none was used.')
            elif found and not self.all(role) and (role != "block" or self.all("machine")):
                self.of[found[0]] = role
