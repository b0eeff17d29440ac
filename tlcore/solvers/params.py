"""The engines' tuning. No value here can make an answer false; the benchmarks chose them."""

from typing import Any

# Targets, as shares of the gap between the best value and the bound.
FIRST_STRIDE = 1 / 8
SHORTEST_STRIDE = 1 / 64

# The start.
BOUND_BISECTIONS = 12
MOST_ITEMS_FOR_ANCESTORS = 320  # the work for machine windows grows with the square of the size
GREEDY_ATTEMPTS = 1
GREEDY_BISECTIONS = 3
GREEDY_LEADERS = 4  # first tasks tried for each block
GREEDY_PARTNERS = 64  # free items tried beside them, which bounds the work on a line with few arcs

# The beam search. Effort is counted in steps, so that it does not depend on the computer.
SLICE = 100_000  # between two looks at the clock
SETUP_EFFORT = 20_000
PROOF_WORDS, BEAM_WORDS = 64 << 20, 32 << 20  # the most memory for the main proof, and for any other search
MEMO_SLOTS, VERDICT_WORDS = 1 << 18, 6 << 20  # at most, for the least work and for bin packing
PROOF_PACKING_STEPS, BEAM_PACKING_STEPS = 6000, 2000  # the `patience` of a Packer
PACKING_CREDIT, PACKING_REWARD = 200_000, 15_000
SETTLING_EFFORT, SETTLING_PER_WIDTH = 300_000, 3  # the `patience` of a Memo
SETTLING_GRACE = 1_000_000
HEAD_WORTH = 0.15
SIZE_BONUS, FOLLOWER_BONUS, LUCK_BONUS = 0.1, 0.02, 0.003  # shares of a machine
BLOCKS_PER_LEADER = (4, 1 / 16)  # at least, and more for each state of the beam's width
LOADS_PER_STATE = (20, 1 / 4)
FIRST_WIDTH = 4
WIDTH_GROWTH = 2.5
FIRST_EFFORT = 130_000
EFFORT_GROWTH = 1.5
PROBES_PER_TURN = 4
DESCENT_SHARE = 0.25  # of the prover's effort, but:
NARROW_GAP, NARROW_SHARE = 0.02, 0.08  # with a gap below so much of the bound
HOPELESS_STEP, HOPELESS_SHARE = 0.1, 0.85  # with steps below so much of the gap
HOPELESS_LEAD = 1.25  # and searches that get so many times as far as the main one

# The station search, for real lines.
HEADS_PER_SHAPE = (2, 1 / 64)  # as BLOCKS_PER_LEADER, for each feed and length
MOST_PIECES = 160  # a line with more least heads gets plain appraisals only
PRICING_STEPS, PRICING_ROUND = 400_000, 20_000  # at most for one look at all stations, and at least
APPRAISAL_EFFORT, MOST_PIVOTS = 3_000_000, 400  # for one appraisal, and after one such look
KEPT_APPRAISALS = 16
THOROUGH_WIDTH = 100  # a narrower beam gets one linear program, not two
GUIDING_HEAD_SHARE = 0.1  # of the price of a machine with one head, where heads are free
# Each beam draws one value for each weight of its `Guide`. The first has the first of each.
GUIDES: dict[str, tuple[float, ...]] = {
    "caution": (0.03, 0, 0.06),
    "hope": (0.8, 0.6, 0.95),
    "work": (0.03, 0, 0.1),
    "depth": (0.1, 0, 0.3),
    "urgency": (0.003, 0, 0.01),
    "luck": (0, 0.002),
    "housing": (0.5, 0.1, 0.9),
}

