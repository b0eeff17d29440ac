"""The kernels with the compiler off, with each pruning rule off, and short of memory."""

import math
import os
import subprocess
import sys
from fractions import Fraction
from itertools import cycle
from pathlib import Path

import pytest

from tests.lines import tight_line
from tests.solvers.cases import CHECKS, KINDS, exhaust
from tests.solvers.planted import check_planted, posed
from tests.solvers.test_longer_parts import check_part
from tests.solvers.unpruned import check_pruning
from tlcore.model.robustness import NORMS
from tlcore.solvers import params
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.packing import packing_at
from tlcore.solvers.search import memory
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.kernels.pruning import Pruning
from tlcore.solvers.search.records import Ints, blank, part
from tlcore.solvers.search.repairing import Attempt

WORDS = 1 << 22
RULES = list(Pruning.fields)


def without(*rules):
    return BeamSearch(WORDS, Pruning(**dict.fromkeys(rules, False)))


def outcome(search, packing, beam):
    search.start(packing, beam)
    return search.run(math.inf, lambda: True)


@pytest.mark.parametrize("kind", KINDS)
def test_with_the_compiler_off_they_agree_with_brute_force(kind):
    search = BeamSearch(WORDS, interpreted=True)
    for seed, norm, check in zip(range(6), cycle(NORMS), cycle(CHECKS)):
        check(kind, seed, norm, search)


@pytest.mark.parametrize(
    ("size", "block_size"), [(20, 1), (20, 4), (64, 2), (65, 1), (65, 2), (129, 1), (129, 2)]
)
def test_compiled_and_interpreted_they_take_the_very_same_steps(size, block_size):
    """So the indexes that are checked here are those that compiled code uses unchecked."""
    for seed, features in [(0, []), (1, ["strict", "groups"]), (3, None), (4, None)]:
        _, objective, target = posed(seed, size, features=features, block_size=block_size)
        packing, searches = (
            objective.packing(target),
            [BeamSearch(WORDS), BeamSearch(WORDS, interpreted=True)],
        )
        first, second = (outcome(search, packing, Beam(2, seed == 1)) for search in searches)
        assert first == second and first.effort > params.SETUP_EFFORT
        attempts = [Attempt(search, packing, [], seed) for search in searches]
        first, second = (
            (a.run(1500, lambda: True), a.memory.steps, a.memory.placer.chance.state) for a in attempts
        )
        assert first == second


def test_numbas_own_switch_turns_the_compiler_off():
    code = (
        "from tests.solvers.cases import check_radius\n"
        "from tlcore.solvers.search.kernels.blocks import search_blocks\n"
        "check_radius('part', 0, 'l1'); print(type(search_blocks._dispatcher).__name__)"
    )
    switched, root = os.environ | {"NUMBA_DISABLE_JIT": "1"}, Path(__file__).parents[2]
    assert (
        subprocess.check_output([sys.executable, "-c", code], env=switched, cwd=root, text=True)
        == "function\n"
    )


@pytest.mark.parametrize(
    "fault",
    [
        lambda: Ints([1])[-1],
        lambda: Ints([1])[1],
        lambda: blank(2, 2)[2],
        lambda: part(Ints([1, 2]), 1, 2),
        lambda: Ints([1]).__setitem__(0, 1 << 63),
    ],
)
def test_a_stray_index_or_an_overflow_is_caught(fault):
    with pytest.raises((IndexError, OverflowError)):
        fault()


@pytest.mark.parametrize("rules", [*([rule] for rule in RULES), RULES], ids=[*RULES, "all"])
def test_the_answers_stay_with_a_rule_off(rules):
    search = without(*rules)
    for kind in KINDS:
        for seed, norm, check in zip(range(3), NORMS, CHECKS, strict=False):
            check(kind, seed, norm, search)
    for seed in range(10):
        check_planted(seed, 15, search)
    check_part(1, search)


def test_the_answers_with_all_rules_on_are_those_with_all_off():
    for seed in range(400):
        check_pruning(seed)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_saves_some_work(rule):
    """Else its switch is dead, and the test above shows nothing."""

    def states(search, packing):
        exhaust(packing, False, search)
        return (
            search.current and search.current.search.progress.expanded,
            search.current and search.current.search.progress.steps,
        )

    # Where several rules would drop the same state, it shows only with the others off.
    pairs = [(without(), without(rule)), (without(*set(RULES) - {rule}), without(*RULES))]
    for seed in range(200):
        _, objective, target = posed(seed // 2, 15)
        packing = objective.packing(objective.above(target) if seed % 2 else target)
        if any(states(on, packing) < states(off, packing) for on, off in pairs):
            return
    pytest.fail("It never matters.")


def test_a_short_line_takes_little_memory():
    search = BeamSearch(params.PROOF_WORDS)
    assert exhaust(packing_at(Encoding(tight_line(15), "l1").line, Fraction(0)), False, search).plan
    assert search.memory.words * 8 < 8 << 20


@pytest.mark.parametrize("block_size", [1, 2])
def test_memory_that_has_to_grow_loses_no_state(block_size, monkeypatch):
    grown = 0
    for seed in range(0, 40, 5):
        _, objective, target = posed(seed, 24, features=[], block_size=block_size, reach=6, slack="1/10")
        packing, roomy, cramped = objective.packing(target), BeamSearch(WORDS), BeamSearch(WORDS)
        plan = exhaust(packing, False, roomy).plan
        with monkeypatch.context() as patch:
            patch.setattr(memory, "FIRST_WORDS", 16)
            assert exhaust(packing, False, cramped).plan == plan
        grown += any(len(layer.states) > 16 for layer in cramped.current.search.layers.ring.members)
    assert grown


@pytest.mark.parametrize("block_size", [1, 3])
def test_a_search_that_fills_its_memory_claims_nothing(block_size):
    _, objective, target = posed(0, 60, features=[], block_size=block_size, reach=None)
    result = exhaust(objective.packing(target), False, BeamSearch(1 << 10))
    assert result.ended and not result.impossible and result.plan is None
