"""The list of work is followed here as a fitter would: from its sentences alone."""

import random
import re
from dataclasses import replace
from itertools import permutations

import pytest

from tests.analysis.lines import ONE_MACHINE, bracket
from tests.analysis.real_lines import HOUSING, HOUSING_LAYOUT, all_random_lines
from tlcore import Layout, Problem, Task, evaluate, solve
from tlcore.analysis.known.designs import TODAY, designs, judged
from tlcore.analysis.known.project import Origin
from tlcore.analysis.revising.revision import revise
from tlcore.exports.dossier import Dossier
from tlcore.model.changes import changes_between, in_order_of, rebuild_between
from tlcore.model.work import work_list

WHERE = r"machine (\d+)(?: \(each of (\d+) copies\))?"
HEAD = r"head(?: \(.*?\))? with (.+?)"
RUNS = r"runs (?:first|first on its side|right after the head with (\w+))\."


class Shop:
    def __init__(self, problem, layout):
        self.problem = problem
        self.heads = {n: [set(block) for block in m] for n, m in enumerate(layout.machines, 1) if m}
        self.copies = {n: layout.copies[n - 1] for n in self.heads}

    def state(self):
        sides = {}
        for number, heads in self.heads.items():
            for head in heads:
                sides.setdefault((number, self.problem.side_of(self.problem.by_id[min(head)])), []).append(
                    head
                )
        return sides, self.copies

    def do(self, step):
        actions = {
            rf"Retire from {WHERE} the {HEAD}\.( It is left empty\.)?": self.retire_head,
            rf"Take (.+) out of the head with (\w+) on {WHERE}\.": self.take_out,
            rf"Build for {WHERE} a {HEAD}\. It {RUNS}": self.build,
            rf"Change the order on {WHERE}: the {HEAD} now {RUNS}": self.move,
            r"(Add|Retire) (\d+) cop\w+ of machine (\d+), with all its heads: (\d+) in all\.": self.copy,
            r"Add machine (\d+)(?: to the line|, a machine of its own for (\w+))\.": self.open,
            r"Retire (?:all (\d+) copies of )?machine (\d+)(?:: no head .*|, the .* for (\w+)\.)": self.close,
            r"Renumber today's machines: (.+)\. The steps below use the new numbers\.": self.renumber,
        }
        ((action, found),) = [(a, m) for form, a in actions.items() if (m := re.fullmatch(form, step))]
        action(*found.groups())
        return action.__name__

    def machine(self, number, copies):
        assert self.copies[int(number)] == int(copies or 1)
        return self.heads[int(number)]

    def retire_head(self, number, copies, tasks, empty):
        self.machine(number, copies).remove(ids(tasks))
        assert bool(empty) == ids(tasks).isdisjoint(self.problem.by_id)

    def take_out(self, tasks, mate, number, copies):
        head = next(head for head in self.machine(number, copies) if {mate, *ids(tasks)} <= head)
        head -= ids(tasks)

    def build(self, number, copies, tasks, after):
        heads = self.machine(number, copies)
        heads.insert([after in head for head in heads].index(True) + 1 if after else 0, ids(tasks))

    def move(self, number, copies, tasks, after):
        self.machine(number, copies).remove(ids(tasks))
        self.build(number, copies, tasks, after)

    def copy(self, verb, more, number, in_all):
        self.copies[int(number)] += int(more) if verb == "Add" else -int(more)
        assert self.copies[int(number)] == int(in_all)

    def open(self, number, own):
        assert int(number) not in self.heads
        self.heads[int(number)], self.copies[int(number)] = [{own}] if own else [], 1

    def close(self, copies, number, own):
        heads = self.machine(number, copies)
        assert set().union(*heads) & set(self.problem.by_id) == {own} if own else not heads
        del self.heads[int(number)], self.copies[int(number)]

    def renumber(self, shifts):
        moves = {}
        for first, last, becomes in re.findall(r"(\d+)(?:–(\d+))? becomes? (\d+)", shifts):
            moves |= {
                was: was + int(becomes) - int(first) for was in range(int(first), int(last or first) + 1)
            }
        numbers = [moves.get(was, was) for was in sorted(self.heads)]
        assert moves.keys() <= self.heads.keys() and numbers == sorted(set(numbers))
        self.heads, self.copies = (
            {moves.get(n, n): own[n] for n in own} for own in (self.heads, self.copies)
        )


def ids(words):
    return set(re.split(", | and ", words.replace(" (gone)", "")))


def random_today(rng, layout):
    """With heads in another order, elsewhere, split or missing, tasks that are gone, and other copies."""
    machines = [[] for _ in range(len(layout.machines) + 1)]
    for number, machine in enumerate(layout.machines):
        for turn, block in enumerate(machine):
            heads = rng.choices(
                [[block], [block[:1], block[1:]], [(*block, f"x{number}{turn}")], []], [6, 1, 1, 1]
            )[0]
            (rng.choice(machines) if rng.random() < 0.15 else machines[number]).extend(heads)
    rng.choice(machines).extend([["y"]] * rng.randint(0, 1))
    if rng.random() < 0.3:
        machines.insert(rng.randrange(len(machines)), machines.pop(rng.randrange(len(machines))))
    return Layout([rng.sample(each, len(each)) for each in machines], [rng.randint(1, 3) for _ in machines])


def rebuilds():
    for seed, line in enumerate(all_random_lines()):
        rng = random.Random(seed)
        yield from ((line, random_today(rng, line.layout)) for _ in range(5))


