"""What a reader should take in first, for the Design page and page 1 of the report. No markup."""

import math
from typing import NamedTuple

from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import Aside
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.quotation import Quotation
from tlcore.model.request import Request
from tlcore.model.robustness import NORM_SYMBOLS


class RadiusLine(NamedTuple):
    """As in "Each uncertain task may run", "2 s late", "(ρ∞, machine 3)"."""

    lead: str
    figure: str
    where: str


def quotation_of(
    design: Design, evaluation: Evaluation, request: Request, unit: str, aside: Aside | None = None
) -> Quotation:
    """A result for earlier inputs may still make a variant that is now set aside."""
    left_out = tuple(
        name for name in (aside.variants if aside else ()) if name not in evaluation.problem.variants
    )
    return Quotation(evaluation, request, unit, design.price if design.goal.is_rebuild else None, left_out)


def radius_lines(evaluation: Evaluation, chosen: str, unit: str, *shown: str) -> list[RadiusLine]:
    """The measures that are not `shown` elsewhere, each with its binding machines. So ρ∞ and ρ1 never hide."""
    lines = []
    for norm in summary.norms_to_show(chosen, evaluation.problem):
        if norm not in shown and (radius := evaluation.radius(norm)) is not None and radius != math.inf:
            machines = summary.machine_names(evaluation.binding(norm), most=3).lower()
            where = machines if norm == "spread" else f"{NORM_SYMBOLS[norm]}, {machines}"
            lines.append(RadiusLine(*summary.promise(radius, norm, unit), f"({where})"))
    return lines
