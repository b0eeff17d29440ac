"""One person's project, with its history and its running jobs. Every change is saved at once."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from threading import RLock, Timer
from typing import Any, NamedTuple

from tlcore.model.project import Project
from tlcore.storage.autosave import Autosave
from tlcore.storage.samples import load_sample, sample_names
from tlcore.ui.job import Job
from tlcore.ui.upload.attempt import Attempt

_MOST_STEPS = 100
_GRACE = 10  # seconds that jobs run on with no tab open, so that a refresh does not end them


class Step(NamedTuple):
    label: str
    project: Project


class Workspace:
    def __init__(self, key: str, store: Autosave) -> None:
        self.key = key
        self.load_faults: list[str] = []  # until the user has read them
        self.project = store.load(key, self.load_faults.append) or load_sample(sample_names()[0])
        self.past: deque[Step] = deque(maxlen=_MOST_STEPS)
        self.future: deque[Step] = deque()
        self.jobs: dict[str, Job] = {}
        self.save_fault: str | None = None
        self.upload: Attempt | None = None  # until the user has checked how it was read
        self._tabs = 0
        self._farewell: Timer | None = None
        self._store = store
        self._lock = RLock()  # jobs, and other tabs of the same browser, have their own threads

    def edit(self, label: str, **changes: Any) -> None:
        """Change fields of the project, as one step that can be undone."""
        with self._lock:
            if (project := replace(self.project, **changes)) != self.project:
                self._step(label, project)

    def load(self, label: str, project: Project) -> None:
        """Put another project in place of this one, as one step that can be undone."""
        with self._lock:
            self._drop_jobs()
            self._step(label, project)

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def start(self, name: str, work: Callable[[Job], Any], about: Any = None) -> Job:
        """Start a job in place of the last one of that name."""
        with self._lock:
            if earlier := self.jobs.get(name):
                earlier.stop.set()
            self.jobs[name] = Job(work, about)
            return self.jobs[name]

    def deliver(self, job: Job, change: Callable[[Project], Project]) -> None:
        """Keep what a job found, unless the job was replaced or its project has gone."""
        with self._lock:
            if job in self.jobs.values():
                self._keep(change(self.project))

    def cancel(self, name: str) -> None:
        """End a job, and ignore whatever it has found."""
        with self._lock:
            if job := self.jobs.pop(name, None):
                job.stop.set()

    def tab_opened(self) -> None:
        with self._lock:
            self._tabs += 1
            if self._farewell:
                self._farewell.cancel()

    def tab_closed(self, grace: float = _GRACE) -> None:
        """Soon after the last tab, jobs end as if Stop had been pressed: what they found is kept."""
        with self._lock:
            self._tabs -= 1
            if not self._tabs:
                self._farewell = Timer(grace, self._stop_jobs)
                self._farewell.daemon = True
                self._farewell.start()

    def _step(self, label: str, project: Project) -> None:
        self.past.append(Step(label, self.project))
        self.future.clear()
        self._keep(project)

    def _travel(self, source: deque[Step], target: deque[Step]) -> None:
        with self._lock:
            if source:
                label, project = source.pop()
                target.append(Step(label, self.project))
                if project.problem != self.project.problem or project.name != self.project.name:
                    self._drop_jobs()
                self._keep(project)

    def _stop_jobs(self) -> None:
        with self._lock:
            for job in self.jobs.values():
                job.stop.set()

    def _drop_jobs(self) -> None:
        self._stop_jobs()
        self.jobs = {}

    def _keep(self, project: Project) -> None:
        self.project = project
        self.save_fault = self._store.save(self.key, project)
