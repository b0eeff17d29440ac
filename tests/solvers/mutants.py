"""Faults put into the search on purpose, to show that the checks would catch them.

Each changes a few words of one function, in memory, and the kernels then run with the compiler off. Each names a
check that it fails. `python -m tests.solvers.mutants` looks for such a check for every mutant whose own has stopped
failing, as happens when a generator of lines changes.
"""

import inspect
from contextlib import contextmanager
from fractions import Fraction
from functools import reduce
from importlib import import_module
from itertools import count
from textwrap import dedent
from typing import NamedTuple

from tests.solvers import cases, planted, planted_real, test_bounds, unpruned
from tlcore import Problem, Rule, Task
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search.beam import BeamSearch
from tlcore.solvers.search.improving import load_kernels


class Mutant(NamedTuple):
    rule: str  # a field of Pruning, or another part of the search
    function: str  # below tlcore.solvers.search
    check: str  # that it fails, with this seed
    seed: int
    right: str
    wrong: str


def interpreted():
    return BeamSearch(1 << 20, interpreted=True)


def tiny(check):
    return lambda seed: check(cases.KINDS[seed % len(cases.KINDS)], seed, NORMS[seed % 4], interpreted())


def planted_with(size, **options):
    return lambda seed: planted.check_planted(seed, size, interpreted(), **options)


def made(times, arcs, apart, cycle_time, block_size, **more):
    tasks, rules = (
        [Task(*each) for each in times.items()],
        [Rule("different_blocks", list(pair)) for pair in apart],
    )
    return Problem(
        tasks, map(list, arcs), cycle_time, 1, block_size, strict_precedence=True, rules=rules, **more
    )


# Each has a layout, and is a case that random lines do not come upon.
MADE = [
    # x rides free beside a, but would keep y out.
    made({"a": 5, "x": 4, "y": 3, "z": 4}, ["az", "yz"], ["xy"], 9, 3),
    # The first four tasks take less time in three heads than in two, but the cap leaves only two.
    made(
        {"A": 9, "B": 9, "s": 1, "t": 1, "y": 1, "z": 1},
        ["Ay", "By", "sy", "ty", "Az", "Bz", "sz", "tz"],
        ["st", "yz"],
        30,
        2,
        max_blocks_per_machine=4,
    ),
]


def check_made(number):
    packing = packing_at(Encoding(MADE[number], "l1").line, Fraction(0))
    assert cases.exhaust(packing, False, interpreted()).plan


CHECKS = {
    "made": check_made,
    "radius": tiny(cases.check_radius),
    "changes": tiny(cases.check_changes),
    "unpruned": lambda seed: unpruned.check_pruning(seed, interpreted()),
    "real": lambda seed: unpruned.check_pruning(seed, interpreted(), unpruned.real_part),
    "rebuild": lambda seed: unpruned.check_rebuild(seed, interpreted()),
    "planted": planted_with(15),
    "real planted": planted_with(12, plant=planted_real.plant),
    "loose": planted_with(9, reach=None),
    "loose ρ1": lambda seed: planted_with(9, reach=None, features=["cap"] * (seed % 2))(20 * seed),
    "loads": lambda seed: planted_with(10, reach=None, features=[], block_size=1)(20 * seed),
    "least work": test_bounds.check_least_work,
    "work left": test_bounds.check_work_left,
    "room": test_bounds.check_room,
    "bin packing": test_bounds.check_bin_packing,
    "subset sums": test_bounds.check_subset_sums,
}

