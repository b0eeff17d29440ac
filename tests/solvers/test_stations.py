"""The station search, for real lines: with the compiler off, with each pruning rule off, and its appraisals."""

from fractions import Fraction
from itertools import cycle

import pytest

from tests import brute_force
from tests.solvers import planted_real
from tests.solvers.cases import CHECKS, REAL_KINDS, exhaust, line_of
from tests.solvers.planted import check_planted, posed
from tests.solvers.test_kernels import WORDS, outcome, without
from tests.solvers.unpruned import check_pruning, check_rebuild, judged, real_part
from tlcore import Limit, Problem, Task, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers import params
from tlcore.solvers.bounds import first_bound
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.objectives import LeastCost, MostDelay
from tlcore.solvers.search import memory
from tlcore.solvers.search.beam import Beam, BeamSearch
from tlcore.solvers.search.kernels.stations.pricing import price_stations
from tlcore.solvers.search.kernels.stations.question import GUIDE
from tlcore.solvers.search.stations.appraisals import Appraiser
from tlcore.solvers.search.stations.tables import StationTables

RULES = [
    "free_riders",
    "stand_ins",
    "full_machines",
    "alike_machines",
    "early_closing",
    "dominated_states",
    "work",
    "price",
    "tails",
]


@pytest.mark.parametrize("kind", REAL_KINDS)
def test_with_the_compiler_off_it_agrees_with_brute_force(kind):
    search = BeamSearch(WORDS, interpreted=True)
    for seed, (norm, check) in enumerate(zip(NORMS, cycle(CHECKS))):
        check(kind, seed, norm, search)


@pytest.mark.parametrize("size", [20, 65])
def test_compiled_and_interpreted_it_takes_the_very_same_steps(size):
    for seed in range(5):
        _, objective, target = posed(seed, size, planted_real.plant)
        first, second = (
            outcome(BeamSearch(WORDS, interpreted=each), objective.packing(target), Beam(2, seed == 1))
            for each in (False, True)
        )
        assert first == second and first.effort > params.SETUP_EFFORT


def test_the_answers_with_all_rules_on_are_those_with_all_off():
    for seed in range(200):
        check_pruning(seed, part=real_part)
    for seed in range(30):
        check_rebuild(seed)


@pytest.mark.parametrize("rule", RULES)
def test_the_answers_stay_with_a_rule_off_and_it_saves_some_work(rule):
    def steps(search, packing):
        return exhaust(packing, False, search).effort

    on, off, saved = without(), without(rule), 0
    for seed in range(40):
        check_pruning(seed, off, real_part)
        _, objective, best = judged(seed, real_part)
        if isinstance(best, Fraction) and objective.line.is_real:
            packing = objective.packing(objective.above(best))
            saved += steps(on, packing) < steps(off, packing)
    assert saved
    for seed in range(20):
        check_rebuild(seed, off)


@pytest.mark.parametrize("size", [15, 30, 63, 64, 65, 128, 129])
def test_a_planted_layout_is_never_refuted(size):
    for seed in range(20 if size < 60 else 5):
        check_planted(seed, size, plant=planted_real.plant, reach=2)


def test_families_of_values_leave_a_line_plain_and_sort_its_items_into_groups():
    kinds = ["Drill", "Drill + chamfer", "Tap", "Mill", "Rough mill"]
    tasks = [Task(kind, 5, True, traits={"Process": kind}) for kind in kinds]
    problem = Problem(tasks, [], 16, 1, 5, limits=[Limit("Process", "block", 2, [kinds[:2], kinds[3:]])])
    line = Encoding(problem, "linf").line
    assert not line.is_real and not line.counted_limits
    assert first_bound(MostDelay(line)) == solve(problem, "linf").radius == Fraction(1, 3)


def check_appraisals(seed, price=price_stations):
    """At an appraisal's own prices, the cheapest layout costs at least the worth of all pieces."""
    kind, norm = REAL_KINDS[seed % len(REAL_KINDS)], NORMS[seed % len(NORMS)]
    problem, delay = line_of(kind, seed // len(REAL_KINDS)), Fraction(seed % 3, 4)
    encoding = Encoding(problem, norm)
    objective = LeastCost(encoding.line, encoding.on_grid(delay), 4, 1)
    packing = objective.packing(objective.lowest + 1)
    if encoding.contradictory or not encoding.line.is_real or max(packing.stretched) > packing.capacity:
        return 0
    found = Appraiser(price).appraisals(encoding.line, StationTables(packing).pose(packing))
    sizes, tight = least_sizes(problem, norm, delay), 0
    for each in range(GUIDE + 1, len(found.machine)) if sizes else ():
        cost = min(found.machine[each] * machines + found.block[each] * heads for machines, heads in sizes)
        worth = int(found.worth.array[:, each].sum())
        assert worth <= cost
        tight += worth > 0.99 * cost
    return tight


def least_sizes(problem, norm, delay):
    """The machines and heads of each layout that absorbs the delay, without the tasks' own machines."""
    sizes = set()
    for layout, copies, radius in brute_force.all_lines(problem, norm):
        if radius >= delay:
            stations = zip(layout, copies, strict=True)
            cutting = [(n, n * len(m)) for m, n in stations if m and not brute_force.is_own(problem, m[0])]
            sizes.add((sum(machines for machines, _ in cutting), sum(heads for _, heads in cutting)))
    return sizes


def test_no_layout_costs_less_than_an_appraisal_and_many_cost_no_more():
    assert sum(map(check_appraisals, range(40))) > 20


def test_memory_that_has_to_grow_loses_no_state(monkeypatch):
    grown = 0
    for seed in range(0, 40, 5):
        _, objective, target = posed(seed, 24, planted_real.plant, reach=6, slack="1/10")
        packing, roomy, cramped = objective.packing(target), BeamSearch(WORDS), BeamSearch(WORDS)
        plan = exhaust(packing, False, roomy).plan
        with monkeypatch.context() as patch:
            patch.setattr(memory, "FIRST_WORDS", 16)
            assert exhaust(packing, False, cramped).plan == plan
        grown += any(len(layer.states) > 16 for layer in cramped.current.search.layers.ring.members)
    assert grown
