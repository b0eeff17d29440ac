"""The store of layouts and bounds: what carries over, and what must not."""

import json
import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, SEEDS, TWO_MACHINES, bracket, random_line
from tlcore import Result, Rule, evaluate
from tlcore.analysis.asking.recording import recorded
from tlcore.analysis.asking.studies import worked_out
from tlcore.analysis.asking.sweeps import MACHINES
from tlcore.analysis.known.claims import Bound, CostCap, Rebuild, Scope
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import MOST_MARGIN, ByHand, Chosen, FewChanges, LowestCost
from tlcore.analysis.known.known import Found, Known
from tlcore.analysis.known.project import known_of
from tlcore.storage.project_file import dump_project, load_project

PART = bracket(2).problem
PRICED = PART.replace(machine_cost=100, block_cost=10)


def under(amount):
    return CostCap(PRICED.machine_cost, PRICED.block_cost, None, amount)


def knowing(*layouts, bounds=(), problem=PART):
    return Known.nothing(problem).adding(map(Found, layouts), bounds)


def claim(result):
    return result.status, result.radius, result.bound


def test_a_layout_is_worth_what_the_evaluator_says_at_any_settings():
    for seed in SEEDS:
        line = random_line(seed)
        known = knowing(line.layout, problem=line.problem)
        for change in (
            {},
            {"machines": 2},
            {"max_tasks_per_block": 1},
            {"cycle_time": Fraction(seed + 1, 40)},
        ):
            problem = line.problem.replace(**change)
            for norm in problem.norms:
                assert MOST_MARGIN.answer(known, problem, norm).radius == evaluate(
                    problem, line.layout
                ).radius(norm)


def test_layouts_carry_to_looser_settings_and_bounds_to_tighter_ones():
    known = known_of(bracket(2)).adding([Found(ONE_MACHINE)])
    assert claim(MOST_MARGIN.answer(known, PART, "linf")) == ("optimal", 6, 6)
    assert claim(MOST_MARGIN.answer(known, PART.replace(cycle_time=13), "linf")) == ("feasible", 7, math.inf)
    assert claim(MOST_MARGIN.answer(known, PART.replace(machines=1), "linf")) == ("feasible", 1.5, 6)
    assert claim(MOST_MARGIN.answer(known, PART, "l1")) == ("feasible", 6, math.inf)


@pytest.mark.parametrize(
    "change",
    [
        {"arcs": []},
        {"rules": [Rule("same_machine", ["1", "2"])]},
        {"max_blocks_per_machine": 5},
        {"tasks": [replace(task, spread=1) for task in PART.tasks]},
    ],
)
def test_any_change_of_the_part_voids_the_bounds_but_not_the_layouts(change):
    other = PART.replace(**change)
    assert claim(MOST_MARGIN.answer(known_of(bracket(2)).carried_to(other), other, "linf")) == (
        "feasible",
        6,
        math.inf,
    )


def test_a_bound_under_a_cap_on_changes_is_none_with_a_free_hand():
    cap = Rebuild(ONE_MACHINE, 0)
    known = knowing(ONE_MACHINE, bounds=[Bound(Scope.of(PART, cap), "linf", Fraction(3, 2))])
    assert FewChanges(cap).answer(known, PART, "linf").status == "optimal"
    assert MOST_MARGIN.answer(known, PART, "linf").bound == math.inf
    for other in (Rebuild(ONE_MACHINE, 1), Rebuild(TWO_MACHINES, 0)):
        assert FewChanges(other).answer(known, PART, "linf").bound == math.inf


def test_a_bound_on_cost_holds_for_larger_delays_at_the_same_prices_alone():
    known = knowing(
        TWO_MACHINES, bounds=[Bound(Scope.of(PRICED, budget=under(220)), "linf", Fraction(2), missed=True)]
    )
    assert [LowestCost(delay).answer(known, PRICED, "linf").cost_bound for delay in (1, 2, 3)] == [
        0,
        220,
        220,
    ]
    assert LowestCost(2).answer(known, PRICED.replace(block_cost=9), "linf").status == "feasible"
    assert MOST_MARGIN.answer(known, PRICED, "linf").bound == math.inf


def test_a_bound_that_a_layout_refutes_is_passed_over():
    known = knowing(TWO_MACHINES, bounds=[Bound(Scope.of(PART), "linf", Fraction(5))])
    assert claim(MOST_MARGIN.answer(known, PART, "linf")) == ("feasible", 6, math.inf)


def test_what_is_known_of_one_part_refuses_a_question_about_another():
    with pytest.raises(ValueError, match="another"):
        MOST_MARGIN.answer(known_of(bracket(2)), PART.replace(arcs=[]), "linf")


def unproven_design(goal=MOST_MARGIN):
    result = Result("feasible", "linf", Fraction(3, 2), Fraction(9), ONE_MACHINE)
    return bracket(2, solved=Design(PART, result, goal))


def test_the_design_gains_from_what_another_view_finds():
    project = recorded(unproven_design(), known_of(bracket(2)))
    assert claim(project.solved.result) == ("optimal", 6, 6)


@pytest.mark.parametrize("picked", [Chosen(), ByHand()])
def test_a_design_that_was_chosen_stays_and_only_its_bound_moves(picked):
    result = recorded(unproven_design(picked), known_of(bracket(2))).solved.result
    assert (claim(result), result.layout) == (("feasible", 1.5, 6), ONE_MACHINE)


def test_a_search_of_earlier_inputs_leaves_no_bound_and_no_current_curve():
    earlier = bracket(2)
    later = replace(earlier, problem=PART.replace(arcs=[]), solved=None)
    project = recorded(later, known_of(earlier), MACHINES.study(earlier, [1, 2]))
    assert (project.known.bounds, worked_out(project)) == ((), [])


def with_a_curve():
    capped = Scope.of(PRICED, Rebuild(ONE_MACHINE, 0), under(Fraction(7, 3)))
    news = known_of(bracket(2)).adding(
        [Found(ONE_MACHINE)], [Bound(capped, "l1", Fraction(1, 3), missed=True)]
    )
    return recorded(bracket(2, solved=None), news, MACHINES.study(bracket(2), [1, 2]))


def test_all_of_it_is_saved_with_the_project():
    opened = load_project(dump_project(with_a_curve()))
    assert opened.known == with_a_curve().known
    assert worked_out(opened)[0].table("s")[1:] == [
        ["1 machine", "1.5 s", "Best found, not proven", "1", "2"],
        ["2 machines", "6 s", "Proven best", "2", "2"],
    ]


def test_an_edited_file_keeps_its_layouts_and_loses_its_bounds():
    document = json.loads(dump_project(with_a_curve()))
    document["problem"]["tasks"][1]["time"] = 5
    known = load_project(json.dumps(document).encode()).known
    assert (len(known.layouts), known.bounds) == (2, ())
    document["known"]["layouts"] = [7]
    assert load_project(json.dumps(document).encode()).known is None
