"""The caller's incumbent. Engines propose plans and bounds; only the evaluator says what a layout is worth."""

from tlcore import log
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.quantities import Radius
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.line import Plan
from tlcore.solvers.objectives import Objective, Value


class VerifiedIncumbent(Incumbent):
    """Also keeps the credit: `source` names whoever is reporting to it now."""

    def __init__(self, encoding: Encoding, objective: Objective, bound: Value | None) -> None:
        super().__init__(objective, bound)
        self.encoding, self._first_bound = encoding, bound
        self.layout: Layout | None = None
        self.radius: Radius | None = None
        self.source = self.bounded_by = "bound"
        self.found_by: str | None = None
        self.notes: list[str] = []  # on what went wrong; they become the result's warnings

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def offer_layout(self, layout: Layout | None) -> None:
        if layout and evaluate(self.encoding.problem, layout).admissible:
            self.offer(self.encoding.plan(layout))

    def adopt(self, plan: Plan) -> None:
        layout = self.encoding.layout(plan, copies := self.objective.copies(plan))
        radius, claimed = self._judge(layout), self.line.radius(plan, copies)
        if radius is None or claimed is None or radius != self.encoding.in_time(claimed):
            fault = f"A layout from {self.source} failed the exact check and was dropped."
            self._log(fault, f"Claimed {claimed}, measured {radius}, for {layout}")
            return
        self.layout, self.radius, self.found_by = layout, radius, self.source
        super().adopt(self.encoding.plan(layout))
        self._check_bound()

    def cap(self, bound: Value | None) -> None:
        before = self.bound
        super().cap(bound)
        if self.bound != before:
            self.bounded_by = self.source
            self._check_bound()

    def _log(self, fault: str, details: str) -> None:
        if not any(note.startswith(fault) for note in self.notes):
            self.note(f"{fault} {log.record(fault, details)}")

    def _judge(self, layout: Layout) -> Radius | None:
        problem, most = self.encoding.problem, self.line.max_changes
        if most is not None and len(changes_between(problem, self.encoding.today, layout).built) > most:
            return None
        return evaluate(problem, layout).radius(self.line.norm)

    def _check_bound(self) -> None:
        if self.value is not None and (self.bound is None or self.bound < self.value):
            fault = f"A bound from {self.bounded_by} proved false and was dropped."
            self._log(fault, f"Claimed {self.bound}, reached {self.value}, by {self.layout}")
            self.bound, self.bounded_by = self._first_bound, "bound"
