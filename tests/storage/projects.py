"""Projects that use every part of the file format: PROJECT of version 1, REAL_PART of 2, and REAL_MACHINES of 3."""

from dataclasses import replace
from fractions import Fraction

from tlcore import Layout, Limit, Problem, Rule, Task, evaluate
from tlcore.analysis.known.claims import Rebuild
from tlcore.analysis.known.design import Design
from tlcore.analysis.known.goals import FewChanges, LowestCost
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

FAMILY = Problem(
    tasks=[
        Task("1", 30, True, "Bore", spread=3, traits={"Face": "Left"}, feed=Fraction(1000, 3)),
        Task("2", 6, True, "Drill", spread=1, traits={"Face": "Right"}, variants=["A", "=B"], feed=300),
        Task("3", 9, False, "Ream", traits={"Face": "Right"}, variants=["A", "=B"], feed=150),
        Task("4", 8, False, "Tap", traits={"Face": "Top"}, variants=["C"]),
        Task("5", 15, False, "Wash", own_machine=True, machine_cost=90_000.5),
    ],
    arcs=[("1", "4"), ("2", "5"), ("3", "5"), ("4", "5")],
    cycle_time=20,
    machines=4,
    max_tasks_per_block=2,
    limits=[Limit("Face", "machine", 2, [["Left", "Right"], ["Right", "Top"]])],
    machine_cost=250_000,
    block_cost=40_000,
    sides="Face",
    max_copies=2,
)
DOUBLED = Layout([[["1"], ["2", "3"]], [["4"]], [["5"]]], [2, 1, 1])
DOUBLED_TODAY = Layout([[["1"]], [["4"], ["2", "3"]], [["5"]]], [2, 1, 1])
WIDEST = Result("optimal", "spread", Fraction(10, 3), Fraction(10, 3), DOUBLED, 0.5, "search", "search")
REAL_MACHINES = Project(
    name="Family",
    problem=FAMILY,
    options=SolveOptions("spread"),
    solved=Design(FAMILY, WIDEST),
    today=DOUBLED_TODAY,
    rearranged=Layout([[], [["1", "2", "3", "4", "5"]]], [1, 3]),
    scenarios=(Design(FAMILY, WIDEST, FewChanges(Rebuild(DOUBLED_TODAY, 1)), name="One new head"),),
    draft=(DraftRow("6", variants=("A", "D"), feed="0", own_machine=True, machine_cost="much"),),
    origin=Origin("family.xlsx", FAMILY.tasks, FAMILY.arcs, DOUBLED_TODAY),
)


def inherited(project):
    """As it opens when another version of the search has saved it."""
    scenarios = tuple(replace(each, inherited=True) for each in project.scenarios)
    return replace(project, solved=replace(project.solved, inherited=True), scenarios=scenarios)
