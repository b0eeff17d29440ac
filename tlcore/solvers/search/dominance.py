"""Which items may take another's place in any plan, so that the search need not try both."""

from tlcore.solvers.line import Line, items_by, members


def stand_ins(line: Line) -> list[int]:
    """For each item, those under the same rules that free all that it frees, or its mirror image.

    If both are ready, and a stand-in is no shorter, a plan that runs the item first still fits with the two swapped.
    """
    profiles = _rule_profiles(line)
    futures = _futures(line, profiles)
    alike, same_future = items_by(profiles), items_by(futures)
    found = []
    for item in range(line.size):
        frees_as_much = -1
        for successor in members(line.successors[item]):
            frees_as_much &= line.ancestors[successor]
        related = line.ancestors[item] | line.descendants[item] | 1 << item
        found.append((frees_as_much | same_future[futures[item]]) & alike[profiles[item]] & ~related)
    return found


def _rule_profiles(line: Line) -> list[object]:
    """Equal for items that no rule or limit tells apart. A swap within a head of today, or outside all, loses none."""
    homes = {item: head for _, head in line.today for item in members(head)}
    return [
        (
            line.spindles[item],
            line.unordered_conflicts[item],
            line.machine_conflicts[item],
            line.bundles[item] if line.bundles[item] != 1 << item else 0,
            line.allowed[item],
            homes.get(item),
            tuple(limit.values[item] for limit in line.counted_limits),
        )
        for item in range(line.size)
    ]


def _futures(line: Line, profiles: list[object]) -> list[int]:
    """Equal for items whose successors are the same, or are trees of twins that wait for nothing else.

    Repeated holes are such: each drill has a tap of its own, and the taps can swap places along with the drills.
    The station search can rely on that only where a tap never shares its drill's head.
    """
    futures, numbers = [0] * line.size, dict[object, int]()
    for item in reversed(range(line.size)):
        own, shared = [], 0
        for other in members(line.successors[item]):
            if line.predecessors[other] == 1 << item and (line.strict or not line.is_real):
                nature = (line.paces[other], line.tooling[other : other + 1], profiles[other], futures[other])
                own.append(numbers.setdefault(nature, len(numbers)))
            else:
                shared |= 1 << other
        futures[item] = numbers.setdefault((tuple(sorted(own)), shared), len(numbers))
    return futures
