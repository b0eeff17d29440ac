"""Copies, sides, sets, variants, feeds and own machines, in the evaluator and as input."""

import math
import random
from dataclasses import replace

import pytest

from tests import brute_force
from tests.solvers.cases import REAL_KINDS
from tests.solvers.real_cases import real_line
from tlcore import InputError, Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.model.robustness import NORMS


def cut(name, time, face, uncertain=False, **more):
    return Task(name, time, uncertain, traits={"Face": face}, **more)


TWO_SIDES = Problem(
    [
        cut("all", 9, "Left"),
        cut("a", 6, "Left", True, variants=["A"]),
        cut("b", 8, "Left", variants=["B"]),
        cut("right", 14, "Right", True),
    ],
    [],
    20,
    2,
    2,
    machine_overhead=2,
    sides="Face",
    max_copies=2,
)
ONE_STATION = [[["all"], ["a"], ["b"], ["right"]]]


def test_a_machine_is_as_good_as_its_worst_lane():
    evaluation = evaluate(TWO_SIDES, Layout(ONE_STATION))
    (machine,) = evaluation.machines
    lanes = {(lane.side, lane.variants): lane.load for lane in machine.lanes}
    assert lanes == {("Left", ("A",)): 17, ("Left", ("B",)): 19, ("Right", ()): 16}
    assert (machine.load, evaluation.radius("linf")) == (19, 3)
    assert [(lane.side, lane.variants) for lane in machine.binding_lanes("linf")] == [("Left", ("A",))]
    assert evaluation.tolerances == {"all": 1, "a": 3, "b": 1, "right": 4}


def test_each_copy_adds_a_cycle_and_pays_again():
    evaluation = evaluate(TWO_SIDES.replace(machine_cost=100, block_cost=10), Layout(ONE_STATION, [2]))
    assert (evaluation.radius("linf"), evaluation.cost, evaluation.heads) == (23, 280, 8)


def test_a_head_moves_at_its_lowest_feed():
    tasks = [Task("1", 12, True, spread=1, feed=300), Task("2", 10, feed=60), Task("3", 50)]
    evaluation = evaluate(Problem(tasks, [], 75, 1, 3), Layout([[["1", "2", "3"]]]))
    assert evaluation.machines[0].load == 60
    assert [float(evaluation.radius(norm)) for norm in ("l1", "linf", "relative", "spread")] == [
        15,
        15,
        0.25,
        3,
    ]


@pytest.mark.parametrize(("price", "cost"), [(None, 100), (0, 0), (7, 7)])
def test_an_own_machine_has_no_head(price, cost):
    wash = Task("wash", 5, own_machine=True, machine_cost=price)
    problem = Problem(
        [wash], [], 9, 1, 1, block_overhead=3, machine_overhead=2, machine_cost=100, block_cost=10
    )
    evaluation = evaluate(problem, Layout([[["wash"]]]))
    assert (evaluation.machines[0].load, evaluation.cost, evaluation.heads) == (7, cost, 0)


def changed(problem, name, **changes):
    return problem.replace(tasks=[replace(t, **changes) if t.id == name else t for t in problem.tasks])


@pytest.mark.parametrize(
    ("problem", "layout", "kind"),
    [
        (TWO_SIDES, Layout([[["all", "right"], ["a"], ["b"]]], [2]), "sides"),
        (TWO_SIDES, Layout([[["all"], ["a", "b"], ["right"]]]), "variants"),
        (TWO_SIDES.replace(arcs=[("all", "right")]), Layout(ONE_STATION), "side_link"),
        (TWO_SIDES.replace(max_copies=1), Layout(ONE_STATION, [2]), "copies"),
        (TWO_SIDES.replace(machines=1), Layout(ONE_STATION, [2]), "machines"),
        (TWO_SIDES.replace(limits=[Limit("Face", "machine", 2, [["Left"]])]), Layout(ONE_STATION), "limit"),
        (changed(TWO_SIDES, "right", own_machine=True), Layout(ONE_STATION), "own_machine"),
    ],
)
def test_what_cannot_be_built_is_named(problem, layout, kind):
    assert [violation.kind for violation in evaluate(problem, layout).violations] == [kind]


