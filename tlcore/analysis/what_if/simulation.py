"""How often a layout overruns under random delays. An estimate on an assumption, unlike the radius."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from tlcore.analysis.what_if.delays import common_delay, parts_per_hour
from tlcore.model.assumption import Assumption
from tlcore.model.evaluation import Evaluation, LaneReport
from tlcore.model.quantities import show_radius
from tlcore.model.summary import counted

Floats = NDArray[np.float64]

# Each turns a uniform draw from [0, 1) into a delay of size 1: the mean if exponential, else the most.
_SHAPES: dict[str, Callable[[Floats], Floats]] = {
    "exponential": lambda draw: -np.log1p(-draw),
    "uniform": lambda draw: draw,
    "triangular": lambda draw: 1 - np.sqrt(1 - draw),
    "fixed": np.ones_like,
}
SHIFT_HOURS = 8
_SHAPE_WORDS = {
    "triangular": "up to {}, short delays being the likeliest (triangular distribution)",
    "uniform": "up to {}, every delay being as likely as any other (uniform distribution)",
    "exponential": "{} on average, with no upper limit (exponential distribution)",
    "fixed": "exactly {}",
}

_DRAWS_AT_ONCE = 100_000
_BINS = 40
# Floats sum 2,000 blocks to within this share of the cycle time. Anything closer to it is on time.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Bin:
    """The cycles whose slowest machine needed more than `start`, and at most `end`, over its copies."""

    start: float
    end: float
    cycles: int
    late: bool


@dataclass(frozen=True)
class Odds:
    cycles: int
    overruns: int
    mean_cycle_time: Fraction  # a cycle lasts the cycle time, or until its slowest machine is done
    histogram: tuple[Bin, ...]
    blame: dict[int, int]  # machine → cycles in which it overran, the worst first

    @property
    def share(self) -> Fraction:
        return Fraction(self.overruns, self.cycles)

    def per_shift(self, unit: str) -> Fraction | None:
        """The overruns to expect in a shift without a break. None when the times have no known unit."""
        rate = parts_per_hour(self.mean_cycle_time, unit)
        return rate and self.share * rate * SHIFT_HOURS

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % confidence interval of the share, which stays sound when no cycle overruns."""
        z = NormalDist().inv_cdf(0.975)
        centre = self.overruns + z**2 / 2
        spread = z * math.sqrt(self.overruns * (1 - self.share) + z**2 / 4)
        low, high = ((centre + sign * spread) / (self.cycles + z**2) for sign in (-1, 1))
        return low if self.overruns else 0.0, high if self.share < 1 else 1.0


def describe_assumption(assumption: Assumption, unit: str) -> str:
    of = {"spread": " of its own spread", "relative": " of its own time"}.get(assumption.norm, "")
    size = show_radius(assumption.size, assumption.norm, unit, "nearest") + of
    when = "every cycle" if assumption.chance == 1 else f"{assumption.chance * 100:g} % of cycles"
    delay = _SHAPE_WORDS[assumption.distribution].format(size)
    return (
        f"In {when} each uncertain task runs late by {delay}, independently of the others."
        f" Simulated over {counted(assumption.cycles, 'cycle')}."
    )


def line_caveats(evaluation: Evaluation) -> list[str]:
    """How the odds treat what the paper's line lacks."""
    caveats = {
        "Each machine is taken to hold its slowest variant in every cycle, so no mix of variants does worse.": (
            len(evaluation.problem.variants) > 1
        ),
        "A copy that is late stops the line, while the other copies of its station work on.": (
            evaluation.layout.machines_used > evaluation.layout.stations_used
        ),
    }
    return [words for words, applies in caveats.items() if applies]


def cannot_overrun(evaluation: Evaluation, assumption: Assumption) -> bool:
    """Whether even the longest delays that the assumption allows are sure to be absorbed."""
    radius = evaluation.radius(assumption.norm)
    longest = math.inf if assumption.distribution == "exponential" and assumption.size else assumption.size
    return radius is not None and longest <= radius


