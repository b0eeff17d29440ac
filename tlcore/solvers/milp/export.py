"""The MILP as text in the LP format. Its optimum is the radius, in the problem's unit. No name holds users' text."""

import math
from collections.abc import Iterator
from fractions import Fraction
from textwrap import wrap
from typing import Any

from tlcore.model.errors import InputError
from tlcore.solvers.bounds import machine_windows, might_fit
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.line import Line
from tlcore.solvers.milp.size import MOST_COEFFICIENTS, compact_coefficients
from tlcore.solvers.packing import packing_at
from tlcore.solvers.radii import Radii

_SENSES = {"<": "<=", ">": ">=", "=": "="}
_NO_LAYOUT = "No layout fits these settings, so there is no model to write. Solve the line to see why."


def check_writable(encoding: Encoding) -> None:
    problem, packing = encoding.problem, packing_at(encoding.line, Fraction(0))
    if encoding.contradictory or not might_fit(packing):
        raise InputError(_NO_LAYOUT)
    if compact_coefficients(packing) > MOST_COEFFICIENTS:
        raise InputError(
            f"The model for {len(problem.tasks):,} tasks on {problem.machines:,} machines would not fit in memory."
            " Export a part of the line, or allow fewer machines."
        )
    if not all(machine_windows(packing)):
        raise InputError(_NO_LAYOUT)


def lp_sections(line: Line, step: float) -> str:
    from tlcore.solvers.milp.compact import CompactModel

    top = Radii(line).top
    high = Fraction(0) if top == math.inf else Fraction(top)
    model = CompactModel(packing_at(line, Fraction(0)), Fraction(0), high, step).model
    return "\n".join([*_sections(model), ""])


def lp_legend(encoding: Encoding) -> Iterator[str]:
    yield f"\\ Transfer line: the largest stability radius rho, in the measure {encoding.line.norm}."
    if Radii(encoding.line).top == math.inf:
        yield "\\ No task can run late, so the radius is infinite: rho is fixed at 0, and any solution will do."
    yield "\\ x_i_p_k is 1 if item i is in slot k of machine p. Tasks count from 1 in the order of the task list."
    if encoding.line.max_copies > 1:
        yield "\\ c_p_k is 1 if machine p is built k times or more, side by side."
    numbers = {task.id: number for number, task in enumerate(encoding.problem.tasks, 1)}
    for item, ids in enumerate(encoding.items, 1):
        text = f"item {item}: task {', '.join(str(numbers[task]) for task in ids)}"
        yield from (f"\\ {part}" for part in wrap(text, 200))


def _sections(model: Any) -> Iterator[str]:
    # CBC's own writer rounds coefficients and prints to the standard output.
    yield from ["Maximize", " radius: rho", "Subject To"]
    for number, constraint in enumerate(model.constrs, 1):
        row = constraint.expr
        terms = (
            " ".join(f"{factor:+.15g} {variable.name}" for variable, factor in row.expr.items()) or "0 rho"
        )
        yield from wrap(f" c{number}: {terms}", 200, subsequent_indent="  ", break_on_hyphens=False)
        yield f"  {_SENSES[row.sense]} {-row.const + 0.0:.15g}"
    radius = model.var_by_name("rho")
    yield from ["Bounds", f" 0 <= rho <= {radius.ub:.15g}", "Binaries"]
    yield from (f" {variable.name}" for variable in model.vars if variable.var_type == "B")
    yield "End"
