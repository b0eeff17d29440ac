"""A switch for each way of leaving out a part of the search. With any of them off, it gives the same answer."""

from tlcore.solvers.search.records import Record


class Pruning(Record, constant=True):
    """Each names the module that has its code, and the reason why it is true."""

    # Shortcuts: a choice is left out, since another does as well.
    free_riders: bool = True  # blocks: a block takes every item that rides free
    stand_ins: bool = True  # blocks, loads: an item gives way to a stand-in
    full_machines: bool = True  # blocks, loads: a machine closes only when no item fits
    alike_machines: bool = True  # blocks: no machine stays empty for one that is just like it
    early_closing: bool = True  # children: a machine on which nothing more fits counts as closed
    dominated_states: bool = True  # layers: a state that another can copy is dropped

    # Bounds: a state is dropped, since it cannot be completed.
    work: bool = True  # children, loads: the weight left must fit the machines left
    head_count: bool = True  # children: the heads left must fit under the cap on heads
    price: bool = True  # children, expansion: what is left must fit the budget
    bundles: bool = True  # children: the rest of a bundle must fit on its machine
    tails: bool = True  # tails: each item must leave room for all that follows it
    subset_sums: bool = True  # loads: some of the items on offer must add up to a load worth having
    group_search: bool = True  # groups: a search through a group's blocks raises its least work
    inheritance: bool = True  # heads: a block lowers the least work by no more than its weight
    sure_waste: bool = True  # bin_packing: room beside large heads that nothing can fill
    dual_functions: bool = True  # bin_packing: heads rounded to k-ths of a machine
    bin_search: bool = True  # bin_search: a short exact search
    bin_verdicts: bool = True  # bin_search: its verdicts on the pieces left are remembered