def simulate(evaluation: Evaluation, assumption: Assumption) -> Odds:
    """One seed gives each task the same delays in every layout, so layouts are compared fairly."""
    cycle_time = float(evaluation.problem.cycle_time)
    copies = np.array(evaluation.layout.copies)
    late_cycles = np.zeros(len(copies), int)
    batches: dict[int, list[Floats]] = {int(k): [] for k in set(copies)}
    for excess in _excesses(evaluation, assumption):
        excess[abs(excess) <= _ROUNDING * cycle_time * copies[:, None]] = 0
        late_cycles += (excess > 0).sum(axis=1)
        for k, parts in batches.items():
            parts.append(excess[copies == k].max(axis=0))
    worst = {k: np.concatenate(parts) for k, parts in batches.items()}
    slowest = np.max([excess / k for k, excess in worst.items()], axis=0)
    ranking = np.argsort(-late_cycles, kind="stable")
    return Odds(
        assumption.cycles,
        overruns=int((slowest > 0).sum()),
        mean_cycle_time=evaluation.problem.cycle_time + Fraction(_waits(worst).mean()),
        histogram=_histogram(slowest, cycle_time),
        blame={int(index) + 1: int(late_cycles[index]) for index in ranking if late_cycles[index]},
    )


def _waits(worst: Mapping[int, Floats]) -> Floats:
    """How long the line stands in each cycle, from the worst excess of the stations with so many copies.

    A part stays k cycles in a station of k copies, and so gains from the waits of the k - 1 cycles before.
    """
    waits = np.max(list(worst.values()), axis=0).clip(min=0)
    for cycle in np.flatnonzero(waits) if max(worst) > 1 else ():
        left = (excess[cycle] - sum(waits[max(cycle - k + 1, 0) : cycle]) for k, excess in worst.items())
        waits[cycle] = max(0, *left)
    return waits


def _excesses(evaluation: Evaluation, assumption: Assumption) -> Iterator[Floats]:
    """The load of the longest lane less the time for it, as machines × cycles, a batch of cycles at a time."""
    sizes = common_delay(evaluation, assumption.size, assumption.norm)
    column = {task: index for index, task in enumerate(sizes)}
    lanes = [
        (machine.number - 1, -float(lane.idle), _exposed(lane, column))
        for machine in evaluation.machines
        for lane in machine.lanes
    ]
    nominal = np.array([[-float(machine.idle)] for machine in evaluation.machines])
    batch = max(1_000, _DRAWS_AT_ONCE // max(len(sizes), len(nominal)))
    cycles, generator = assumption.cycles, np.random.default_rng(assumption.seed)
    scale = np.array([float(size) for size in sizes.values()])
    for done in range(0, cycles, batch):
        draws = generator.random((min(batch, cycles - done), len(sizes)))
        delays = np.ascontiguousarray((_unit_delays(assumption, draws) * scale).T)
        excess = nominal.repeat(len(draws), axis=1)
        for row, start, heads in lanes:
            longer = (
                np.max([delays[task] - slack for task, slack in head], axis=0).clip(min=0) for head in heads
            )
            excess[row] = np.maximum(excess[row], sum(longer, start))
        yield excess


def _exposed(lane: LaneReport, column: Mapping[str, int]) -> list[list[tuple[int, float]]]:
    """For each head, its uncertain tasks: the column of each, and how late it may be before the head is."""
    return [
        [(column[task.id], float(block.time - task.time)) for task in block.tasks if task.uncertain]
        for block in lane.blocks
        if block.save_time is not None
    ]


def _unit_delays(assumption: Assumption, draws: Floats) -> Floats:
    # One draw decides both whether a task is late and by how much.
    late = draws < assumption.chance
    return _SHAPES[assumption.distribution](draws * late / assumption.chance) * late


def _histogram(excess: Floats, cycle_time: float) -> tuple[Bin, ...]:
    """Bins meet at the cycle time, so that none mixes late cycles with punctual ones."""
    width = (max(excess.max(), 0) - min(excess.min(), 0)) / _BINS or cycle_time / _BINS
    steps, counts = np.unique(np.ceil(excess / width), return_counts=True)
    return tuple(
        Bin(
            float(cycle_time + (step - 1) * width),
            float(cycle_time + step * width),
            int(cycles),
            bool(step > 0),
        )
        for step, cycles in zip(steps, counts, strict=True)
    )
