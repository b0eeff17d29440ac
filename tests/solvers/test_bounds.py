"""Each bound by itself against brute force. Called from Python, the kernels' functions check every index."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, cycle, islice

import pytest

from tests import brute_force
from tests.solvers.cases import KINDS, line_of, machined_part, optimum, priced, revised
from tlcore import Layout
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import bit_set
from tlcore.solvers.objectives import LeastCost, MostDelay
from tlcore.solvers.packing import FULL, packing_at
from tlcore.solvers.search.beam import Beam, BeamSearch, beam_search
from tlcore.solvers.search.bundles import bound_by_bundles
from tlcore.solvers.search.kernels import bin_packing, children, expansion, groups, heads, subset_sums
from tlcore.solvers.search.kernels.bin_search import might_pack
from tlcore.solvers.search.kernels.changes import changes_needed
from tlcore.solvers.search.kernels.question import NO_CAP
from tlcore.solvers.search.kernels.sets import has
from tlcore.solvers.search.kernels.states import DEAD, State, room_left, write_state
from tlcore.solvers.search.records import Ints, blank, zeros
from tlcore.solvers.stopping import Deadline

SOME_LAYOUTS = 40  # of each line


def begun(packing):
    """The memory of an exhaustive search, with its tails measured, and the kernel's number for each item."""
    search = BeamSearch(1 << 16, interpreted=True)
    search.start(packing, Beam(None))
    expansion.start(search.current.search)
    search.current.search.memo.until = 1 << 60
    return search.current.search, search.current.numbering.argsort().tolist()


def bits(items):
    return Ints([bit_set(items)])


def shape(q, block):
    return max(q.items.size[item] for item in block), max(q.items.stretched[item] for item in block)


def weight(q, block):
    size, stretched = shape(q, block)
    return size * FULL // max(1, q.capacity - stretched + size)


def least_blocks(q):
    """For any set, the least weight and the fewest blocks of all sequences that keep the order and the conflicts."""

    def may_begin(block, rest):
        apart = any(has(q.rules.block_conflicts[one], two) for one, two in combinations(block, 2))
        early = any(has(q.order.ancestors[item], other) for item in block for other in rest)
        return not apart and not early and sum(q.items.spindles[item] for item in block) <= q.block_size

    @cache
    def least(items):
        firsts = (block for size in range(1, q.block_size + 1) for block in combinations(items, size))
        rests = ((block, tuple(item for item in items if item not in block)) for block in firsts)
        ways = [(weight(q, block), *least(rest)) for block, rest in rests if may_begin(block, rest)]
        return min((own + rest for own, rest, _ in ways), default=0), min(
            (n + 1 for *_, n in ways), default=0
        )

    return least


def grouped_part(seed):
    rng = random.Random(seed)
    part = machined_part(rng, sizes=(7, 9)).replace(cycle_time=20, machines=9)
    return packing_at(Encoding(part, rng.choice(["l1", "l1", "linf"])).line, Fraction(rng.randint(0, 6)))


def check_least_work(seed):
    s, _ = begun(grouped_part(seed))
    q, rng, exact = s.question, random.Random(seed), 0
    least = least_blocks(q)
    for _ in range(8):
        items = tuple(item for item in range(len(s.tails)) if rng.random() < 0.85)
        work = heads.weigh(q, s.memo, bits(items), s.tally)
        assert work.weight <= least(items)[0] and work.heads <= least(items)[1]
        exact += least(items)[0] - work.weight <= work.heads  # each weight is rounded down
    return exact


def test_least_work_and_least_heads_are_bounds_and_mostly_exact():
    assert sum(map(check_least_work, range(40))) > 40 * 8 / 2


def check_work_left(seed):
    s, _ = begun(grouped_part(seed))
    q, items = s.question, range(len(s.tails))
    least, whole = least_blocks(q), heads.weigh(q, s.memo, q.items.every, s.tally)
    ready = [item for item in items if not q.order.ancestors[item][0]]
    for block in (block for size in range(1, q.block_size + 1) for block in combinations(ready, size)):
        if least(block)[1] == 1:
            rest = tuple(item for item in items if item not in block)
            work = heads.weigh_rest(
                q, s.memo, s.tally, whole, Ints(block), weight(q, block), bits(rest), FULL << 8
            )
            assert work.weight <= least(rest)[0] and work.heads <= least(rest)[1]
            if not any(q.groups.small.array):
                assert work == heads.weigh(q, s.memo, bits(rest), s.side_tally)