# fmt: off
MUTANTS = [
    Mutant("free_riders", "kernels.blocks._rides_free", "loose ρ1", 148,
           " or state.load + q.items.stretched[item] > worst_with(state, shape)", ""),
    Mutant("free_riders", "kernels.blocks._rides_free", "unpruned", 10, "q.rules.bundle_of[item] >= 0", "False"),
    Mutant("free_riders", "kernels.blocks._rides_free", "changes", 8, "q.prices.counts_changes and", "False and"),
    Mutant("free_riders", "kernels.blocks._rides_free", "unpruned", 9,
           "adds_to(q.rules.machine_conflicts[item], picks.barred[depth], s.left)", "False"),
    Mutant("free_riders", "kernels.blocks._rides_free", "radius", 29,
           "or adds_to(q.limits.values", "or False and adds_to(q.limits.values"),
    Mutant("free_riders", "kernels.blocks._skip", "planted", 8, "if has_room and ", "if "),
    Mutant("free_riders", "kernels.blocks._skip", "made", 0,
           "not meet(still_open, q.rules.block_conflicts[item])", "True"),
    Mutant("stand_ins", "kernels.blocks._gives_way", "loose ρ1", 15,
           "q.items.size[other] <= shape.size and state.load + q.items.stretched[other] <= worst", "True"),
    Mutant("stand_ins", "kernels.blocks._gives_way", "unpruned", 1754,
           " and state.load + q.items.stretched[other] <= worst", ""),
    Mutant("stand_ins", "kernels.loads._need_to_keep", "loads", 0, "q.capacity + 1 + size", "q.capacity + 2 + size"),
    Mutant("stand_ins", "kernels.loads._need_to_keep", "loads", 30, "if more_extra", "if False"),
    Mutant("stand_ins", "dominance.stand_ins", "planted", 1, "frees_as_much &= line.ancestors[successor]", "pass"),
    Mutant("stand_ins", "dominance._rule_profiles", "changes", 5, "homes.get(item),", ""),
    Mutant("stand_ins", "dominance._rule_profiles", "unpruned", 278, "line.allowed[item],", ""),
    Mutant("stand_ins", "dominance._rule_profiles", "loose", 136, "line.unordered_conflicts[item],", ""),
    Mutant("stand_ins", "dominance._futures", "unpruned", 306, "line.paces[other], ", ""),
    Mutant("stand_ins", "tables.Tables.links", "unpruned", 224, "& no_shorter", ""),
    Mutant("full_machines", "kernels.blocks._may_pull", "planted", 6, " and q.rules.bundle_of[item] < 0", ""),
    Mutant("full_machines", "kernels.blocks._may_pull", "changes", 3, "return free and ", "return "),
    Mutant("full_machines", "kernels.blocks._expand", "unpruned", 526, "is_empty and q.prices.machine > 0", "False"),
    Mutant("full_machines", "kernels.loads._pass_over", "loads", 932, "q.items.stretched[item]", "q.items.size[item]"),
    Mutant("alike_machines", "tables.Tables._next_distinct", "unpruned", 162, "*distinct, ", ""),
    Mutant("alike_machines", "tables.Tables._next_distinct", "unpruned", 7, "*with_heads, ", ""),
    Mutant("early_closing", "kernels.children._nothing_fits", "unpruned", 7,
           "least_successor[block[index]] <= idle", "least_successor[block[index]] < idle"),
    Mutant("early_closing", "kernels.children._nothing_fits", "unpruned", 85,
           "return size[smallest_free] > idle", "return size[smallest_free] >= idle"),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 345, " and may_leave", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 319,
           " and side * dearer >= q.prices.machine", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "made", 1, "old[BLOCKS] >= new[BLOCKS] and ", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 613, "and old[LOAD] <= new[LOAD]", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 2487, "and old[WORST] <= new[WORST]", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 115, "dearer >= 0 and ", ""),
    Mutant("dominated_states", "kernels.layers.compare_states", "unpruned", 57,
           "range(sets_end, len(new))", "range(sets_end, sets_end)"),
    Mutant("work", "kernels.children.appraise", "unpruned", 1,
           "beyond > machines * FULL", "beyond >= machines * FULL"),
    Mutant("work", "kernels.states.room_left", "room", 11, "idle / (idle + load)", "idle / q.capacity"),
    Mutant("work", "kernels.groups.block_weight", "least work", 0, "stretched + size", "stretched"),
    Mutant("work", "kernels.groups._chains_pass", "least work", 4, "spindles > free", "spindles >= free"),
    Mutant("work", "kernels.heads._recount", "work left", 14, "gone[shift] + 1", "gone[shift]"),
    Mutant("work", "kernels.loads._least_load", "loads", 0, " - q.items.most_extra", " + 2"),
    Mutant("head_count", "kernels.children.appraise", "loose ρ1", 5, "work.heads > places", "work.heads >= places"),
    Mutant("price", "kernels.children.appraise", "unpruned", 2, "// FULL) > budget", "// FULL) >= budget"),
    Mutant("price", "kernels.expansion.take_up", "unpruned", 2,
           "spare // q.prices.machine", "(spare - 1) // q.prices.machine"),
    Mutant("price", "kernels.changes.unkeepable", "loose", 4, ">= machine", "> machine"),
    Mutant("bundles", "kernels.children.might_take", "unpruned", 4, "weight <= room", "weight <= room * 0.9"),
    Mutant("tails", "kernels.tails.measure_tails", "loose ρ1", 2, "weight if apart else 0", "weight"),
    Mutant("tails", "kernels.tails.measure_tails", "unpruned", 1,
           "0 < tail % FULL < weight", "0 <= tail % FULL < weight"),
    Mutant("tails", "kernels.loads._is_due", "loads", 6, "] > (", "] >= ("),
    Mutant("subset_sums", "kernels.subset_sums.tabulate", "subset sums", 2, " | carry", ""),
    Mutant("subset_sums", "kernels.loads._might_reach", "loads", 3, " - q.items.most_extra", ""),
    Mutant("group_search", "kernels.groups._list_ready", "least work", 4,
           "not after & ~q.groups.chain_after[other]", "True"),
    Mutant("group_search", "kernels.groups._list_ready", "work left", 103,
           "q.items.stretched[other] >= q.items.stretched[item]", "True"),
    Mutant("group_search", "kernels.groups._sole_follower", "least work", 154, "q.groups.twin[other]", "0"),
    Mutant("group_search", "kernels.groups._best_first_block", "least work", 3,
           "for top in range(lead, count)", "for top in range(lead, lead + 1)"),
    Mutant("inheritance", "kernels.heads.weigh_rest", "work left", 0, "before - weight", "before - weight // 2"),
    Mutant("sure_waste", "kernels.bin_packing.sure_waste", "bin packing", 1,
           "pieces[small] <= room", "pieces[small] < room"),
    Mutant("dual_functions", "kernels.bin_packing.dual_bound_passes", "unpruned", 1,
           "k if parts * FULL == scaled else k + 1", "k + 1"),
    Mutant("bin_search", "kernels.bin_search._bin_dominated", "loads", 0, "0 < size - ", "0 <= size - "),
    Mutant("bin_search", "kernels.bin_search.might_pack", "loads", 1, "room <= slack", "room < slack"),
    Mutant("bin_search", "kernels.bin_search._list_pieces", "loads", 32, "weight > 0 and ", ""),
    Mutant("bin_verdicts", "kernels.bin_search._verdict", "bin packing", 0,
           "slack <= row[_TOO_LITTLE]", "0 <= row[_TOO_LITTLE]"),
    # The station search.
    Mutant("free_riders", "kernels.stations.heads._is_rider", "real", 33,
           "not _adds_no_time(st, depth, item)", "False"),
    Mutant("free_riders", "kernels.stations.heads._is_rider", "real", 30, "q.rules.bundle_of[item] >= 0", "False"),
    Mutant("free_riders", "kernels.stations.heads._is_rider", "rebuild", 145, "home >= 0 and", "False and"),
    Mutant("stand_ins", "kernels.stations.heads._gives_way", "real", 33, " and _adds_no_time(st, depth, other)", ""),
    Mutant("stand_ins", "dominance._rule_profiles", "rebuild", 17, "homes.get(item),", ""),
    Mutant("full_machines", "kernels.stations.children._prospects", "real", 31, " and not q.prices.block", ""),
    Mutant("full_machines", "kernels.stations.children._prospects", "real", 61,
           "stations.capacity[station.copies]", "head.room"),
    Mutant("early_closing", "kernels.stations.children._prospects", "real", 31,
           "could_take |= worst <= head.room", "could_take |= worst < head.room"),
    Mutant("dominated_states", "kernels.stations.states._can_copy", "real", 32, " or one[USED] > other[USED]", ""),
    Mutant("dominated_states", "kernels.stations.states._can_copy", "real planted", 13,
           "one[cell] <= other[cell]", "True"),
    Mutant("dominated_states", "kernels.stations.states._can_copy", "rebuild", 39,
           "one[at + OLD] > other[at + OLD]", "False"),
    Mutant("dominated_states", "kernels.stations.states._can_copy", "rebuild", 87,
           "other[at + KEPT] - one[at + KEPT]", "0"),
    Mutant("work", "kernels.stations.worth.most_absorbed", "real", 98,
           "slots * a.best_net[copies]", "a.best_net[copies]"),
    Mutant("work", "kernels.stations.worth._add_least_head", "real", 15, "a.last_item[piece] < leader", "False"),
    Mutant("work", "kernels.stations.stock.stock_of", "rebuild", 34, "max(0, pairing.owned - station.copies)", "0"),
    Mutant("work", "kernels.stations.stock._keepable", "rebuild", 2, "machine < pairing.old", "machine <= pairing.old"),
    Mutant("price", "kernels.stations.search._narrow_to_new_heads", "rebuild", 7, "spare <= 0", "spare <= 1"),
    Mutant("price", "kernels.stations.children._enough_changes", "real", 15,
           "<= s.progress.budget", "< s.progress.budget"),
    Mutant("tails", "kernels.stations.search._take_up", "real", 0, "needed > machines", "needed >= machines"),
]
# fmt: on


