"""One uploaded task list, with the user's corrections and what came of reading it. No Streamlit here."""

from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from tlcore.model.errors import InputError
from tlcore.model.problem import LINE_SETTINGS
from tlcore.model.project import Project
from tlcore.reading import ReadError, ReadOptions, Survey, read_tasks
from tlcore.storage.stored_problems import SETTINGS


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    arcs_name: str = ""
    arcs: bytes | None = None
    options: ReadOptions = field(default_factory=ReadOptions)


@dataclass(frozen=True)
class Attempt:
    """`project` is the last that the file gave. With `errors`, it came from an earlier reading, if any."""

    source: Source
    survey: Survey = field(default_factory=Survey)
    project: Project | None = None
    notes: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()
    unit_assumed: bool = False
    suggested: tuple[str, ...] = ()  # the settings that neither the file nor the user gave
    chosen: dict[str, Any] = field(default_factory=dict)  # and those that the user gave

    def gave(self, project: Project) -> bool:
        """Whether this is still the line that the file holds, whatever its settings are now."""
        if self.project is None or project.draft is not None:
            return False
        ours, theirs = self.project.problem, project.problem
        return (ours.tasks, ours.arcs, ours.rules) == (theirs.tasks, theirs.arcs, theirs.rules)

    def still_suggested(self, project: Project) -> tuple[str, ...]:
        """The suggested settings, until the user has changed one and so has seen them all."""
        changed = self._changed_settings(project)
        return () if any(name in changed for name in self.suggested) else self.suggested

    def corrected(self, current: Project, **changes: Any) -> "Attempt":
        """Read again with fields of the source changed. Settings made since the upload are kept."""
        chosen = self.chosen | self._changed_settings(current)
        attempt = read(replace(self.source, **changes), chosen)
        if attempt.project is None:
            return replace(attempt, project=self.project, chosen=chosen)
        if not self.gave(current):
            return attempt
        unit = current.unit if self.unit_assumed and attempt.unit_assumed else attempt.project.unit
        project = replace(
            attempt.project,
            name=current.name,
            unit=unit,
            options=current.options,
            scenarios=current.scenarios,
        )
        return replace(attempt, project=project)

    def _changed_settings(self, current: Project) -> dict[str, Any]:
        if self.project is None or not self.gave(current):
            return {}
        now = {name: getattr(current.problem, name) for name in SETTINGS}
        return {name: value for name, value in now.items() if value != getattr(self.project.problem, name)}


def read(source: Source, chosen: dict[str, Any] | None = None) -> Attempt:
    chosen = chosen or {}
    try:
        reading = read_tasks(source.data, source.name, arcs=source.arcs, options=source.options)
    except ReadError as error:
        return Attempt(source, error.survey, errors=error.messages)
    try:
        project = reading.to_project(PurePath(source.name).stem or "Untitled", **chosen)
    except InputError as error:
        return Attempt(source, reading.survey, errors=error.messages)
    suggested = tuple(name for name in LINE_SETTINGS if name not in {**reading.settings, **chosen})
    project = replace(project, unit=reading.unit or "s")
    return Attempt(source, reading.survey, project, reading.notes, (), not reading.unit, suggested, chosen)
