"""How delays are taken to come, for estimating the odds of an overrun."""

from dataclasses import dataclass
from fractions import Fraction

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.model.quantities import count, duration

DISTRIBUTIONS = ("triangular", "uniform", "exponential", "fixed")
SIZE_NORMS = ("spread", "relative", "linf")
MAX_CYCLES = 1_000_000


@dataclass(frozen=True)
class Assumption:
    """In each cycle each uncertain task is late with probability `chance`, independently of the others.

    `size` is the mean of an exponential delay, and the most of any other. It is given in the measure `norm`:
    as a share of each task's spread or of its time, or as a time. So many `cycles` are simulated, with the
    random draws of `seed`.
    """

    distribution: str
    size: Fraction
    norm: str = "linf"
    chance: float = 1.0
    cycles: int = 20_000
    seed: int = 0

    def __post_init__(self) -> None:
        check_choice("The distribution", self.distribution, DISTRIBUTIONS)
        check_choice("The measure of delays", self.norm, SIZE_NORMS)
        object.__setattr__(self, "size", duration(self.size, "The size of delays"))
        if not (isinstance(self.chance, int | float) and 0 < self.chance <= 1):
            raise InputError(f"The chance of a delay is {quoted(self.chance)}. Give above 0, up to 1.")
        object.__setattr__(self, "cycles", count(self.cycles, "The number of cycles", MAX_CYCLES))
        if type(self.seed) is not int or self.seed < 0:
            raise InputError(f"The draw number is {quoted(self.seed)}. Give a whole number from 0.")
