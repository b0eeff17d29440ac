"""CBC: each model alone, with no constructive start, against brute force; and what is said of a line beyond it.

`python -m tests.solvers.test_cbc heads|slots|partitions FIRST COUNT` runs the former on many more lines.
"""

import math
import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, pairwise, product
from pathlib import Path

import pytest

from benchmarks.cases import quotes
from tests import brute_force
from tests.lines import line, tight_line
from tests.solvers import cases
from tlcore import Layout, Limit, Problem, Rule, Task, cheapest, evaluate, solve
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.incumbent import Incumbent
from tlcore.solvers.milp.caution import caution
from tlcore.solvers.milp.rings import rings_of
from tlcore.solvers.milp.stretches import improve_stretches
from tlcore.solvers.milp.twins import twin_sets
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.stopping import Deadline
from tlcore.storage.samples import load_sample

PATIENCE = 120
MOST_HEAD_CHOICES = {"heads": sys.maxsize, "slots": 0}
every_model = pytest.mark.parametrize("model", MOST_HEAD_CHOICES)


def check_model(model, encoding, objective, best):
    from tlcore.solvers.milp.cbc import solve_compact

    if encoding.contradictory or objective.highest < objective.lowest:
        assert best is None
        return
    incumbent = Incumbent(objective, objective.highest)
    solve_compact(
        incumbent, Deadline(PATIENCE), 0, MOST_HEAD_CHOICES.get(model, sys.maxsize), model == "partitions"
    )
    assert incumbent.proven and (incumbent.value is None) == (best is None)
    if best is not None:
        assert incumbent.value == best or (encoding.line.feeds and 0 < best - incumbent.value < 1e-6)
        assert incumbent.bound >= best
        assert evaluate(
            encoding.problem, encoding.layout(incumbent.plan, objective.copies(incumbent.plan))
        ).admissible


def check_problem(model, problem, norm, best):
    encoding = Encoding(problem, norm)
    check_model(model, encoding, MostDelay(encoding.line), best and encoding.on_grid(best[0]))


def check_radius(model, kind, seed, norm):
    check_problem(model, cases.line_of(kind, seed), norm, cases.optimum(kind, seed, norm))


def check_cost(model, kind, seed, norm):
    problem, delay, cost = cases.priced(kind, seed, norm)
    check_model(model, *cases.least_cost_of(problem, delay, norm), None if cost is None else -6 * cost)


def check_changes(model, kind, seed, norm):
    problem, today, most, radius = cases.revised(kind, seed, norm)
    encoding = Encoding(problem, norm, today, most)
    check_model(model, encoding, MostDelay(encoding.line), radius and encoding.on_grid(radius))


def check_rebuild(model, kind, seed, norm):
    problem, delay, today, price = cases.rebuilt(kind, seed, norm)
    check_model(
        model, *cases.least_cost_of(problem, delay, norm, today), None if price is None else -6 * price
    )


CHECKS = [check_radius, check_cost, check_changes]


@pytest.mark.cbc
@every_model
@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("kind", cases.KINDS)
def test_each_model_under_each_kind_of_rule(kind, check, model):
    for seed, norm in enumerate(NORMS):
        check(model, kind, seed, norm)


@pytest.mark.cbc
@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("kind", cases.REAL_KINDS)
def test_each_model_on_real_machines(kind, check):
    for (seed, norm), model in product(enumerate(NORMS), MOST_HEAD_CHOICES):
        check(model, kind, seed, norm)


@pytest.mark.cbc
@pytest.mark.parametrize("kind", cases.KINDS + cases.REAL_KINDS)
def test_each_model_on_a_rebuild(kind):
    """Where machines are free, slots take seconds even on six tasks."""
    for seed, norm in enumerate(NORMS):
        check_rebuild("heads", kind, seed, norm)
    check_rebuild("slots", kind, 3, NORMS[3])


