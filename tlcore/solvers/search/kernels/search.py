"""The memory of one search through layers of states, whether it branches on blocks or on loads.

**Invariant.** Until something is `dropped`: if a plan within the budget exists, some state that is waiting in a layer
can be completed to one. The first state has placed nothing, so it holds at the start. Each bound drops only states
with no completion. Each shortcut leaves a state that has completions at least one of them. So when no state is
left and no plan was found, there is none.
"""

from tlcore.solvers.search.kernels.bin_search import Packer
from tlcore.solvers.search.kernels.groups import Memo
from tlcore.solvers.search.kernels.heads import Tally
from tlcore.solvers.search.kernels.layers import Layers
from tlcore.solvers.search.kernels.progress import Progress
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.kernels.question import Question
from tlcore.solvers.search.kernels.sets import Bits
from tlcore.solvers.search.records import Ints, Record, Table

# A step of the trail: the step before it, its machine, and then the set of the items left after it.
STEP_BEFORE, STEP_MACHINE, STEP_LEFT = range(3)
START, LOST = -1, -2  # in place of a step: there is none before it; the trail had no room for it


class Taste(Record, constant=True):
    """What a beam tries and keeps. It cannot make an answer false."""

    tries: int  # blocks around one first item, or loads, for each state
    bonus: Ints  # for each item, what placing it takes off a state's priority
    per_price: float  # what a unit of price adds to it


class Trail(Record):
    """The states that were expanded, from which a plan is read backwards."""

    steps: Table  # a row for each
    most: int  # rows that it may grow to
    count: int = 0  # of the rows in use


class Search(Record):
    question: Question
    pruning: Pruning
    taste: Taste
    progress: Progress
    layers: Layers
    trail: Trail
    memo: Memo
    packer: Packer
    tails: Ints  # for each item; 0 with that bound off
    left: Bits  # the items that are neither placed in the state being expanded, nor picked for its child
    free: Bits  # those left in that state whose predecessors are all placed
    tally: Tally  # of the items left in that state
    side_tally: Tally  # scratch, for any other set
    scratch: Bits  # holds nothing from one function to the next
