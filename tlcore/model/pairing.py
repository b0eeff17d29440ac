"""Which of today's machines the stations of a new line stand for, so that the rebuild costs least."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from tlcore.model.robustness import Exact


class Built(NamedTuple):
    """A station, as far as its price goes. Heads and tasks may be named in any way."""

    copies: int
    heads: frozenset[Any]  # none on a task's own machine
    own: Any  # the task whose own machine it is, or None
    price: Exact  # of one machine, without heads


def station_price(new: Built, old: Built | None, head_price: Exact) -> Exact:
    """It pays for the copies that `old` lacks, and for the heads that each copy lacks."""
    owned, kept = (min(new.copies, old.copies), len(new.heads & old.heads)) if old else (0, 0)
    return (new.copies - owned) * new.price + (new.copies * len(new.heads) - owned * kept) * head_price


def cheapest_pairs(new: Sequence[Built], old: Sequence[Built], head_price: Exact) -> dict[int, int]:
    """Places in `new` to places in `old`, in order. Ties go to the most heads kept, and then the most machines."""
    gains = _gains(new, old, head_price)
    best = [[0] * (len(old) + 1)]  # for the first so many of each line
    for row in gains:
        above, sums = best[-1], [0]
        for was, gain in enumerate(row):
            sums.append(max(sums[was], above[was + 1], above[was] + gain))
        best.append(sums)
    pairs, place, was = {}, len(new), len(old)
    while place and was:
        if best[place][was] == best[place][was - 1]:
            was -= 1
        elif best[place][was] == best[place - 1][was]:
            place -= 1
        else:
            place, was = place - 1, was - 1
            pairs[place] = was
    return dict(sorted(pairs.items()))


def _gains(new: Sequence[Built], old: Sequence[Built], head_price: Exact) -> list[list[int]]:
    """Of each pair, as one whole number in which money outweighs heads, and heads outweigh machines."""
    per_head = len(new) + 1
    whole = math.lcm(head_price.denominator, *(station.price.denominator for station in new))
    per_price = whole * per_head * (1 + sum(len(station.heads) for station in new))
    homes = {head: was for was, station in enumerate(old) for head in station.heads}
    gains, head = [], int(head_price * per_price)
    for station in new:
        kept, machine = Counter(map(homes.get, station.heads)), int(station.price * per_price)
        gains.append(
            [
                min(station.copies, each.copies) * (machine + head * kept[was]) + per_head * kept[was] + 1
                if each.own == station.own
                else 0
                for was, each in enumerate(old)
            ]
        )
    return gains