@pytest.mark.cbc
@pytest.mark.parametrize("kind", cases.REAL_KINDS)
def test_partitions_refute_no_cost_that_a_layout_has(kind):
    for seed, norm in enumerate(NORMS):
        check_cost("partitions", kind, seed, norm)


def repeated_holes(seed):
    """Holes that are drilled and then tapped, in any order. Most often one thing tells two of them apart."""
    rng = random.Random(seed)
    drills, taps = ["1", "2", "3"], ["4", "5", "6"]
    steps = [
        (ids, process, rng.randint(1, 4), rng.random() < 0.6) for ids, process in ((drills, "D"), (taps, "T"))
    ]
    tasks = [
        Task(name, time, uncertain, spread=1, traits={"Process": process})
        for ids, process, time, uncertain in steps
        for name in ids
    ]
    arcs = list(zip(drills, rng.choice([taps, rng.sample(taps, 3)]), strict=True))
    rules, odd, pair = [], rng.randrange(6), rng.sample(drills + taps, 2)
    match rng.choice(["nothing", "time", "uncertain", "trait", "machines", "link", "rule"]):
        case "time":
            tasks[odd] = replace(tasks[odd], time=tasks[odd].time + 2)
        case "uncertain":
            tasks[odd] = replace(tasks[odd], uncertain=not tasks[odd].uncertain)
        case "trait":
            tasks[odd] = replace(tasks[odd], traits={"Process": "R"})
        case "machines":
            tasks[odd] = replace(tasks[odd], machines=[rng.randint(1, 2)])
        case "link":
            arcs.append(tuple(sorted(pair)))
        case "rule":
            rules.append(Rule(rng.choice(list(brute_force.KINDS)), pair))
    sizes = rng.randint(7, 12), rng.randint(2, 3), rng.randint(1, 3)
    strict = not rules and rng.random() < 0.5
    limits = [Limit("Process")] if not rules and rng.random() < 0.5 else []
    return Problem(tasks, arcs, *sizes, rules=rules, limits=limits, strict_precedence=strict)


def check_twins(model, seed, norm):
    problem = repeated_holes(seed)
    check_problem(model, problem, norm, brute_force.optimum(problem, norm))


@pytest.mark.cbc
def test_putting_twins_in_order_loses_no_optimum():
    for seed, norm in zip(range(24), cycle(NORMS)):
        check_twins("heads", seed, norm)


