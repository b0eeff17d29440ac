"""What the report and the workbook say of a project: the decision, its alternatives, and each machine."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from tlcore.analysis.asking.curve import Curve
from tlcore.analysis.asking.studies import worked_out
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import SOLVED, TODAY, as_saved, designs, measured
from tlcore.analysis.known.goals import ByHand
from tlcore.analysis.known.project import Project
from tlcore.analysis.what_if.comparison import is_complete, other_inputs, radius_text
from tlcore.analysis.what_if.simulation import SHIFT_HOURS, describe_assumption, simulate
from tlcore.exports.cards import quotation_of
from tlcore.exports.figures import as_rows, rounded
from tlcore.exports.front_page import FrontPage
from tlcore.exports.machine_sheets import MachineSheet
from tlcore.exports.stations import changes_asked, price_rows
from tlcore.exports.tables import CellValue, Money, TableRows, with_unit
from tlcore.model import summary
from tlcore.model.assumption import Assumption
from tlcore.model.changes import Changes, without_gone_tasks
from tlcore.model.errors import InputError
from tlcore.model.evaluation import Evaluation
from tlcore.model.problem import Problem
from tlcore.model.purchases import work_summary
from tlcore.model.rebuild import rebuild_price
from tlcore.model.result import Result
from tlcore.model.work import work_list

_STALE = "The inputs were changed after this layout was found. It is shown with those that it was found for."


class Section(NamedTuple):
    title: str
    rows: TableRows  # headings first
    note: str = ""


@dataclass(frozen=True)
class Dossier:
    """Its project has the inputs that the result answers, whatever was edited since."""

    project: Project
    design: Design
    stale: bool

    @classmethod
    def of(cls, project: Project) -> "Dossier":
        if (design := project.design) is None:
            raise InputError("This line has not been solved. Solve it first.")
        if not project.is_stale:
            return cls(project, design, stale=False)
        options = replace(project.options, norm=design.result.norm)
        answered = replace(project, problem=design.problem, solved=design, options=options)
        return cls(answered, design, stale=True)

    @property
    def problem(self) -> Problem:
        return self.design.problem

    @property
    def result(self) -> Result:
        return self.design.result

    @property
    def evaluation(self) -> Evaluation | None:
        return self.design.evaluation

    @property
    def notes(self) -> tuple[str, ...]:
        return (*[_STALE] * self.stale, *self.result.warnings, *self.design.notes)

    @cached_property
    def front_page(self) -> FrontPage | None:
        if self.evaluation is None:
            return None
        project = self.project
        quotation = quotation_of(self.design, self.evaluation, project.request, project.unit, project.aside)
        return FrontPage(self.design, quotation, self.marked)

    def prices(self) -> TableRows:
        return price_rows(self.design, self.evaluation) if self.evaluation else []

    @cached_property
    def marked(self) -> Changes | None:
        """Those to mark as new in charts and sheets."""
        return changes_asked(self.design, self.project.today)

    @cached_property
    def changes(self) -> Changes | None:
        """From today's line, if that is known."""
        return self.marked or self.design.changes(self.project.today)

    @property
    def changes_are_heads(self) -> bool:
        """A change is one head to build, unless its station may have copies, or it is a task's own machine."""
        return self.project.problem.max_copies == 1 and not self.project.problem.own_machine_tasks

    @cached_property
    def curves(self) -> list[Curve]:
        return worked_out(self.project)

    def layouts(self) -> Section | None:
        """The design beside all other layouts of the project, with their odds if those were worked out."""
        project, choices = self.project, designs(self.project) | as_saved(self.project)
        # Where the question is how to change today's line, that line is no alternative.
        if not choices or (choices.keys() <= {SOLVED, *[TODAY] * bool(self.marked)} and not project.odds):
            return None
        rows = [self._layout_row(label, design) for label, design in choices.items()]
        note = (
            f"The odds rest on an assumption. {describe_assumption(project.odds, project.unit)}"
            if project.odds
            else ""
        )
        return Section("Layouts compared", as_rows(rows), note)

    def _layout_row(self, label: str, design: Design) -> dict[str, CellValue]:
        evaluation, unit, norm = measured(design), self.project.unit, self.result.norm
        if others := other_inputs(design.problem, self.project.problem):  # it is no alternative as it stands
            label += f" (for other {summary.listed(others)})"
        row: dict[str, CellValue] = {
            "Layout": "This design" if label == SOLVED else label,
            with_unit("Cycle time", unit): rounded(design.problem.cycle_time),
            "Machines": evaluation.layout.machines_used,
            "Heads": evaluation.heads,
        }
        today, layout = self.project.today, without_gone_tasks(design.problem, evaluation.layout)
        rebuild = today and self.design.goal.is_rebuild
        if today:
            built = self.design.goal.changes(design.problem, today, layout).built
            row["New heads" if self.changes_are_heads else "Changes"] = len(built)
        if today and rebuild:
            row["Price of the rebuild"] = Money(rebuild_price(design.problem, today, layout))
        if self.problem.has_prices:
            row["Price if new" if rebuild else "Price"] = Money(evaluation.cost)
        row[summary.MEASURE_NAMES[norm]] = radius_text(evaluation, norm, unit)
        row["Proof"] = _proof(design, norm)
        return row | (_odds(evaluation, self.project.odds, unit) if self.project.odds else {})

    def work(self, machine: int | None = None) -> list[str]:
        """What it takes to get here from today's line: in all, or on that machine."""
        changes, layout = self.changes, self.result.layout
        return work_list(self.project.problem, changes, layout, machine) if changes and layout else []

    def work_summary(self) -> str:
        return work_summary(self.evaluation, self.changes) if self.evaluation and self.changes else ""

    def machine_sheets(self) -> list[MachineSheet]:
        """One for each machine in use."""
        if (evaluation := self.evaluation) is None:
            return []
        built, used = self.marked.built if self.marked else (), (m for m in evaluation.machines if m.blocks)
        return [
            MachineSheet(evaluation, machine, self.result.norm, self.project.unit, built) for machine in used
        ]


def _proof(design: Design, norm: str) -> str:
    """Blank for a layout that nobody put forward as the best in this measure."""
    if design.result.norm != norm:
        return ""
    return "" if isinstance(design.goal, ByHand) and design.result.status != "optimal" else design.title


def _odds(evaluation: Evaluation, assumption: Assumption, unit: str) -> dict[str, CellValue]:
    """Blank for a layout that lacks tasks, or the spreads that the assumption goes by."""
    share, shift = "Cycles that overrun (%)", f"Overruns per {SHIFT_HOURS}-hour shift"
    if not is_complete(evaluation) or assumption.norm not in evaluation.problem.norms:
        return {share: None, shift: None}
    odds = simulate(evaluation, assumption)
    return {share: rounded(odds.share * 100, "up", 2), shift: rounded(odds.per_shift(unit), "up", 1)}
