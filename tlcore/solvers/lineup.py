"""Which engines each method runs."""

from dataclasses import replace

from tlcore.model.errors import InputError
from tlcore.model.problem import Problem
from tlcore.solvers.milp.size import MOST_COEFFICIENTS, compact_coefficients, paper_coefficients
from tlcore.solvers.race import Engine
from tlcore.solvers.standing import Standing

_HEAD_START = 1.0  # seconds in which the search proves most small lines, sooner with no one beside it
_SMALL_LINE = 40  # items

SEARCH = Engine("search", "tlcore.solvers.search.engine:search")
ANNEALING = Engine("annealing", "tlcore.solvers.search.annealing:anneal")
COMPACT = Engine("CBC", "tlcore.solvers.milp.cbc:solve_compact", {"greedy_share": 0.1})
COMPACT_BESIDE = Engine("CBC", COMPACT.function, {"greedy_share": 0}, background=True)
PAPER = Engine("CBC", "tlcore.solvers.milp.cbc:solve_paper")


def engines_for(method: str, standing: Standing) -> list[Engine]:
    """Empty if the method's only model would not fit in memory."""
    delay = min(_HEAD_START, standing.seconds_left / 10) if standing.line.size <= _SMALL_LINE else 0
    annealing, beside = replace(ANNEALING, delay=delay), replace(COMPACT_BESIDE, delay=delay)
    if standing.line.norm == "spread":
        return [SEARCH]
    if method == "search":
        return [SEARCH, annealing]
    if method == "paper":
        return [PAPER] if paper_coefficients(standing.line) <= MOST_COEFFICIENTS else []
    fits = compact_coefficients(standing.line, standing.next_target) <= MOST_COEFFICIENTS
    if method == "milp":
        return [COMPACT] if fits else []
    return [SEARCH, annealing, beside] if fits else [SEARCH, annealing]


def economy(afresh: bool, share: float) -> Engine:
    arguments = {"afresh": afresh, "share": share}
    return Engine("search", "tlcore.solvers.search.economy:economise", arguments, ties_win=True)


def check_paper_supports(problem: Problem, norm: str) -> None:
    extras = {
        "together or apart rules": problem.rules,
        "allowed machines": any(task.machines for task in problem.tasks),
        "strict precedence": problem.strict_precedence,
        "a cap on blocks per machine": problem.max_blocks_per_machine,
        "overheads": problem.block_overhead or problem.machine_overhead,
        "limits on traits": problem.limits,
        "the spread measure": norm == "spread",
        "the relative measure": norm == "relative",
    }
    if lacking := [name for name, used in extras.items() if used]:
        raise InputError(
            f"The paper's model has no place for {', '.join(lacking)}. Choose the solver auto, milp or search."
        )
