"""The local searches on a line with every kind of rule, too long for brute force: the evaluator is the judge."""

import pytest

from tests.lines import tight_line
from tlcore import Layout, Rule, Task, evaluate
from tlcore.model.robustness import NORMS
from tlcore.solvers.encoding import Encoding
from tlcore.solvers.ladder import Ladder
from tlcore.solvers.search.annealing import _Cooling
from tlcore.solvers.search.windows import Mender
from tlcore.solvers.standing import Standing


class Witness(Standing):
    """Checks every plan that it is given against the evaluator."""

    def __init__(self, encoding, plan):
        super().__init__(encoding.line, Ladder(encoding.line).top, 3600, plan)
        self.encoding = encoding

    def adopt(self, plan):
        super().adopt(plan)
        radius = evaluate(self.encoding.problem, self.encoding.layout(plan)).radius(self.line.norm)
        assert radius == self.encoding.in_time(self.radius)


def ruled_line(norm):
    """80 tasks in a poor layout: in their own order, two to a block and two blocks to a machine."""
    plain = tight_line(80)
    layout = Layout([[[str(n), str(n + 1)], [str(n + 2), str(n + 3)]] for n in range(0, 80, 4)])
    tasks = [
        Task(t.id, t.time, t.uncertain, machines=[n // 4 + 1, n // 4 + 3] if n % 9 == 0 else None)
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
    return Witness(encoding, encoding.plan(layout))


@pytest.mark.parametrize("norm", NORMS[:3])
def test_mending_gains_and_keeps_the_rules(norm):
    standing = ruled_line(norm)
    before = standing.radius
    Mender(standing).finish(standing.plan)
    assert standing.radius > before


@pytest.mark.parametrize("norm", NORMS[:3])
def test_coolings_gain_and_keep_the_rules(norm):
    standing = ruled_line(norm)
    before = standing.radius
    for seed in range(4):
        _Cooling(standing, seed).cool(500_000)
    assert standing.radius > before
