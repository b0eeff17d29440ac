"""The runs of each suite, built from the made-up parts and from a folder of public precedence graphs."""

import csv
import json
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from pathlib import Path

from benchmarks.random_rules import with_random_rules
from benchmarks.transfer_lines import read_line
from tlcore import Layout, Limit, Problem, Task, cheapest, solve
from tlcore.model.quantities import Radius
from tlcore.reading import Reading, read_tasks

_SUITES = Path(__file__).parent / "suites"
_FEWEST_TASKS_FOR_RULES = 25
_MACHINE_PRICE, _HEAD_PRICE = 250_000, 40_000
_MOST_TASKS_FOR_CHANGES, _MOST_CHANGES = 100, 3

Row = dict[str, str]


@dataclass(frozen=True)
class Case:
    """`status`, `radius` and `bound` are what the suite lists: proven, best known, or unknown."""

    name: str
    problem: Problem
    norm: str
    status: str = "unknown"
    radius: Radius | None = None
    bound: Radius | None = None
    delay: Fraction | None = None  # if given, the cheapest layout that absorbs it is asked for
    cost: Fraction | None = None  # the least that is known for that
    today: Layout | None = None  # with a delay, it is rebuilt
    max_changes: int | None = None


def paper(graphs: Path) -> Iterator[Case]:
    return (_graph_case(row, graphs) for row in _rows("paper"))


def scale(graphs: Path) -> Iterator[Case]:
    return (_graph_case(row, graphs) for row in _rows("scale"))


def rules(graphs: Path) -> Iterator[Case]:
    """Each of the paper's larger runs, and each of its ρ∞ runs once more in the relative measure."""
    larger = [case for case in paper(graphs) if len(case.problem.tasks) >= _FEWEST_TASKS_FOR_RULES]
    runs = [(case.name, case.problem, case.norm) for case in larger]
    runs += [(c.name.replace("linf", "relative"), c.problem, "relative") for c in larger if c.norm == "linf"]
    return (Case(name, with_random_rules(problem, seed=name), norm) for name, problem, norm in runs)


def shortest_cycle(graphs: Path) -> Iterator[Case]:
    """With one task per block and all uncertain, the best ρ1 is the cycle time less the shortest possible one."""
    for row in _rows("shortest-cycle"):
        graph, least, most = (
            _sheet(graphs / row["graph"]),
            Fraction(row["at_least"]),
            Fraction(row["at_most"]),
        )
        tasks = [Task(task.id, task.time, uncertain=True) for task in graph.tasks]
        problem = Problem(tasks, graph.arcs, 2 * most, int(row["machines"]), 1)
        name, status = f"{Path(row['graph']).stem.lower()}-m{row['machines']}", least == most
        yield Case(name, problem, "l1", "optimal" if status else "feasible", most, 2 * most - least)


def published(instances: Path) -> Iterator[Case]:
    for row in _rows("published"):
        problem = read_line(
            instances / row["file"], row["uncertain"].split(), int(row["max_tasks_per_block"])
        )
        # The published figures are floating-point, as in 3.30000000000001.
        radius, bound = (round(Fraction(row[f"published_{name}"]), 6) for name in ("radius", "bound"))
        yield Case(row["case"], problem, "l1", "optimal" if radius == bound else "feasible", radius, bound)


def parts(_graphs: Path) -> Iterator[Case]:
    for row in _rows("parts"):
        sheet = _sheet(_SUITES / "parts" / row["part"])
        problem = Problem(
            sheet.tasks,
            sheet.arcs,
            *_line(row),
            strict_precedence=True,
            limits=[Limit("Face"), Limit("Process")],
            block_overhead=Fraction(row["block_overhead"]),
            machine_overhead=Fraction(row["machine_overhead"]),
        )
        yield Case(
            row["case"], problem, row["norm"], row["status"], Fraction(row["radius"]), Fraction(row["bound"])
        )


def cost(graphs: Path) -> Iterator[Case]:
    """The cheapest line for each part that absorbs half of the listed radius."""
    for case in parts(graphs):
        priced = case.problem.replace(machine_cost=_MACHINE_PRICE, block_cost=_HEAD_PRICE)
        yield Case(case.name, priced, case.norm, delay=Fraction(case.radius or 0) / 2)


def changes(graphs: Path) -> Iterator[Case]:
    """Each part is solved and then revised; the most is asked for that one, two and three new heads can buy."""
    for case in parts(graphs):
        if len(case.problem.tasks) <= _MOST_TASKS_FOR_CHANGES:
            today, revised = solve(case.problem, case.norm, time_limit=1).layout, _revised(case)
            for most in range(1, _MOST_CHANGES + 1):
                yield Case(f"{case.name}-{most}", revised, case.norm, today=today, max_changes=most)


