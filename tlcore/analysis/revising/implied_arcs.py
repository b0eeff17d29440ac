"""Some lists write out every indirect predecessor. Those arcs allow or forbid nothing, and slow every step."""

from collections.abc import Sequence
from dataclasses import replace
from graphlib import TopologicalSorter

from tlcore.analysis.known.project import Project
from tlcore.model.precedence import Arc, predecessors_of
from tlcore.model.problem import Problem

MANY_ARCS = 10_000  # fewer cost no time that anyone would notice, and are left as the user wrote them


def without_implied(arcs: Sequence[Arc]) -> tuple[Arc, ...]:
    """The transitive reduction of arcs with no loop. With bit sets, as networkx takes minutes on 1,000 tasks."""
    predecessors = predecessors_of((), arcs)
    bit: dict[str, int] = {}
    ancestors: dict[str, int] = {}
    direct = []
    for index, task in enumerate(TopologicalSorter(predecessors).static_order()):
        bit[task], reached = 1 << index, 0
        for before in sorted(predecessors[task], key=bit.__getitem__, reverse=True):
            if not reached & bit[before]:
                direct.append((before, task))
                reached |= ancestors[before] | bit[before]
        ancestors[task] = reached
    return tuple(direct)


def if_many(arcs: Sequence[Arc]) -> tuple[Arc, ...] | None:
    """The direct arcs, where there is something to gain."""
    few = without_implied(arcs) if len(arcs) > MANY_ARCS else None
    return few if few and len(few) < len(arcs) else None


def lightened(project: Project) -> Project:
    """Every layout and proof holds as before, since the order of the tasks is the same."""
    if (few := if_many(many := project.problem.arcs)) is None:
        return project

    def light(problem: Problem) -> Problem:
        return problem.replace(arcs=few) if problem.arcs == many else problem

    solved, origin = project.solved, project.origin
    return replace(
        project,
        problem=light(project.problem),
        solved=None if solved is None else replace(solved, problem=light(solved.problem)),
        scenarios=tuple(replace(each, problem=light(each.problem)) for each in project.scenarios),
        origin=replace(origin, arcs=few) if origin and origin.arcs == many else origin,
    )


def note(many: Sequence[Arc], few: Sequence[Arc]) -> str:
    implied = len(many) - len(few)
    return f"{implied:,} links follow from the others, and are left out. The order of the tasks is the same."
