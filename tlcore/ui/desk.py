"""One browser's parts, as this server has them open. Its tabs share them, and a refresh keeps their jobs."""

from contextlib import suppress
from threading import RLock, Timer

from tlcore.analysis.known.project import Project
from tlcore.storage.autosave import take_over_autosaves
from tlcore.storage.database import StoreError
from tlcore.storage.parts import Listing, Parts, Saved
from tlcore.storage.places import new_key
from tlcore.storage.samples import load_sample, sample_names
from tlcore.ui.workspace import Workspace

_KEPT_OPEN = 5  # parts, besides those that could not be saved
_GRACE = 10  # seconds that jobs run on with no tab open, so that a refresh does not end them


class Desk:
    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        self.load_fault: str | None = None  # why a sample stands in for the saved work
        self._open: list[Workspace] = []  # the one used last comes first
        self._tabs = 0
        self._farewell: Timer | None = None
        self._lock = RLock()

    def last_used(self) -> Workspace:
        """For a new tab. With no saved part, or none that can be read now, it is the opening sample."""
        with self._lock:
            if self.load_fault or not self._open:
                self._open_last_saved()
            return self._open[0] if self._open else self.open_sample(sample_names()[0])

    def entries(self) -> list[Listing]:
        """The parts on disk, and those that should be. It never fails: faults are told where they matter."""
        entries: dict[str, Listing] = {}
        with suppress(StoreError):
            entries = {entry.part: entry for entry in self.parts.entries()}
        unsaved = {each.part: Listing(each.part, each.project.name, 0) for each in self.unsaved()}
        return list((unsaved | entries).values())

    def unsaved(self) -> list[Workspace]:
        return [workspace for workspace in self._open if workspace.save_fault]

    def open(self, part: str) -> Workspace:
        with self._lock:
            workspace = next((each for each in self._open if each.part == part), None)
            workspace = workspace or Workspace(self.parts, self.parts.read(part))
            with suppress(StoreError):  # work on a read-only disk can still be looked at
                self.parts.mark(part)
            return self.use(workspace)

    def open_sample(self, name: str) -> Workspace:
        return self.use(Workspace(self.parts, Saved(new_key(), load_sample(name))))

    def add(self, project: Project) -> Workspace:
        workspace = Workspace(self.parts, Saved(new_key(), project))
        workspace.keep()
        return self.use(workspace)

    def delete(self, workspace: Workspace) -> None:
        with self._lock:
            workspace.sync()
            if workspace.save_fault:
                raise StoreError(workspace.save_fault)
            self.parts.mark(workspace.part, deleted=True)
            self._open = [each for each in self._open if each is not workspace]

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
            take_over_autosaves(self.parts)
            if last := next((entry for entry in self.parts.entries() if not entry.deleted), None):
                self.open(last.part)
        except StoreError as error:
            self.load_fault = str(error)
        else:
            self.load_fault = None
