"""One open part, with its history and its running jobs. Every change is saved at once."""

from collections.abc import Callable
from dataclasses import fields, replace
from threading import RLock
from typing import Any

from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError
from tlcore.storage.database import StoreError
from tlcore.storage.parts import OutdatedError, Parts, Saved, Step
from tlcore.storage.places import new_key
from tlcore.ui.job import Job

_FOUND = ("solved", "known")  # what jobs deliver; each says for itself which inputs it answers


class Workspace:
    """A part that is not on disk yet, such as a sample, goes there with its first edit."""

    def __init__(self, parts: Parts, saved: Saved) -> None:
        self.jobs: dict[str, Job] = {}
        self.save_fault: str | None = None
        self.edits = 0  # counts edits, undos and redos, wherever they were made
        self.lock = RLock()  # jobs, and other tabs of the same browser, have their own threads
        self._parts = parts
        self._saved = saved
        self._unsaved: list[tuple[str, Project]] = []  # later states, as `Parts.write` takes them
        self._wanted = bool(saved.revision)  # in the list of parts

    @property
    def part(self) -> str:
        return self._saved.part

    @property
    def project(self) -> Project:
        with self.lock:
            return self._unsaved[-1][1] if self._unsaved else self._saved.project

    @property
    def is_sample(self) -> bool:
        return not self._wanted

    @property
    def address(self) -> str:
        """By which `Desk.find` knows it, after a restart too."""
        return self.project.name if self.is_sample else self.part

    @property
    def past(self) -> list[Step]:
        """What Undo takes back is last."""
        saved = [step for step in self._saved.steps[1:] if step.number <= self._saved.step]
        return saved + [Step(0, label) for label, _ in self._unsaved if label]

    @property
    def future(self) -> list[Step]:
        """What Redo brings back is last."""
        later = [step for step in reversed(self._saved.steps) if step.number > self._saved.step]
        return [] if any(label for label, _ in self._unsaved) else later

    def edit(self, label: str, **changes: Any) -> None:
        """Change fields of the project, as one step that can be undone."""
        with self.lock:
            if (project := replace(self.project, **changes)) != self.project:
                self._unsaved.append((label, project))
                self.edits += 1
                self.keep()
            elif project.known is not self.project.known:
                self._amend(project)

    def keep(self) -> None:
        """Put the part in the list, if it is not there."""
        self._wanted = True
        self.sync()

    def undo(self) -> None:
        with self.lock:
            if self._unsaved and self._unsaved[-1][0]:
                self._unsaved.pop()
                self.edits += 1
            elif self.past:
                self._travel(max(step for step in self._saved.steps if step.number < self._saved.step))

    def redo(self) -> None:
        with self.lock:
            if self.future:
                self._travel(self.future[-1])

    def sync(self) -> None:
        """Take in what another server has saved, and save what is not yet. `save_fault` says why it failed."""
        with self.lock:
            try:
                while self._wanted and not self._try_sync():
                    pass
            except StoreError as error:
                self.save_fault = str(error) if self._unsaved or not self._saved.revision else None
            else:
                self.save_fault = None

    def start(self, name: str, work: Callable[[Job], Any], about: Any = None) -> Job:
        """Start a job in place of the last one of that name."""
        with self.lock:
            if earlier := self.jobs.get(name):
                earlier.stop.set()
            self.jobs[name] = Job(work, about)
            return self.jobs[name]

    def deliver(self, job: Job, change: Callable[[Project], Project]) -> None:
        """Keep what a job found, unless the job was replaced or its inputs were undone. This is no step."""
        with self.lock:
            if job in self.jobs.values():
                self._amend(change(self.project))

    def cancel(self, name: str) -> None:
        """End a job, and ignore whatever it has found."""
        with self.lock:
            if job := self.jobs.pop(name, None):
                job.stop.set()

    def stop_jobs(self) -> None:
        """As if Stop had been pressed: what they found is kept."""
        with self.lock:
            for job in self.jobs.values():
                job.stop.set()

    def _amend(self, project: Project) -> None:
        label = self._unsaved.pop()[0] if self._unsaved else ""
        self._unsaved.append((label, project))
        self.sync()

    def _try_sync(self) -> bool:
        """False if another server wrote in between."""
        if (latest := self._parts.latest(self._saved)) is not self._saved:
            self._build_on(latest)
        states = self._unsaved if self._saved.revision else [("", self._saved.project), *self._unsaved]
        if states:
            try:
                self._saved, self._unsaved = self._parts.write(self._saved, states), []
            except OutdatedError:
                return False
        return True

    def _build_on(self, latest: Saved) -> None:
        """Unsaved changes go on top of another server's. If both changed one thing, the part becomes two."""
        base, before = self._saved.project, self.project
        ours = [(label, _changes(base, project)) for label, project in self._unsaved]
        theirs = {name for name in _changes(base, latest.project) if name not in _FOUND}
        edited = {name for _, changes in ours for name in changes}
        if any(getattr(base, name) != getattr(latest.project, name) for name in theirs & edited):
            name = f"{before.name} (this window's version)"
            self._saved, self._unsaved = Saved(new_key(), replace(before, name=name)), []
            return
        self.edits += latest.step != self._saved.step
        self._saved = latest
        self._unsaved = [(label, replace(latest.project, **changes)) for label, changes in ours]
        self._drop_jobs_unless_about(before)

    def _travel(self, step: Step) -> None:
        before = self.project
        try:
            self._saved, self._unsaved = self._parts.travel(self._saved, step.number), []
        except StoreError as error:
            raise InputError(f"The earlier steps cannot be reached now. {error}") from None
        except OutdatedError:
            raise InputError("This part was changed in another window just now. Please try again.") from None
        self.edits += 1
        self._drop_jobs_unless_about(before)
        if before.known and before.known.is_about(self.project.problem):  # it has only grown
            self._amend(replace(self.project, known=before.known))

    def _drop_jobs_unless_about(self, earlier: Project) -> None:
        if earlier.problem != self.project.problem:
            self.stop_jobs()
            self.jobs = {}


def _changes(old: Project, new: Project) -> dict[str, Any]:
    """By identity, which an unchanged field keeps through `replace`, and which is quick."""
    values = {field.name: getattr(new, field.name) for field in fields(Project)}
    return {name: value for name, value in values.items() if value is not getattr(old, name)}
