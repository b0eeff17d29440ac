"""Which heads of today's line a plan keeps, and how many new ones it must still build."""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.heads import weigh
from tlcore.solvers.search.kernels.question import Prices, Question
from tlcore.solvers.search.kernels.search import Search
from tlcore.solvers.search.kernels.sets import Bits, adds_to, copy, count, subtract
from tlcore.solvers.search.records import Ints


@inlined
def home_on(prices: Prices, item: int, machine: int) -> int:
    """The item's head of today if that is on this machine, or -1."""
    home = prices.home[item]
    return home if home >= 0 and prices.head_machine[home] == machine else -1


@inlined
def is_kept(prices: Prices, block: Ints, machine: int) -> bool:
    home = home_on(prices, block[0], machine)
    if home < 0:
        return False
    same = 0
    for index in range(len(block)):
        same += prices.home[block[index]] == home
    return same == len(block) == count(prices.heads[home])


@compiled
def unkeepable(q: Question, left: Bits, machine: int, into: Bits) -> None:
    """The items left that are new, or whose head is broken up or lies before this machine."""
    copy(into, left)
    for head in range(len(q.prices.heads)):
        if q.prices.head_machine[head] >= machine and not adds_to(q.prices.heads[head], left, q.items.every):
            subtract(into, into, q.prices.heads[head])


@inlined
def changes_needed(s: Search, machine: int, affordable: int) -> int:
    """Every block that holds an unkeepable item is a change. So their least heads are a lower bound."""
    q = s.question
    unkeepable(q, s.left, machine, s.scratch)
    heads = (count(s.scratch) + q.block_size - 1) // q.block_size
    if 0 < heads <= affordable:
        heads = max(heads, weigh(q, s.memo, s.scratch, s.side_tally).heads)
    return heads
