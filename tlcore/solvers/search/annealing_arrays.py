"""The arrays that the annealing works on. Times are shares of a machine's capacity.

A block's `key` is its machine plus a fraction that orders it there, so an arc is one comparison of keys.
"""

from typing import Any, NamedTuple

import numpy as np


def _record(floats: str, integers: str, *others: tuple[str, str]) -> np.dtype:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype([*fields, *others], align=True)


ITEM = _record("size stretched", "spindles block rank before after rules end restricted")
BLOCK = _record("key time stretched", "machine count spindles")
MACHINE = _record("energy overload weight", "count")
TOTALS = _record(
    "temperature load_price rule_price toll near block_moves",
    "overloaded broken spare max_blocks",
    ("seed", "u8"),
)
APART_BLOCK, APART_MACHINE, SAME_MACHINE = range(3)


class State(NamedTuple):
    items: Any  # `before`, `after`, `rules` and `end` delimit the item's part of `links`
    blocks: Any
    machines: Any
    totals: Any  # one record
    links: Any  # predecessors, successors, then 3 × partner + kind of rule
    members: Any  # block → items
    lists: Any  # machine → blocks
    spare: Any  # unused blocks
    by_size: Any
    astray: Any  # item × machine: the distance to a machine that it may use
