"""A result in plain sentences, for the dashboard, the report and the command line. No markup."""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from tlcore.model.admissibility import Violation
from tlcore.model.evaluation import BlockReport, Evaluation, LaneReport, MachineReport
from tlcore.model.problem import Problem
from tlcore.model.quantities import Radius, Rounding, show, show_radius, show_time
from tlcore.model.result import Result
from tlcore.model.robustness import NORM_SYMBOLS, growth
from tlcore.model.strain import idle_at_worst, load_at_worst
from tlcore.model.tasks import Task
from tlcore.model.traits import values_of

MEASURE_NAMES = {
    "linf": "Delay of each task (ρ∞)",
    "l1": "Sum of all delays (ρ1)",
    "relative": "Percentage of each task (ρ%)",
    "spread": "Share of the spreads",
}
_PROMISES = {
    "linf": ("Each uncertain task may run", "late"),
    "l1": ("Delays may add up to", ""),
    "relative": ("Each uncertain task may take", "longer"),
}
_NEGLIGIBLE = Fraction(1, 10**6)
_NOTICEABLE = 0.05  # seconds; less would read as none at all
_SOURCES = {
    "given layout": "an earlier solve",
    "construction": "the quick construction",
    "search": "the exact search",
    "annealing": "the local search",  # in results that earlier versions saved
    "bound": "a bound",
}


def norms_to_show(chosen: str, problem: Problem | None = None) -> tuple[str, ...]:
    """The chosen measure, that of the spreads if the part has them, and both radii."""
    spread = ["spread"] if problem and problem.has_spreads else []
    return tuple(dict.fromkeys((chosen, *spread, "linf", "l1")))


def leading_norms(chosen: str, problem: Problem) -> tuple[str, ...]:
    """Those to show unasked. Spreads say how late tasks do run, and so push the two radii into the background."""
    return tuple(dict.fromkeys((chosen, "spread"))) if problem.has_spreads else norms_to_show(chosen)


def usable_norm(chosen: str, *problems: Problem) -> str:
    """The chosen measure, unless that needs spreads which one of these lacks."""
    return chosen if all(chosen in problem.norms for problem in problems) else "linf"


def promise(radius: Radius, norm: str, unit: str) -> tuple[str, str]:
    """The words that lead up to the figure, and the figure with the words that follow it."""
    figure = show_radius(radius, norm, unit)
    if norm == "spread":
        outcome, only = ("keeps its pace", "") if radius >= 1 else ("falls short", "only ")
        return f"The line {outcome} with every task at its worst", f"{only}{figure} of the spreads"
    lead, tail = _PROMISES[norm]
    return lead, f"{figure} {tail}".rstrip()


def radius_sentence(radius: Radius, norm: str, unit: str) -> str:
    if radius == math.inf:
        return f"No uncertain task can delay the line ({figure_name(norm)} is unlimited)."
    lead, figure = promise(radius, norm, unit)
    return f"{lead} ({figure})." if norm == "spread" else f"{lead} {figure} ({NORM_SYMBOLS[norm]})."


def figure_name(norm: str) -> str:
    """For the middle of a sentence."""
    return "the share of the spreads" if norm == "spread" else NORM_SYMBOLS[norm]


def margin_text(radius: Radius, norm: str, unit: str, rounding: Rounding = "down") -> str:
    """A figure that says which measure it is in, for where there is no room for a sentence."""
    figure = show_radius(radius, norm, unit, rounding)
    if norm == "spread":
        return f"{figure} of spreads"
    return f"{NORM_SYMBOLS[norm]}{' ' if unit else ' = '}{figure}"


def show_delay(delay: Radius, norm: str, unit: str, rounding: Rounding = "up") -> str:
    return show_radius(delay, norm, unit, rounding) + (" of the spreads" if norm == "spread" else "")


def verdict(evaluation: Evaluation, norm: str, unit: str) -> str:
    """What a layout absorbs and where it gives way, or else the first thing that it breaks."""
    if (radius := evaluation.radius(norm)) is not None:
        return f"{radius_sentence(radius, norm, unit)} {binding_sentence(evaluation, norm, unit)}".rstrip()
    first, *others = evaluation.violations
    more = f" And {counted(len(others), 'more fault')}." if others else ""
    return f"{violation_text(first, evaluation, unit)}{more}"


