"""Parts of a line. What is impossible for some of its items is impossible for all, and far sooner proven."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from tlcore.solvers.line import Line, members, transitive_reduction
from tlcore.solvers.packing import packing_at

_SHARES = (0.0, 0.5, 0.7)  # of the untied items, the longest first
_MOST_ITEMS = 60  # larger parts are no easier than the line


def parts_of(line: Line, target: Fraction) -> Iterator[Line]:
    """Ever larger: the items that rules tie, then these with the longest of the others."""
    sizes = packing_at(line, target).stretched
    tied = [item for item in range(line.size) if line.is_tied(item)]
    loose = sorted(set(range(line.size)).difference(tied), key=lambda item: (-sizes[item], item))
    for count in sorted({int(share * len(loose)) for share in _SHARES}):
        kept = sorted(tied + loose[:count])
        if 0 < len(kept) < line.size and (len(kept) <= _MOST_ITEMS or not count):
            yield only(line, kept)


def only(line: Line, kept: Sequence[int]) -> Line:
    numbers = {item: number for number, item in enumerate(kept)}

    def picked(values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(values[item] for item in kept)

    def renumbered(sets: Sequence[int]) -> tuple[int, ...]:
        return tuple(sum(1 << numbers[i] for i in members(bits) if i in numbers) for bits in picked(sets))

    return replace(
        line,
        times=picked(line.times),
        exposed=picked(line.exposed),
        paces=picked(line.paces),
        spindles=picked(line.spindles),
        predecessors=transitive_reduction(renumbered(line.ancestors)),
        apart_block=renumbered(line.apart_block),
        apart_machine=renumbered(line.apart_machine),
        bundles=renumbered(line.bundles),
        allowed=picked(line.allowed),
    )
