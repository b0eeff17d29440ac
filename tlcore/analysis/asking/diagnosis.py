"""Why nothing fits, and what would help."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice

from tlcore.analysis.asking.conflicts import (
    Restriction,
    find_conflict,
    most_that_hold,
    restrictions_of,
    rules_alone,
    sides_in_turn,
    timeless,
    with_only,
    without_own_machines,
)
from tlcore.analysis.asking.overlong import describe_overlong, overlong, time_allowed
from tlcore.analysis.asking.rebuilding import fewest_changes, seek_fewest_changes
from tlcore.analysis.asking.reverse import Answer, least
from tlcore.analysis.asking.solver import Reach, Solver
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import show_time
from tlcore.model.summary import counted, listed, show_delay
from tlcore.model.tasks import MAX_MACHINES
from tlcore.solvers.obstacles import obstacles

_MOST_NAMED = 8
_MOST_OBSTACLES = 3
_MOST_COPIES = 10  # to propose; a task that needs more is more likely a slip in the list
_NO_DELAY = Fraction(0)
_SIDES = "Sides cut at the same time, so linked tasks of different sides need different machines."


@dataclass(frozen=True)
class Remedy:
    """A cure: the layout fits the problem."""

    label: str
    problem: Problem
    layout: Layout


@dataclass(frozen=True)
class Advice:
    message: str
    proven: bool  # False: only the best found in time
    remedies: tuple[Remedy, ...] = ()


def diagnose(problem: Problem, time_limit: float, solver: Solver, unit: str = "") -> list[Advice]:
    """For a problem with no known layout. Causes come first, then what would work."""
    return list(_Diagnosis(problem, time.monotonic() + time_limit, solver, unit).findings())


def diagnose_delay(
    problem: Problem, norm: str, delay: Fraction, time_limit: float, solver: Solver, unit: str = ""
) -> list[Advice]:
    """For a delay that no layout absorbs: the most that one does, and the settings that would."""
    diagnosis = _Diagnosis(problem, time.monotonic() + time_limit, solver, unit, norm, delay)
    best = solver.search(problem, norm, time_limit / 3).result
    if best.radius is None:
        return list(diagnosis.findings())
    proven = best.status == "optimal"
    most = "The most that a line absorbs is" if proven else "The best line found absorbs"
    return [
        Advice(f"{most} {show_delay(best.radius, norm, unit, 'down')}.", proven),
        *diagnosis.settings(),
    ]


def diagnose_changes(
    problem: Problem, today: Layout, time_limit: float, solver: Solver, unit: str = ""
) -> list[Advice]:
    """For too few changes to make today's line fit: how many it takes, or why none would do."""
    seek_fewest_changes(problem, today, time_limit / 2, solver)
    if fewest := fewest_changes(solver.known, problem, today):
        return [Advice(*fewest)]
    return diagnose(problem, time_limit / 2, solver, unit)


def _plain_causes(problem: Problem, unit: str) -> list[Advice]:
    """Those that take no search."""
    counted_out = (Advice(each.message, proven=True) for each in islice(obstacles(problem), _MOST_OBSTACLES))
    return [*_overlong_tasks(problem, unit), *counted_out]


def _overlong_tasks(problem: Problem, unit: str) -> Iterator[Advice]:
    found = overlong(problem)
    sentences = [describe_overlong(problem, each, unit) for each in found[:_MOST_OBSTACLES]]
    if len(found) > _MOST_OBSTACLES:
        sentences.append(f"In all, {len(found):,} tasks are longer than {time_allowed(problem, unit)}.")
    if sentences:
        whose = "its station, split the task" if len(found) == 1 else "their stations, split the tasks"
        more = "Double" if found[0].copies == 2 else "Build more copies of"
        yield Advice(" ".join([*sentences, f"{more} {whose}, or lengthen the cycle."]), proven=True)


def _own_words(ids: Sequence[str]) -> str:
    return (
        f"Task {ids[0]} has a machine to itself"
        if len(ids) == 1
        else f"Tasks {listed(ids)} each have a machine to themselves"
    )


def _rules_dropped_last(conflict: Advice, settings: list[Advice]) -> Iterator[Advice]:
    """A line without a rule such as one face per head may fit and still be impossible to build."""
    yield replace(conflict, remedies=())
    yield from settings
    if conflict.remedies:
        yield Advice("The line fits with fewer rules, if it can be built that way.", True, conflict.remedies)


