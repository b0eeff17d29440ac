"""The instance files of github.com/pborisovsky/TLBP, whose format is undocumented."""

from collections.abc import Collection
from fractions import Fraction
from itertools import islice, takewhile
from pathlib import Path

from tlcore import Problem, Rule, Task

_RULE_LISTS = ("different_blocks", "different_machines", "same_machine")


def read_line(path: Path, uncertain: Collection[str], max_tasks_per_block: int) -> Problem:
    rows = (words for row in path.read_text("ascii").splitlines() if (words := row.replace(",", " ").split()))

    def counted_rows() -> list[list[str]]:
        return list(islice(rows, int(next(rows)[0])))

    tasks = [Task(str(n), Fraction(time), str(n) in uncertain) for n, (time,) in enumerate(counted_rows(), 1)]
    arcs = list(takewhile(lambda pair: pair != ["-1", "-1"], rows))
    _permutation, (cycle_time,), (machines,) = islice(rows, 3)
    rules = [Rule(kind, ids) for kind in _RULE_LISTS for ids in counted_rows() if len(set(ids)) > 1]
    return Problem(
        tasks,
        arcs,
        Fraction(cycle_time),
        int(machines),
        max_tasks_per_block,
        rules=rules,
        strict_precedence=True,
    )