def quotes(_graphs: Path) -> Iterator[Case]:
    """Real machines. The listed figure is the best known: a cost for the given margin, or else the margin."""
    for row in _rows("quotes"):
        case, best = Case(row["case"], _quoted_line(row), row["norm"]), Fraction(row["best"])
        if row["question"] == "cost":
            yield replace(case, delay=Fraction(row["radius"]), cost=best, today=_today(row["today"]))
        else:
            yield replace(case, status="feasible", radius=best)


def rebuilds(graphs: Path) -> Iterator[Case]:
    """Larger ones: the quotes' rebuilds for a fifth more demand; and each part, revised and for a tenth more."""
    for case in filter(lambda case: case.today, quotes(graphs)):
        yield replace(case, name=f"{case.name}-demand", problem=_faster(case.problem, 120), cost=None)
    for case in filter(lambda case: case.norm == "linf", cost(graphs)):
        today = cheapest(case.problem, case.delay or 0, case.norm, time_limit=2).layout
        revised = _faster(_revised(case), 110)
        yield replace(case, problem=revised.replace(machines=2 * revised.machines), today=today)


def _faster(problem: Problem, percent: int) -> Problem:
    return problem.replace(cycle_time=round(problem.cycle_time * 100 / percent, 1))


SUITES: dict[str, Callable[[Path], Iterator[Case]]] = {
    suite.__name__.replace("_", "-"): suite
    for suite in (parts, cost, changes, quotes, rebuilds, published, shortest_cycle, paper, rules, scale)
}


def rescaled(case: Case, times: str) -> Case:
    """The run with a random fraction taken off each time, which leaves its optimum unknown."""
    if times == "whole":
        return case
    rng, steps = random.Random(case.name), 3 if times == "thirds" else 10**6
    tasks = [replace(t, time=abs(t.time - Fraction(rng.randrange(steps), steps))) for t in case.problem.tasks]
    return replace(
        case, problem=case.problem.replace(tasks=tasks), status="unknown", radius=None, bound=None, cost=None
    )


def _quoted_line(row: Row) -> Problem:
    sheet = _sheet(_SUITES / "quotes" / row["sheet"])
    faces = {task.traits.get("Face") for task in sheet.tasks}
    sets = ([face for face in each.split() if face in faces] for each in row["face_sets"].split(";"))
    meeting = Limit("Face", "machine", int(row["most_faces"]), list(filter(None, sets)))
    return Problem(
        sheet.tasks,
        sheet.arcs,
        *_line(row),
        strict_precedence=True,
        limits=[Limit("Face"), Limit("Process"), meeting],
        max_blocks_per_machine=int(row["max_blocks_per_machine"]),
        block_overhead=Fraction(row["block_overhead"]),
        machine_overhead=Fraction(row["machine_overhead"]),
        machine_cost=Fraction(row["machine_cost"]),
        block_cost=Fraction(row["block_cost"]),
        sides=row["sides"] or None,
        max_copies=int(row["max_copies"]),
    )


def _today(name: str) -> Layout | None:
    stations = json.loads((_SUITES / "quotes" / name).read_text(encoding="utf-8")) if name else []
    return Layout([blocks for _, blocks in stations], [copies for copies, _ in stations]) if name else None


def _revised(case: Case) -> Problem:
    """Three tasks take 15 % longer, and another gains a twin."""
    *slower, model = random.Random(case.name).sample(case.problem.tasks, 4)
    tasks = [replace(t, time=t.time * Fraction(115, 100)) if t in slower else t for t in case.problem.tasks]
    arcs = [(before, "twin") for before, after in case.problem.arcs if after == model.id]
    return case.problem.replace(tasks=[*tasks, replace(model, id="twin")], arcs=[*case.problem.arcs, *arcs])


def _rows(suite: str) -> list[Row]:
    with (_SUITES / f"{suite}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _sheet(path: Path) -> Reading:
    return read_tasks(path.read_bytes(), path.name)


def _line(row: Row) -> tuple[Fraction, int, int]:
    return Fraction(row["cycle_time"]), int(row["machines"]), int(row["max_tasks_per_block"])


def _graph_case(row: Row, graphs: Path) -> Case:
    graph, uncertain = _sheet(graphs / row["graph"]), set(row["uncertain"].split())
    tasks = [Task(task.id, task.time, task.id in uncertain) for task in graph.tasks]
    radius = Fraction(row["radius"]) if row["radius"] else None
    bound = radius if row["status"] == "optimal" else None
    return Case(
        row["case"], Problem(tasks, graph.arcs, *_line(row)), row["norm"], row["status"], radius, bound
    )
