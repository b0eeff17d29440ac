"""All the memory of one beam search, as a single record. Pages that a search never touches cost nothing.

Items are numbered in the order in which the search tries them. Every set of items is a row of `sets`.
"""

from typing import Any

from tlcore.model.tasks import MAX_MACHINES, MAX_TASKS
from tlcore.solvers.search.compilation import record_type

Search = Any  # one record of the type SEARCH

ROWS = max(MAX_TASKS, MAX_MACHINES) + 2
WORDS = 33  # in a row; an odd length spreads the rows over the processor's cache

# The first row of each table in `sets`. One row for each item:
PREDECESSORS, ANCESTORS, SUCCESSORS, DESCENDANTS, BLOCK_CONFLICTS, MACHINE_CONFLICTS, DOMINATORS, VALUES = (
    range(0, 8 * ROWS, ROWS)
)
# ... for each machine, counted limit, bundle and head of today's line:
ALLOWED, LIMIT, BUNDLE, BUNDLE_AND_ANCESTORS, TODAY = range(8 * ROWS, 13 * ROWS, ROWS)
# ... for each number of items picked into the block that is being built:
OPEN, READY, SKIPPED, BARRED, BLOCK_VALUES, MACHINE_VALUES = range(13 * ROWS, 19 * ROWS, ROWS)
# ... and single rows. LEFT holds the items that are not yet placed, nor picked.
EVERYTHING, LEFT, FREE, HEADS, LOOSE, MACHINE_LIMITED, SCRATCH = range(19 * ROWS, 19 * ROWS + 7)

# The words of a state. The items left follow; then, under rules on machines, what the open one bars and holds.
MACHINE, BLOCKS, LOAD, WORST, SPENT, PRIORITY, PARENT, ITEMS = range(8)
CLOSED = ROWS  # as a count of blocks: the machine takes no more
DEAD = 1 << 62  # as a priority

RUNNING, FINISHED, GAVE_UP = range(3)

STATE_WORDS, TABLE_SLOTS, TRAIL_WORDS = 36 << 20, 12 << 20, 12 << 20
MEMO_SLOTS = 1 << 17
SUM_WORDS = 1 << 10


def _numbers(names: str, shape: tuple[int, ...] = ()) -> dict[str, Any]:
    return dict.fromkeys(names.split(), ("i8", shape))


SEARCH = record_type(
    # The question.
    **_numbers("items words machines capacity block_size max_blocks most_spindles most_extra"),
    **_numbers("strict ruled groups limits bundles today_heads counts_changes pulls_forward"),
    **_numbers("machine_price block_price budget"),
    **_numbers("size stretched weight bonus spindles bundled group home least_successor tail", (ROWS,)),
    **_numbers("topological by_weight group_by_weight chain_before chain_after", (ROWS,)),
    **_numbers("group_first group_remembered group_first_spindle", (ROWS,)),
    **_numbers("limit_most limit_on_blocks today_machine next_distinct", (ROWS,)),
    # The effort. An exhaustive search gives up where a beam would drop a state.
    **_numbers("width tries exhaustive packing_steps settling_effort"),
    priority_per_price="f8",
    # The outcome.
    **_numbers("status dropped found expanded effort packing_calls packing_cuts"),
    # The layers of states, and the trail of those that were expanded.
    **_numbers("started layer cursor ring state_words layer_states layer_slots trail_end"),
    **_numbers("count slots cutoff", (ROWS,)),
    # The state being expanded, and the block being built on it.
    **_numbers("machine blocks load worst spent parent earned work heads head_count pinned smallest_free"),
    **_numbers("picked span top used need position", (ROWS,)),
    **_numbers("group_work group_heads group_spindles spindle_of strided removed", (ROWS,)),
    **_numbers("available suffix pieces piece_used path path_room path_slack", (ROWS,)),
    **_numbers("child", (ITEMS + 3 * WORDS,)),
    **_numbers("memo_stamp"),
    **_numbers("memo", (MEMO_SLOTS, 5)),
    **_numbers("group_path group_ready group_follower group_betters group_picks", (66,)),
    **_numbers("sets", (SCRATCH + 1, WORDS)),
    **_numbers("sums", (ROWS * SUM_WORDS,)),
    **_numbers("ranking", (STATE_WORDS // 16,)),
    **_numbers("trail", (TRAIL_WORDS,)),
    **_numbers("table", (TABLE_SLOTS,)),
    **_numbers("states", (STATE_WORDS,)),
)
