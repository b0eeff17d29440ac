"""Bounds from the items that are tied to machines, or to one another: no plan absorbs more than they do alone.

Strike all other items from a plan: it still keeps every rule, and absorbs no less.
"""

from collections.abc import Iterator
from dataclasses import replace

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, members, union
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


def bound_by_bundles(incumbent: Incumbent, deadline: Deadline, search: BeamSearch) -> None:
    deadline = deadline.within(deadline.seconds_left * params.BUNDLE_SHARE)
    for part in _tied_parts(incumbent.line):
        if not incumbent.running(deadline):
            return
        most = incumbent.objective.delay(incumbent.target_at(1))
        known = Incumbent(MostDelay(part), most)
        # Most parts fit at the line's bound, which one short search shows.
        alone = TargetSearch(known, deadline, search)
        alone.start(most, Beam(params.BUNDLE_WIDTH), params.BUNDLE_EFFORT)
        if known.bound != most:
            alone.raise_with(Beam(params.BUNDLE_WIDTH))
            incumbent.cap_radius(known.bound)


def _tied_parts(line: Line) -> Iterator[Line]:
    """Each bundle on one machine; then all items with allowed machines, and their bundles, on the whole line."""
    bundles = {bundle for bundle in line.bundles if bundle.bit_count() > 1}
    for bundle in sorted(bundles, key=lambda each: (-each.bit_count(), each))[: params.MOST_BUNDLES]:
        yield replace(_only(line, bundle), machines=line.max_copies, allowed=(None,) * bundle.bit_count())
    confined = union(bundle for bundle, allowed in zip(line.bundles, line.allowed, strict=True) if allowed)
    if 1 < confined.bit_count() <= line.size // 2:
        yield _only(line, confined)


def _only(line: Line, items: int) -> Line:
    """Links by way of other items are lost, which can only let it absorb more."""
    return line.merged([[item] for item in members(items)])
