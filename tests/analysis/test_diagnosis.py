from itertools import combinations

from tests.brute_force import optimum, random_problem
from tests.lines import line
from tlcore import Limit, Problem, Rule, Task, evaluate, solve
from tlcore.analysis.asking.conflicts import find_conflict, restrictions_of, with_only
from tlcore.analysis.asking.diagnosis import diagnose
from tlcore.analysis.asking.solver import Solver

PATIENCE = 120


def diagnosed(problem, unit=""):
    return diagnose(problem, PATIENCE, Solver.afresh(problem), unit)


def labels(findings):
    return [remedy.label for finding in findings for remedy in finding.remedies]


def test_a_task_longer_than_the_cycle_is_named():
    findings = diagnosed(line([3, 12], machines=2), unit="s")
    assert findings[0].message.startswith("Task 2 takes 12 s")
    assert labels(findings) == ["Allow a station to be doubled", "Use a cycle time of 12 s"]
    assert all(finding.proven for finding in findings)


def test_the_least_settings_that_work():
    assert labels(diagnosed(line([6, 6, 6]))) == ["Use 3 machines", "Use a cycle time of 18"]


def test_only_the_rules_that_clash_are_blamed():
    rules = [
        Rule("same_machine", ["1", "3"]),
        Rule("different_blocks", ["4", "5"]),
        Rule("different_machines", ["2", "3"]),
    ]
    (finding,) = diagnosed(line([1] * 5, "1>2 2>3", machines=3, block_size=2, rules=rules))
    assert "These 2 rules cannot both hold" in finding.message and "4 and 5" not in finding.message
    assert [solve(remedy.problem).status for remedy in finding.remedies] == ["optimal", "optimal"]


def test_a_limit_is_blamed_and_dropped_as_one_thing():
    tasks = [Task(str(n), 6, traits={"Face": face}) for n, face in enumerate(["Top", "Left", "Right"])]
    findings = diagnosed(Problem(tasks, [], 10, 2, 3, limits=[Limit("Face")]))
    assert findings[0].message == "This rule cannot hold with these settings. One Face per head."
    assert labels(findings) == [
        "Use 3 machines",
        "Use a cycle time of 12",
        "Drop the rule: One Face per head",
    ]


def test_dropping_a_rule_is_no_cure_where_the_line_is_too_short_as_well():
    rules = [Rule("same_machine", ["1", "2"]), Rule("different_machines", ["1", "2"])]
    findings = diagnosed(line([4, 4, 9], rules=rules))
    assert findings[0].message == "Tasks 1 and 2 must share a machine, and another rule keeps them apart."
    assert [label.rpartition(", and ")[2] for label in labels(findings)] == [
        "use 2 machines",
        "use a cycle time of 17",
    ]


def test_rules_are_blamed_where_they_leave_no_room_for_the_tasks_that_they_do_not_name():
    tasks = [Task("1", 1), Task("2", 1, machines=[1])]
    findings = diagnosed(Problem(tasks, [("1", "2")], 1, 1, 1, max_blocks_per_machine=1))
    assert labels(findings)[0].startswith("Drop the rule")


def impossible_lines():
    problems = (random_problem(seed, rules=True, most_tasks=5, limits=seed % 2) for seed in range(150))
    return [problem for problem in problems if optimum(problem, "l1") is None]


def test_every_impossible_line_gets_a_remedy_and_its_layout_fits():
    problems = impossible_lines()
    assert len(problems) > 30
    for problem in problems:
        remedies = [remedy for finding in diagnosed(problem) for remedy in finding.remedies]
        assert remedies
        assert all(evaluate(remedy.problem, remedy.layout).admissible for remedy in remedies)


def test_a_conflict_is_a_smallest_one():
    sizes = []
    for problem in impossible_lines():

        def fits(kept, problem=problem):
            return optimum(with_only(problem, kept), "l1") is not None

        if fits(()):
            rules = restrictions_of(problem)
            conflict = find_conflict(rules, fits)
            sizes.append(len(conflict.restrictions))
            assert conflict.smallest and not fits(conflict.restrictions)
            assert all(map(fits, combinations(rules, sizes[-1] - 1)))
    assert {1, 2} <= set(sizes)
