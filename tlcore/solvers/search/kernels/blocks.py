"""Branching on whole blocks, under every rule. A layer holds the states with the same number of items placed.

Three shortcuts leave out blocks that another one does as well as. Each is applied only to items for which it is true:
a block takes every item that rides free, an item gives way to one that dominates it, and a machine closes only when
no item fits.
"""

from tlcore.solvers.packing import FULL
from tlcore.solvers.search.compilation import Kernel, compiled, inlined
from tlcore.solvers.search.kernels import expansion
from tlcore.solvers.search.kernels.children import is_pinned, offer_block, unkeepable
from tlcore.solvers.search.kernels.sets import (
    adds_to,
    clear,
    count_joint,
    flip,
    has,
    intersect,
    meet,
    next_common,
    subtract,
    unite,
)
from tlcore.solvers.search.kernels.state import (
    ALLOWED,
    BARRED,
    BLOCK_CONFLICTS,
    BLOCK_VALUES,
    CLOSED,
    DESCENDANTS,
    DOMINATORS,
    FREE,
    GAVE_UP,
    LEFT,
    LIMIT,
    LOOSE,
    MACHINE_CONFLICTS,
    MACHINE_LIMITED,
    MACHINE_VALUES,
    OPEN,
    PREDECESSORS,
    READY,
    RUNNING,
    SKIPPED,
    SUCCESSORS,
    VALUES,
    Search,
)

_MOST_PICKS = 1 << 18  # around one first item, so that a search can always be stopped soon
_LONGEST_EXPANSION = 1 << 21


@Kernel
def search_blocks(searches: Search, effort: int) -> int:
    s = searches[0]
    if not s.started:
        expansion.start(s)
    until = s.effort + effort
    while s.status == RUNNING and s.effort < until:
        if expansion.take_next(s):
            _expand(s)
    return s.status


@inlined
def _expand(s: Search) -> None:
    """Try blocks on the open machine, then as the first of the next."""
    may_close = not is_pinned(s)
    if s.blocks != CLOSED and _branch(s):
        may_close = False
    s.machine, s.spent = s.machine + 1, s.spent + s.machine_price
    s.blocks = s.load = s.worst = 0
    while may_close and s.machine < s.machines and s.machine * FULL + s.work <= s.machines * FULL:
        clear(s, BARRED)
        clear(s, MACHINE_VALUES)
        may_close = not _branch(s) or s.machine_price > 0
        s.machine = s.next_distinct[s.machine]


@compiled
def _branch(s: Search) -> bool:
    """Offer each block worth trying on this machine. Returns whether some item had better go here than later."""
    intersect(s, OPEN, FREE if s.strict else LEFT, ALLOWED + s.machine)
    subtract(s, OPEN, OPEN, BARRED)
    unite(s, READY, FREE, FREE)
    clear(s, SKIPPED)
    clear(s, BLOCK_VALUES)
    if s.counts_changes:
        unkeepable(s, LOOSE, s.machine)
    pulls, depth, offers, picks, began = False, 0, 0, 0, s.effort
    while depth >= 0 and s.status == RUNNING:
        item = next_common(s, OPEN + depth, READY + depth, -1) if s.used[depth] < s.block_size else -1
        if (
            item >= 0
            and depth
            and (offers >= s.tries or picks > _MOST_PICKS or s.effort - began > _LONGEST_EXPANSION)
        ):
            item, s.dropped, s.status = -1, 1, GAVE_UP if s.exhaustive else RUNNING
        if item < 0:
            depth -= 1
            if depth >= 0:
                flip(s, LEFT, s.picked[depth])
                _skip(s, depth, s.picked[depth])
            continue
        flip(s, OPEN + depth, item)
        s.effort += 1
        if not _fits(s, depth, item):
            continue
        if not depth:
            pulls, offers, picks = pulls or not s.bundled[item], 0, 0
        if _is_dominated(s, depth, item):
            _skip(s, depth, item)
            continue
        _pick(s, depth, item)
        depth, picks = depth + 1, picks + 1
        if s.used[depth] == s.block_size or not _leaves_a_rider(s, depth):
            offer_block(s, depth)
            offers += 1
    return pulls and s.pulls_forward != 0


@inlined
def _worst_with(s: Search, span: int, top: int) -> int:
    """The machine's load with its worst block stretched, after a block of this size and stretched size."""
    return max(s.worst + span, s.load + top)


