"""Which totals the items from each place of a list on can make."""

from tlcore.solvers.search.compilation import compiled, inlined
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.lowering import wrapped
from tlcore.solvers.search.records import Ints, Record, Table


class Sums(Record):
    """Each has a place for each item of the list, and one for its end."""

    whole: Ints  # the sum of all sizes from there on, or the capacity if that is less
    totals: Table  # the set of the totals of their subsets, up to the capacity; no rows if that is too long
    tabulated: bool = False  # whether `totals` is filled in for this list


@compiled
def tabulate(q: Question, sums: Sums, items: Ints, most_words: int) -> int:
    """Returns the words written, which are not to pass `most_words`."""
    count, words = len(items), len(sums.totals[0]) if len(sums.totals) else 0
    sums.whole[count] = 0
    for index in range(count - 1, -1, -1):
        sums.whole[index] = min(q.capacity, sums.whole[index + 1] + q.items.size[items[index]])
    sums.tabulated = words > 0 and words * count <= most_words
    if not sums.tabulated:
        return 0
    for word in range(words):
        sums.totals[count][word] = word == 0
    for index in range(count - 1, -1, -1):
        row, without, size = sums.totals[index], sums.totals[index + 1], q.items.size[items[index]]
        skipped, shift, carry = size >> 6, size & 63, 0
        for word in range(words):
            bits = without[word - skipped] if word >= skipped else 0
            row[word] = without[word] | wrapped(bits << shift) | carry
            carry = bits >> 1 >> (63 - shift) & ~(-1 << shift)
    return words * count


@inlined
def can_add(sums: Sums, index: int, least: int, most: int) -> bool:
    """Whether items from this place on may add up to between `least` and `most`. Their order is not looked at."""
    if least <= 0:
        return True
    if least > min(most, sums.whole[index]):
        return False
    if not sums.tabulated:
        return True
    for word in range(least >> 6, (most >> 6) + 1):
        bits = sums.totals[index][word]
        if word == least >> 6:
            bits &= -1 << (least & 63)
        if word == most >> 6:
            bits &= ~wrapped(-2 << (most & 63))
        if bits:
            return True
    return False