def tied(kind, *tasks):
    return TWO_SIDES.replace(rules=[Rule(kind, tasks)])


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Task("OP1", 1, feed=0), 'feed of task "OP1" is "0"'),
        (lambda: Task("OP1", 1, feed=-5), 'feed of task "OP1"'),
        (lambda: Task("OP1", 1, variants="AB"), 'variants of task "OP1"'),
        (lambda: Task("OP1", 1, variants=[" "]), 'variant of task "OP1"'),
        (lambda: Task("OP1", 1, machine_cost=5), 'task "OP1".*no machine of its own'),
        (lambda: changed(TWO_SIDES, "a", traits={}), 'Task "a" has no value in the column "Face"'),
        (lambda: TWO_SIDES.replace(sides="Fase"), 'column "Fase".*"Face"'),
        (lambda: TWO_SIDES.replace(max_copies=0), "most copies"),
        (lambda: TWO_SIDES.replace(limits=[Limit("Face", "machine", 2, [["Left", "Top"]])]), '"Top".*"Face"'),
        (lambda: Limit("Face", "machine", 2, ["Left", "Top"]), 'set of the limit on "Face"'),
        (lambda: tied("same_block", "a", "b"), '"a".*"b".*one set of variants'),
        (lambda: tied("same_block", "all", "right"), '"all".*"right".*one side'),
        (
            lambda: changed(tied("same_machine", "a", "b"), "a", own_machine=True),
            '"a" has a machine of its own',
        ),
        (lambda: Layout(ONE_STATION, [1, 1]), "list of copies"),
        (lambda: Layout(ONE_STATION, [0]), "copies of machine 1"),
    ],
)
def test_bad_input_names_the_task_or_the_column(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_a_task_with_its_own_machine_needs_no_side():
    problem = changed(TWO_SIDES, "right", traits={}, own_machine=True)
    assert evaluate(problem, Layout([[["all"], ["a"], ["b"]], [["right"]]])).admissible


def scattered(rng, problem):
    """Any layout, most often in the order of the links."""
    machines = [[[]]]
    for task in problem.order if rng.random() < 0.8 else rng.sample(problem.order, len(problem.order)):
        if machines[-1][-1] and rng.random() < 0.35:
            machines.append([[]])
        elif machines[-1][-1] and rng.random() < 0.6:
            machines[-1].append([])
        machines[-1][-1].append(task)
    return Layout(machines).machines


def with_copies(rng, problem, machines):
    return Layout(machines, [rng.randint(1, problem.max_copies + (rng.random() < 0.1)) for _ in machines])


def spots(machines):
    return tuple(tuple(map(frozenset, machine)) for machine in machines)


def heads_of(machines):
    return tuple(map(frozenset, spots(machines)))


def check_evaluator(kind, seed, sizes=(4, 5)):
    rng, problem = random.Random(seed), real_line(kind, seed, sizes).replace(machine_cost=5, block_cost=1)
    lines = list(brute_force.all_lines(problem, "l1"))
    orders = set(map(spots, brute_force.all_layouts(problem)))
    fitting = {(heads_of(machines), copies) for machines, copies, _ in lines}
    layouts = [Layout(m, [c or 1 for c in copies]) for m, copies, _ in rng.sample(lines, min(8, len(lines)))]
    for layout in layouts + [with_copies(rng, problem, scattered(rng, problem)) for _ in range(15)]:
        evaluation, machines = evaluate(problem, layout), layout.machines
        copies = [count * bool(machine) for machine, count in zip(machines, layout.copies, strict=True)]
        fits = (heads_of(machines), tuple(copies)) in fitting
        assert evaluation.admissible == (fits and spots(machines) in orders)
        if evaluation.admissible:
            check_figures(evaluation, list(zip(machines, copies, strict=True)))


def check_figures(evaluation, stations):
    problem = evaluation.problem
    assert evaluation.cost == sum(copies * brute_force.machine_price(problem, m) for m, copies in stations)
    assert [each.load for each in evaluation.machines] == [brute_force.load(problem, m) for m, _ in stations]
    for norm in NORMS:
        radii = (brute_force.machine_radius(problem, machine, norm, copies) for machine, copies in stations)
        assert evaluation.radius(norm) == min(radii, default=math.inf)
    for task, tolerance in evaluation.tolerances.items():
        machine, copies = stations[evaluation.layout.places[task].machine - 1]
        at, beyond = (brute_force.load(problem, machine, {task: tolerance + more}) for more in (0, 1))
        assert at == copies * problem.cycle_time == beyond - 1


@pytest.mark.parametrize("kind", REAL_KINDS)
def test_the_evaluator_agrees_with_brute_force(kind):
    for seed in range(8):
        check_evaluator(kind, seed)
