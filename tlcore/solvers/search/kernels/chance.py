"""Random numbers that are the same on every computer, compiled or not."""

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.lowering import wrapped_product
from tlcore.solvers.search.records import Record


class Chance(Record):
    state: int  # odd


@inlined
def _draw(chance: Chance) -> int:
    """Thirty bits of a Lehmer generator."""
    chance.state = wrapped_product(chance.state, 0x5851F42D4C957F2D)
    return chance.state >> 34 & (1 << 30) - 1


@inlined
def below(chance: Chance, count: int) -> int:
    return _draw(chance) * count >> 30


@inlined
def share(chance: Chance) -> float:
    return _draw(chance) / (1 << 30)