def violation_text(violation: Violation, evaluation: Evaluation, unit: str) -> str:
    """With its unit, which the model does not know."""
    if violation.kind != "overload" or violation.machine is None:
        return violation.message
    machine = evaluation.machines[violation.machine - 1]
    allowed = "the cycle time" if machine.copies == 1 else f"its {machine.copies} cycles"
    return f"{_tightest(evaluation, machine)} overruns {allowed} by {show_time(-machine.idle, unit, 'up')}."


def show_cost(amount: Fraction, rounding: Rounding = "nearest") -> str:
    """The bare number. A price that is shown goes through `money`."""
    whole, point, cents = show(amount, rounding, places=2).partition(".")
    return f"{int(whole):,}{point}{cents.ljust(2, '0') if cents else ''}"


def money(amount: Fraction, currency: str, rounding: Rounding = "nearest") -> str:
    return f"{show_cost(amount, rounding)} {currency}".rstrip()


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


def variant_names(variants: Sequence[str]) -> str:
    return f"{'variant' if len(variants) == 1 else 'variants'} {listed(variants)}" if variants else ""


def lane_names(problem: Problem, lanes: Collection[LaneReport]) -> str:
    """As in "Left, variant A; Right". Empty on a line with neither sides nor variants."""
    by_side: dict[str | None, set[str]] = {}
    for lane in lanes:
        by_side.setdefault(lane.side, set()).update(lane.variants or problem.variants)
    names = (
        (side, variant_names(sorted(variants)) if len(variants) < len(problem.variants) else "")
        for side, variants in by_side.items()
    )
    return "; ".join(filter(None, (", ".join(filter(None, name)) for name in names)))


def machine_name(problem: Problem, number: int, lanes: Collection[LaneReport]) -> str:
    """As in "Machine 3 (Left, variant A)"."""
    where = lane_names(problem, lanes)
    return f"Machine {number} ({where})" if where else f"Machine {number}"


def _tightest(evaluation: Evaluation, machine: MachineReport) -> str:
    longest = [lane for lane in machine.lanes if lane.load == machine.load]
    return machine_name(evaluation.problem, machine.number, longest)


def loaded_names(evaluation: Evaluation, numbers: Sequence[int]) -> str:
    """A single machine is named with its longest lane."""
    if len(numbers) > 1:
        return machine_names(numbers)
    return _tightest(evaluation, evaluation.machines[numbers[0] - 1])


def binding_names(evaluation: Evaluation, norm: str) -> str:
    """For a layout with a finite radius. A single machine is named with its side and variant."""
    first, *others = numbers = evaluation.binding(norm)
    lanes = evaluation.machines[first - 1].binding_lanes(norm)
    return machine_names(numbers) if others else machine_name(evaluation.problem, first, lanes)


def station_name(machine: MachineReport) -> str:
    return f"Machine {machine.number}" + (f" ×{machine.copies}" if machine.copies > 1 else "")


def load_words(machine: MachineReport, unit: str) -> str:
    """With copies, out of the time that each has for a part."""
    if machine.copies == 1:
        return f"load {show_time(machine.load, unit)}"
    return f"load {show(machine.load)} of {show_time(machine.available, unit)}"


def overrun_words(overruns: Mapping[int, Fraction], unit: str, subject: str = "") -> str:
    """As in "Machines 2 and 3 overrun by up to 4 s"."""
    verb = "overruns by" if len(overruns) == 1 else "overrun by up to"
    return (
        f"{subject or machine_names(list(overruns))} {verb} {show_time(max(overruns.values()), unit, 'up')}"
    )


def binding_sentence(evaluation: Evaluation, norm: str, unit: str) -> str:
    """Which machines give way first, and why the first of them does. Empty if none ever does."""
    numbers = evaluation.binding(norm)
    if not numbers:
        return ""
    verb = "gives way first" if len(numbers) == 1 else "give way together"
    return f"{binding_names(evaluation, norm)} {verb}. {binding_reason(evaluation, norm, unit)}"


