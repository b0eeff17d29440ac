"""Traits sort tasks into kinds, such as face or process. Limits say how many kinds may meet."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.quantities import count

LIMIT_SCOPES = ("block", "machine")
_MOST_VALUES = 2_000


class Traits(Mapping[str, str]):
    """Heading → value, read-only and hashable. A blank value is no value, and is left out."""

    def __init__(self, values: object = None, owner: str = "a task") -> None:
        if values is not None and not isinstance(values, Mapping):
            raise InputError(f'The traits of {owner} are {quoted(values)}. Give them as {{"Face": "Top"}}.')
        self._values: dict[str, str] = {}
        for trait, value in (values or {}).items():
            if not isinstance(trait, str) or not trait.strip():
                raise InputError(
                    f'A trait of {owner} is named {quoted(trait)}. Give a heading, such as "Face".'
                )
            if isinstance(value, bool) or not isinstance(value, str | Integral | None):
                raise InputError(
                    f"The {quoted(trait)} of {owner} is {quoted(value)}. Give some text, or None."
                )
            if value is not None and str(value).strip():
                self._values[trait] = str(value)

    def __getitem__(self, trait: str) -> str:
        return self._values[trait]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


def values_of(trait: str, traits: Iterable[Mapping[str, str]]) -> tuple[str, ...]:
    """The different values of a trait among some tasks, in the order in which they first appear."""
    return tuple(dict.fromkeys(each[trait] for each in traits if trait in each))


@dataclass(frozen=True)
class Limit:
    """A block, or a machine, holds at most `most` different values of a trait.

    With `sets`, the values in one place are also a single one, or all in one of the sets.
    """

    trait: str
    per: str = "block"
    most: int = 1
    sets: Sequence[Sequence[str]] = ()  # kept as tuples

    def __post_init__(self) -> None:
        if not isinstance(self.trait, str) or not self.trait.strip():
            raise InputError(f'The trait of a limit is {quoted(self.trait)}. Give a heading, such as "Face".')
        label = f"the limit on {quoted(self.trait)}"
        check_choice(f'The "per" of {label}', self.per, LIMIT_SCOPES)
        object.__setattr__(self, "most", count(self.most, f'The "most" of {label}', _MOST_VALUES))
        listed = _listed(() if self.sets is None else self.sets, f"The list of sets of {label}")
        object.__setattr__(self, "sets", tuple(dict.fromkeys(_set(each, label) for each in listed)))

    def allows(self, values: Collection[str]) -> bool:
        """Whether these different values may meet."""
        if len(values) > self.most:
            return False
        return len(values) < 2 or not self.sets or any(set(values) <= set(each) for each in self.sets)

    @property
    def on_blocks(self) -> bool:
        return self.per == "block"

    def describe(self) -> str:
        scope = "head" if self.on_blocks else "machine"
        if self.most == 1:
            return f"One {self.trait} per {scope}"
        sets = f", from {self.describe_sets()}" if self.sets else ""
        return f"At most {self.most} values of {self.trait} per {scope}{sets}"

    def describe_sets(self) -> str:
        return " or ".join(f"({', '.join(each)})" for each in self.sets)


def _listed(values: object, what: str) -> list[object]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f'{what} is {quoted(values)}. Give lists of values, such as [["Left", "Top"]].')
    return sorted(values, key=str) if isinstance(values, set | frozenset) else list(values)


def _set(values: object, label: str) -> tuple[str, ...]:
    listed = _listed(values, f"A set of {label}")
    if not listed or any(isinstance(each, bool) or not isinstance(each, str | Integral) for each in listed):
        raise InputError(f"A set of {label} is {quoted(values)}. List the values that may meet, as text.")
    return tuple(dict.fromkeys(map(str, listed)))
