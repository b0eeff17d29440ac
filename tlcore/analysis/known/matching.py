"""Which task of one list is which of another. Ids shift when a sheet is numbered anew, and names repeat."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol

from tlcore.model.layout import Layout, following
from tlcore.model.precedence import Arc
from tlcore.model.tasks import Task

Pairs = dict[str, str]  # from an id in the old list to one in the new
Answers = Mapping[str, str | None]  # the user's word on some old tasks; None is "no longer there"

# What must agree for a pair, from the surest to the least sure. "kind" is the traits and the variants.
_BY_CONTENT = (
    ("name", "kind", "time", "after", "before"),
    ("name", "kind", "time"),
    ("name", "kind", "after", "before"),
    ("name", "kind", "after"),
    ("name", "kind", "before"),
    ("name", "kind"),
    ("name", "time", "after", "before"),
)
_MOST_ROUNDS = 12  # each follows the links one step further
_WEIGHTS = {"name": 2, "kind": 2, "time": 1}
_LINK = 2  # weight; an id that stays has 1


class TaskList(Protocol):
    @property
    def tasks(self) -> Sequence[Task]: ...
    @property
    def arcs(self) -> Sequence[Arc]: ...


def new_ids(old: TaskList, new: TaskList, answers: Answers | None = None) -> Pairs:
    """Old id → new id, for the tasks that are in both."""
    if not answers and [_identity(task) for task in old.tasks] == [_identity(task) for task in new.tasks]:
        return {task.id: task.id for task in old.tasks}
    return Matching(old, new, answers or {}).pairs


def carried(layout: Layout, old: TaskList, new: TaskList) -> Layout:
    """A layout of the old tasks, with those that remain under their new ids."""
    remaining = following(layout, new_ids(old, new))
    assert remaining is not None
    return remaining


def _identity(task: Task) -> tuple[object, ...]:
    return task.id, task.name, task.time, task.traits


class _Side:
    """One of the lists. A task's facts hold only what it states, so that two blanks are no likeness."""

    def __init__(self, source: TaskList, traits: Collection[str], variants: set[str]) -> None:
        self.facts: dict[str, dict[str, Hashable]] = {
            task.id: {
                "name": task.name.casefold(),
                "kind": (
                    *(f"{t}: {task.traits[t]}" for t in traits if t in task.traits),
                    *sorted(variants.intersection(task.variants)),
                ),
                "time": task.time,
            }
            for task in source.tasks
        }
        self.links: dict[str, dict[str, set[str]]] = {"after": defaultdict(set), "before": defaultdict(set)}
        for before, after in source.arcs:
            self.links["after"][after].add(before)
            self.links["before"][before].add(after)
        self.uses = Counter(facts["name"] for facts in self.facts.values())

    def described(self, task: str, known: Mapping[str, str]) -> dict[str, Hashable]:
        """With its links to the `known` tasks, under names that both lists share."""
        links = {
            way: frozenset(known[other] for other in each[task] if other in known)
            for way, each in self.links.items()
        }
        return {**self.facts[task], **links}


