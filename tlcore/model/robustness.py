"""The stability radius of one machine, in each measure. See docs/model.md for the formulas."""

import math
from collections.abc import Sequence
from fractions import Fraction

from tlcore.model.quantities import Radius

NORMS = ("l1", "linf", "relative")
NORM_SYMBOLS = {"l1": "ρ1", "linf": "ρ∞", "relative": "ρ%"}

Exact = int | Fraction


def machine_radius(norm: str, idle: Exact, exposed: Sequence[tuple[Exact, Exact]]) -> Radius:
    """`exposed` holds (save time, longest uncertain time) for each block with an uncertain task."""
    if norm == "l1":
        return Fraction(idle + min(exposed)[0]) if exposed else math.inf
    if norm == "linf":
        return _shared_room(idle, sorted((save, 1) for save, _ in exposed))
    growing = [block for block in exposed if block[1] > 0]
    return _shared_room(idle, sorted(growing, key=lambda block: Fraction(block[0]) / block[1]))


def _shared_room(idle: Exact, blocks: Sequence[tuple[Exact, Exact]]) -> Radius:
    """Blocks come as (save time, rate of growth), in the order in which their save times run out."""
    room: Exact = idle
    rate: Exact = 0
    for save, growth in blocks:
        if rate and save * rate >= room * growth:
            break  # the machine is full before this block starts to grow
        room += save
        rate += growth
    return Fraction(room, rate) if rate else math.inf
