"""The local searches on a line with every kind of rule, too long for brute force: the evaluator is the judge."""

import random
from itertools import cycle, islice

import pytest

from tests import brute_force
from tests.lines import tight_line
from tests.solvers.cases import KINDS, line_of, optimum
from tlcore import Layout, Rule, Task, evaluate
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.objectives import MostDelay
from tlcore.solvers.search.beam import beam_search
from tlcore.solvers.search.repacking import Repacking
from tlcore.solvers.search.windows import WindowSearch
from tlcore.solvers.stopping import Deadline
from tlcore.solvers.verification import VerifiedIncumbent


def ruled_line(norm):
    """80 tasks in a poor layout: in their own order, two to a block and two blocks to a machine."""
    plain = tight_line(80)
    layout = Layout([[[str(n), str(n + 1)], [str(n + 2), str(n + 3)]] for n in range(0, 80, 4)])
    tasks = [
        Task(
            t.id, t.time, t.uncertain, machines=[n // 4 + 1, n // 4 + 3] if n % 9 == 0 else None, spread=n % 7
        )
        for n, t in enumerate(plain.tasks)
    ]
    gaps = {"same_block": 1, "same_machine": 3, "different_blocks": 2, "different_machines": 5}
    rules = [
        Rule(kind, [n + 4 * index, n + 4 * index + gap])
        for index, (kind, gap) in enumerate(gaps.items())
        for n in (0, 20, 40, 60)
    ]
    problem = plain.replace(tasks=tasks, rules=rules, machines=20, max_blocks_per_machine=3, block_overhead=7)
    assert evaluate(problem, layout).admissible
    encoding = Encoding(problem, norm)
    objective = MostDelay(encoding.line)
    incumbent = VerifiedIncumbent(encoding, objective, objective.highest)
    incumbent.offer_layout(layout)
    return incumbent


@pytest.mark.parametrize("norm", NORMS)
def test_windows_gain_and_keep_the_rules(norm):
    incumbent = ruled_line(norm)
    before = incumbent.radius
    windows = WindowSearch(incumbent, Deadline(3600), beam_search(), random.Random(0))
    while windows.failures < 4 and not incumbent.settled:
        windows.mend()
    assert incumbent.radius > before and not incumbent.notes


@pytest.mark.parametrize("norm", NORMS)
def test_repacking_gains_and_keeps_the_rules(norm):
    incumbent = ruled_line(norm)
    before = incumbent.radius
    repacking = Repacking(incumbent, Deadline(3600), beam_search(), random.Random(0))
    repacking.repack(incumbent.plan)
    for _ in range(3):
        repacking.loosen()
        repacking.regroup()
    assert incumbent.radius > before and not incumbent.notes


@pytest.mark.parametrize("kind", KINDS)
def test_repacking_offers_only_layouts_that_can_be_built(kind):
    """The evaluator's refusal of a plan would leave a note."""
    for seed, norm in zip(range(12), cycle(NORMS)):
        problem = line_of(kind, seed)
        if layouts := list(islice(brute_force.all_layouts(problem), 50)):
            encoding = Encoding(problem, norm)
            objective = MostDelay(encoding.line)
            incumbent = VerifiedIncumbent(encoding, objective, objective.highest)
            incumbent.offer_layout(Layout(layouts[-1]))
            if not incumbent.settled:
                repacking = Repacking(incumbent, Deadline(3600), beam_search(), random.Random(seed))
                for loose in ((), {0}, {1, 2}):
                    repacking.repack(incumbent.plan, loose)
            assert not incumbent.notes and incumbent.radius <= optimum(kind, seed, norm)[0], seed
