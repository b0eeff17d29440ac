"""A new part, for tasks that are typed in."""

from tlcore.analysis.known.project import Project
from tlcore.model.problem import Problem
from tlcore.model.tasks import Task

# A problem has at least one task, so a new part starts with a row to type over.
_FIRST = Task("10", 10, uncertain=True, name="First task")


def blank_project() -> Project:
    """With no rules, overheads, prices or line today."""
    return Project("New part", Problem([_FIRST], (), cycle_time=60, machines=3, max_tasks_per_block=3))


def is_blank(project: Project) -> bool:
    """Whether no task has been typed yet."""
    return project.problem.tasks == (_FIRST,) and project.draft is None
