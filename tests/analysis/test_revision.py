"""Updating a part from a revised sheet."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from tests.storage.projects import FAMILY, REAL_MACHINES
from tlcore import Layout, Limit, Problem, Rule, Task
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.project import DraftRow, Origin, Project
from tlcore.analysis.revising.revision import PASTED, doubts, resembles, revise
from tlcore.model.errors import InputError
from tlcore.model.result import Result, SolveOptions
from tlcore.ui.common.built import as_today

MILL = Task("10", 9, True, "Mill", spread=2, traits={"Face": "Top"})
DRILL = Task("20", 5, name="Drill", traits={"Face": "Top"})
TAP = Task("30", 3, name="Tap", traits={"Face": "Top"})
WASH = Task("40", 4, name="Wash")
TASKS, ARCS = (MILL, DRILL, TAP, WASH), (("10", "20"), ("20", "30"))
LAYOUT = Layout([[["10"], ["20"]], [["30", "40"]]])


def sheet(tasks=TASKS, arcs=ARCS, today=None):
    return Origin("new.csv", tuple(tasks), tuple(arcs), today)


def part(tasks=TASKS, arcs=ARCS, **settings):
    problem = Problem(tasks, arcs, 20, 2, 2, **settings)
    solved = Design(problem, Result("feasible", "spread", layout=LAYOUT))
    return Project(
        "Part", problem, "s", SolveOptions("spread"), solved, origin=Origin("old.csv", TASKS, ARCS)
    )


def test_the_differences_are_listed_and_all_else_is_kept():
    old = part(rules=[Rule("different_blocks", ["10", "20"])], limits=[Limit("Face")], machine_cost=5)
    old = replace(old, scenarios=(Design(old.problem, old.solved.result, name="One"),), today=LAYOUT)
    tasks = (replace(MILL, time=9.5, spread=1), replace(DRILL, traits={"Face": "Side"}), TAP, Task("50", 1))
    revision = revise(old, new := sheet(tasks, [("10", "20"), ("10", "30"), ("30", "50")]))
    assert revision.differences == (
        ("10 Mill", "Time", "9 s", "9.5 s"),
        ("10 Mill", "Spread", "2 s", "1 s"),
        ("20 Drill", "Face", "Top", "Side"),
        ("50", "Added", "", "1 s"),
        ("40 Wash", "Removed", "4 s", ""),
        ("30 Tap", "Predecessors", "20", "10"),
    )
    remaining = Layout([[["10"], ["20"]], [["30", "40 Wash (gone)"]]])
    problem = old.problem.replace(tasks=tasks, arcs=new.arcs)
    assert revision.project == replace(old, problem=problem, origin=new, today=remaining)
    assert (revision.touched, revision.in_hand) == ((), Layout([[["10"], ["20"]], [["30"]]]))


def test_an_edit_stays_unless_the_sheet_changed_that_very_value():
    old = part([replace(MILL, time=8, machines=[1]), replace(DRILL, time=6), TAP, WASH, Task("own", 1)])
    revision = revise(old, sheet([replace(MILL, spread=3), replace(DRILL, time=7), TAP, WASH]))
    tasks = revision.project.problem.by_id
    assert (tasks["10"].time, tasks["10"].spread, tasks["10"].machines) == (8, 3, (1,))
    assert (tasks["20"].time, tasks["own"].time) == (7, 1)
    assert revision.touched == ('Time of task "20 Drill": your 6 s gives way to the sheet\'s 7 s.',)


def test_rules_locks_and_limits_that_cannot_stay_are_named():
    rules = [Rule("same_machine", ["30", "40"]), Rule("different_blocks", ["10", "20", "40"])]
    old = part([MILL, DRILL, TAP, replace(WASH, machines=[2])], rules=rules, limits=[Limit("Face")])
    bare = [replace(task, traits={}, spread=None) for task in (MILL, DRILL, TAP)]
    revision = revise(replace(old, draft=(DraftRow("x"),)), sheet(bare))
    problem = revision.project.problem
    assert (problem.rules, problem.limits) == ((Rule("different_blocks", ["10", "20"]),), ())
    expected = (
        "One Face per head",
        "goes with task 40",
        "loses task 40",
        "your lock",
        "no spread",
        "unfinished",
    )
    assert all(words in sentence for words, sentence in zip(expected, revision.touched, strict=True))
    assert revision.project.options.norm == "linf"


def test_a_rule_that_would_break_a_limit_goes():
    old = part(rules=[Rule("same_block", ["20", "30"])], limits=[Limit("Face")])
    revision = revise(old, sheet([MILL, DRILL, replace(TAP, traits={"Face": "Side"}), WASH]))
    assert (revision.project.problem.rules, len(revision.touched)) == ((), 1)


def test_rules_and_layouts_follow_tasks_that_are_numbered_anew():
    old = part([MILL, replace(DRILL, machines=[1]), TAP, WASH], rules=[Rule("same_machine", ["30", "40"])])
    shifted = [replace(task, id=str(int(task.id) + 10)) for task in TASKS[1:]]
    arcs = [("10", "20"), ("20", "30"), ("30", "40")]
    revision = revise(old, sheet([MILL, Task("20", 1, name="Spot"), *shifted], arcs))
    new, in_hand = revision.project, Layout([[["10"], ["30"]], [["40", "50"]]])
    assert [task.name for task in new.problem.tasks if task.machines] == ["Drill"]
    assert new.problem.rules == (Rule("same_machine", ["40", "50"]),)
    assert (set(new.problem.arcs), new.today, revision.in_hand) == (set(arcs), None, in_hand)
    assert revise(new, new.origin).in_hand == as_today(new, new.solved_layout) == in_hand


def test_a_task_deleted_here_stays_out_and_hands_on_its_predecessors():
    old = part([MILL, TAP, WASH], [("10", "30")])
    revision = revise(old, sheet([MILL, replace(DRILL, time=1), TAP, WASH], [*ARCS, ("20", "40")]))
    assert revision.project.problem.arcs == (("10", "30"), ("10", "40"))
    assert "stays out" in revision.touched[0]


def test_a_link_made_here_goes_only_if_it_closes_a_loop():
    old = part(arcs=[*ARCS, ("40", "20"), ("10", "40")])
    revision = revise(old, sheet(arcs=[*ARCS, ("30", "40")]))
    assert set(revision.project.problem.arcs) == {*ARCS, ("30", "40"), ("10", "40")}
    assert "loop" in revision.touched[0]


def test_a_part_that_remembers_no_sheet_takes_its_values_and_keeps_its_locks():
    old = replace(part([replace(MILL, time=1, machines=[1]), DRILL, TAP, WASH]), origin=None)
    assert revise(old, sheet()).project.problem.tasks == (replace(MILL, machines=[1]), DRILL, TAP, WASH)


def test_the_same_ids_alone_are_no_resemblance():
    assert resembles(part(), sheet([replace(task, time=1) for task in TASKS]))
    assert not resembles(part(), sheet([Task(task.id, 1, name="Other") for task in TASKS]))


@pytest.mark.parametrize("file", [PASTED, "Book1.xlsx"])
def test_neither_the_name_of_the_file_nor_a_plain_chain_makes_another_list_a_revision(file):
    def chain(name, time):
        tasks = tuple(Task(n, time + n, name=name and f"{name} {n}") for n in range(8))
        return Origin(file, tasks, tuple((str(n), str(n + 1)) for n in range(7)))

    def part_of(first):
        return Project("Part", Problem(first.tasks, first.arcs, 99, 9, 9), origin=first)

    assert not resembles(part_of(chain("Mill", 1)), chain("Turn", 20))
    assert resembles(part_of(chain("Mill", 1)), chain("Mill", 20))
    assert resembles(part_of(chain("", 1)), chain("", 20)) == (file != PASTED)


def faces(*names, traits=True, times=(9, 5, 3)):
    """Mill, Drill and Tap on each face, numbered in tens."""
    rows = [
        (face, name, time)
        for face in names
        for name, time in zip(("Mill", "Drill", "Tap"), times, strict=True)
    ]
    tasks = [
        Task(10 * number, time, name=name, traits={"Face": face} if traits else {})
        for number, (face, name, time) in enumerate(rows, 1)
    ]
    return sheet(tasks, [(a.id, b.id) for a, b in pairwise(tasks) if b.name != "Mill"])


def ruled(first, *ids):
    return Project(
        "Part", Problem(first.tasks, first.arcs, 99, 9, 9, rules=[Rule("same_machine", ids)]), origin=first
    )


def rule_after(project, new, answers=None):
    return [rule.tasks for rule in revise(project, new, answers).project.problem.rules]


@pytest.mark.parametrize("times", [(9, 5, 3), (8, 6, 4)])
def test_a_rule_follows_tasks_of_repeated_names_by_their_traits(times):
    old, new = ruled(faces("Top", "Left"), "50", "60"), faces("Rear", "Top", "Left", times=times)
    assert (rule_after(old, new), doubts(old, new)) == ([("80", "90")], [])


def test_a_rule_follows_tasks_of_repeated_names_by_their_links():
    def holes(*bosses):
        tasks = [
            Task(2 * n + k, 5, name="Drill" if k else name) for n, name in enumerate(bosses) for k in (0, 1)
        ]
        return sheet(tasks, [(str(2 * n), str(2 * n + 1)) for n in range(len(bosses))])

    old = ruled(holes("Boss", "Flange"), "0", "3")
    assert rule_after(old, holes("Flange", "Rib", "Boss")) == [("4", "1")]


def test_a_rule_goes_with_its_face_and_does_not_pass_to_the_one_that_takes_its_ids():
    old, new = ruled(faces("Top", "Left", "Rear"), "50", "60"), faces("Top", "Rear")
    assert (rule_after(old, new), doubts(old, new)) == ([], [])


def test_tasks_that_nothing_tells_apart_are_asked_about_and_the_answer_holds():
    first = faces("Top", "Left", traits=False)
    new = sheet(
        [replace(t, id=int(t.id) + 1) for t in first.tasks],
        [(str(int(a) + 1), str(int(b) + 1)) for a, b in first.arcs],
    )
    old = ruled(first, "20", "30")
    assert rule_after(old, new) == [("21", "31")]
    drill, tap = doubts(old, new)
    assert (drill.words, [*drill.choices], [*tap.choices]) == (
        "20 Drill (5 s, after 10)",
        ["21", "51"],
        ["31", "61"],
    )
    assert rule_after(old, new, {"20": "51"}) == [("51", "61")]
    assert rule_after(old, new, {"20": None}) == []
    assert doubts(old, first) == []


def test_a_task_of_a_repeated_name_whose_face_changed_is_asked_about():
    old, new = ruled(faces("Top", "Left"), "50", "60"), faces("Top", "Rear")
    assert [doubt.task for doubt in doubts(old, new)] == ["50", "60"]


@pytest.mark.parametrize("seed", range(200))
def test_a_rule_never_passes_to_another_operation_without_a_question(seed):
    """Times repeat too, and some change. Each task's note says which operation it truly is."""
    rng = random.Random(seed)
    kinds = [(face, name) for face in "ABC" for name in ("Mill", "Drill", "Drill", "Tap")]
    times = [rng.randint(1, 4) for _ in kinds]

    def version(present):
        ids = {n: str(number) for number, n in enumerate(present)}
        tasks = [
            Task(ids[n], times[n], name=kinds[n][1], traits={"Face": kinds[n][0]}, notes={"Is": str(n)})
            for n in present
        ]
        return sheet(tasks, [(ids[n - 1], ids[n]) for n in present if n % 4 and n - 1 in ids])

    first = version([n for n in range(12) if n // 4 != seed % 4])
    old = ruled(first, *(task.id for task in first.tasks))
    times[rng.randrange(12)] += 1
    order = rng.sample(range(3), 3)
    new = version([n for face in order for n in range(4 * face, 4 * face + 4)])
    asked, tasks = {doubt.task for doubt in doubts(old, new)}, {task.id: task for task in new.tasks}
    (rule,) = rule_after(old, new)
    assert all(
        task.id in asked or task.notes == tasks[id].notes for task, id in zip(first.tasks, rule, strict=True)
    )
    assert len(asked) <= 2


@pytest.mark.parametrize("new", [Task("50", 7, name="Deburr"), Task("50", 7), replace(WASH, id="50")])
def test_a_task_added_here_stays_when_the_sheet_gives_its_id_to_another(new):
    old = part(
        [*TASKS, Task("50", 2, name="Probe")],
        [*ARCS, ("30", "50")],
        rules=[Rule("same_machine", ["30", "50"])],
    )
    revision = revise(old, sheet([*(task for task in TASKS if task.name != new.name), new]))
    problem = revision.project.problem
    assert (problem.by_id["50"], problem.by_id["50-2"]) == (new, Task("50-2", 2, name="Probe"))
    assert (problem.rules[0].tasks, problem.arcs[-1]) == (("30", "50-2"), ("30", "50-2"))
    assert 'Your task "50 Probe" gets the id "50-2"' in revision.touched[0]


def test_an_unrelated_task_under_the_id_of_one_that_is_gone_gets_none_of_its_rules_unasked():
    old, new = (
        part(rules=[Rule("same_machine", ["30", "40"])]),
        sheet([MILL, DRILL, TAP, Task("40", 1, name="Mark")]),
    )
    assert (rule_after(old, new), rule_after(old, new, {"40": "40"})) == ([], [("30", "40")])
    assert [[*doubt.choices] for doubt in doubts(old, new)] == [["40"]]


def random_sheet(rng):
    ids = sorted(rng.sample(range(9), 6))
    names = rng.sample("abcdefgh", 4) + [""] * 2
    tasks = [Task(n, rng.randint(1, 2), name=name) for n, name in zip(ids, names, strict=True)]
    return sheet(tasks, [(str(a), str(b)) for a in ids for b in ids if a < b and rng.random() < 0.3])


@pytest.mark.parametrize("seed", range(100))
def test_with_no_edits_the_sheet_is_taken_and_with_the_same_sheet_the_edits_are_kept(seed):
    rng = random.Random(seed)
    first, second = random_sheet(rng), random_sheet(rng)
    for ours, theirs in ((first, second), (second, first)):
        old = Project("Part", Problem(ours.tasks, ours.arcs, 9, 9, 9), origin=first)
        problem = revise(old, theirs).project.problem
        assert (set(problem.tasks), set(problem.arcs)) == (set(second.tasks), set(second.arcs))


def family(tasks=FAMILY.tasks, **changes):
    return replace(REAL_MACHINES, problem=FAMILY.replace(tasks=tasks, **changes), draft=None)


def changed(**cells):
    """The family's tasks, where `t2={"feed": 1}` changes task 2."""
    return [replace(task, **cells.get(f"t{task.id}", {})) for task in FAMILY.tasks]


def test_variants_feeds_own_machines_and_copies_are_carried_through_a_revision():
    tasks = changed(t1={"id": "0", "variants": ["A"]}, t2={"feed": 250}, t5={"machine_cost": 80_000})
    arcs = [("0", "4"), *FAMILY.arcs[1:]]
    revision = revise(family(changed(t4={"feed": 50})), sheet(tasks, arcs))
    assert revision.differences == (
        ("0 Bore", "Id", "1", "0"),
        ("0 Bore", "Variants", "all", "A"),
        ("2 Drill", "Feed", "300", "250"),
        ("5 Wash", "Machine price", "90000.5", "80000"),
    )
    tasks[3] = replace(tasks[3], feed=50)
    assert (revision.project.problem, revision.touched) == (FAMILY.replace(tasks=tasks, arcs=arcs), ())
    assert revision.project.today.copies == revision.in_hand.copies == (2, 1, 1)


def test_a_price_goes_with_the_machine_that_the_sheet_takes_away():
    shared = changed(t5={"own_machine": False, "machine_cost": None, "traits": {"Face": "Top"}})
    unpriced = sheet(changed(t5={"machine_cost": None}), FAMILY.arcs)
    revision = revise(replace(family(), origin=unpriced), sheet(shared, FAMILY.arcs))
    assert revision.project.problem.tasks == tuple(shared)
    assert revision.touched[0].startswith('Machine price of task "5 Wash": your 90000.5 gives way')


def test_a_value_that_is_gone_leaves_the_sets_and_a_new_one_is_pointed_out():
    revision = revise(family(), sheet(changed(t4={"traits": {"Face": "Rear"}}), FAMILY.arcs))
    assert revision.project.problem.limits[0].sets == (("Left", "Right"), ("Right",))
    gone, new = revision.touched
    assert 'No task has "Top"' in gone and 'No set of "Face" has "Rear"' in new


def test_sides_go_with_their_column_even_if_a_task_added_here_has_it():
    old = family([*FAMILY.tasks, Task("own", 1, traits={"Face": "Top"})])
    renamed = [replace(task, traits={"Side": task.traits.get("Face")}) for task in FAMILY.tasks]
    revision = revise(old, sheet(renamed, FAMILY.arcs))
    assert revision.project.problem.sides is None
    assert 'no column "Face", so the sides no longer cut at the same time' in revision.touched[0]


def test_a_variant_that_leaves_with_its_last_task_is_pointed_out():
    revision = revise(family(), sheet(changed(t4={"variants": []}), FAMILY.arcs))
    assert revision.touched[0].startswith("The part now has the variants =B and A.")


def test_a_task_added_here_keeps_its_own_machine_when_the_sheet_gets_it_too():
    ours = Task("6", 1, own_machine=True, variants=["A"])
    revision = revise(family([*FAMILY.tasks, ours]), sheet([*FAMILY.tasks, Task("6", 1)], FAMILY.arcs))
    assert (revision.project.problem.by_id["6"], revision.touched) == (ours, ())


def test_a_new_task_with_no_side_is_named():
    with pytest.raises(InputError, match='Task "6" has no value in the column "Face"'):
        revise(family(), sheet([*FAMILY.tasks, Task("6", 1)], FAMILY.arcs))


@pytest.mark.parametrize(
    ("cells", "words"), [({"variants": ["C"]}, "one set of variants"), ({"own_machine": True}, "of its own")]
)
def test_a_together_rule_that_the_new_tasks_cannot_keep_goes_with_its_reason(cells, words):
    old = family(rules=[Rule("same_block", ["2", "3"])], limits=())
    revision = revise(old, sheet(changed(t3=cells), FAMILY.arcs))
    assert revision.project.problem.rules == ()
    assert words in revision.touched[0] and "Remove" not in revision.touched[0]