def steps(problem, today, layout, between=changes_between):
    return work_list(problem, between(problem, today, layout), layout)


@pytest.mark.parametrize("between", [changes_between, rebuild_between])
def test_following_the_list_turns_todays_line_into_the_layout(between):
    done = set()
    for line, today in rebuilds():
        for layout in (line.layout, in_order_of(line.problem, today, line.layout, between)):
            shop = Shop(line.problem, today)
            done.update(map(shop.do, steps(line.problem, today, layout, between)))
            assert shop.state() == Shop(line.problem, layout).state()
        assert not steps(line.problem, line.layout, line.layout, between)
    assert ("renumber" in done) == (between is rebuild_between)
    assert done - {"renumber"} == {"retire_head", "take_out", "build", "move", "copy", "open", "close"}


def test_no_order_that_the_links_allow_moves_fewer_heads():
    spared = forced = 0
    for line, today in rebuilds():
        problem, layout = line.problem, in_order_of(line.problem, today, line.layout)
        ordered, moved = evaluate(problem, layout), len(changes_between(problem, today, layout).moved)
        assert ordered.admissible
        assert all(ordered.radius(norm) == line.radius(norm) for norm in problem.norms)
        for number, machine in enumerate(layout.machines if moved else ()):
            for order in permutations(machine):
                other = Layout(
                    [*layout.machines[:number], order, *layout.machines[number + 1 :]], layout.copies
                )
                if evaluate(problem, other).admissible:
                    assert len(changes_between(problem, today, other).moved) >= moved
        spared += moved < len(changes_between(problem, today, line.layout).moved)
        forced += moved > 0
    assert spared and forced


def test_a_new_link_moves_one_head_and_not_those_that_it_passes():
    problem = Problem([Task(id, 1) for id in "abcd"], [("c", "a"), ("d", "a")], 9, 1, 1)
    today = Layout([[[id] for id in "abcd"]])
    layout = in_order_of(problem, today, Layout([[[id] for id in "dcab"]]))
    assert steps(problem, today, layout) == [
        "Change the order on machine 1: the head with a now runs right after the head with d."
    ]


def test_a_solve_for_few_changes_keeps_todays_order():
    tasks = [Task(str(number), number, True) for number in range(1, 8)]
    today = Layout([[[id] for id in "315"], [[id] for id in "624"]])
    problem = Problem(tasks, [("1", "7"), ("7", "5")], 17, 2, 1)
    layout = solve(problem, "linf", today=today, max_changes=1).layout
    assert steps(problem, today, layout) == [
        "Build for machine 1 a head with 7. It runs right after the head with 1."
    ]


def test_the_design_is_shown_in_todays_order_unless_it_was_made_by_hand():
    today = Layout([[["3", "4"], ["1", "2"]]])
    project = bracket(today=today)
    problem = project.problem.replace(arcs=[])
    project = replace(project, problem=problem, solved=replace(project.solved, problem=problem))
    assert project.evaluation.layout == today
    by_hand = replace(project, solved=judged(project, ONE_MACHINE))
    assert by_hand.evaluation.layout == ONE_MACHINE


def test_a_head_whose_tasks_leave_the_sheet_is_listed_as_empty():
    project = bracket(today=Layout([[["1", "2"], ["3"], ["4"]]]))
    tasks = [replace(task, id=id) for task, id in zip(project.problem.tasks[::3], "13", strict=True)]
    revised = revise(project, Origin("b.csv", tuple(tasks), (("1", "3"),))).project
    assert designs(revised)[TODAY].evaluation.admissible
    assert Dossier.of(replace(revised, solved=judged(revised, revised.running))).work() == [
        "Take 2 Bore (gone) out of the head with 1 Mill on machine 1.",
        "Retire from machine 1 the head with 3 Drill (gone). It is left empty.",
    ]


def test_sides_copies_and_own_machines_are_named():
    today = Layout([[["right"], ["b"], ["all"]], [["drill", "ream"]]], [2, 1])
    assert steps(HOUSING.replace(arcs=[("all", "b")]), today, HOUSING_LAYOUT) == [
        "Retire 1 copy of machine 1, with all its heads: 1 in all.",
        "Change the order on machine 1: the head (Left) with all now runs first on its side.",
        "Build for machine 1 a head (Left · for A) with a. It runs right after the head with all.",
        "Add 1 copy of machine 2, with all its heads: 2 in all.",
        "Add machine 3, a machine of its own for wash Wash.",
    ]


def test_a_rebuild_retires_machines_by_todays_numbers_and_then_renumbers_those_that_stay():
    problem = Problem([Task(id, 1) for id in "abcnm"], [], 9, 5, 1, machine_cost=1, block_cost=5)
    today = Layout([[[id]] for id in "abxc"])
    layout = Layout([[[id]] for id in "nmabc"])
    assert steps(problem, today, layout, rebuild_between) == [
        "Retire from machine 3 the head with x (gone). It is left empty.",
        "Retire machine 3: no head is left on it.",
        "Renumber today's machines: 1–2 become 3–4, 4 becomes 5. The steps below use the new numbers.",
        "Add machine 1 to the line.",
        "Build for machine 1 a head with n. It runs first.",
        "Add machine 2 to the line.",
        "Build for machine 2 a head with m. It runs first.",
    ]
    changes = rebuild_between(problem, today, layout)
    assert work_list(problem, changes, layout, 5) == ["Machine 5 is today's machine 4."]
