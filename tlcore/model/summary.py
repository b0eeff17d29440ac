"""A result in plain sentences, for the dashboard, the report and the command line. No markup."""

import math
from collections.abc import Sequence
from fractions import Fraction

from tlcore.model.evaluation import Evaluation, MachineReport
from tlcore.model.quantities import Radius, show, show_radius, show_time
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS

MEASURE_NAMES = {
    "linf": "Delay of each task (ρ∞)",
    "l1": "Sum of all delays (ρ1)",
    "relative": "Percentage of each task (ρ%)",
    "spread": "Share of each spread (ρs)",
}
_PROMISES = {
    "linf": ("Each uncertain task may run", "late"),
    "l1": ("Delays may add up to", ""),
    "relative": ("Each uncertain task may take", "longer"),
    "spread": ("Each uncertain task may use", "of its spread"),
}
_NEGLIGIBLE = Fraction(1, 10**6)
_SOURCES = {
    "given layout": "an earlier solve",
    "construction": "the quick construction",
    "search": "the exact search",
    "annealing": "the local search",
    "bound": "an upper bound",
}


def norms_to_show(chosen: str) -> tuple[str, ...]:
    """Both radii, and the relative measure if that is the chosen one, which comes first."""
    return tuple(dict.fromkeys((chosen, "linf", "l1")))


def promise(radius: Radius, norm: str, unit: str) -> tuple[str, str]:
    """The words that lead up to the figure, and the figure with the words that follow it."""
    lead, tail = _PROMISES[norm]
    return lead, f"{show_radius(radius, norm, unit)} {tail}".rstrip()


def radius_sentence(radius: Radius, norm: str, unit: str) -> str:
    if radius == math.inf:
        return f"No uncertain task can delay the line ({NORM_SYMBOLS[norm]} is unlimited)."
    return f"{' '.join(promise(radius, norm, unit))} ({NORM_SYMBOLS[norm]})."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 6) -> str:
    """As in "1, 2 and 3", or "1, 2 and 9 more"."""
    words = list(map(str, items))
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def machine_names(numbers: Sequence[int], most: int = 6) -> str:
    return f"{'Machine' if len(numbers) == 1 else 'Machines'} {listed(numbers, most)}"


def binding_sentence(evaluation: Evaluation, norm: str, unit: str) -> str:
    """Which machines give way first, and why the first of them does. Empty if none ever does."""
    numbers = evaluation.binding(norm)
    if not numbers:
        return ""
    verb = "gives way first" if len(numbers) == 1 else "give way together"
    subject = "It" if len(numbers) == 1 else f"Machine {numbers[0]}"
    reason = why_binding(evaluation.machines[numbers[0] - 1], norm, unit)
    return f"{machine_names(numbers)} {verb}. {subject} {reason}."


def why_binding(machine: MachineReport, norm: str, unit: str) -> str:
    """What uses up the room of a machine with a finite radius, as in "has 6 s idle, ..."."""
    idle = f"has {show_time(machine.idle, unit, 'down')} idle" if machine.idle else "has no idle time"
    growing = _growing_blocks(machine, norm)
    save = sum((save for save, _ in growing), Fraction(0))
    room = f"{idle} plus {show_time(save, unit, 'down')} of save time" if save else idle
    if len(growing) > 1:
        return f"{room}, shared by {len(growing)} blocks that all grow"
    return (
        f"{room} for task {growing[0][1]}" if save else f"{room}, and task {growing[0][1]} has no save time"
    )


def _growing_blocks(machine: MachineReport, norm: str) -> list[tuple[Fraction, str]]:
    """The save time and the longest uncertain task of each block that the worst case lengthens."""
    radius = machine.radius(norm) or 0
    growing = []
    for block in machine.blocks:
        if block.save_time is not None:
            task = max((task for task in block.tasks if task.uncertain), key=lambda task: task.time)
            rate = task.time if norm == "relative" else 1
            if rate and block.save_time <= radius * rate:
                growing.append((radius * rate - block.save_time, block.save_time, task.id))
    growing.sort(key=lambda block: block[0], reverse=True)
    lengthened = [] if norm == "l1" else [block for block in growing if block[0]]
    return [(save, task) for _, save, task in lengthened or growing[:1]]


def status_title(result: Result) -> str:
    return {
        "optimal": "Proven best",
        "feasible": "Best found, not proven",
        "infeasible": "Nothing fits",
        "unknown": "No layout found",
    }[result.status]


def within_rounding(result: Result) -> bool:
    """Not proven, but only the last digits of the times leave room for a better layout."""
    if result.status != "feasible" or result.radius is None or result.bound is None:
        return False
    return result.bound - result.radius <= _NEGLIGIBLE * max(result.radius, 1)


def status_sentence(result: Result, unit: str) -> str:
    """Whether anything better exists."""
    symbol = NORM_SYMBOLS[result.norm]
    if result.status == "optimal":
        return f"No layout with these settings has a larger {symbol}."
    if result.status == "infeasible":
        return "It is proven that no layout meets these settings."
    if result.radius is None:
        return "The solver stopped before it found a layout. One may still exist."
    if result.bound is None or result.bound == math.inf:
        return f"A layout with a larger {symbol} may exist."
    bound = show_radius(result.bound, result.norm, unit, "up")
    gap = show_radius(result.bound - result.radius, result.norm, unit, "up")
    if within_rounding(result):
        return f"No layout with these settings can raise {symbol} by more than {gap}."
    return f"A better layout may exist, but {symbol} cannot pass {bound}: at most {gap} more."


def solver_sentence(result: Result) -> str:
    """Who found the layout and who proved it."""
    parts = []
    if result.found_by:
        verb = "kept from" if result.found_by == "given layout" else "found by"
        parts.append(f"{verb} {_SOURCES.get(result.found_by, result.found_by)}")
    if result.proved_by and result.status in ("optimal", "infeasible"):
        prover = _SOURCES.get(result.proved_by, result.proved_by)
        same = result.proved_by == result.found_by
        parts = [f"found and proven by {prover}"] if same else [*parts, f"proven by {prover}"]
    text = f"{', '.join(parts) or 'ran'} in {result.seconds:.2f} s."
    return text[0].upper() + text[1:]


def size_sentence(evaluation: Evaluation) -> str:
    layout = evaluation.layout
    machines = f"{layout.machines_used} of {counted(evaluation.problem.machines, 'machine')}"
    efficiency = show(evaluation.efficiency * 100, places=1)
    return f"{machines}, {counted(layout.block_count, 'block')}, {efficiency} % efficiency."


def sentences(evaluation: Evaluation | None, result: Result, unit: str) -> list[str]:
    """All there is to say, the chosen measure first. `evaluation` is that of the result's layout, if any."""
    lines = []
    for norm in norms_to_show(result.norm):
        if evaluation and (radius := evaluation.radius(norm)) is not None:
            lines.append(f"{radius_sentence(radius, norm, unit)} {binding_sentence(evaluation, norm, unit)}")
    lines += [f"{status_title(result)}. {status_sentence(result, unit)}", solver_sentence(result)]
    if evaluation:
        lines.append(size_sentence(evaluation))
    return [line.strip() for line in (*lines, *result.notes)]
