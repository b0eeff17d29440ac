"""The sides, limits and rules that outlast a revised sheet, with a sentence on each that does not stay as it is."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace

from tlcore.analysis.known.project import Project
from tlcore.model.errors import InputError, quoted
from tlcore.model.problem import Problem
from tlcore.model.summary import listed
from tlcore.model.tasks import Rule
from tlcore.model.traits import Limit, values_of


def with_rules_of(
    old: Problem, bare: Problem, moved: Mapping[str, str], in_sheet: Collection[str]
) -> tuple[Problem, list[str]]:
    """`bare` has the new tasks and links alone. A task that lacks its side is an InputError."""
    said, sides = [], old.sides
    if sides and not any(sides in bare.by_id[task].traits for task in in_sheet):
        said.append(
            f"The sheet has no column {quoted(sides)}, so the sides no longer cut at the same time: "
            "all heads run in turn."
        )
        sides = None
    said += (sentence for limit in old.limits for sentence in _limit_changes(limit, old, bare))
    problem, lost = with_rules(
        bare.replace(sides=sides, limits=limits_within(old.limits, bare)), old.rules, moved
    )
    return problem, said + lost


def with_a_measure(project: Project) -> tuple[Project, list[str]]:
    try:
        project.problem.check_norm(project.options.norm)
    except InputError:
        said = "An uncertain task now has no spread, so the delay to absorb becomes that of each task (ρ∞)."
        return replace(project, options=replace(project.options, norm="linf")), [said]
    return project, []


def limits_within(limits: Iterable[Limit], problem: Problem) -> list[Limit]:
    """Without the columns and values that no task has."""
    return [_within(limit, problem) for limit in limits if limit.trait in problem.traits]


def following_rule(rule: Rule, moved: Mapping[str, str]) -> Rule | None:
    tasks = [moved[task] for task in rule.tasks if task in moved]
    return Rule(rule.kind, tasks) if len(tasks) > 1 else None


def _values(trait: str, problem: Problem) -> tuple[str, ...]:
    return values_of(trait, (task.traits for task in problem.tasks))


def _within(limit: Limit, problem: Problem) -> Limit:
    """A set that is left with one value stays: with no sets at all, any values could meet."""
    values = _values(limit.trait, problem)
    sets = ([value for value in each if value in values] for each in limit.sets)
    return replace(limit, sets=[each for each in sets if each])


def _limit_changes(limit: Limit, old: Problem, new: Problem) -> Iterator[str]:
    before, after = _values(limit.trait, old), _values(limit.trait, new)
    if not after:
        yield f"The limit {quoted(limit.describe())} goes: no task has such a value any more."
        return
    kept = _within(limit, new)
    if kept != limit:
        gone = [quoted(value) for value in before if value not in after]
        yield (
            f"No task has {listed(gone)} in the column {quoted(limit.trait)} any more, "
            f'so the limit becomes "{kept.describe()}".'
        )
    if kept.sets and (fresh := [quoted(value) for value in after if value not in before]):
        yield (
            f"No set of {quoted(limit.trait)} has {listed(fresh)} yet. A value in no set stays by itself; "
            "the sets are on the Rules page."
        )


def with_rules(new: Problem, old: Iterable[Rule], moved: Mapping[str, str]) -> tuple[Problem, list[str]]:
    rules: list[Rule] = []
    said = []
    for rule in old:
        kept, gone = following_rule(rule, moved), [task for task in rule.tasks if task not in moved]
        if kept and kept.together and (clash := _clash(new, [*rules, kept])):
            said.append(f'The rule "{rule.describe()}" goes. {clash}.')
            continue
        if gone:
            said.append(
                f'The rule "{rule.describe()}" {"loses" if kept else "goes with"} task {listed(gone)}.'
            )
        rules += [kept] if kept else []
    return new.replace(rules=rules), said


def _clash(problem: Problem, rules: list[Rule]) -> str:
    """Why no layout could keep the rules, without the remedy; empty if one may."""
    if not (problem.limits or problem.sides or problem.variants or problem.own_machine_tasks):
        return ""  # checking takes long with thousands of rules
    try:
        problem.replace(rules=rules)
    except InputError as error:
        return error.messages[0].rpartition(". ")[0]
    return ""
