"""Why nothing fits, and what would help."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from threading import Event

from tlcore.analysis.conflicts import Restriction, find_conflict, restrictions_of, with_only, without_limits
from tlcore.analysis.reverse import fewest_machines, shortest_cycle_time
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.model.tasks import MAX_MACHINES
from tlcore.solvers.api import reach

_MOST_NAMED = 8


@dataclass(frozen=True)
class Remedy:
    label: str
    problem: Problem
    layout: Layout | None = None  # one that is known to fit it


@dataclass(frozen=True)
class Finding:
    message: str
    proven: bool  # False: only the best found in time
    remedies: tuple[Remedy, ...] = ()


def diagnose(
    problem: Problem, time_limit: float, *, stop: Event | None = None, unit: str = ""
) -> list[Finding]:
    """For a problem with no known layout. Causes come first, then the settings that would work."""
    return list(_Diagnosis(problem, time_limit, stop or Event(), unit).findings())


class _Diagnosis:
    def __init__(self, problem: Problem, time_limit: float, stop: Event, unit: str) -> None:
        self.problem, self.stop, self.unit = problem, stop, unit
        self.deadline = time.monotonic() + time_limit
        self.restrictions = restrictions_of(problem)

    def findings(self) -> Iterator[Finding]:
        yield from self.overlong_tasks()
        if self.restrictions and self.fits(without_limits(self.problem)) is False:
            yield self.conflict(
                lambda kept: without_limits(with_only(self.problem, kept)),
                f"with these predecessors and {self.problem.max_tasks_per_block} per block,"
                " whatever the cycle time and the number of machines",
            )
            return
        settings = [*self.more_machines(), *self.longer_cycle()]
        if self.restrictions and self.fits(with_only(self.problem, ())) and self.fits(self.problem) is False:
            yield self.conflict(lambda kept: with_only(self.problem, kept), "with these settings")
        yield from settings
        if not any(finding.remedies for finding in settings):
            yield from self.more_of_both()

    def seconds(self, share: float) -> float:
        return max(0.01, (self.deadline - time.monotonic()) * share)

    def fits(self, problem: Problem) -> bool | None:
        if self.stop.is_set() or time.monotonic() > self.deadline:
            return None
        outcome = reach(problem, "l1", Fraction(0), self.seconds(0.2), self.stop)
        return True if outcome.layout else False if outcome.impossible else None

    def overlong_tasks(self) -> Iterator[Finding]:
        problem = self.problem
        overheads = problem.block_overhead + problem.machine_overhead
        tasks = sorted(
            (t for t in problem.tasks if t.time + overheads > problem.cycle_time), key=lambda t: -t.time
        )
        for task in tasks[:_MOST_NAMED]:
            added = f" plus {show_time(overheads, self.unit)} of overheads" if overheads else ""
            yield Finding(
                f"Task {task.label} takes {show_time(task.time, self.unit, 'up')}{added}, which is longer than the"
                f" cycle time of {show_time(problem.cycle_time, self.unit, 'down')}."
                " Split the task, or lengthen the cycle.",
                proven=True,
            )
        if len(tasks) > _MOST_NAMED:
            yield Finding(f"In all, {len(tasks):,} tasks are longer than the cycle time.", proven=True)

    def conflict(self, keeping: Callable[[Sequence[Restriction]], Problem], circumstances: str) -> Finding:
        conflict = find_conflict(self.restrictions, lambda kept: self.fits(keeping(kept)))
        rules = conflict.restrictions
        opening = "This rule cannot hold" if len(rules) == 1 else f"These {len(rules)} rules cannot all hold"
        listed = " ".join(f"{rule.words}." for rule in rules)
        caveat = "" if conflict.smallest else " A smaller set of rules may clash as well."
        remedies = tuple(
            Remedy(
                f"Drop the rule: {rule.words}",
                with_only(self.problem, [r for r in self.restrictions if r != rule]),
            )
            for rule in rules[:_MOST_NAMED]
        )
        return Finding(f"{opening} {circumstances}. {listed}{caveat}", True, remedies)

    def more_machines(self) -> Iterator[Finding]:
        answer = fewest_machines(self.problem, "l1", 0, self.seconds(0.35), stop=self.stop)
        if answer.problem:
            machines = answer.problem.machines
            quality = (
                "The fewest machines that work" if answer.proven else "The fewest machines found in time"
            )
            remedy = Remedy(
                f"Use {machines} machine{'s' if machines > 1 else ''}", answer.problem, answer.layout
            )
            yield Finding(f"{quality}, at this cycle time: {machines}.", answer.proven, (remedy,))
        elif answer.proven:
            yield Finding("More machines alone would not help.", proven=True)

    def longer_cycle(self) -> Iterator[Finding]:
        answer = shortest_cycle_time(self.problem, "l1", 0, self.seconds(0.6), stop=self.stop)
        if answer.problem:
            cycle = show_time(answer.problem.cycle_time, self.unit, "up")
            quality = (
                "The shortest cycle time that works"
                if answer.proven
                else "The shortest cycle time found in time"
            )
            remedy = Remedy(f"Use a cycle time of {cycle}", answer.problem, answer.layout)
            yield Finding(f"{quality}, with these machines: {cycle}.", answer.proven, (remedy,))
        elif answer.proven:
            yield Finding("A longer cycle time alone would not help.", proven=True)

    def more_of_both(self) -> Iterator[Finding]:
        roomy = self.problem.replace(machines=MAX_MACHINES)
        cycle = shortest_cycle_time(roomy, "l1", 0, self.seconds(0.5), stop=self.stop)
        if cycle.problem is None:
            if not cycle.proven:
                yield Finding(
                    "No settings that work were found in time. Try a longer time limit.", proven=False
                )
            return
        longer = roomy.replace(cycle_time=max(cycle.problem.cycle_time, roomy.cycle_time))
        answer = fewest_machines(longer, "l1", 0, self.seconds(1), stop=self.stop)
        if answer.problem:
            cycle_time = show_time(longer.cycle_time, self.unit, "up")
            words = f"{answer.problem.machines} machines and a cycle time of {cycle_time}"
            yield Finding(
                f"It would work with {words}.", True, (Remedy(f"Use {words}", answer.problem, answer.layout),)
            )
