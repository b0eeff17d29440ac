"""What a manager reads of a design, on page 1 of the report and on the workbook's Summary. No markup."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tlcore.analysis.known.design import Design
from tlcore.analysis.what_if.delays import parts_per_hour
from tlcore.exports.cards import radius_lines
from tlcore.exports.tables import has_copies
from tlcore.model import summary
from tlcore.model.changes import Changes
from tlcore.model.evaluation import Evaluation
from tlcore.model.purchases import work_summary
from tlcore.model.quantities import Radius, show, show_radius, show_time
from tlcore.model.quotation import Finding, Quotation, pace_sentence

_HOLDS = {
    "linf": "even if every uncertain task runs {} late in the same cycle",
    "l1": "as long as the delays of one cycle add up to no more than {}",
    "relative": "even if every uncertain task takes {} longer in the same cycle",
}


@dataclass(frozen=True)
class FrontPage:
    design: Design
    quotation: Quotation
    changes: Changes | None  # if its question starts from today's line

    @property
    def evaluation(self) -> Evaluation:
        return self.quotation.evaluation

    @property
    def unit(self) -> str:
        return self.quotation.unit

    def findings(self) -> list[Finding]:
        """Price, output and margin, as far as the part has them."""
        return [*self.quotation.findings(), self._margin()]

    def _margin(self) -> Finding:
        norm, lead = self.design.result.norm, "Margin for delays"
        radius = self.evaluation.radius(norm)
        if radius is None:
            return Finding(lead, "Does not fit", summary.verdict(self.evaluation, norm, self.unit), False)
        if radius == math.inf:
            return Finding(lead, "Unlimited", "No task is taken to run late.")
        if radius == 0:
            return Finding(lead, "None", "The slightest delay can slow the line.", False)
        if norm == "spread":
            return _at_worst(lead, radius)
        amount = show_radius(radius, norm, self.unit)
        figure = f"{amount} {'in all' if norm == 'l1' else 'on each task'}"
        return Finding(lead, figure, f"The line keeps its pace {_HOLDS[norm].format(amount)}.")

    def facts(self) -> Iterator[tuple[str, str]]:
        """Each with its heading."""
        design, evaluation, norm = self.design, self.evaluation, self.design.result.norm
        yield "Proof", f"{design.title}. {design.proof(self.unit)}"
        yield "The line", " ".join(self._size())
        if self.changes:
            yield "The work", " ".join(self._work(self.changes))
        if weakest := summary.binding_sentence(evaluation, norm, self.unit):
            yield "Weakest point", weakest
            yield "In figures", " ".join(map(self._radius, radius_lines(evaluation, norm, self.unit)))

    @staticmethod
    def _radius(line: tuple[str, str, str]) -> str:
        lead, figure, where = line
        return f"It absorbs {figure} {where}." if "spreads" in figure else f"{lead} {figure} {where}."

    def _size(self) -> Iterator[str]:
        evaluation, problem, layout = self.evaluation, self.evaluation.problem, self.evaluation.layout
        stations = f" at {summary.counted(layout.stations_used, 'station')}" * has_copies(evaluation)
        yield f"{summary.counted(layout.machines_used, 'machine')}{stations}, with"
        yield f"{summary.counted(evaluation.heads, 'head')}, for {summary.counted(len(problem.tasks), 'task')}"
        if len(problem.variants) > 1:
            yield f"in {summary.variant_names(problem.variants)},"
        # An hourly rate beside a yearly output would invite a wrong multiplication.
        rate = None if self.quotation.output else parts_per_hour(problem.cycle_time, self.unit)
        hourly = f": {show(rate, 'down', places=1)} parts an hour, before any stop" if rate else ""
        yield f"at a cycle time of {show_time(problem.cycle_time, self.unit)}{hourly}."
        if left_out := self.quotation.left_out:
            yield f"It does not make {summary.variant_names(left_out)}."

    def _work(self, changes: Changes) -> Iterator[str]:
        used = (machine.number for machine in self.evaluation.machines if machine.blocks)
        new = [number for number in used if number not in changes.stands_for]
        staying = set(changes.stands_for.values())
        gone = [n for n, machine in enumerate(changes.today.machines, 1) if machine and n not in staying]
        yield f"{work_summary(self.evaluation, changes)}."
        if new:
            yield f"{summary.machine_names(new)} {'is' if len(new) == 1 else 'are'} new."
        if gone:
            yield f"Today's {summary.machine_names(gone).lower()} {'is' if len(gone) == 1 else 'are'} retired."

    def basis(self) -> Iterator[str]:
        """What the figures rest on."""
        problem, request = self.evaluation.problem, self.quotation.request
        if problem.machine_cost or problem.block_cost:
            machine, head = (
                summary.money(each, problem.currency) for each in (problem.machine_cost, problem.block_cost)
            )
            own = " A task's own machine has its own price, and no head." * bool(problem.own_machine_tasks)
            yield f"A machine costs {machine}, and a head {head}.{own} Nothing else is in the price."
        if self.design.goal.is_rebuild:
            whole = summary.money(self.evaluation.cost, problem.currency)
            yield f"Keeping, moving and retiring are counted as free. Bought new, this line would cost {whole}."
        if request.cycle_time(self.unit):
            yield pace_sentence(request, self.unit)
        yield from filter(None, [self.quotation.assumptions()])
        if words := summary.one_stroke_words(self.evaluation):
            yield f"{words} That takes a combined tool."


def _at_worst(lead: str, radius: Radius) -> Finding:
    every = "every uncertain task takes its longest time in the same cycle"
    if radius < 1:
        share = show_radius(radius, "spread", "")
        return Finding(
            lead,
            "Falls short at worst",
            f"The line slows if {every}. It absorbs {share} of those delays.",
            False,
        )
    more = f" The delays could be {show_radius(radius - 1, 'spread', '')} larger still." * (radius > 1)
    return Finding(lead, "Keeps its pace at worst", f"Even if {every}.{more}", True)
