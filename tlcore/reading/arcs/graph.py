"""The arcs as a whole. Each keeps the place where it is written, for messages."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from tlcore.model.errors import InputError
from tlcore.model.precedence import Arc, describe_loop, find_loop
from tlcore.model.summary import listed
from tlcore.reading.findings import Fault, Note, Stage
from tlcore.reading.limits import MAX_ARCS
from tlcore.reading.references import Directory

Places = dict[Arc, str]


def add_arcs(places: Places, earlier: Iterable[str], later: Iterable[str], place: str) -> None:
    places.update(dict.fromkeys(product(earlier, later), place))
    if len(places) > MAX_ARCS:
        raise InputError(f"There are more than the limit of {MAX_ARCS:,} links. List only direct ones.")


def without_absent(places: Places, absent: Mapping[str, Sequence[str]]) -> Stage[Places]:
    """A link to a group holds for each of its tasks. One through a dropped task joins its neighbours."""
    ends = {end for arc in places for end in arc} if absent else set()
    if not (named := [task for task in absent if task in ends]):
        return places
    direct: Places = {}
    for (before, after), place in places.items():
        earlier, later = absent.get(before) or [before], absent.get(after) or [after]
        if before == after or set(earlier).isdisjoint(later):  # a task may name its own group
            add_arcs(direct, earlier, later, place)
    if groups := [task for task in named if absent[task]]:
        yield Note(f"The links of the summary rows {listed(groups)} were given to each of their tasks.")
    if dropped := [task for task in named if not absent[task]]:
        yield Note(f"What followed the tasks left out ({listed(dropped)}) now follows their predecessors.")
    for task in dropped:
        own = {arc: direct.pop(arc) for arc in [arc for arc in direct if task in arc]}
        earlier = [before for before, _ in own if before != task]
        for (_, after), place in own.items():
            add_arcs(direct, earlier, [after] if after != task else [], place)
    return direct


def report_loops(places: Places, directory: Directory) -> Stage[None]:
    """Names up to five loops that share no arc."""
    for order in (directory.position, directory.rank):
        if all(order[before] < order[after] for before, after in places):
            return  # as in most lists, and much quicker to see
    arcs = dict(places)
    for _ in range(5 if len(arcs) < 20_000 else 1):
        if not (loop := find_loop(arcs)):
            return
        steps = zip(loop, [*loop[1:], loop[0]], strict=True)
        where = list(dict.fromkeys(arcs.pop(arc) for arc in steps))
        further = "".join(f", {place}" for place in where[1:6]) + " and more" * (len(where) > 6)
        yield Fault(where[0] + f"{further}: {describe_loop(loop)}")