def test_the_work_left_after_a_block():
    for seed in range(40):
        check_work_left(seed)


def test_a_groups_word_is_cut_from_any_place_in_a_set():
    s, _ = begun(grouped_part(0))
    rng = random.Random(0)
    for first, size in [(0, 64), (1, 64), (63, 1), (63, 2), (64, 64), (60, 9), (127, 64), (100, 28)]:
        number = rng.getrandbits(192) | 1 << first + size - 1
        s.question.groups.first = Ints([first, first + size])
        words = Ints(
            [
                int.from_bytes(number.to_bytes(24, "little")[at : at + 8], "little", signed=True)
                for at in (0, 8, 16)
            ]
        )
        assert groups.members(s.question, 0, words) % 2**64 == number >> first & (1 << size) - 1


def check_room(seed):
    s, _ = begun(grouped_part(seed))
    q = s.question
    for items in combinations(range(len(s.tails)), 3):
        sizes, extras = ([row[item] for item in items] for row in (q.items.size, q.items.stretched))
        extras = [stretched - size for size, stretched in zip(sizes, extras, strict=True)]
        if sum(sizes) + max(extras) <= q.capacity:
            assert groups.block_weight(q, sizes[0], sizes[0] + extras[0]) <= weight(q, items[:1])
            assert weight(q, items[1:2]) + weight(q, items[2:]) <= room_left(
                q, sizes[0], sizes[0] + extras[0]
            )


def test_what_fits_beside_a_block_weighs_no_more_than_the_room_left():
    for seed in range(20):
        check_room(seed)


@cache
def fewest_bins(pieces, rooms=()):
    if not pieces:
        return len(rooms)
    first, rest = pieces[0], pieces[1:]
    into = [(*rooms[:at], room - first, *rooms[at + 1 :]) for at, room in enumerate(rooms) if room >= first]
    return min(fewest_bins(rest, tuple(sorted(after))) for after in [*into, (*rooms, FULL - first)])


