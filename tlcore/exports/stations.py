"""What each station costs: in a new line, or in a rebuild of today's."""

from fractions import Fraction

from tlcore.analysis.known.design import Design
from tlcore.exports.figures import as_rows
from tlcore.exports.tables import CellValue, Money, TableRows, has_copies, with_unit
from tlcore.model import summary
from tlcore.model.changes import Changes
from tlcore.model.evaluation import BlockReport, Evaluation, MachineReport
from tlcore.model.layout import Layout
from tlcore.model.prices import heads_on, machine_price
from tlcore.model.problem import Problem
from tlcore.model.purchases import purchase
from tlcore.model.rebuild import station_prices

_MOST_NAMED = 8  # tasks of a head


def changes_asked(design: Design, today: Layout | None) -> Changes | None:
    """If its question starts from today's line. A free solve changes most heads, and marks would only hide it."""
    start = design.goal.starts_from
    # A rebuild is priced against the line that it was asked of.
    return design.changes(start if design.goal.is_rebuild else today) if start else None


def price_rows(design: Design, evaluation: Evaluation) -> TableRows:
    """Headings, a row for each station, and the total. Empty with no prices."""
    problem, layout = evaluation.problem, evaluation.layout
    if not problem.has_prices:
        return []
    changes = changes_asked(design, None) if design.goal.is_rebuild else None
    prices = station_prices(problem, changes, layout) if changes else None
    heading = with_unit("Price", problem.currency)
    records: list[dict[str, CellValue]] = []
    for machine in (each for each in evaluation.machines if each.blocks):
        one = machine_price(problem, layout.machines[machine.number - 1])
        price = prices[machine.number - 1] if prices else one * machine.copies
        cells: dict[str, CellValue] = {"Machine": machine.number, "What it does": _duties(problem, machine)}
        records.append(cells | _to_pay_for(evaluation, machine, changes, one) | {heading: Money(price)})
    return as_rows([*records, _total(records, heading)])


def _to_pay_for(
    evaluation: Evaluation, machine: MachineReport, changes: Changes | None, one: Fraction
) -> dict[str, CellValue]:
    problem = evaluation.problem
    if changes:
        bought = purchase(evaluation, changes, machine.number)
        return {
            "Today's number": str(changes.stands_for.get(machine.number, "new")),
            "Machines": machine.copies,
            "Machines to buy": bought.machines,
            "Heads to build": bought.heads,
        }
    heads = heads_on(problem, evaluation.layout.machines[machine.number - 1])
    each = {with_unit("Each", problem.currency): Money(one)} if has_copies(evaluation) else {}
    return {"Machines": machine.copies, "Heads": machine.copies * heads, **each}


def _total(records: list[dict[str, CellValue]], price: str) -> dict[str, CellValue]:
    def total(heading: str) -> Fraction:
        return Fraction(sum(cell for row in records if isinstance(cell := row[heading], int | Fraction)))

    counts = {
        heading: int(total(heading)) for heading in records[0] if heading.startswith(("Machines", "Heads"))
    }
    return {**dict.fromkeys(records[0]), **counts, "Machine": "Total", price: Money(total(price))}


def _duties(problem: Problem, machine: MachineReport) -> str:
    """As in "Top: Milling, Drilling ×4; Left: Tapping ×2"."""
    by_side: dict[str | None, list[str]] = {}
    for block in machine.blocks:
        side = next(map(problem.side_of, block.tasks), None)
        by_side.setdefault(side, []).append(_duty(problem, block))
    return "; ".join(f"{side}: " * bool(side) + ", ".join(heads) for side, heads in by_side.items())


def _duty(problem: Problem, block: BlockReport) -> str:
    tasks = block.tasks
    if summary.is_own_machine(tasks):
        return f"Own machine: {tasks[0].id} {summary.task_words(problem, tasks[0])}".rstrip()
    if name := summary.head_name(problem, tasks, with_side=False, with_count=True):
        return name.replace(" · for", " for")
    ids = summary.listed([task.id for task in tasks], _MOST_NAMED)
    return tasks[0].label if len(tasks) == 1 else f"(tasks {ids})"
