"""The cheapest line with any number of machines, and the cheapest rebuild: their claims, and what those hold for."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket
from tlcore import InputError, Layout, Problem, Task, cheapest
from tlcore.analysis.asking.answering import answer
from tlcore.analysis.asking.recording import with_solved
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.known.designs import designs, judged
from tlcore.analysis.known.goals import CheapestRebuild, LowestCost
from tlcore.analysis.known.question import REBUILD, Question
from tlcore.storage.project_file import dump_project, load_project

PART = bracket(2).problem.replace(machine_cost=1000, block_cost=50)
TWO = Fraction(2)
GOAL = CheapestRebuild(TWO, ONE_MACHINE)


@pytest.fixture(scope="module")
def rebuilt():
    solver = Solver.afresh(PART)
    design = answer(solver, PART, "linf", 600, GOAL)
    asked = Question(REBUILD, (("linf", TWO),), any_machines=False)
    project = bracket(problem=PART, today=ONE_MACHINE, asked=asked, scenarios=(replace(design, name="Kept"),))
    return load_project(dump_project(with_solved(project, design, solver.known)))


def test_the_library_prices_a_rebuild():
    result = cheapest(PART, 2, "linf", time_limit=600, today=ONE_MACHINE)
    assert (result.status, result.cost, result.cost_bound, result.radius) == ("optimal", 1050, 1050, 6)
    assert cheapest(PART, 1, "linf", time_limit=600, today=TWO_MACHINES).layout == TWO_MACHINES
    with pytest.raises(InputError, match="Give a Layout"):
        cheapest(PART, 2, "linf", today=[[["1"]]])


def test_a_rebuild_is_saved_with_its_proof(rebuilt):
    design = rebuilt.design
    assert (design.goal, design.title, design.price, design.price_bound) == (
        GOAL,
        "Proven cheapest",
        1050,
        1050,
    )
    assert GOAL.answer(rebuilt.known, PART, "linf").status == "optimal"


@pytest.mark.parametrize(
    "other", [LowestCost(TWO), CheapestRebuild(TWO, Layout([[["1"], ["2", "3"], ["4"]]]))]
)
def test_its_bound_is_none_for_a_new_line_or_another_line_today(rebuilt, other):
    assert other.answer(rebuilt.known, PART, "linf").cost_bound == 0


def test_the_bound_of_a_new_line_is_none_for_a_rebuild():
    solver = Solver.afresh(PART)
    assert solver.search(PART, "linf", 600, LowestCost(TWO)).price_bound == 2100
    assert GOAL.answer(solver.known, PART, "linf").cost_bound == 0


def test_a_scenario_that_rebuilt_another_line_claims_nothing(rebuilt):
    kept = designs(replace(rebuilt, today=TWO_MACHINES))["Scenario: Kept"]
    assert (kept.price, kept.price_bound, kept.goal.is_rebuild) == (2100, None, False)


def test_a_layout_by_hand_is_priced_as_a_rebuild_while_that_is_the_question(rebuilt):
    inserted = Layout([[["1", "2"]], [["3"], ["4"]]])
    adopted = load_project(dump_project(replace(rebuilt, solved=judged(rebuilt, inserted))))
    assert (adopted.design.price, adopted.design.result.radius, adopted.is_stale) == (1100, 6, False)
    assert replace(adopted, today=inserted).design.price == 2150
    assert judged(replace(rebuilt, asked=Question()), inserted).price == 2150


def test_a_proof_on_few_machines_is_none_for_any_number():
    line, solver = PART.replace(machines=1), Solver.afresh(PART)
    assert solver.search(line, "linf", 600, LowestCost(TWO)).result.status == "infeasible"
    free = solver.search(line, "linf", 600, LowestCost(TWO, any_machines=True))
    assert (free.title, free.price, free.problem.machines) == ("Proven cheapest", 2100, 2)


def test_any_number_of_machines_reaches_a_far_allowed_machine():
    part = Problem([Task("1", 1, machines=[7])], [], 5, 1, 1, machine_cost=3)
    design = answer(Solver.afresh(part), part, "l1", 600, LowestCost(TWO, any_machines=True))
    assert (design.price, design.problem.machines) == (3, 7)


def test_the_polish_of_a_rebuild_takes_the_most_margin_at_its_price():
    """One head must be split. Giving the new machine both short tasks leaves the uncertain one the most room."""
    tasks = [Task("a", 5, True), Task("b", 3), Task("c", 3)]
    part = Problem(tasks, [], 10, 2, 1, machine_cost=1000)
    solver, today = Solver.afresh(part), Layout([[["a"], ["b"], ["c"]]])
    solver.add(Layout([[["a"], ["b"]], [["c"]]]))
    design = answer(solver, part, "linf", 600, CheapestRebuild(Fraction(1), today))
    assert (design.title, design.price, design.result.radius) == ("Proven cheapest", 1000, 5)