def binding_reason(evaluation: Evaluation, norm: str, unit: str) -> str:
    """For a layout with a finite radius."""
    first, *others = evaluation.binding(norm)
    machine = evaluation.machines[first - 1]
    lane, *tied = machine.binding_lanes(norm)
    subject = machine_name(evaluation.problem, first, [lane]) if others or tied else "It"
    if norm != "spread":
        return f"{subject} {_room_words(lane, norm, unit)}."
    spare = machine.available - load_at_worst(lane)
    overruns = {each.number: -idle for each in evaluation.machines if (idle := idle_at_worst(each)) < 0}
    if overruns:
        words = overrun_words(overruns, unit, subject if overruns == {first: -spare} else "")
        return f"{words} with every task at its worst."
    room = show_time(spare, unit, "down") if spare else "no time"
    return f"{subject} has {room} to spare with every task at its worst."


def _room_words(lane: LaneReport, norm: str, unit: str) -> str:
    """What uses up the room of a lane, as in "has 6 s idle, ..."."""
    idle = f"has {show_time(lane.idle, unit, 'down')} idle" if lane.idle else "has no idle time"
    growing = _growing_blocks(lane, norm)
    save = sum((save for save, _ in growing), Fraction(0))
    room = f"{idle} plus {show_time(save, unit, 'down')} of save time" if save else idle
    if len(growing) > 1:
        return f"{room}, shared by {len(growing)} heads that all take longer"
    return (
        f"{room} for task {growing[0][1]}" if save else f"{room}, and task {growing[0][1]} has no save time"
    )


def _growing_blocks(lane: LaneReport, norm: str) -> list[tuple[Fraction, str]]:
    """The save time and the longest uncertain task of each block that the worst case lengthens."""
    radius = lane.radius(norm) or 0
    growing = []
    for block in lane.blocks:
        if block.save_time is not None:
            task = max((task for task in block.tasks if task.uncertain), key=lambda task: task.time)
            rate = growth(task, norm)
            if rate and block.save_time <= radius * rate:
                growing.append((radius * rate - block.save_time, block.save_time, task.id))
    growing.sort(key=lambda block: block[0], reverse=True)
    lengthened = [] if norm == "l1" else [block for block in growing if block[0]]
    return [(save, task) for _, save, task in lengthened or growing[:1]]


def head_name(
    problem: Problem, tasks: Sequence[Task], *, with_side: bool = True, with_count: bool = False
) -> str:
    """As in "Top · Drilling · for A/C": by its side and the traits that are limited, or else the first two.

    Empty with none. The count is that of its tasks, as in "Drilling ×4".
    """
    if is_own_machine(tasks):
        return "Own machine"
    traits = _naming_traits(problem)
    traits = [
        *([problem.sides] if problem.sides and with_side else []),
        *(t for t in traits if t != problem.sides),
    ]
    values = ["/".join(values_of(trait, (task.traits for task in tasks))) for trait in traits]
    variants = sorted({variant for task in tasks for variant in problem.variants_of(task)})
    served = f"for {'/'.join(variants)}" if 0 < len(variants) < len(problem.variants) else ""
    kind = " · ".join(filter(None, values))
    if kind and with_count and len(tasks) > 1:
        kind += f" ×{len(tasks)}"
    return " · ".join(filter(None, [kind, served]))


def _naming_traits(problem: Problem) -> Sequence[str]:
    limited = {limit.trait for limit in problem.limits} - {problem.sides}
    return [trait for trait in problem.traits if trait in limited] or problem.traits[:2]


def task_words(problem: Problem, task: Task) -> str:
    """Its name. Many sheets have none, and say it in columns: then those that its head's name leaves out."""
    said = () if task.own_machine else (problem.sides, *_naming_traits(problem))
    return task.name or " · ".join([value for trait, value in task.traits.items() if trait not in said][:3])


def is_own_machine(tasks: Collection[Task]) -> bool:
    """Whether these tasks stand for a machine of their own, and so for no head."""
    return bool(tasks) and all(task.own_machine for task in tasks)


def slowed_tasks(problem: Problem, block: BlockReport) -> list[Task]:
    """Those that the head's one feed slows, with their true times."""
    return [task for task in block.tasks if task.feed != problem.by_id[task.id].feed]


