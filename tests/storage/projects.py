"""A project that uses every part of the file format."""

from fractions import Fraction

from tlcore import Layout, Problem, Rule, Task, evaluate
from tlcore.model.project import DraftRow, Project, Scenario, Solved
from tlcore.model.result import Result, SolveOptions

NAMES = ["=1+1", "<b>x</b>", "![a](b)", "</script><script>alert(1)</script>"]
PROBLEM = Problem(
    tasks=[
        Task("007", Fraction(10, 3), True, NAMES[0], machines=[1]),
        Task("1.10", 0.1, False, NAMES[1]),
        Task("NA", 4, True, NAMES[2]),
        Task("@é", 0, False, NAMES[3]),
    ],
    arcs=[("007", "1.10"), ("007", "NA"), ("1.10", "@é"), ("NA", "@é")],
    cycle_time=8.5,
    machines=2,
    max_tasks_per_block=2,
    rules=[Rule("same_block", ["1.10", "NA"]), Rule("different_machines", ["007", "@é"])],
    strict_precedence=True,
    max_blocks_per_machine=2,
    block_overhead=0.25,
    machine_overhead=0.5,
)
BEST = Layout([[["007"]], [["1.10", "NA"], ["@é"]]])
TODAY = Layout([[["007"], ["1.10", "NA"]], [["@é"]]])
RESULT = Result("optimal", "linf", Fraction(7, 2), Fraction(7, 2), BEST, 0.25, "search", "CBC", ("A note.",))
SLOWER = PROBLEM.replace(cycle_time=10)
PROJECT = Project(
    name="Pump <b>housing</b>",
    problem=PROBLEM,
    unit="min",
    options=SolveOptions("linf", "search", 2.5),
    solved=Solved(PROBLEM, RESULT),
    today=TODAY,
    rearranged=Layout([[], [["007", "1.10", "NA", "@é"]]]),
    scenarios=(
        Scenario("Slower", SLOWER, Result("feasible", "l1", evaluate(SLOWER, TODAY).radius("l1"), 6, TODAY)),
    ),
    draft=(DraftRow("007", "Half typed", "3,", ("66",), True),),
)