@dataclass
class _Diagnosis:
    problem: Problem
    deadline: float
    solver: Solver
    unit: str
    norm: str = "l1"
    delay: Fraction = _NO_DELAY  # that the settings on offer must absorb

    @cached_property
    def restrictions(self) -> list[Restriction]:
        return restrictions_of(self.problem)

    def findings(self) -> Iterator[Advice]:
        yield from _plain_causes(self.problem, self.unit)
        for eased in (rules_alone, timeless) if self.restrictions else ():
            if self.reach(eased(self.problem)).impossible:
                yield from self.clashing_rules(eased)
                return
        yield from self.machines_taken()
        settings = self.settings()
        if (
            self.restrictions
            and self.reach(self.keeping(())).layout
            and self.solver.reach(self.problem, "l1", _NO_DELAY, self.seconds(0.2)).impossible
        ):
            yield from _rules_dropped_last(self.conflict(self.keeping, "with these settings"), settings)
        else:
            yield from settings

    def seconds(self, share: float) -> float:
        return max(0.01, (self.deadline - time.monotonic()) * share)

    def keeping(self, kept: Sequence[Restriction]) -> Problem:
        return with_only(self.problem, kept)

    def reach(self, problem: Problem) -> Reach:
        """For other rules than the part's own, which its solver must not hear of."""
        if self.solver.stop.is_set() or time.monotonic() > self.deadline:
            return Reach()
        return self.solver.for_other(problem).reach(problem, "l1", _NO_DELAY, self.seconds(0.2))

    def fits(self, problem: Problem) -> bool | None:
        outcome = self.reach(problem)
        return True if outcome.layout else False if outcome.impossible else None

    def culprits(self, misfit: Problem) -> list[str]:
        """For a problem with no times that does not fit: whether its sides or its own machines are to blame.

        Neither is a rule to drop, and with times, sides help as much as they hinder.
        """
        suspects = {_SIDES: sides_in_turn} if misfit.sides else {}
        if own := [task for task in misfit.by_id if task in misfit.own_machine_tasks]:
            suspects[f"{_own_words(own)}."] = without_own_machines
        alone = [words for words, eased in suspects.items() if self.fits(eased(misfit))]
        both = not alone and len(suspects) == 2 and self.fits(sides_in_turn(without_own_machines(misfit)))
        return list(suspects) if both else alone

    def machines_taken(self) -> Iterator[Advice]:
        """Sides and own machines take machines, however short the tasks."""
        problem, machines = self.problem, counted(self.problem.machines, "machine")
        own = [task for task in problem.by_id if task in problem.own_machine_tasks]
        if not (own or problem.sides):
            return
        untimed = timeless(problem).replace(machines=problem.machines)
        if self.reach(untimed).impossible and (culprits := self.culprits(untimed)):
            yield Advice(" ".join([f"With {machines}, no cycle time is long enough.", *culprits]), True)
        elif own and not overlong(problem) and self.fits(without_own_machines(problem)):
            yield Advice(f"{_own_words(own)}. The other tasks alone would fit on the {machines}.", True)

    def clashing_rules(self, without_times: Callable[[Problem], Problem]) -> Iterator[Advice]:
        """No settings help. If dropping rules is not enough either, both are needed."""
        size = counted(self.problem.max_tasks_per_block, "spindle")
        conflict = self.conflict(
            lambda kept: without_times(self.keeping(kept)),
            f"with these predecessors and {size} per head, whatever the cycle time and the number of machines",
            self.culprits,
        )
        yield conflict
        if conflict.remedies:
            return
        kept = most_that_hold(self.restrictions, lambda kept: self.fits(timeless(self.keeping(kept))))
        part = self.keeping(kept)
        eased = _Diagnosis(part, self.deadline, self.solver.for_other(part), self.unit)
        remedies = tuple(
            replace(remedy, label=f"{self.dropping(kept)}, and {remedy.label[0].lower()}{remedy.label[1:]}")
            for finding in eased.settings()
            for remedy in finding.remedies
        )
        if remedies:
            yield Advice("The line fits if both the rules and the settings change.", True, remedies)

    def conflict(
        self,
        keeping: Callable[[Sequence[Restriction]], Problem],
        circumstances: str,
        culprits: Callable[[Problem], list[str]] = lambda _: [],
    ) -> Advice:
        conflict = find_conflict(self.restrictions, lambda kept: self.fits(keeping(kept)))
        rules = conflict.restrictions
        openings = {1: "This rule cannot hold", 2: "These 2 rules cannot both hold"}
        opening = openings.get(len(rules), f"These {len(rules)} rules cannot all hold")
        named = " ".join([*(f"{rule.words}." for rule in rules[:_MOST_NAMED]), *culprits(keeping(rules))])
        more = f" And {len(rules) - _MOST_NAMED} more." if len(rules) > _MOST_NAMED else ""
        caveat = "" if conflict.smallest else " A smaller set of rules may clash as well."
        remedies = self.cures([[r for r in self.restrictions if r != rule] for rule in rules[:_MOST_NAMED]])
        if not remedies and self.fits(self.keeping(())):
            remedies = self.cures([most_that_hold(self.restrictions, lambda k: self.fits(self.keeping(k)))])
        return Advice(f"{opening} {circumstances}. {named}{more}{caveat}", True, remedies)

    def cures(self, choices: Sequence[Sequence[Restriction]]) -> tuple[Remedy, ...]:
        """Those of these sets of rules under which a layout is found."""
        eased = ((kept, self.keeping(kept)) for kept in choices)
        return tuple(
            Remedy(self.dropping(kept), problem, layout)
            for kept, problem in eased
            if (layout := self.reach(problem).layout)
        )

    def dropping(self, kept: Sequence[Restriction]) -> str:
        dropped = [rule.words for rule in self.restrictions if rule not in kept]
        more = f"; and {len(dropped) - _MOST_NAMED} more" if len(dropped) > _MOST_NAMED else ""
        rules = "the rule" if len(dropped) == 1 else f"{len(dropped)} rules"
        return f"Drop {rules}: {'; '.join(dropped[:_MOST_NAMED])}{more}"

    def settings(self) -> list[Advice]:
        findings = [*self.more_copies(), *self.more_machines(), *self.longer_cycle()]
        return findings if any(each.remedies for each in findings) else [*findings, *self.more_of_both()]

    def more_copies(self) -> Iterator[Advice]:
        copies = max((each.copies for each in overlong(self.problem, self.norm, self.delay)), default=0)
        if not 0 < copies <= _MOST_COPIES:
            return
        eased = self.problem.replace(max_copies=copies)
        solver = self.solver.for_other(eased)
        present = solver.reach(eased, self.norm, self.delay, self.seconds(0.15)).layout
        answer = Answer(eased, present, True)
        if present is None:
            answer = least(eased, "machines", self.norm, self.delay, self.seconds(0.4), solver)
        if answer.problem is None or answer.layout is None:
            return
        label = "Allow a station to be doubled" if copies == 2 else f"Allow {copies} copies of a station"
        words = f"A station with {copies} copies has {copies} cycles for each part. The line then works"
        if answer.problem.machines <= eased.machines:
            yield Advice(f"{words}.", True, (Remedy(label, eased, answer.layout),))
        else:
            size = counted(answer.problem.machines, "machine")
            remedy = Remedy(f"{label}, and use {size}", answer.problem, answer.layout)
            yield Advice(f"{words} on {size}, copies included.", answer.proven, (remedy,))

    def more_machines(self) -> Iterator[Advice]:
        answer = least(self.problem, "machines", self.norm, self.delay, self.seconds(0.3), self.solver)
        if answer.problem and answer.layout:
            machines = answer.problem.machines
            quality = "that work" if answer.proven else "found in time"
            remedy = Remedy(f"Use {counted(machines, 'machine')}", answer.problem, answer.layout)
            words = f"The fewest machines {quality}, at this cycle time: {machines}."
            yield Advice(words, answer.proven, (remedy,))
        elif answer.proven:
            yield Advice("More machines alone would not help.", proven=True)

    def longer_cycle(self) -> Iterator[Advice]:
        answer = least(self.problem, "cycle_time", self.norm, self.delay, self.seconds(0.5), self.solver)
        if answer.problem and answer.layout:
            cycle = show_time(answer.problem.cycle_time, self.unit, "up")
            quality = "that works" if answer.proven else "found in time"
            remedy = Remedy(f"Use a cycle time of {cycle}", answer.problem, answer.layout)
            words = f"The shortest cycle time {quality}, with these machines: {cycle}."
            yield Advice(words, answer.proven, (remedy,))
        elif answer.proven:
            yield Advice("A longer cycle time alone would not help.", proven=True)

    def more_of_both(self) -> Iterator[Advice]:
        roomy = self.problem.replace(machines=MAX_MACHINES)
        cycle = least(roomy, "cycle_time", self.norm, self.delay, self.seconds(0.5), self.solver)
        if cycle.problem is None:
            if not cycle.proven:
                yield Advice("No settings that work were found in time. Try a longer time limit.", False)
            return
        longer = roomy.replace(cycle_time=max(cycle.problem.cycle_time, roomy.cycle_time))
        answer = least(longer, "machines", self.norm, self.delay, self.seconds(1), self.solver)
        if answer.problem and answer.layout:
            cycle_time = show_time(longer.cycle_time, self.unit, "up")
            words = f"{counted(answer.problem.machines, 'machine')} and a cycle time of {cycle_time}"
            remedy = Remedy(f"Use {words}", answer.problem, answer.layout)
            yield Advice(f"It would work with {words}.", True, (remedy,))
