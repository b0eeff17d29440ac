"""What a solve returns, and the options that it takes."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.layout import Layout
from tlcore.model.quantities import Radius, exact
from tlcore.model.robustness import NORMS

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

PROVEN = ("optimal", "infeasible")
METHODS = ("auto", "milp", "paper", "search")
MAX_TIME_LIMIT = 86_400


@dataclass(frozen=True)
class SolveOptions:
    norm: str = "l1"
    method: str = "auto"
    time_limit: float = 10

    def __post_init__(self) -> None:
        check_choice("The norm", self.norm, NORMS)
        check_choice("The method", self.method, METHODS)
        seconds = exact(self.time_limit, "The time limit")
        if not 0 < seconds <= MAX_TIME_LIMIT:
            raise InputError(
                f"The time limit is {quoted(self.time_limit)}. Give above 0, up to {MAX_TIME_LIMIT:,} s."
            )
        object.__setattr__(self, "time_limit", float(seconds))


@dataclass(frozen=True)
class Result:
    """The best layout found, and what is proven about it.

    `optimal` and `infeasible` are proofs. `feasible` has a layout but no proof; `unknown` has neither.
    """

    status: Status
    norm: str
    radius: Radius | None = None  # None with no layout
    bound: Radius | None = None  # no layout has a larger radius; None when infeasible
    layout: Layout | None = None
    seconds: float = 0.0
    found_by: str | None = None  # given layout, construction, search or CBC
    proved_by: str | None = None  # bound, search or CBC
    notes: tuple[str, ...] = ()  # plain sentences for the user
    cost: Fraction | None = None  # of the layout; from `cheapest` alone
    cost_bound: Fraction | None = None  # no layout that absorbs the delay costs less; from `cheapest` alone
    warnings: tuple[str, ...] = ()  # why the search did less than it should, such as an engine that crashed
