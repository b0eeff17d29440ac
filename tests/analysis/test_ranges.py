from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tlcore.analysis.asking.ranges import including, round_step, spread

TIMES = st.fractions(0, 10**6, max_denominator=1000)


@pytest.mark.parametrize(("least", "step"), [("0.03", "0.05"), ("1", "1"), ("1.01", "2"), ("501", "1000")])
def test_a_step_is_the_next_round_number(least, step):
    assert round_step(Fraction(least)) == Fraction(step)


@settings(derandomize=True, deadline=None)
@given(TIMES, TIMES, TIMES, st.integers(3, 12))
def test_a_range_keeps_its_ends_its_size_and_the_present_value(one, other, present, most):
    values = including(spread(one, other, most), present)
    assert values == sorted(set(values))
    assert (values[0], values[-1]) == (min(one, other), max(one, other))
    assert len(values) <= most
    assert (present in values) == (values[0] <= present <= values[-1])


def test_a_short_range_of_whole_numbers_skips_none():
    assert spread(Fraction(2), Fraction(6), 12, whole=True) == [2, 3, 4, 5, 6]
