"""The questions that take several solves, on lines of real machines."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests import brute_force
from tests.analysis.real_lines import HOUSING, HOUSING_LAYOUT
from tests.analysis.test_diagnosis import PATIENCE, diagnosed, labels
from tests.lines import line
from tests.solvers.real_cases import real_line
from tlcore import Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.analysis.asking.conflicts import restrictions_of, rules_alone, with_only
from tlcore.analysis.asking.diagnosis import diagnose_delay
from tlcore.analysis.asking.prices import price_of_margin
from tlcore.analysis.asking.reverse import least, least_known
from tlcore.analysis.asking.solver import Solver
from tlcore.analysis.asking.sweeps import sweep
from tlcore.analysis.known.claims import Bound, Scope
from tlcore.analysis.known.goals import MOST_MARGIN
from tlcore.analysis.known.known import Found, Known
from tlcore.model.robustness import NORMS

KINDS = ("copies", "sides", "feeds", "own machines", "all features", "mix and rules")
SEEDS = range(4)
LAST_DIGIT, TOLERANCE = Fraction(1, 1000), Fraction(1, 10**6)
every_kind = pytest.mark.parametrize("kind", KINDS)


def cases(kind):
    for seed in SEEDS:
        yield real_line(kind, seed, sizes=(3, 4)), NORMS[seed % 4], Fraction(seed % 3, 2)


def faced(faces, arcs=(), machines=1, **settings):
    tasks = [Task(str(number), 1, traits={"Face": face}) for number, face in enumerate(faces, 1)]
    return Problem(tasks, arcs, 10, machines, 1, **settings)


@every_kind
def test_fewest_machines_against_brute_force(kind):
    for problem, norm, delay in cases(kind):
        answer = least(problem, "machines", norm, delay, PATIENCE, Solver.afresh(problem))
        assert answer.proven
        too_few = answer.problem.machines - 1 if answer.problem else problem.machines + 1
        best = too_few and brute_force.optimum(problem.replace(machines=too_few), norm)
        assert not best or best[0] < delay
        assert not answer.problem or evaluate(answer.problem, answer.layout).radius(norm) >= delay


@every_kind
def test_shortest_cycle_time_against_brute_force(kind):
    for problem, norm, delay in cases(kind):
        cycles = (
            max(
                brute_force.worst_load(problem, m, norm, delay) / k
                for m, k in zip(*line[:2], strict=True)
                if m
            )
            for line in brute_force.all_lines(problem.replace(cycle_time=10**6), norm)
        )
        expected = min(cycles, default=None)
        answer = least(problem, "cycle_time", norm, delay, PATIENCE, Solver.afresh(problem))
        assert answer.proven and (answer.problem is None) == (expected is None)
        if expected:
            assert expected <= answer.problem.cycle_time < expected + LAST_DIGIT
            assert evaluate(answer.problem, answer.layout).radius(norm) >= delay


@every_kind
def test_a_sweep_against_brute_force(kind):
    for problem, norm, _ in cases(kind):
        axes = {"machines": [2, 3, 4], "cycle_time": [problem.cycle_time / 2, problem.cycle_time]}
        for point in sweep(problem, axes, norm, PATIENCE, Solver.afresh(problem)):
            best, result = brute_force.optimum(point.problem, norm), point.result
            assert result.status == ("optimal" if best else "infeasible")
            assert not best or best[0] - TOLERANCE <= result.radius <= best[0]


@every_kind
def test_the_price_of_margin_against_brute_force(kind):
    for problem, norm, _ in cases(kind):
        problem = problem.replace(machine_cost=10, block_cost=3)
        steps = price_of_margin(problem, norm, PATIENCE, Solver.afresh(problem))
        assert bool(steps) == bool(brute_force.optimum(problem, norm))
        for step in steps:
            assert step.proven
            assert (
                step.result.cost
                == step.evaluation.cost
                == brute_force.least_cost(problem, norm, step.goal.delay)
            )


@every_kind
def test_every_line_that_is_too_tight_gets_a_remedy_that_fits(kind):
    tight = (problem.replace(cycle_time=problem.cycle_time / 3, machines=2) for problem, *_ in cases(kind))
    problems = [problem for problem in tight if brute_force.optimum(problem, "l1") is None]
    assert problems
    for problem in problems:
        remedies = [remedy for finding in diagnosed(problem) for remedy in finding.remedies]
        assert remedies
        assert all(evaluate(remedy.problem, remedy.layout).admissible for remedy in remedies)


def test_the_least_settings_of_a_known_layout_count_its_copies():
    known = Known.nothing(HOUSING).adding([Found(Layout([[["drill", "ream"]]], [2])), Found(HOUSING_LAYOUT)])
    assert least_known(known, HOUSING, "machines", "linf", Fraction(1)).problem.machines == 4
    # At 3 spreads the doubled station needs 47 s, and the others no more than 23 s.
    assert least_known(known, HOUSING, "cycle_time", "spread", Fraction(3)).problem.cycle_time == 23.5


def test_of_equally_robust_layouts_the_one_with_fewer_copies_is_shown():
    problem, lavish = HOUSING.replace(machines=5), Layout(HOUSING_LAYOUT.machines, [1, 2, 2])
    for layouts in ([HOUSING_LAYOUT, lavish], [lavish, HOUSING_LAYOUT]):
        assert (
            MOST_MARGIN.answer(Known.nothing(problem).adding(map(Found, layouts)), problem, "linf").layout
            == HOUSING_LAYOUT
        )


def test_no_bound_outlives_a_change_of_copies_sides_or_an_own_machines_price():
    known = Known.nothing(HOUSING).adding(bounds=[Bound(Scope.of(HOUSING), "linf", Fraction(3))])
    cheaper = [replace(task, machine_cost=1) if task.own_machine else task for task in HOUSING.tasks]
    assert known.carried_to(HOUSING.replace(machines=9)).bounds
    for change in ({"max_copies": 3}, {"sides": None}, {"tasks": cheaper}):
        assert not known.carried_to(HOUSING.replace(**change)).bounds


def test_the_first_remedy_for_an_overlong_task_brings_the_machines_that_it_needs():
    assert (
        labels(diagnosed(line([9, 12], machines=2)))[0] == "Allow a station to be doubled, and use 3 machines"
    )
    findings = diagnosed(line([25], machines=3, max_copies=2), "s")
    assert "longer than the 2 cycles of 10 s that 2 copies have" in findings[0].message
    assert labels(findings) == ["Allow 3 copies of a station", "Use a cycle time of 12.5 s"]


def test_a_task_that_its_copies_have_time_for_is_not_blamed():
    findings = diagnosed(line([9, 12], machines=2, max_copies=2))
    assert not any("longer" in finding.message for finding in findings)
    assert labels(findings) == ["Use 3 machines", "Use a cycle time of 10.5"]


def test_a_doubled_station_is_offered_for_a_delay_too():
    problem = line([9], machines=2, uncertain="1")
    findings = diagnose_delay(problem, "linf", Fraction(5), PATIENCE, Solver.afresh(problem))
    assert labels(findings)[0] == "Allow a station to be doubled"


def test_a_head_that_its_feed_makes_too_long_is_named():
    tasks = [Task("a", 6, feed=300), Task("b", 5, feed=100)]
    findings = diagnosed(Problem(tasks, [], 10, 2, 2, rules=[Rule("same_block", ["a", "b"])]), "s")
    assert findings[0].message.startswith("Tasks a and b must share a head, and at its one feed take 18 s")
    assert labels(findings)[0] == "Allow a station to be doubled"


def test_sides_are_named_where_they_take_machines_or_break_a_rule():
    problem = faced("LRL", [("1", "2"), ("2", "3")], machines=2, sides="Face")
    findings = diagnosed(problem)
    assert any(
        "no cycle time is long enough. Sides cut at the same time" in each.message for each in findings
    )
    assert labels(findings) == ["Use 3 machines"]
    findings = diagnosed(problem.replace(machines=3, rules=[Rule("same_machine", ["1", "2"])]))
    assert any("on the same machine. Sides cut at the same time" in each.message for each in findings)


def test_an_own_machine_is_named():
    tasks = [Task("a", 6), Task("b", 6), Task("wash", 1, own_machine=True)]
    messages = [finding.message for finding in diagnosed(Problem(tasks, [], 10, 2, 1))]
    assert "Task wash has a machine to itself. The other tasks alone would fit on the 2 machines." in messages
    between = Problem(
        tasks, [("a", "wash"), ("wash", "b")], 20, 3, 1, rules=[Rule("same_machine", ["a", "b"])]
    )
    assert any(
        "same machine. Task wash has a machine to itself." in each.message for each in diagnosed(between)
    )


def test_the_sets_of_a_limit_are_blamed_and_dropped_by_themselves():
    problem = faced("LRT", limits=[Limit("Face", "machine", 3, [["L", "T"], ["R", "T"]])])
    (remedy,) = (each for finding in diagnosed(problem) for each in finding.remedies if "Drop" in each.label)
    assert remedy.label == "Drop the rule: Only (L, T) or (R, T) may meet on a machine"
    assert remedy.problem.limits == (Limit("Face", "machine", 3),)
    assert with_only(problem, restrictions_of(problem)) == problem


def test_a_set_may_name_values_that_only_tasks_under_no_rule_have():
    limit = Limit("Face", "machine", 2, [["T", "F"], ["L", "T"]])
    problem = faced("LRTF", machines=4, limits=[limit], rules=[Rule("different_blocks", ["1", "2"])])
    (kept,) = rules_alone(problem).limits
    assert not kept.allows(["L", "R"])
