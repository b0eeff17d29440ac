"""How far a search has come."""

from tlcore.solvers.search.compilation import inlined
from tlcore.solvers.search.records import Record

RUNNING, FINISHED, GAVE_UP, CROWDED = range(4)  # CROWDED: it goes on once Python has given it more memory
NO_PLAN = -1


class Progress(Record):
    exhaustive: bool  # it gives up where a beam would drop a state
    budget: int  # the most that a plan may still cost; it falls with each plan found
    status: int = RUNNING
    dropped: bool = (
        False  # whether a choice was left out for lack of room or time, so that "no" proves nothing
    )
    found: int = NO_PLAN  # the last step of the best plan, in the trail
    expanded: int = 0  # states
    steps: int = 0  # of some tens of nanoseconds each; the same on every computer


@inlined
def drop(progress: Progress) -> None:
    """Whatever leaves out a choice with no proof that it is useless must call this."""
    progress.dropped = True
    if progress.exhaustive:
        progress.status = GAVE_UP
