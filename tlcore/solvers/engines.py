"""The engines, and which of them each method runs. Each loads its libraries only in the process where it runs."""

from dataclasses import dataclass
from importlib.util import find_spec
from typing import ClassVar

from tlcore.model.errors import InputError
from tlcore.model.problem import Problem
from tlcore.solvers import params
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.milp.caution import REMEDY
from tlcore.solvers.milp.size import MOST_COEFFICIENTS, compact_coefficients, paper_coefficients
from tlcore.solvers.processes.cores import CORES
from tlcore.solvers.processes.messages import Engine
from tlcore.solvers.stopping import Deadline


class _Search:
    name: ClassVar[str] = "search"
    interruptible: ClassVar[bool] = True


class Prover(_Search):
    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.search.proving import prove

        prove(incumbent, deadline)


class Improver(_Search):
    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.search.improving import improve

        improve(incumbent, deadline)


@dataclass(frozen=True)
class Economiser(_Search):
    afresh: bool

    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.search.economy import economise

        economise(incumbent, deadline, self.afresh)


class KernelLoader(_Search):
    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.search.improving import load_kernels

        load_kernels()


class _Cbc:
    name: ClassVar[str] = "CBC"
    interruptible: ClassVar[bool] = False


class CompactMilp(_Cbc):
    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.milp.cbc import solve_compact

        solve_compact(incumbent, deadline)


class PaperMilp(_Cbc):
    def run(self, incumbent: Incumbent, deadline: Deadline) -> None:
        from tlcore.solvers.milp.cbc import solve_paper

        solve_paper(incumbent, deadline)


@dataclass(frozen=True)
class LpWriter(_Cbc):
    step: float  # of the grid, in the problem's unit

    def run(self, incumbent: Incumbent, deadline: Deadline) -> str:
        from tlcore.solvers.milp.export import lp_sections

        return lp_sections(incumbent.line, self.step)


def has_cbc() -> bool:
    return all(find_spec(package) for package in ("mip", "cbcbox"))


def require_cbc(purpose: str) -> None:
    if not has_cbc():
        raise InputError(
            f"{purpose} needs CBC, which is not installed: it has no build for macOS before version 15."
            " The automatic solver does without it. Elsewhere, install it with: pip install mip"
        )


def engines_for(method: str, incumbent: Incumbent) -> list[Engine]:
    """Empty if the method's only model would not fit in memory."""
    if method == "paper":
        return [PaperMilp()] if paper_coefficients(incumbent.line) <= MOST_COEFFICIENTS else []
    if method == "milp":
        return compact_milp(incumbent)
    spare_core = method == "auto" and CORES > 2 and incumbent.line.size <= params.MOST_ITEMS_FOR_CBC
    return [Prover(), Improver(), *(compact_milp(incumbent) if spare_core else [])]


def compact_milp(incumbent: Incumbent) -> list[Engine]:
    """CBC, if it is installed and its model would fit in memory."""
    packing = incumbent.objective.packing(incumbent.next_target)
    return [CompactMilp()] if has_cbc() and compact_coefficients(packing) <= MOST_COEFFICIENTS else []


def check_method(method: str, problem: Problem, norm: str, other_needs: dict[str, bool]) -> None:
    if method in ("milp", "paper"):
        require_cbc("This solver")
    needs = {
        "together or apart rules": problem.rules,
        "limits on kinds of task": problem.limits,
        "allowed machines": any(task.machines for task in problem.tasks),
        "a strict order, in which a task never shares a head with its predecessor": problem.strict_precedence,
        "a cap on the heads of a machine": problem.max_blocks_per_machine,
        "overheads": problem.block_overhead or problem.machine_overhead,
        "sides that cut at the same time": problem.sides,
        "doubled stations": problem.max_copies > 1,
        "variants": problem.variants,
        "feeds": any(task.feed for task in problem.tasks),
        "tasks with their own machine": problem.own_machine_tasks,
        "the spread measure": norm == "spread",
        "delays relative to each task's time": norm == "relative",
        **other_needs,
    }
    if method == "paper" and (lacking := [name for name, used in needs.items() if used]):
        raise InputError(f"The paper's model has no place for {', '.join(lacking)}. {REMEDY}")