# Local search on long lines. Its moves take turns with the beams, each for its share of the time.
BEAM_SHARE, WINDOW_SHARE, REGROUPING_SHARE, LOOSENING_SHARE, REPACKING_SHARE = 2, 1, 2, 1.5, 0.3
LEAST_MOVE_SECONDS = 0.001  # so that a move with nothing to do yields its turn
SHORT_LINE = 60  # items; no window would be easier than the line
WINDOW_ITEMS = (20, 30, 45, 60)  # after each failure in turn
WINDOW_WIDTH = 24
WIDEST_WINDOW_BEAM = 2000
SPARE_MACHINES = 1.1  # times the line's, and one more
REGROUPING_WIDTHS = (2, 5, 20)
REGROUPING_SCALES = (0, 0.5, 1, 1.4)  # of the target, under ρ1
REPACKING_WIDTHS = (10, 30, 100)
LOOSE_ITEMS = 25
LONG_LINE = 150  # items
PROVERS_HELP = 1.0  # of its own time, which the prover adds to these moves on a long line
HELPERS_BEAM_SHARE = 0.4  # there, as the improver runs the same beams

# Trimming, the local search on real lines. Each window draws one value of each tuple.
TRIMMING_SHARE = 6  # of the time
TRIMMING_HEADS = (16, 26, 40, 100)  # in the window
TRIMMING_LOOSE = (0, 15, 40)  # the items that breaking up heads adds to it
TRIMMING_WIDTHS = (20, 80)
HEADS_PER_MACHINE = (4, 10, 30)  # in price, while the draft has too many machines
TRIMMING_PATIENCE, STRIDE_PATIENCE = 60, 15  # windows with no gain: at the next target, and at a higher one
DRAFT_MACHINES = 2  # times the line's, and one more

# The moves for a rebuild. Its windows are those of trimming.
REFITTING_SHARE, BOLD_SHARE = 4, 2  # of the time
REFITTING_WIDTHS = (10, 40)
BOLD_SHARES, BOLD_WIDTHS = (1, 1, 0.85, 0.6), (4, 10, 25)  # of the gap, and of the beam

# Fewer machines and blocks, once the radius is settled.
ECONOMY_SHARE = 0.02  # of the time limit, kept back in case there is no proof
ECONOMY_SECONDS = 2.0  # after a proof: room for a worker to start, even past the limit
ECONOMY_EFFORT = 40_000  # width × items²
ECONOMY_WIDENINGS = 4

# Processes.
WORKER_LINGER = 120.0  # seconds that a worker waits for its next job
MOST_ITEMS_FOR_CBC = 60  # beside the search
CBC_STRIDE_SHARE = 0.1  # of the time left, for a target above the next
CBC_GREEDY_ATTEMPTS, CBC_GREEDY_SHARE = 60, 0.1

# Ruin and recreate. Each attempt draws one value for each field of the records `Liking` and `Temper`.
LIKINGS: dict[str, tuple[Any, ...]] = {
    "roominess": (0.1, 0.2),
    "mismatch": (0.1,),
    "new_block": (0.3, 0.6),
    "noise": (0.03, 0.06),
}
TEMPERS: dict[str, tuple[Any, ...]] = {
    "machines": (3, 4),
    "waiting": (10,),
    "heat": (0.02, 0.06),
    "impatience": (0.0005, 0.002, 0.008),
    "lenience": (0.02,),
    "work": (0.4, 0.7),
    "balance": (0.15,),
}
REPAIR_HEAD_WORTH = 0.3  # of a machine
REPAIR_TURN = 400_000  # steps, between two looks at the other moves
REPAIR_PATIENCE = 1.5  # each attempt that fails gives the next so many times as long
ITEMS_PER_STALL = 100  # a longer line gets more turns with no gain
REPAIR_SHARE, RESCUE_SHARE = 1, 4  # of the time: with a plan in hand, and with none
BEAMS_HEAD_START = 0.03  # seconds for each share; most short lines are settled by then

# The climbs to a given delay begin after so many seconds with no plan, or after such a share of the time.
CLIMB_AFTER, CLIMB_AFTER_SHARE = 0.5, 0.05
CLIMB_SHARES = (0.5, 0.9)  # of the time left, for each

# The bound from bundles: how many are tried, the largest first, and a width at which most searches are exhaustive.
MOST_BUNDLES, BUNDLE_WIDTH = 40, 1000
BUNDLE_EFFORT, BUNDLE_SHARE = (
    5_000_000,
    0.2,
)  # at most: steps for a first look at one, and of the time for all
