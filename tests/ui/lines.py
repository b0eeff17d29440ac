"""Small lines for the tests of pages and charts."""

from pathlib import Path

from tlcore import Problem, Task
from tlcore.analysis.known.project import Project

TASK_LISTS = Path(__file__).parents[1] / "fixtures" / "task-lists"
PART_060 = Path(__file__).parents[2] / "benchmarks" / "suites" / "parts" / "part-060.csv"
HOUSING = PART_060.parents[1] / "quotes" / "housing.csv"
HOSTILE_NAMES = ("=1+1", "<b>x</b>", "![a](b)")
HOSTILE_CSV = b"id,name,time,predecessors,uncertain\n1,=1+1,9,,yes\n2,<b>x</b>,8,1,no\n3,![a](b),7,2,yes\n"


def bore(**changes):
    """A chain, one task a block. With a alone on the first machine, ρ∞ is 4; with b beside it, 2."""
    tasks = [Task("a", 6, True, "Rough"), Task("b", 2, name="Chamfer"), Task("c", 3, True, "Finish")]
    return Project("Bore", Problem(tasks, [("a", "b"), ("b", "c")], 10, 2, 1).replace(**changes))