def check_bin_packing(seed):
    """Returns which of the two quick bounds refute one bin less, where the sum alone does not."""
    rng, s = random.Random(seed), begun(grouped_part(0))[0]
    parts = rng.choice([6, 12, 20, 24])
    pieces = sorted((rng.randint(1, parts * 3 // 4) * FULL // parts for _ in range(7)), reverse=True)
    bins, row = fewest_bins(tuple(pieces)), Ints(pieces)
    slack = bins * FULL - sum(pieces)
    assert bin_packing.sure_waste(row) <= slack
    assert not bin_packing.dual_bound_passes(row, bins)
    # Later calls use the verdicts of earlier ones.
    s.question.items.weight, s.question.items.by_weight = row, Ints(range(7))
    for _ in range(12):
        some, taken = [at for at in range(7) if rng.random() < 0.9], rng.choice([0, 0, *pieces])
        weights = (*(pieces[at] for at in some), *[taken] * (taken > 0))
        spare = fewest_bins(weights) * FULL - sum(weights)
        assert spare < FULL or not might_pack(s.question, s.packer, bits(some), taken, spare - FULL)
        assert might_pack(s.question, s.packer, bits(some), taken, spare)
    return [
        slack >= FULL and each
        for each in (bin_packing.sure_waste(row) > slack - FULL, bin_packing.dual_bound_passes(row, bins - 1))
    ]


def test_each_bin_packing_bound():
    assert all(map(any, zip(*map(check_bin_packing, range(150)), strict=True)))


def check_subset_sums(seed):
    rng, q = random.Random(seed), begun(grouped_part(0))[0].question
    sizes = [rng.choice([0, 1, 63, 64, 65, 128, rng.randint(0, 200)]) for _ in range(6)]
    q.items.size, q.capacity = Ints(sizes), 300
    sums = subset_sums.Sums(whole=zeros(7), totals=blank(7, 5))
    subset_sums.tabulate(q, sums, Ints(range(6)), 1000)
    for index in range(7):
        totals = {sum(some) for count in range(7) for some in combinations(sizes[index:], count)}
        for least in [*(total for total in totals if 0 < total <= 300), *rng.sample(range(1, 301), 9)]:
            most = min(300, least + rng.choice([0, 0, 5, 70]))
            assert subset_sums.can_add(sums, index, least, most) == any(least <= t <= most for t in totals)


def test_subset_sums_are_exact():
    for seed in range(30):
        check_subset_sums(seed)


def question(kind, seed):
    """By turns for margin, cost and changes, at the best value: an objective, and every layout that reaches that."""
    norm, problem = NORMS[seed % 4], line_of(kind, seed)
    today, most = revised(kind, seed, norm)[1:3] if seed % 3 == 2 else (None, None)
    encoding = Encoding(problem, norm, today, most)
    if encoding.contradictory:
        return None, []
    objective = MostDelay(encoding.line)
    if seed % 3 == 1:
        objective = LeastCost(encoding.line, encoding.on_grid(Fraction(priced(kind, seed, norm)[1])), 5, 2)
    plans = [encoding.plan(Layout(machines)) for machines in brute_force.all_layouts(problem)]
    values = [objective.value(plan) for plan in plans]
    best = max((value for value in values if value is not None), default=None)
    reaching = [plan for plan, value in zip(plans, values, strict=True) if best is not None and value == best]
    return reaching and objective.packing(Fraction(0) if best == math.inf else best), reaching


def states_along(s, numbers, plan):
    """After each block but the last: the state, the items left, and how many new heads are still to come."""
    q, left, spent = s.question, set(numbers), 0
    steps = [
        (machine, [numbers[item] for item in block]) for machine, each in enumerate(plan) for block in each
    ]
    kept = [
        any(
            q.prices.head_machine[h] == m and q.prices.heads[h][0] == bit_set(b)
            for h in range(len(q.prices.heads))
        )
        for m, b in steps
    ]
    for number, (machine, block) in enumerate(steps[:-1]):
        shapes = [shape(q, each) for on, each in steps[: number + 1] if on == machine]
        load = sum(size for size, _ in shapes)
        worst = load + max(stretched - size for size, stretched in shapes)
        spent += q.prices.block * (not kept[number]) + q.prices.machine * (len(shapes) == 1)
        blocks, left = len(shapes) * (q.rules.max_blocks < NO_CAP), left - set(block)
        yield State(machine, blocks, load, worst, spent, 0, 0), left, kept[number + 1 :].count(False)


def check_states_of_good_plans(kind, seed):
    """Returns how many states it tried."""
    packing, plans = question(kind, seed)
    if not plans:
        return 0
    (s, numbers), tried = begun(packing), 0
    q, row = s.question, s.layers.child
    for plan in islice(plans, 0, None, 1 + len(plans) // SOME_LAYOUTS):
        for machine, blocks in enumerate(plan):
            for turn, block in enumerate(blocks):
                behind = sum(weight(q, [numbers[item] for item in each]) for each in blocks[turn:])
                tails = (s.tails[numbers[item]] for item in block)
                assert max(tails) <= (q.machines - 1 - machine) * FULL + behind, "tails"
        for state, left, new_heads in states_along(s, numbers, plan):
            write_state(row, state, bits(left))
            outlook, tried = expansion.take_up(s, row), tried + 1
            assert outlook.alive, "tails, work, price or bin packing"
            assert children.appraise(s, state, outlook.work) != DEAD, "work, head count or price"
            assert not q.prices.counts_changes or changes_needed(s, state.machine, 9) <= new_heads, "changes"
            assert not children.still_due(q, s.left, s.scratch) or children.might_take(s, state, s.scratch), (
                "bundles"
            )
    return tried


@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_drops_a_state_on_the_way_to_a_best_layout(kind):
    assert sum(check_states_of_good_plans(kind, seed) for seed in range(12))


@pytest.mark.parametrize("kind", ["same_machine", "allowed"])
def test_the_bound_from_tied_items(kind):
    lowered = 0
    for seed, norm in zip(range(120), cycle(NORMS)):
        encoding, best = Encoding(line_of(kind, seed), norm), optimum(kind, seed, norm)
        if best and not encoding.contradictory:
            objective = MostDelay(encoding.line)
            bound_by_bundles(known := Incumbent(objective, objective.highest), Deadline(60), beam_search())
            assert encoding.in_time(known.bound) >= best[0], seed
            lowered += known.bound < objective.highest
    assert lowered
