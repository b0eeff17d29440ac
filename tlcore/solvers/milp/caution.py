"""Whether a line is beyond CBC, said at once and without loading it."""

from fractions import Fraction

from tlcore.model.problem import Problem
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.milp.size import MOST_COEFFICIENTS, compact_coefficients, paper_coefficients
from tlcore.solvers.packing import packing_at

# The longest tight lines that each method still often proves in 10 s. docs/solvers.md has the measurements.
_MOST_TASKS = {"milp": 30, "paper": 10}
REMEDY = "Choose the automatic solver."


def caution(method: str, problem: Problem, norm: str) -> str | None:
    """What a planner should know before waiting for this method, if anything."""
    tasks = len(problem.tasks)
    if tasks <= _MOST_TASKS.get(method, tasks) or norm not in problem.norms:
        return None
    if not _fits_in_memory(method, problem, norm):
        return (
            f"With {tasks:,} tasks on {problem.machines:,} machines, this line is too large for CBC:"
            f" its model would not fit in memory. {REMEDY}"
        )
    return (
        f"CBC seldom proves a tight line of more than {_MOST_TASKS[method]} tasks,"
        f" and this line has {tasks:,}. It may use all the time and still miss the best layout. {REMEDY}"
    )


def _fits_in_memory(method: str, problem: Problem, norm: str) -> bool:
    encoding = Encoding(problem, norm)
    if encoding.contradictory:
        return True  # no model is needed
    if method == "paper":
        return paper_coefficients(encoding.line) <= MOST_COEFFICIENTS
    return compact_coefficients(packing_at(encoding.line, Fraction(0))) <= MOST_COEFFICIENTS