@inlined
def _fits(s: Search, depth: int, item: int) -> bool:
    span, top = max(s.span[depth], s.size[item]), max(s.top[depth], s.stretched[item])
    if _worst_with(s, span, top) > s.capacity or s.used[depth] + s.spindles[item] > s.block_size:
        return False
    if s.counts_changes and s.spent == s.budget and not _in_kept_head(s, depth, item):
        return False
    return not s.limits or _within_limits(s, depth, item)


@inlined
def _in_kept_head(s: Search, depth: int, item: int) -> bool:
    home = s.home[item]
    return home >= 0 and s.today_machine[home] == s.machine and (not depth or home == s.home[s.picked[0]])


@compiled
def _within_limits(s: Search, depth: int, item: int) -> bool:
    for limit in range(s.limits):
        held = (BLOCK_VALUES if s.limit_on_blocks[limit] else MACHINE_VALUES) + depth
        if count_joint(s, held, VALUES + item, LIMIT + limit) > s.limit_most[limit]:
            return False
    return True


@inlined
def _is_dominated(s: Search, depth: int, item: int) -> bool:
    """Jackson's rule: a skipped item that is no shorter and frees as much would cost no more in this place."""
    span = max(s.span[depth], s.size[item])
    worst = _worst_with(s, span, max(s.top[depth], s.stretched[item]))
    other = next_common(s, SKIPPED + depth, DOMINATORS + item, -1)
    while other >= 0:
        if s.size[other] <= span and s.load + s.stretched[other] <= worst:
            return True
        other = next_common(s, SKIPPED + depth, DOMINATORS + item, other)
    return False


@inlined
def _pick(s: Search, depth: int, item: int) -> None:
    deeper = depth + 1
    s.picked[depth], s.used[deeper] = item, s.used[depth] + s.spindles[item]
    s.span[deeper], s.top[deeper] = max(s.span[depth], s.size[item]), max(s.top[depth], s.stretched[item])
    flip(s, LEFT, item)
    if s.ruled or s.limits:
        unite(s, BARRED + deeper, BARRED + depth, MACHINE_CONFLICTS + item)
        unite(s, BLOCK_VALUES + deeper, BLOCK_VALUES + depth, VALUES + item)
        unite(s, MACHINE_VALUES + deeper, MACHINE_VALUES + depth, VALUES + item)
    if s.used[deeper] < s.block_size:
        subtract(s, OPEN + deeper, OPEN + depth, BLOCK_CONFLICTS + item)
        subtract(s, SKIPPED + deeper, SKIPPED + depth, BLOCK_CONFLICTS + item)
        unite(s, READY + deeper, READY + depth, READY + depth)
        other = next_common(s, SUCCESSORS + item, OPEN + deeper, -1)
        while other >= 0:
            if not meet(s, PREDECESSORS + other, LEFT):
                flip(s, READY + deeper, other)
            other = next_common(s, SUCCESSORS + item, OPEN + deeper, other)


@inlined
def _skip(s: Search, depth: int, item: int) -> None:
    """Go on without an item. If it rides free and nothing can crowd it out, no such block is worth trying."""
    flip(s, SKIPPED + depth, item)
    subtract(s, OPEN + depth, OPEN + depth, DESCENDANTS + item)
    if depth and not s.limits and not meet(s, OPEN + depth, BLOCK_CONFLICTS + item):
        rivals = count_joint(s, OPEN + depth, OPEN + depth, LEFT) * s.most_spindles
        if s.used[depth] + s.spindles[item] + rivals <= s.block_size and _rides_free(s, depth, item):
            clear(s, OPEN + depth)


@inlined
def _leaves_a_rider(s: Search, depth: int) -> bool:
    for candidates in (OPEN + depth, SKIPPED + depth):
        item = next_common(s, candidates, READY + depth, -1)
        while item >= 0:
            if s.size[item] <= s.span[depth] and _rides_free(s, depth, item):
                return True
            item = next_common(s, candidates, READY + depth, item)
    return False


@compiled
def _rides_free(s: Search, depth: int, item: int) -> bool:
    """Whether an item could join the block at no cost in time or changes, and bind its machine to nothing new."""
    if s.size[item] > s.span[depth] or s.load + s.stretched[item] > _worst_with(
        s, s.span[depth], s.top[depth]
    ):
        return False
    if s.bundled[item] or (s.counts_changes and not (has(s, LOOSE, item) and has(s, LOOSE, s.picked[0]))):
        return False
    if s.ruled and (
        adds_to(s, MACHINE_CONFLICTS + item, BARRED + depth, LEFT)
        or adds_to(s, VALUES + item, MACHINE_VALUES + depth, MACHINE_LIMITED)
    ):
        return False
    return _fits(s, depth, item)
