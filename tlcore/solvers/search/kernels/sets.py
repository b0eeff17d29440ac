"""Sets of small numbers, as rows of bits. The sets in one call have rows of the same length."""

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.lowering import bit_count, lowest_bit, wrapped, wrapped_product
from tlcore.solvers.search.records import Ints

Bits = Ints


@inlined
def bit(number: int) -> int:
    return wrapped(1 << number)


@inlined
def has(bits: Bits, member: int) -> bool:
    return bits[member >> 6] >> (member & 63) & 1 != 0


@inlined
def flip(bits: Bits, member: int) -> None:
    bits[member >> 6] ^= bit(member & 63)


@inlined
def fill(row: Ints, value: int) -> None:
    for word in range(len(row)):
        row[word] = value


@inlined
def copy(into: Ints, row: Ints) -> None:
    for word in range(len(into)):
        into[word] = row[word]


@inlined
def unite(into: Bits, first: Bits, second: Bits) -> None:
    for word in range(len(into)):
        into[word] = first[word] | second[word]


@inlined
def intersect(into: Bits, first: Bits, second: Bits) -> None:
    for word in range(len(into)):
        into[word] = first[word] & second[word]


@inlined
def subtract(into: Bits, first: Bits, second: Bits) -> None:
    for word in range(len(into)):
        into[word] = first[word] & ~second[word]


@inlined
def next_common(first: Bits, second: Bits, after: int) -> int:
    """The least member of both that is above `after`, or -1."""
    word, mask = (after + 1) >> 6, -1 << ((after + 1) & 63)
    while word < len(first):
        bits = first[word] & second[word] & mask
        if bits:
            return word * 64 + lowest_bit(bits)
        word, mask = word + 1, -1
    return -1


@inlined
def meet(first: Bits, second: Bits) -> bool:
    common = 0
    for word in range(len(first)):
        common |= first[word] & second[word]
    return common != 0


@inlined
def adds_to(bits: Bits, known: Bits, among: Bits) -> bool:
    """Whether the set has something from `among` that `known` lacks."""
    new = 0
    for word in range(len(bits)):
        new |= bits[word] & among[word] & ~known[word]
    return new != 0


@inlined
def count_joint(first: Bits, second: Bits, among: Bits) -> int:
    """How many from `among` are in either set."""
    total = 0
    for word in range(len(first)):
        total += bit_count((first[word] | second[word]) & among[word])
    return total


@inlined
def count(bits: Bits) -> int:
    return count_joint(bits, bits, bits)


@inlined
def hash_of(items: Bits) -> int:
    code = 0
    for word in range(len(items)):
        code = wrapped_product(code ^ items[word] ^ items[word] >> 32, 0x2545F4914F6CDD1D)
        code ^= code >> 32 & 0xFFFFFFFF
    return code
