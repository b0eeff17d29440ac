"""How large the models would be, found without building them or loading CBC."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

from tlcore.solvers.bounds import machine_windows
from tlcore.solvers.line import Line, members
from tlcore.solvers.packing import Packing
from tlcore.solvers.real_bounds import head_kinds, lane_items

MOST_COEFFICIENTS = 3_000_000  # about 1 GB while CBC works on them


def paper_slots(line: Line) -> int:
    """The paper's b: how many of the shortest tasks fit in one cycle."""
    return max(1, bisect_right(list(accumulate(sorted(line.times))), line.capacity))


def compact_slots(packing: Packing) -> int:
    """Blocks that one machine needs at most. With one task per block the model has no blocks."""
    line, most = packing.line, packing.line.block_size
    if most == 1:
        return 1
    lanes = [_sizes(packing, lane) for lane in lane_items(line)]
    fitting = (bisect_right(list(accumulate(sizes)), packing.capacity) for sizes in lanes)
    slots, sizes = min(line.max_blocks or line.size, line.size, sum(fitting)), lanes[0]
    if not (any(line.block_conflicts) or line.counted_limits or line.today or line.feeds):
        # Neighbours that fit in one block may as well be one, so each pair holds more than r tasks.
        while slots > 1:
            tasks = slots // 2 * (most + 1) + slots % 2
            if tasks <= len(sizes) and sum(sizes[:tasks][::-most]) <= packing.capacity:
                break
            slots -= 1
    return max(1, slots)


def _sizes(packing: Packing, items: int) -> list[int]:
    return sorted(packing.sizes[item] for item in members(items) for _ in range(packing.line.spindles[item]))


def paper_coefficients(line: Line) -> int:
    slots = line.machines * paper_slots(line)
    arcs = sum(before.bit_count() for before in line.predecessors)
    return 16 * line.size * slots + arcs * slots**2


def compact_coefficients(packing: Packing) -> int:
    line, slots = packing.line, compact_slots(packing)
    # The bare count first: windows for thousands of machines take a while.
    if line.size * line.machines * slots > MOST_COEFFICIENTS:
        return line.size * line.machines * slots
    widths = [len(window) for window in machine_windows(packing)]
    order = sum(widths[a] * widths[b] for b, before in enumerate(line.predecessors) for a in members(before))
    copies = (line.max_copies - 1) * max(widths) * (line.size + 8)
    return (16 * sum(widths) + order + 8 * _slowings(line, widths)) * slots + copies


def _slowings(line: Line, widths: list[int]) -> int:
    """Each item has rows for every lower feed of its kind of head."""
    count = 0
    for kind in head_kinds(line) if line.feeds else ():
        feeds = sorted({feed for item in members(kind) for feed in line.tooling[item].feeds if feed})
        count += sum(
            widths[item] * bisect_left(feeds, max(line.tooling[item].feeds)) for item in members(kind)
        )
    return count