@contextmanager
def applied(mutant):
    """Every module that has imported the function holds the same object, so its code is swapped in place."""
    load_kernels()  # or a fault could be compiled into the cache
    path = mutant.function.split(".")
    cut = 1 + sum(name in ("kernels", "stations") for name in path)
    function = reduce(getattr, path[cut:], import_module(".".join(["tlcore.solvers.search", *path[:cut]])))
    source = dedent(inspect.getsource(function))
    if source.count(mutant.right) != 1:
        raise LookupError(f"{mutant.function} does not have {mutant.right!r} just once")
    names = dict(function.__globals__)
    exec(source[source.index("def ") :].replace(mutant.right, mutant.wrong), names)
    right, function.__code__ = function.__code__, names[function.__name__].__code__
    try:
        yield
    finally:
        function.__code__ = right


def is_caught(mutant):
    with applied(mutant):
        try:
            CHECKS[mutant.check](mutant.seed)
        except AssertionError:
            return True
    return False


def with_a_check(mutant, seeds):
    tries = (mutant._replace(check=check, seed=seed) for seed in seeds for check in CHECKS if check != "made")
    return next(filter(is_caught, tries), None)


if __name__ == "__main__":
    for each in MUTANTS:
        if not is_caught(each):
            print(with_a_check(each, count()), flush=True)
