import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest

import tlcore
from tests.lines import FIG_2, line
from tlcore import InputError, Layout, Problem, Rule, Task, solve
from tlcore.model.quantities import exact, exact_text, show


@pytest.mark.parametrize("time", [0.1, Decimal("0.1"), Fraction(1, 10)])
def test_a_time_is_taken_as_written(time):
    assert Task("1", time).time == Fraction(1, 10)


@pytest.mark.parametrize(
    ("time", "meant"),
    [
        (10 / 3, Fraction(10, 3)),
        (7 / 60, Fraction(7, 60)),
        (0.333333, "0.333333"),
        (0.1 + 0.2, "0.30000000000000004"),
    ],
)
def test_only_the_very_float_of_a_ratio_is_that_ratio(time, meant):
    assert Task("1", time).time == Fraction(meant)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Task("7", -1), 'The time of task "7" is "-1"'),
        (lambda: Task("7", float("nan")), '"nan"'),
        (lambda: Task("7", "1e999999999"), "ordinary number"),
        (lambda: Task("7", 1, "no"), "True or False"),
        (lambda: Task(" ", 1), "task id"),
        (lambda: Task("7", 1, machines=[0]), "from 1"),
        (lambda: Task("7", 1, machines=[]), "is empty"),
        (lambda: Rule("apart", ["1", "2"]), "different_blocks"),
        (lambda: Rule("same_block", "12"), "Give a list"),
        (lambda: Rule("same_block", ["1", "1"]), "two tasks or more"),
        (lambda: Layout([["12"]]), "Give a list"),
        (lambda: line([]), "0 tasks"),
        (lambda: line([1] * 2001), "2,000"),
        (lambda: line([1], cycle_time=0), "above zero"),
        (lambda: line([1], machines=1.5), "whole number"),
        (lambda: line([1], block_size=0), "spindles per head"),
        (lambda: line([1] * 6, "66>1"), 'Did you mean "6"'),
        (lambda: line([1], rules=[Rule("same_block", ["1", "9"])]), 'Rule 1 names task "9"'),
        (lambda: line([1, 1, 1], "1>2 2>3 3>1"), "1 → 2 → 3 → 1"),
        (lambda: line([1], "1>1"), "follows itself"),
        (lambda: Problem([Task("1", 1)] * 2, [], 5, 1, 1), "listed 2 times"),
        (lambda: solve(FIG_2, norm="l2"), "l1, linf, relative"),
        (lambda: solve(FIG_2, method="gurobi"), "auto, milp"),
        (lambda: solve(FIG_2, time_limit=0), "time limit"),
    ],
)
def test_bad_input_names_the_value_and_the_remedy(build, words):
    with pytest.raises(InputError) as refusal:
        build()
    assert words in str(refusal.value)


def test_order_strength_counts_the_closure():
    assert line([1] * 4, "1>2 2>3").order_strength == Fraction(1, 2)


def test_a_chain_of_2000_tasks_is_ordered():
    problem = line([1] * 2000, " ".join(f"{n + 1}>{n}" for n in range(1, 2000)))
    assert (problem.order[0], problem.order[-1], problem.order_strength) == ("2000", "1", 1)


@pytest.mark.parametrize("value", [Fraction(1, 3), Fraction(1234567, 10**6), Fraction(0), Fraction(40)])
def test_exact_text_reads_back(value):
    assert exact(exact_text(value), "The value") == value


def test_shown_numbers_round_the_safe_way():
    assert [show(Fraction(2, 3), way) for way in ("down", "up")] == ["0.666", "0.667"]
    assert show(Fraction(1, 10**6)) == "0.000001"


def test_the_public_names():
    assert tlcore.__all__ == [
        "InputError",
        "Layout",
        "Limit",
        "Problem",
        "Result",
        "Rule",
        "Task",
        "cheapest",
        "evaluate",
        "solve",
    ]


def test_importing_loads_no_heavy_library():
    code = "import sys, tlcore; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "tlcore" in loaded
    assert not {"streamlit", "plotly", "pandas", "mip", "numba", "didppy"} & set(loaded)
