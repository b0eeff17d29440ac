"""Giving tasks other ids or names throughout a project. No figure and no proof depends on either."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tlcore.analysis.asking.studies import is_current, kind_of
from tlcore.analysis.known.claims import Bound
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.judge import Judge
from tlcore.analysis.known.known import Known
from tlcore.analysis.known.part import same_part
from tlcore.analysis.known.project import Project
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.tasks import Rule


@dataclass(frozen=True)
class Renaming:
    """New ids and new names, each by the present id."""

    ids: Mapping[str, str] = field(default_factory=dict)
    names: Mapping[str, str] = field(default_factory=dict)

    def keeps_apart(self, problem: Problem) -> bool:
        """Whether each task still has an id of its own."""
        return len(set(map(self._id, problem.by_id))) == len(problem.tasks)

    def project(self, project: Project) -> Project:
        """For a renaming that keeps the project's tasks apart."""
        if not (self.ids or self.names):
            return project
        renamed = replace(
            project,
            problem=self._problem(project.problem),
            solved=project.solved and self._design(project.solved, project.problem),
            scenarios=tuple(self._design(each, project.problem) for each in project.scenarios),
            today=project.today and self._layout(project.today),
            rearranged=project.rearranged and self._layout(project.rearranged),
            locks=tuple(each._replace(task=self._id(each.task)) for each in project.locks),
        )
        if not (self.ids and project.known):
            return renamed
        return replace(
            renamed, known=self._known(project.known.carried_to(project.problem), project, renamed)
        )

    def _id(self, task: str) -> str:
        return self.ids.get(task, task)

    def _problem(self, problem: Problem) -> Problem:
        tasks = [replace(t, id=self._id(t.id), name=self.names.get(t.id, t.name)) for t in problem.tasks]
        if not self.ids:
            return problem.replace(tasks=tasks)
        arcs = [(self._id(before), self._id(after)) for before, after in problem.arcs]
        return problem.replace(
            tasks=tasks,
            arcs=arcs,
            rules=[Rule(rule.kind, map(self._id, rule.tasks)) for rule in problem.rules],
        )

    def _layout(self, layout: Layout) -> Layout:
        """A task that is gone from the part leaves the layout once another takes its id."""
        taken = {*self.ids.values()} - self.ids.keys()
        machines = (
            [[self._id(task) for task in block if task not in taken] for block in machine]
            for machine in layout.machines
        )
        return Layout(machines, layout.copies)

    def _design(self, design: Design, present: Problem) -> Design:
        """In a design for another task list, an id means the same task only if it has the same name."""
        problem, result, own = design.problem, design.result, self
        if not same_part(problem, present):
            same = {
                t.id for t in problem.tasks if t.id in present.by_id and t.name == present.by_id[t.id].name
            }
            own = Renaming(
                *({t: new for t, new in each.items() if t in same} for each in (self.ids, self.names))
            )
        if not (own.ids or own.names) or not own.keeps_apart(problem):
            return design
        layout = result.layout and own._layout(result.layout)
        result = replace(
            result, layout=layout, notes=result.notes if layout else ()
        )  # why nothing fits names tasks
        return replace(
            design, problem=own._problem(problem), result=result, goal=design.goal.with_layouts(own._layout)
        )

    def _known(self, known: Known, before: Project, after: Project) -> Known:
        layouts = (replace(found, layout=self._layout(found.layout)) for found in known.layouts)
        studies = (
            replace(study, basis=kind_of(study).basis(after)) if is_current(before, study) else study
            for study in known.studies
        )
        bounds, inherited = (tuple(map(self._bound, each)) for each in (known.bounds, known.inherited))
        return Known(Judge(after.problem), tuple(dict.fromkeys(layouts)), bounds, tuple(studies), inherited)

    def _bound(self, bound: Bound) -> Bound:
        return replace(bound, scope=bound.scope.with_layouts(self._layout))
