"""A design claims what is proven of its own question, for as long as that holds."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket
from tests.lines import tight_line
from tests.solvers.faulty_engines import break_the_engines
from tlcore import Layout, Result, solve
from tlcore.analysis.asking.answering import answer
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import designs
from tlcore.analysis.known.goals import MOST_MARGIN, ByHand, Chosen, FewChanges, LowestCost
from tlcore.storage.project_file import dump_project, load_project

PART = bracket(2).problem.replace(machine_cost=1000, block_cost=50)
CHEAP, UNCHANGED = LowestCost(Fraction(4, 3)), FewChanges(Rebuild(ONE_MACHINE, 0))


def answered(goal):
    design = answer(Solver.afresh(PART), PART, "linf", 600, goal)
    return bracket(problem=PART, solved=design, scenarios=(replace(design, name="Kept"),), today=ONE_MACHINE)


def titles(project):
    return {design.title for design in designs(project).values() if design.goal != ByHand()}


@pytest.mark.parametrize(
    ("goal", "title"), [(CHEAP, "Proven cheapest"), (UNCHANGED, "Proven best with no change")]
)
def test_a_proof_survives_saving_and_is_none_of_the_most_margin(goal, title):
    project = load_project(dump_project(answered(goal)))
    assert (titles(project), project.solved.goal) == ({title}, goal)
    assert designs(project)["Today's line"].result.bound == math.inf


def test_a_least_cost_is_not_claimed_at_other_prices():
    project = replace(answered(CHEAP), problem=PART.replace(machine_cost=1))
    assert (titles(project), project.is_stale) == ({"Cheapest found, not proven"}, True)
    assert (project.design.result.cost, project.design.result.cost_bound) == (101, 0)


@pytest.mark.parametrize("today", [TWO_MACHINES, None])
def test_a_proof_under_a_cap_is_not_claimed_for_another_line_today(today):
    project = replace(answered(UNCHANGED), today=today)
    kept = designs(project)["Scenario: Kept"]
    assert (project.is_stale, kept.title, kept.result.bound) == (True, "Not proven", math.inf)


@pytest.mark.parametrize(
    ("status", "goal", "said"),
    [
        ("optimal", MOST_MARGIN, True),
        ("feasible", MOST_MARGIN, False),
        ("optimal", UNCHANGED, False),
        ("optimal", CHEAP, False),
        ("feasible", Chosen(), False),
    ],
)
def test_machines_are_called_left_over_only_if_they_would_add_no_margin(status, goal, said):
    design = Design(PART.replace(machines=32), Result(status, "linf", 6, 6, TWO_MACHINES), goal)
    assert design.notes == ("This layout needs only 2 of the 32 machines: 30 are left over.",) * said


def test_a_search_that_ends_on_a_poor_start_leaves_no_machine_over(monkeypatch):
    break_the_engines(monkeypatch)
    monkeypatch.setattr("tlcore.solvers.run.build_start", lambda *_: None)
    problem = tight_line(20).replace(machines=30, cycle_time=10**6)
    start = Layout([[[task] for task in problem.order]])
    result = solve(problem, "linf", time_limit=600, start=start)
    assert (result.status, result.layout.machines_used) == ("feasible", 1)
    assert not any("left over" in note for note in result.notes)


def test_a_design_says_what_it_answers_and_what_it_costs():
    design = Design(PART, Result("feasible", "linf", layout=TWO_MACHINES, cost_bound=Fraction(1100)), CHEAP)
    assert design.asked("s") == "Cheapest line that absorbs 1.334 s on each task, on at most 2 machines"
    assert (design.price, design.price_bound) == (design.evaluation.cost, 1100)
    assert replace(design, inherited=True).price_bound is None
    assert replace(design, goal=MOST_MARGIN).asked("s") == "Most margin on 2 machines"
    assert (design.changes(None), design.changes(TWO_MACHINES).built) == (None, ())
