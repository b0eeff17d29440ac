"""Proofs on lines too long for brute force: the search must never refute a layout that was planted."""

import random
from dataclasses import replace

import pytest

from tests import brute_force
from tests.solvers import planted_real
from tests.solvers.planted import SIZES, check_planted, plant
from tlcore import evaluate, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers import engines
from tlcore.solvers.bounds import machine_windows, might_fit
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.objectives import LeastCost

PATIENCE = 120


@pytest.mark.parametrize("norm", NORMS)
def test_a_planted_layout_fills_every_machine(norm):
    for seed in range(10):
        planted = plant(seed, 40, norm)
        problem, machines = planted.problem, planted.layout.machines
        assert evaluate(problem, planted.layout).radius(norm) >= planted.radius
        assert {brute_force.worst_load(problem, each, norm, planted.radius) for each in machines} == {
            problem.cycle_time
        }


@pytest.mark.parametrize("size", SIZES)
def test_a_planted_layout_is_never_refuted(size):
    for seed in range(20 if size < 60 else 10):
        check_planted(seed, size)


@pytest.mark.parametrize("norm", NORMS)
def test_a_planted_real_layout_leaves_no_head_any_room(norm):
    for seed in range(6):
        planted = planted_real.plant(seed, 30, norm)
        assert evaluate(planted.problem, planted.layout).radius(norm) >= planted.radius
        for station in zip(planted.layout.machines, planted.layout.copies, strict=True):
            assert set(planted_real.idle_times(planted.problem, *station, norm, planted.radius)) == {0}


def check_quick_bounds(seed, size):
    planted = planted_real.plant(seed, size, NORMS[seed % len(NORMS)])
    encoding = Encoding(planted.problem, planted.norm)
    plan, objective = (
        encoding.plan(planted.layout),
        LeastCost(encoding.line, encoding.on_grid(planted.radius), 5, 1),
    )
    packing = objective.packing(objective.value(plan))
    windows = machine_windows(packing)
    assert not encoding.contradictory and might_fit(packing)
    assert all(
        number in windows[item] for number, machine in enumerate(plan) for block in machine for item in block
    )


@pytest.mark.parametrize("size", [15, 30, 100])
def test_the_quick_bounds_admit_a_planted_real_layout(size):
    for seed in range(300 // size):
        check_quick_bounds(seed, size)


def disguised(problem, seed):
    """In another order, with the links reversed and the times tripled."""
    tasks = [
        replace(
            t,
            time=3 * t.time,
            spread=3 * t.spread,
            machines=t.machines and [problem.machines + 1 - m for m in t.machines],
        )
        for t in random.Random(seed).sample(problem.tasks, len(problem.tasks))
    ]
    times = {
        name: 3 * getattr(problem, name) for name in ("cycle_time", "block_overhead", "machine_overhead")
    }
    return problem.replace(tasks=tasks, arcs=[arc[::-1] for arc in problem.arcs], **times)


@pytest.mark.parametrize("size", [30, 65, 129])
def test_a_proven_radius_survives_a_disguise(size):
    for seed, norm in enumerate(["l1", "linf"] * 2):
        planted = plant(seed, size, norm, slack="1/10")
        plain, other = (
            solve(each, norm, "search", PATIENCE)
            for each in (planted.problem, disguised(planted.problem, seed))
        )
        assert plain.status == other.status == "optimal", seed
        assert other.radius == 3 * plain.radius >= 3 * planted.radius, seed


@pytest.mark.cbc
@pytest.mark.parametrize("norm", NORMS)
def test_the_default_for_three_cores_or_more_agrees_with_the_search(norm, monkeypatch):
    """There CBC runs beside the search, and each hears of the other's layouts and bounds."""
    choose, chosen = engines.engines_for, []
    monkeypatch.setattr(engines, "CORES", 4)
    monkeypatch.setattr(engines, "engines_for", lambda *given: chosen.append(choose(*given)) or chosen[-1])
    for seed in range(4):
        problem = plant(seed, 20, norm, slack="1/10").problem
        alone, together = (solve(problem, norm, method, PATIENCE) for method in ("search", "auto"))
        assert alone.status == together.status == "optimal", seed
        assert together.radius == pytest.approx(alone.radius, abs=1e-6), seed
        assert all("left over" in note for note in together.notes), seed
    assert ["search", "search", "CBC"] in [[engine.name for engine in each] for each in chosen]
