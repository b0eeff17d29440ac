"""A bound from the items that must share a machine: no plan absorbs more than they do with one to themselves."""

from dataclasses import replace

from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Line, members
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.targets import TargetSearch
from tlcore.solvers.stopping import Deadline


def bound_by_bundles(incumbent: Incumbent, deadline: Deadline, search: BeamSearch) -> None:
    """Strike all other items from a plan's machine: it still keeps every rule, and absorbs no less."""
    line, objective = incumbent.line, incumbent.objective
    bundles = sorted(
        {bundle for bundle in line.bundles if bundle.bit_count() > 1}, key=lambda b: (-b.bit_count(), b)
    )
    for bundle in bundles[: params.MOST_BUNDLES]:
        if not incumbent.running(deadline):
            return
        alone = MostDelay(_on_one_machine(line, bundle))
        most = objective.delay(incumbent.target_at(1))
        known = Incumbent(alone, most)
        # Most bundles fit at the line's bound, which one short search shows.
        bundle_search = TargetSearch(known, deadline, search)
        bundle_search.start(most, Beam(params.BUNDLE_WIDTH))
        if known.bound != most:
            bundle_search.raise_with(Beam(params.BUNDLE_WIDTH))
            incumbent.cap_radius(known.bound)


def _on_one_machine(line: Line, bundle: int) -> Line:
    part = line.merged([[item] for item in members(bundle)])
    return replace(part, machines=1, allowed=(None,) * part.size)
