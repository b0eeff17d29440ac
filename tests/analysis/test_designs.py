import math
from dataclasses import replace

from tests.analysis.lines import ONE_MACHINE, TWO_MACHINES, bracket
from tests.analysis.real_lines import HOUSING
from tlcore import Layout, Task
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.designs import SOLVED, completed, designs, judged, measured
from tlcore.model.result import SolveOptions


def claim(design):
    result = design.result
    return result.status, result.radius, result.bound


def test_a_layout_by_hand_is_optimal_only_if_it_meets_the_solvers_bound():
    assert claim(judged(bracket(2), TWO_MACHINES)) == ("optimal", 6, 6)
    assert claim(judged(bracket(2), ONE_MACHINE)) == ("feasible", 1.5, 6)
    assert judged(bracket(1), TWO_MACHINES).result.status == "unknown"


def test_a_bound_for_other_inputs_or_another_measure_is_not_borrowed():
    project = bracket(2)
    for other in (
        replace(project, problem=project.problem.replace(max_tasks_per_block=3)),
        replace(project, options=SolveOptions("l1")),
    ):
        assert claim(judged(other, TWO_MACHINES)) == ("feasible", 6, math.inf)


def test_a_scenario_cannot_hide_the_solved_layout_by_taking_its_name():
    lean = bracket(1)
    found = designs(bracket(2, scenarios=(Design(lean.problem, lean.solved.result, name=SOLVED),)))
    assert [design.result.radius for design in found.values()] == [6, 1.5]


def test_an_old_layout_loses_deleted_tasks_and_gains_new_ones_at_the_end():
    problem = bracket(2).problem.replace(tasks=[Task(id, 1) for id in ("1", "3", "new")], arcs=[])
    assert completed(TWO_MACHINES, problem) == Layout([[["1"]], [["3"], ["new"]]])


def test_every_design_is_costed_at_the_present_prices():
    lean = bracket(1)
    project = bracket(2, scenarios=(Design(lean.problem, lean.solved.result, name="Lean"),))
    priced = replace(project, problem=project.problem.replace(machine_cost=100, block_cost=7))
    assert [measured(design).cost for design in designs(priced).values()] == [214, 114]


def test_a_completed_layout_keeps_its_copies_and_gives_an_own_machine_no_company():
    old = Layout([[["all"], ["a"], ["b"], ["right"]], [["drill", "gone"]]], [1, 2])
    assert completed(old, HOUSING) == Layout([old.machines[0], [["drill"], ["ream"]], [["wash"]]], [1, 2, 1])
    assert completed(Layout([[["wash"]]], [2]), HOUSING).machines[0] == (("wash",),)