class Matching:
    """Two readings are tried, "the ids still hold" and "the sheet is numbered anew". The closer one is taken."""

    def __init__(self, old: TaskList, new: TaskList, answers: Answers) -> None:
        # A column or a variant that only one list has says nothing of its tasks.
        traits = set.intersection(*({t for task in each.tasks for t in task.traits} for each in (old, new)))
        variants = set.intersection(
            *({v for task in each.tasks for v in task.variants} for each in (old, new))
        )
        self._old, self._new = (_Side(each, sorted(traits), variants) for each in (old, new))
        self._answers = answers
        named = self._by_unique_name({task: other for task, other in answers.items() if other is not None})
        by_id, by_content = self._by_content(self._by_id(named)), self._by_content(named)
        readings = (by_id, by_id), (self._by_id(self._in_turn(by_content)), by_content)
        # A link to a task that was only guessed proves nothing.
        self.pairs, self._founded = max(readings, key=lambda reading: self._likeness(reading[0]))

    def doubts(self, ids: Iterable[str]) -> Iterator[tuple[str, list[str]]]:
        """For those of the old tasks whose match is in doubt, the new tasks that each may be."""
        old, new = self._described(self._founded, self._old.facts, self._new.facts)
        shifted = any(task != other for task, other in self.pairs.items())
        owners = {other: task for task, other in self.pairs.items()}

        def shared(task: str | None, other: str | None) -> set[str]:
            if task is None or other is None:
                return set()
            facts = {fact for fact, value in old[task].items() if value == new[other][fact]}
            return facts | {"id"} if task == other and "kind" in facts and facts & {"name", "time"} else facts

        def backing(task: str | None, other: str | None) -> set[str]:
            """Once ids have shifted, one that stays may be chance."""
            return shared(task, other) - {"id"} if shifted else shared(task, other)

        def choices(task: str) -> list[str]:
            name, taken = old[task]["name"], self.pairs.get(task)
            facts = backing(task, taken)
            if self._is_unique(name) or facts > old[task].keys():
                return []
            rivals = [
                other
                for other in new
                if other != taken and (other == task or name == new[other]["name"])
                if not shared(task, other) < facts
                if not shared(task, other) < backing(owners.get(other), other)
            ]
            settled = not rivals and (taken is None or _convincing(facts, old[task]))
            return [] if settled else [*filter(None, [taken]), *rivals]

        return ((task, found) for task in ids if (found := choices(task)))

    def _is_unique(self, name: Hashable) -> bool:
        return bool(name) and self._old.uses[name] == self._new.uses[name] == 1

    def _free(self, pairs: Pairs) -> tuple[list[str], list[str]]:
        taken = set(pairs.values())
        old = [task for task in self._old.facts if task not in pairs and task not in self._answers]
        return old, [task for task in self._new.facts if task not in taken]

    def _described(
        self, pairs: Pairs, old: Iterable[str], new: Iterable[str]
    ) -> tuple[dict[str, dict[str, Hashable]], dict[str, dict[str, Hashable]]]:
        taken = {other: other for other in pairs.values()}
        return (
            {task: self._old.described(task, pairs) for task in old},
            {task: self._new.described(task, taken) for task in new},
        )

    def _by_unique_name(self, pairs: Pairs) -> Pairs:
        old, new = self._free(pairs)
        named = {self._new.facts[task]["name"]: task for task in new}
        names = ((task, self._old.facts[task]["name"]) for task in old)
        return pairs | {task: named[name] for task, name in names if name in named and self._is_unique(name)}

    def _by_id(self, pairs: Pairs) -> Pairs:
        """An id that has another name, another time and other traits is given to another task."""
        old, new = self._free(pairs)

        def related(one: Mapping[str, Hashable], other: Mapping[str, Hashable]) -> bool:
            renamed = one["name"] and other["name"] and one["name"] != other["name"]
            return not renamed or one["time"] == other["time"] or () != one["kind"] == other["kind"]

        free = set(new)
        return pairs | {t: t for t in old if t in free and related(self._old.facts[t], self._new.facts[t])}

    def _by_content(self, pairs: Pairs) -> Pairs:
        """Pairs that nothing else fits. Each one found may tell the tasks that it is linked to apart."""
        pairs = dict(pairs)
        for _ in range(_MOST_ROUNDS):
            old, new = self._described(pairs, *self._free(pairs))
            found: Pairs = {}
            for facts in _BY_CONTENT:
                for task, other in _paired(old, new, facts, lambda size: size == 1).items():
                    found[task] = other
                    del old[task], new[other]
            if not found:
                break
            pairs |= found
        return pairs

    def _in_turn(self, pairs: Pairs) -> Pairs:
        """Tasks that nothing tells apart keep their order, if there are as many as before."""
        for facts in (("name", "kind", "time"), ("name", "kind")):
            pairs = pairs | _paired(*self._described(pairs, *self._free(pairs)), facts, bool)
        return pairs

    def _likeness(self, pairs: Pairs) -> int:
        score = 0
        for task, other in pairs.items():
            ours, theirs = self._old.facts[task], self._new.facts[other]
            weights = [
                weight for fact, weight in _WEIGHTS.items() if ours[fact] and ours[fact] == theirs[fact]
            ]
            after = self._new.links["after"][other]
            weights += [_LINK for each in self._old.links["after"][task] if pairs.get(each) in after]
            score += sum(weights) + int(task == other)
        return score


def _convincing(agreeing: set[str], task: Mapping[str, Hashable]) -> bool:
    if not {"name", "kind"} <= agreeing:
        return False
    placed = {"after", "before"} <= agreeing and bool(task["name"] and task["kind"])
    return placed or bool(agreeing & {"time", "id"})


Described = Mapping[str, Mapping[str, Hashable]]


def _paired(old: Described, new: Described, facts: Sequence[str], allowed: Callable[[int], bool]) -> Pairs:
    """In turn, within each group that agrees in these facts and has the same `allowed` size in both lists."""
    ours, theirs = _groups(old, facts), _groups(new, facts)
    return {
        task: other
        for key, group in ours.items()
        if any(key) and allowed(len(group)) and len(group) == len(theirs[key])
        for task, other in zip(group, theirs[key], strict=True)
    }


def _groups(tasks: Described, facts: Sequence[str]) -> dict[tuple[Hashable, ...], list[str]]:
    groups = defaultdict(list)
    for task, described in tasks.items():
        groups[tuple(described[fact] for fact in facts)].append(task)
    return groups