@pytest.mark.cbc
@pytest.mark.parametrize("times", [[4, 4, 1, 1], [3, 3, 3, 1, 1, 1]])
def test_only_twins_are_put_in_order(times):
    """The best layout has a long and a short task on each machine, which the order of the list would forbid."""
    problem = line(times, machines=len(times) // 2, uncertain="1 2 3 4 5 6")
    check_problem("heads", problem, "l1", brute_force.optimum(problem, "l1"))


@pytest.mark.parametrize(
    ("times", "arcs", "twins"),
    [
        ([2, 2, 2, 3], "", [["1", "2", "3"]]),
        ([2, 2, 3, 3], "1>3 2>4", [["1", "2"], ["3", "4"]]),
        ([2, 2, 3, 3], "1>3 1>4 2>3 2>4", [["1", "2"], ["3", "4"]]),
        ([2, 2, 3, 4], "1>3 2>4", []),
        ([2, 2], "1>2", []),
        ([2, 2, 2, 3, 3, 3], "1>4 1>5 2>5 2>6 3>6 3>4", []),
    ],
)
def test_which_tasks_are_twins(times, arcs, twins):
    encoding = Encoding(line(times, arcs), "l1")
    found = [[encoding.items[item][0] for item in items] for items in twin_sets(encoding.line) if items[1:]]
    assert sorted(found) == twins


@pytest.mark.parametrize(
    ("second", "settings", "today"),
    [
        ({"time": 3}, {}, None),
        ({"uncertain": False}, {}, None),
        ({"spread": 2}, {}, None),
        ({"machines": [1]}, {}, None),
        ({"traits": {"Face": "B"}}, {"limits": [Limit("Face")]}, None),
        *(({}, {"rules": [Rule(kind, ["2", "3"])]}, None) for kind in brute_force.KINDS),
        ({}, {}, Layout([[["2"]]])),
        ({"variants": ["A"]}, {}, None),
        ({"own_machine": True}, {}, None),
        ({"feed": 2}, {}, None),
    ],
)
def test_anything_that_tells_two_tasks_apart_parts_twins(second, settings, today):
    first = Task("1", 2, True, spread=1, traits={"Face": "A"}, feed=1)
    twin, other = replace(first, id="2"), Task("3", 5, variants=["B"])
    alike = Encoding(Problem([first, twin, other], [], 20, 2, 2), "spread")
    unlike = Problem([first, replace(twin, **second), other], [], 20, 2, 2, **settings)
    assert max(map(len, twin_sets(alike.line))) == 2
    assert max(map(len, twin_sets(Encoding(unlike, "spread", today, today and 1).line))) == 1


def crossed_pairs(pairs):
    """Tasks 1 and 2 are equally long, 3 and 4, and so on. With each pair in a head, those heads make a ring."""
    times = [10 + task // 2 for task in range(2 * pairs)]
    arcs = " ".join(f"{2 * pair + 1}>{(2 * pair + 3) % (2 * pairs) + 1}" for pair in range(pairs))
    return line(times, arcs, cycle_time=15 * pairs, block_size=2, uncertain="1 2 3 4")


@pytest.mark.cbc
@pytest.mark.parametrize("pairs", [2, 3])
def test_heads_that_wait_for_each_other_are_cut_off(pairs):
    problem = crossed_pairs(pairs)
    encoding = Encoding(problem, "l1")
    heads = [[encoding.item_of[str(2 * pair + task)] for task in (1, 2)] for pair in range(pairs)]
    assert [len(ring) for ring in rings_of(encoding.line, heads)] == [pairs]
    check_problem("heads", problem, "l1", brute_force.optimum(problem, "l1"))


@pytest.mark.cbc
@every_model
def test_a_machine_that_misses_by_a_hair_is_cut_off(model):
    hair = Fraction(1, 10**8)
    problem = line(
        [5 + hair, 5, 5, 5, 4 - 2 * hair, 1], "1>2 2>3 3>4", 15, machines=2, uncertain="1 2 3 4 5 6"
    )
    problem = problem.replace(max_tasks_per_block=2, rules=[Rule("different_blocks", problem.order)])
    check_problem(model, problem, "l1", brute_force.optimum(problem, "l1"))


@pytest.mark.cbc
@every_model
@pytest.mark.parametrize("copies", [1, 2])
def test_a_head_that_a_feed_slows_by_a_hair_is_cut_off(model, copies):
    """Each task fits alone, and both in one head but for the hair. So the cut is on the pair, and on these copies."""
    tasks = [Task("1", 10 * copies, feed=10**8 + 1), Task("2", 10 * copies, feed=10**8)]
    problem = Problem(tasks, [], 10, 2 * copies, 2, max_copies=copies, machine_cost=5, block_cost=1)
    cost = brute_force.least_cost(problem, "l1", 0)
    assert cost > copies * 6
    check_model(model, *cases.least_cost_of(problem, 0, "l1"), -6 * cost)


@pytest.mark.cbc
@pytest.mark.parametrize("run", ["in-turn", "sides", "margin"])
def test_cbc_alone_proves_a_short_quotation(run):
    case = next(case for case in quotes(Path()) if case.name == f"quote-030-{run}")
    if case.delay is None:
        result = solve(case.problem, case.norm, "milp", PATIENCE)
        assert (result.status, result.radius) == ("optimal", case.radius)
    else:
        result = cheapest(case.problem, case.delay, case.norm, "milp", PATIENCE)
        assert (result.status, result.cost) == ("optimal", case.cost)


@pytest.mark.cbc
@pytest.mark.parametrize("norm", NORMS)
@pytest.mark.parametrize("sample", ["Pump housing", "Gearbox case"])
def test_cbc_alone_proves_the_short_samples(sample, norm):
    problem = load_sample(sample).problem
    by_cbc, by_search = (solve(problem, norm, method, PATIENCE) for method in ("milp", "search"))
    assert by_cbc.status == by_search.status == "optimal"
    assert math.isclose(by_cbc.radius, by_search.radius, abs_tol=1e-6)


@pytest.mark.cbc
def test_stretches_improve_a_plan_and_prove_nothing():
    from tlcore.solvers.milp.cbc import solve_compact

    # Both ends bind, and no stretch reaches from one to the other, so the first step gains nothing yet.
    names = " ".join(map(str, range(1, 13)))
    arcs = " ".join(f"{task}>{task + 1}" for task in range(1, 12))
    encoding = Encoding(line([3] * 12, arcs, machines=6, uncertain=names), "l1")
    objective = MostDelay(encoding.line)
    start = [[[item] for item in range(*ends)] for ends in pairwise([0, 3, 4, 6, 8, 9, 12])]
    incumbent = Incumbent(objective, objective.highest, start)
    assert encoding.in_time(incumbent.value) == 1
    improve_stretches(incumbent, Deadline(10 * PATIENCE), lambda *stretch: solve_compact(*stretch, 0))
    assert evaluate(encoding.problem, encoding.layout(incumbent.plan)).radius("l1") == 4
    assert incumbent.bound == objective.highest


@pytest.mark.cbc
def test_stretches_move_copies_to_where_they_are_needed():
    from tlcore.solvers.milp.cbc import solve_compact

    problem = line([9, 9, 1, 1, 1], "1>2 2>3 3>4 4>5", machines=4, uncertain="1 2 3 4 5", max_copies=3)
    objective = MostDelay(Encoding(problem, "l1").line)
    incumbent = Incumbent(objective, objective.highest, [[[0]], [[1]], [[2], [3]], [[4]]])
    assert incumbent.value == 1
    improve_stretches(incumbent, Deadline(10 * PATIENCE), lambda *stretch: solve_compact(*stretch, 0))
    assert incumbent.value > 1 and max(objective.copies(incumbent.plan)) > 1


@pytest.mark.parametrize(
    ("method", "tasks", "words"),
    [
        ("milp", 30, None),
        ("milp", 60, "seldom proves"),
        ("milp", 2000, "would not fit in memory"),
        ("paper", 10, None),
        ("paper", 30, "seldom proves"),
        ("paper", 2000, "would not fit in memory"),
        ("auto", 2000, None),
        ("search", 2000, None),
    ],
)
def test_a_line_beyond_cbc_is_named_with_the_remedy(method, tasks, words):
    said = caution(method, tight_line(tasks), "l1")
    assert said is None if words is None else words in said and "automatic solver" in said


def test_the_caution_does_not_load_cbc():
    code = (
        "import sys; from tests.lines import tight_line; from tlcore.solvers.milp.caution import caution;"
        "sys.exit(not caution('milp', tight_line(60), 'l1') or 'mip' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0


if __name__ == "__main__":
    model, (first, count) = sys.argv[1], map(int, sys.argv[2:])
    kinds = [*cases.KINDS, *cases.REAL_KINDS]
    for seed in range(first, first + count):
        check, norm = [*CHECKS, check_rebuild][seed // len(NORMS) % 4], NORMS[seed % len(NORMS)]
        for one, *arguments in [*((check, model, kind) for kind in kinds), (check_twins, model)]:
            try:
                one(*arguments, seed, norm)
            except AssertionError as error:
                error.add_note(f"{one.__name__}{(*arguments, seed, norm)}")
                raise
    print(
        f"{count * (len(kinds) + 1)} lines agree with brute force, in radius, cost, changes and rebuild by turns."
    )