def slowing_words(problem: Problem, task: Task, unit: str) -> str:
    """For a task as it runs. Empty at its own feed."""
    listed_as = problem.by_id[task.id]
    if not task.feed or not listed_as.feed or task.feed == listed_as.feed:
        return ""
    feeds = f"its head feeds at {show(task.feed)}, not {show(listed_as.feed)}"
    return f"Slowed from {show_time(listed_as.time, unit)}: {feeds}"


def one_stroke_words(evaluation: Evaluation) -> str:
    """Of tasks in the head of a predecessor, where no rule asks for that. Empty with none."""
    problem, places = evaluation.problem, evaluation.layout.places
    wanted = [set(rule.tasks) for rule in problem.rules if rule.kind == "same_block"]
    pairs = [
        arc
        for arc in problem.arcs
        if arc[0] in places and places[arc[0]] == places.get(arc[1])
        if not any(set(arc) <= tasks for tasks in wanted)
    ]
    if not pairs:
        return ""
    first, second = (problem.by_id[task].label for task in pairs[0])
    more = f" (and {counted(len(pairs) - 1, 'more such pair')})" if len(pairs) > 1 else ""
    return f"{second} runs in the same stroke as {first}, which it must follow{more}."


def within_rounding(result: Result) -> bool:
    """Not proven, but only the last digits of the times leave room for a better layout."""
    if result.status != "feasible" or result.radius is None or result.bound is None:
        return False
    return result.bound - result.radius <= _NEGLIGIBLE * max(result.radius, 1)


def margin_proof(result: Result, unit: str) -> str:
    """Whether a layout with more margin exists."""
    if result.status == "infeasible":
        return "It is proven that no layout meets these settings."
    if result.radius is None:
        return "The search stopped before it found a layout. One may still exist."
    spread = result.norm == "spread"
    figure = figure_name(result.norm)
    better = "absorbs more of the spreads" if spread else f"has a larger {figure}"
    if result.status == "optimal":
        return f"No layout with these settings {better}."
    if result.bound is None or result.bound == math.inf:
        return f"There may be a layout that {better}."
    bound = show_radius(result.bound, result.norm, unit, "up")
    gap = show_radius(result.bound - result.radius, result.norm, unit, "up")
    if within_rounding(result):
        return f"No layout with these settings can raise {figure} by more than {gap}."
    if spread:
        return f"A better layout may exist, but none absorbs more than {bound} of the spreads."
    return f"A better layout may exist, but {figure} cannot pass {bound}: at most {gap} more."


def solver_sentence(result: Result) -> str:
    """Who found the layout and who proved it. Empty if that is not known."""
    if result.found_by == "hand":
        return "Arranged by hand."
    parts = []
    if result.found_by:
        verb = "kept from" if result.found_by == "given layout" else "found by"
        parts.append(f"{verb} {_SOURCES.get(result.found_by, result.found_by)}")
    if result.proved_by and result.status in ("optimal", "infeasible"):
        prover = _SOURCES.get(result.proved_by, result.proved_by)
        same = result.proved_by == result.found_by
        parts = [f"found and proven by {prover}"] if same else [*parts, f"proven by {prover}"]
    took = f" in {result.seconds:.1f} s" if result.seconds >= _NOTICEABLE else ""
    text = f"{', '.join(parts) or 'ended'}{took}." if parts or took else ""
    return text[:1].upper() + text[1:]


def size_sentence(evaluation: Evaluation, *, with_cost: bool = True, capped: bool = True) -> str:
    """Unless `capped`, the machines available were no part of the question."""
    problem, layout = evaluation.problem, evaluation.layout
    used = layout.machines_used
    machines = f"{used} of {counted(problem.machines, 'machine')}" if capped else counted(used, "machine")
    if layout.stations_used < layout.machines_used:
        machines += f" at {counted(layout.stations_used, 'station')}"
    efficiency = show(evaluation.efficiency * 100, places=1)
    cost = f", cost {money(evaluation.cost, problem.currency)}" if with_cost and problem.has_prices else ""
    return f"{machines}, {counted(evaluation.heads, 'head')}, {efficiency} % efficiency{cost}."
