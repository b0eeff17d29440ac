"""What a reader should take in first, for the Design page and page 1 of the report. No markup."""

import math
from typing import NamedTuple

from tlcore.analysis.known.design import Design
from tlcore.model import summary
from tlcore.model.evaluation import Evaluation
from tlcore.model.quotation import Finding, Quotation
from tlcore.model.request import Request
from tlcore.model.robustness import NORM_SYMBOLS


class RadiusLine(NamedTuple):
    """As in "Each uncertain task may run", "2 s late", "(ρ∞, machine 3)"."""

    lead: str
    figure: str
    where: str


def quotation_of(design: Design, evaluation: Evaluation, request: Request, unit: str) -> Quotation:
    return Quotation(evaluation, request, unit, design.price if design.goal.is_rebuild else None)


def price_finding(design: Design, quotation: Quotation) -> Finding | None:
    """Under the question, if that asks for it."""
    price = quotation.price()
    return price._replace(lead=design.asked(quotation.unit)) if price and design.goal.asks_price else price


def radius_lines(evaluation: Evaluation, chosen: str, unit: str, *shown: str) -> list[RadiusLine]:
    """The measures that are not `shown` elsewhere, each with its binding machines. So ρ∞ and ρ1 never hide."""
    lines = []
    for norm in summary.norms_to_show(chosen, evaluation.problem):
        if norm not in shown and (radius := evaluation.radius(norm)) is not None and radius != math.inf:
            machines = summary.machine_names(evaluation.binding(norm), most=3).lower()
            where = machines if norm == "spread" else f"{NORM_SYMBOLS[norm]}, {machines}"
            lines.append(RadiusLine(*summary.promise(radius, norm, unit), f"({where})"))
    return lines
