"""One person's project, with its history and its running jobs. Every change is saved at once."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from threading import RLock
from typing import Any, NamedTuple

from tlcore.files.autosave import Autosave
from tlcore.files.samples import load_sample, sample_names
from tlcore.project import Project
from tlcore.ui.job import Job

_MOST_STEPS = 100


class Step(NamedTuple):
    label: str
    project: Project


class Workspace:
    def __init__(self, key: str, store: Autosave) -> None:
        self.key = key
        self.project = store.load(key) or load_sample(sample_names()[0])
        self.past: deque[Step] = deque(maxlen=_MOST_STEPS)
        self.future: deque[Step] = deque()
        self.jobs: dict[str, Job] = {}
        self.save_fault: str | None = None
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

    def deliver(self, job: Job, **changes: Any) -> None:
        """Keep what a job found, unless the job was replaced or its project has gone."""
        with self._lock:
            if job in self.jobs.values():
                self._keep(replace(self.project, **changes))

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

    def _drop_jobs(self) -> None:
        for job in self.jobs.values():
            job.stop.set()
        self.jobs = {}

    def _keep(self, project: Project) -> None:
        self.project = project
        self.save_fault = self._store.save(self.key, project)
