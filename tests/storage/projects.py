"""Projects that use every part of the file format: PROJECT of version 1, and REAL_PART of version 2."""

from dataclasses import replace
from fractions import Fraction

from tlcore import Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import LowestCost
from tlcore.analysis.known.project import DraftRow, Origin, Project
from tlcore.model.assumption import Assumption
from tlcore.model.dialect import Dialect
from tlcore.model.result import Result, SolveOptions
from tlcore.model.traits import Traits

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
    solved=Design(PROBLEM, RESULT),
    today=TODAY,
    rearranged=Layout([[], [["007", "1.10", "NA", "@é"]]]),
    scenarios=(
        Design(
            SLOWER, Result("feasible", "l1", evaluate(SLOWER, TODAY).radius("l1"), 6, TODAY), name="Slower"
        ),
    ),
    draft=(DraftRow("007", "Half typed", "3,", ("66",), True),),
)

PRICED = PROBLEM.replace(
    tasks=[
        replace(PROBLEM.tasks[0], spread=Fraction(1, 3), traits={"Face": "Top", "=Tool": "<b>"}),
        replace(PROBLEM.tasks[1], traits={"Face": "Side"}),
        replace(PROBLEM.tasks[2], spread=2.5, traits={"Face": "Side"}),
        PROBLEM.tasks[3],
    ],
    limits=[Limit("Face"), Limit("=Tool", "machine", 2)],
    machine_cost=250_000,
    block_cost=40_000.5,
)
COST = Fraction("620001.5")
CHEAPEST = Result(
    "feasible", "spread", Fraction(7, 5), Fraction(2), BEST, cost=COST, cost_bound=Fraction(580_001)
)
REAL_PART = replace(
    PROJECT,
    problem=PRICED,
    options=SolveOptions("spread"),
    solved=Design(PRICED, replace(RESULT, norm="spread", radius=Fraction(7, 5), bound=Fraction(7, 5))),
    scenarios=(Design(PRICED, CHEAPEST, LowestCost(CHEAPEST.radius), name="Cheapest"),),
    draft=(DraftRow("007", "Half typed", "3,", ("66",), True, "-1", Traits({"Face": "Top"})),),
    dialect=Dialect(";", ","),
    origin=Origin("pump.xlsx", PROBLEM.tasks, PROBLEM.arcs[:2], TODAY),
    odds=Assumption("uniform", Fraction(4, 3), "spread", 0.1),
)


def inherited(project):
    """As it opens when another version of the search has saved it."""
    scenarios = tuple(replace(each, inherited=True) for each in project.scenarios)
    return replace(project, solved=replace(project.solved, inherited=True), scenarios=scenarios)
