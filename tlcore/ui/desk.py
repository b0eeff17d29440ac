"""One list of parts, as this server has it open. Its tabs share them, and a refresh keeps their jobs."""

from collections.abc import Callable
from contextlib import suppress
from threading import RLock, Timer
from typing import TypeVar

from tlcore.analysis.known.project import Project
from tlcore.analysis.revising.blank import blank_project
from tlcore.storage.database import DamagedError, StoreError
from tlcore.storage.other_lists import OtherList, other_lists, take_over_earlier
from tlcore.storage.parts import Listing, Parts, Saved
from tlcore.storage.places import is_owner, new_key, owner_key
from tlcore.storage.samples import load_sample, sample_names
from tlcore.ui.workspace import Workspace

Outcome = TypeVar("Outcome")

_BLANK = blank_project()
_KEPT_OPEN = 5  # parts, besides those that could not be saved
_GRACE = 10  # seconds that jobs run on with no tab open, so that a refresh does not end them


class Desk:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.load_fault: str | None = None  # why a sample stands in for the saved work
        self.damage: str | None = None  # of the whole list, when it was last read
        self.others: list[OtherList] = []  # which only the owner may see
        self.is_beside_owner = False  # whether this is a list other than the owner's, who has one
        self._open: list[Workspace] = []  # the one used last comes first
        self._tabs = 0
        self._farewell: Timer | None = None
        self._lock = RLock()

    def last_used(self) -> Workspace:
        """For a new tab. With no saved part, or none that can be read now, it is the opening sample."""
        with self._lock:
            deleted = {entry.part for entry in self.entries() if entry.deleted}
            self._open = [each for each in self._open if each.part not in deleted or each.save_fault]
            if self.load_fault or not self._open:
                self._open_last_saved()
            return self._open[0] if self._open else self.open_sample(sample_names()[0])

    def entries(self) -> list[Listing]:
        """The parts on disk, and those that should be. It never fails: faults are told where they matter."""
        entries: dict[str, Listing] = {}
        try:
            entries, self.damage = {entry.part: entry for entry in self.parts.entries()}, None
        except StoreError as error:
            self.damage = str(error) if isinstance(error, DamagedError) else None
        unsaved = {each.part: Listing(each.part, each.project.name, 0) for each in self.unsaved()}
        return list((unsaved | entries).values())

    def is_deleted(self, part: str) -> bool:
        return any(entry.part == part and entry.deleted for entry in self.entries())

    def look_around(self) -> None:
        """For the other lists on this computer. Done once for each tab."""
        if is_owner(self.parts.key):
            self.others = other_lists(self.parts)
        elif owner := owner_key():
            with suppress(StoreError):
                self.is_beside_owner = Parts(owner).database.exists()

    def unsaved(self) -> list[Workspace]:
        return [workspace for workspace in self._open if workspace.save_fault]

    def find(self, address: str) -> Workspace:
        """What a tab had open. A part that was deleted meanwhile stays so."""
        with self._lock:
            known = next((each for each in self._open if each.address == address), None)
            if address in (_BLANK.name, *sample_names()):
                return self.use(known) if known else self.open_sample(address)
            if self.is_deleted(address):
                return known or Workspace(self.parts, self.parts.read(address))
            return self.open(address)

    def open(self, part: str) -> Workspace:
        with self._lock:
            workspace = next((each for each in self._open if each.part == part), None)
            workspace = workspace or Workspace(self.parts, self.parts.read(part))
            with suppress(StoreError):  # work on a read-only disk can still be looked at
                self.parts.mark(part)
            return self.use(workspace)

    def open_sample(self, name: str) -> Workspace:
        """A new part is one too: it joins the list with its first edit."""
        project = _BLANK if name == _BLANK.name else load_sample(name)
        return self.use(Workspace(self.parts, Saved(new_key(), project)))

    def add(self, project: Project) -> Workspace:
        workspace = Workspace(self.parts, Saved(new_key(), project))
        workspace.keep()
        return self.use(workspace)

    def take(self, bring: Callable[[Parts], Outcome]) -> Outcome:
        """Have parts brought into the list. One of them is then the last used, rather than a sample."""
        with self._lock:
            outcome = bring(self.parts)
            for workspace in self._open:
                workspace.sync()
            if self.load_fault or (self._open and self._open[0].is_sample):
                self._open_last_saved()
            return outcome

    def delete(self, workspace: Workspace) -> None:
        with self._lock:
            workspace.sync()
            if workspace.save_fault:
                raise StoreError(workspace.save_fault)
            self.parts.mark(workspace.part, deleted=True)

    def use(self, workspace: Workspace) -> Workspace:
        with self._lock:
            others = [each for each in self._open if each is not workspace]
            self._open = [workspace, *(w for age, w in enumerate(others) if age < _KEPT_OPEN or w.save_fault)]
            return workspace

    def tab_opened(self) -> None:
        with self._lock:
            self._tabs += 1
            if self._farewell:
                self._farewell.cancel()

    def tab_closed(self, grace: float = _GRACE) -> None:
        with self._lock:
            self._tabs -= 1
            if not self._tabs:
                self._farewell = Timer(grace, self._stop_jobs)
                self._farewell.daemon = True
                self._farewell.start()

    def _stop_jobs(self) -> None:
        for workspace in self._open:
            workspace.stop_jobs()

    def _open_last_saved(self) -> None:
        try:
            take_over_earlier(self.parts)
            if last := next((entry for entry in self.parts.entries() if not entry.deleted), None):
                self.open(last.part)
        except StoreError as error:
            self.load_fault = str(error)
        else:
            self.load_fault = None
