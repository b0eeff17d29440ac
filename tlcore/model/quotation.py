"""A line against what was asked of it, in plain sentences: for the dashboard, the exports and the commands."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tlcore.model.evaluation import Evaluation
from tlcore.model.output import Output, has_every_share, output_of
from tlcore.model.quantities import show, show_time
from tlcore.model.request import Request
from tlcore.model.summary import counted, listed, money, show_cost

OWN_MACHINES_ONLY = "The cost counts only the tasks' own machines, until machines and heads have a price."


class Finding(NamedTuple):
    lead: str
    figure: str
    detail: str = ""
    met: bool | None = None  # None where nothing was asked, or it cannot be told

    def sentence(self) -> str:
        return f"{self.lead}: {self.figure}. {self.detail}".rstrip()


def working_time(request: Request) -> str:
    """For a request that has one."""
    days, shifts, hours = map(request.text, ("days", "shifts", "hours"))
    return f"{days} days × {shifts} {'shift' if request.shifts == 1 else 'shifts'} × {hours} h"


def pace_sentence(request: Request, unit: str) -> str:
    """How the cycle time follows from the demand, or what that still needs."""
    if (time := request.cycle_time(unit)) is None:
        return f"To work out the cycle time, give {request.lacking(unit)}."
    return (
        f"{request.text('demand')} parts in {working_time(request)}, at an OEE of {request.text('oee')},"
        f" need a cycle time of {show_time(time, unit)}."
    )


@dataclass(frozen=True)
class Quotation:
    evaluation: Evaluation
    request: Request
    unit: str
    to_pay: Fraction | None = None  # for a rebuild, in place of the price of the whole line
    left_out: tuple[str, ...] = ()  # variants that the line does not make; the others share the demand

    @cached_property
    def output(self) -> Output | None:
        return output_of(self.evaluation, self.request, self.unit, self.left_out)

    def findings(self) -> list[Finding]:
        """The price and the output, as far as the part has them."""
        return list(filter(None, (self.price(), self.parts())))

    def sentences(self) -> list[str]:
        """Empty unless something was asked, or the price is not that of the whole line."""
        findings = self.findings() if self.request.given() or self.to_pay is not None else []
        return [*(each.sentence() for each in findings), *filter(None, [self.assumptions()])]

    def assumptions(self) -> str:
        """Behind the output; empty with none."""
        return " ".join(self._assumptions(self.output)) if self.output else ""

    def price(self) -> Finding | None:
        problem, request = self.evaluation.problem, self.request
        lead, cost = (
            ("Price", self.evaluation.cost) if self.to_pay is None else ("Price of the rebuild", self.to_pay)
        )
        budget = f"the budget of {money(request.budget, request.currency)}" if request.budget else ""
        if not problem.has_prices:
            remedy = f"Give the price of a machine and of a head, to set it against {budget}."
            return Finding(lead, "not known", remedy) if budget else None
        if not (problem.machine_cost or problem.block_cost):
            return Finding(lead, f"at least {money(cost, request.currency)}", OWN_MACHINES_ONLY)
        if request.budget is None:
            return Finding(lead, money(cost, request.currency))
        spare = request.budget - cost
        gap = (
            f"{money(abs(spare), request.currency)} {'under' if spare > 0 else 'over'}"
            if spare
            else "Exactly"
        )
        return Finding(lead, money(cost, request.currency), f"{gap} {budget}.", spare >= 0)

    def parts(self) -> Finding | None:
        output, request = self.output, self.request
        if output is None:
            asked = request.demand and self.evaluation.admissible
            return Finding("Output", "not known", f"Give {request.lacking(self.unit)}.") if asked else None
        lead = "Estimated output" if request.availability else f"Output at an OEE of {request.text('oee')}"
        figure = f"{counted(output.parts, 'part')} a year"
        if request.demand is None:
            return Finding(lead, figure)
        spare, demand = output.parts - request.demand, f"the demand of {request.text('demand')}"
        if spare >= 0:
            gap = f"{show_cost(spare)} more than" if spare else "Exactly"
            return Finding(lead, figure, f"{gap} {demand}.", True)
        detail = f"{show_cost(-spare)} short of {demand}."
        if time := output.cycle_time_for(request.demand, self.unit):
            detail += f" As many machines would need a cycle time of {show_time(time, self.unit)}."
        return Finding(lead, figure, detail, False)

    def _assumptions(self, output: Output) -> Iterator[str]:
        request, machines = self.request, counted(self.evaluation.layout.machines_used, "machine")
        if request.availability is None:
            yield f"The output takes {working_time(request)}, and the OEE as planned."
            yield "With no availability of a machine given, it is not checked against the stops of this line."
            return
        yield (
            f"The output is an estimate, not a guarantee. It takes {working_time(request)}, and {machines}"
            f" with an availability of {request.text('availability')} each and no buffers, so that every stop"
            " halts the line."
        )
        yield from self._tools(output)
        planned = f", where {request.text('oee')} was planned" if request.oee else ""
        yield f"That is an OEE of {show(output.oee * 100, 'down', 1)} %{planned}."
        yield "Scrap, changeovers and late cycles are not counted."

    def _tools(self, output: Output) -> Iterator[str]:
        problem, request = self.evaluation.problem, self.request
        if not (tools := sum(task.tool_life is not None for task in problem.tasks)):
            yield "Tool changes are not counted, as no task has a tool life."
        elif request.tool_change is None:
            yield "Tool changes are not counted until the time of one is given."
        else:
            added = show_time(output.tool_time, "s", "up")
            yield f"Changing {counted(tools, 'tool')}, in {request.text('tool_change')} each, adds {added} a part."
            if not has_every_share(problem, request):
                lacking = [name for name in problem.variants if name not in dict(request.shares)]
                yield f"With no share for {listed(lacking)}, every tool is taken to cut every part."
            elif problem.variants:
                but = f"; what would go to {listed(self.left_out)} goes to the others" * bool(self.left_out)
                yield f"The variants' shares are {request.text('shares')}{but}."
