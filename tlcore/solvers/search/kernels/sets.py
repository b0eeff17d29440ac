"""Sets of items, as rows of bits."""

from tlcore.solvers.search.compilation import bit_count, inlined, lowest_bit
from tlcore.solvers.search.kernels.state import Search


@inlined
def has(s: Search, row: int, item: int) -> int:
    return s.sets[row, item >> 6] >> (item & 63) & 1


@inlined
def flip(s: Search, row: int, item: int) -> None:
    s.sets[row, item >> 6] ^= 1 << (item & 63)


@inlined
def clear(s: Search, row: int) -> None:
    for word in range(s.words):
        s.sets[row, word] = 0


@inlined
def unite(s: Search, into: int, first: int, second: int) -> None:
    for word in range(s.words):
        s.sets[into, word] = s.sets[first, word] | s.sets[second, word]


@inlined
def intersect(s: Search, into: int, first: int, second: int) -> None:
    for word in range(s.words):
        s.sets[into, word] = s.sets[first, word] & s.sets[second, word]


@inlined
def subtract(s: Search, into: int, first: int, second: int) -> None:
    for word in range(s.words):
        s.sets[into, word] = s.sets[first, word] & ~s.sets[second, word]


@inlined
def next_common(s: Search, first: int, second: int, after: int) -> int:
    """The least item above `after` that is in both rows, or -1."""
    word, mask = (after + 1) >> 6, -1 << ((after + 1) & 63)
    while word < s.words:
        bits = s.sets[first, word] & s.sets[second, word] & mask
        if bits:
            return word * 64 + lowest_bit(bits)
        word, mask = word + 1, -1
    return -1


@inlined
def meet(s: Search, first: int, second: int) -> bool:
    common = 0
    for word in range(s.words):
        common |= s.sets[first, word] & s.sets[second, word]
    return common != 0


@inlined
def adds_to(s: Search, row: int, known: int, among: int) -> bool:
    """Whether the row has something from `among` that `known` lacks."""
    new = 0
    for word in range(s.words):
        new |= s.sets[row, word] & s.sets[among, word] & ~s.sets[known, word]
    return new != 0


@inlined
def count_joint(s: Search, first: int, second: int, among: int) -> int:
    """How many from `among` are in either row."""
    total = 0
    for word in range(s.words):
        total += bit_count((s.sets[first, word] | s.sets[second, word]) & s.sets[among, word])
    return total
