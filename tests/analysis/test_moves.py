import random
from fractions import Fraction
from itertools import combinations

import pytest

from tests.analysis.lines import SEEDS, random_layout
from tests.analysis.real_lines import HOUSING, HOUSING_LAYOUT, all_random_lines
from tests.brute_force import all_layouts, random_problem
from tlcore import Problem, Task
from tlcore.analysis.what_if.moves import Move, Target, apply_move, moves_between, with_copies
from tlcore.analysis.what_if.targets import Targets, Verdict
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout, Place

LINE = Layout([[["a"], ["b", "c"], ["d"]], [["e"]]])
BROKEN_BY = {
    Verdict.ORDER: {"precedence"},
    Verdict.MACHINE: {"allowed_machines", "machines"},
    Verdict.RULE: {"same_block", "same_machine", "different_blocks", "different_machines"},
    Verdict.BLOCK_FULL: {"block_size"},
    Verdict.TOO_MANY_BLOCKS: {"block_count"},
    Verdict.LIMIT: {"limit"},
    Verdict.OVERLOAD: {"overload"},
    Verdict.OWN_MACHINE: {"own_machine"},
    Verdict.SIDE: {"sides"},
    Verdict.VARIANTS: {"variants"},
    Verdict.SIDE_LINK: {"side_link"},
    Verdict.TOO_MANY_MACHINES: {"machines", "copies"},
}


def test_targets_are_numbered_as_before_the_move():
    assert apply_move(LINE, ["a"], Target(1, 3)) == Layout([[["b", "c"], ["d", "a"]], [["e"]]])
    assert apply_move(LINE, ["a"], Target(1, 3, new=True)) == Layout([[["b", "c"], ["a"], ["d"]], [["e"]]])


def test_a_move_may_open_or_free_the_last_machine():
    assert apply_move(LINE, ["e"], Target(3, 1, new=True)).machines[1:] == ((), (("e",),))
    assert len(apply_move(LINE, ["e"], Target(1, 1)).machines) == 1


def test_a_whole_head_moves_to_a_gap_or_joins_another():
    assert apply_move(LINE, ["b", "c"], Target(2, 2, new=True)) == Layout(
        [[["a"], ["d"]], [["e"], ["b", "c"]]]
    )
    assert apply_move(LINE, ["b", "c"], Target(1, 3)) == Layout([[["a"], ["d", "b", "c"]], [["e"]]])


def tasks_of(layout):
    return [[task] for task in layout.places]


def heads_of(layout):
    return [block for machine in layout.machines for block in machine if len(block) > 1]


@pytest.mark.parametrize("pieces", [tasks_of, heads_of])
def test_every_verdict_agrees_with_the_evaluator(pieces):
    seen = set()
    for line in all_random_lines():
        targets = Targets(line)
        for piece in pieces(line.layout):
            for target, verdict in zip(targets.all, targets.verdicts(piece), strict=True):
                moved = apply_move(line.layout, piece, target)
                kinds = {violation.kind for violation in evaluate(line.problem, moved).violations}
                assert (moved.places == line.layout.places) == (verdict == Verdict.HERE)
                assert kinds & BROKEN_BY[verdict] if verdict in BROKEN_BY else not kinds
                assert all(moved.copies[p - 1] == k for p, k in enumerate(line.layout.copies, 1) if k > 1)
                seen.add(verdict)
    assert seen == set(Verdict)


def test_the_legal_moves_are_those_that_brute_force_admits():
    def shape(machines):
        return frozenset(
            (p, k, frozenset(b)) for p, blocks in enumerate(machines) for k, b in enumerate(blocks)
        )

    seen = set()
    for seed in range(150):
        problem = random_problem(seed, rules=True, most_tasks=4, limits=True)
        if layouts := list(all_layouts(problem)):
            admitted, layout = set(map(shape, layouts)), Layout(random.Random(seed).choice(layouts))
            targets = Targets(evaluate(problem, layout))
            for piece in (*tasks_of(layout), *heads_of(layout)):
                for target, verdict in zip(targets.all, targets.verdicts(piece), strict=True):
                    fits = shape(apply_move(layout, piece, target).machines) in admitted
                    assert fits == (verdict in (Verdict.LEGAL, Verdict.HERE))
                    seen.add(verdict)
    assert Verdict.LIMIT in seen


def test_a_broken_move_can_always_be_taken_back_by_a_legal_one():
    for line in all_random_lines():
        target = random.Random(0).choice(Targets(line).all)
        broken = evaluate(line.problem, apply_move(line.layout, ["0"], target))
        targets = Targets(broken)
        ways_back = [
            verdict
            for back, verdict in zip(targets.all, targets.verdicts(["0"]), strict=True)
            if apply_move(broken.layout, ["0"], back).places == line.layout.places
        ]
        assert ways_back and set(ways_back) <= {Verdict.LEGAL, Verdict.HERE}


def test_renumbered_blocks_are_not_moves():
    after = apply_move(LINE, ["a"], Target(2, 1, new=True))
    assert moves_between(LINE, after) == [Move("a", Place(1, 1), Place(2, 1))]
    assert moves_between(LINE, Layout([[["a"], ["c", "b"], ["d"]], [["e"]]])) == []


def test_added_and_removed_tasks_have_one_place():
    moves = moves_between(Layout([[["a", "b"]]]), Layout([[["a"], ["z"]]]))
    assert moves == [Move("z", None, Place(1, 2)), Move("b", Place(1, 1), None)]
    assert moves[1].describe() == "Task b: from machine 1, head 1 to no machine"


def _only(layout, tasks):
    return Layout([[sorted(set(block) & set(tasks)) for block in machine] for machine in layout.machines])


def test_the_moves_are_enough_and_no_fewer_would_do():
    ids = "abcdefg"
    for rng in map(random.Random, SEEDS):
        before, after = (random_layout(rng, ids, machines=2, blocks=4) for _ in range(2))
        staying = set(ids) - {move.task for move in moves_between(before, after)}
        assert _only(before, staying) == _only(after, staying)
        assert all(_only(before, more) != _only(after, more) for more in combinations(ids, len(staying) + 1))


def test_copies_can_be_changed_and_outlast_a_station_that_is_emptied():
    doubled = with_copies(LINE, 2, 2)
    away = apply_move(doubled, ["e"], Target(1, 1))
    assert apply_move(away, ["e"], Target(2, 1, new=True)) == Layout(LINE.machines, [1, 2])
    assert len(with_copies(away, 2, 1).machines) == 1


def test_heads_on_different_sides_have_no_order_to_change():
    first, *rest = HOUSING_LAYOUT.machines
    other = Layout([[first[-1], *first[:-1]], *rest])
    assert moves_between(HOUSING_LAYOUT, other, HOUSING) == []


@pytest.mark.parametrize(("extra", "verdict"), [(0, Verdict.LEGAL), (Fraction(1, 10**18), Verdict.OVERLOAD)])
def test_a_move_is_judged_exactly_where_floats_cannot_tell(extra, verdict):
    tasks = [Task("a", Fraction(1, 10)), Task("b", Fraction(2, 10) + extra)]
    targets = Targets(evaluate(Problem(tasks, [], 0.3, 2, 1), Layout([[["a"]], [["b"]]])))
    assert targets.verdicts(["b"])[targets.all.index(Target(1, 2, new=True))] == verdict


def test_machines_that_only_make_room_for_a_new_one_keep_their_tasks():
    after = Layout([[["z"]], *LINE.machines])
    assert moves_between(LINE, after, stands_for={2: 1, 3: 2}) == [Move("z", None, Place(1, 1))]
