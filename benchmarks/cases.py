"""The runs of each suite, built from a folder of public precedence graphs."""

import csv
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from benchmarks.random_rules import with_random_rules
from tlcore import Problem, Task
from tlcore.model.quantities import Radius
from tlcore.reading import Reading, read_tasks

SUITES = ("paper", "scale", "rules")
_FEWEST_TASKS_FOR_RULES = 25


@dataclass(frozen=True)
class Case:
    """`status` and `radius` are what the suite lists: proven, best known, or unknown."""

    name: str
    problem: Problem
    norm: str
    status: str = "unknown"
    radius: Radius | None = None


def load_suite(suite: str, graphs: Path, only: str = "") -> list[Case]:
    if suite == "rules":
        return [case for case in _with_rules(load_suite("paper", graphs)) if only in case.name]
    with (Path(__file__).parent / "suites" / f"{suite}.csv").open(encoding="utf-8", newline="") as file:
        return [_case(row, graphs) for row in csv.DictReader(file) if only in row["case"]]


def rescaled(case: Case, times: str) -> Case:
    """The run with a random fraction taken off each time, which leaves its optimum unknown."""
    if times == "whole":
        return case
    rng, parts = random.Random(case.name), 3 if times == "thirds" else 10**6
    tasks = [
        Task(t.id, abs(t.time - Fraction(rng.randrange(parts), parts)), t.uncertain, machines=t.machines)
        for t in case.problem.tasks
    ]
    return Case(case.name, case.problem.replace(tasks=tasks), case.norm)


@cache
def _graph(path: Path) -> Reading:
    return read_tasks(path.read_bytes(), path.name)


def _case(row: dict[str, str], graphs: Path) -> Case:
    graph, uncertain = _graph(graphs / row["graph"]), set(row["uncertain"].split())
    problem = Problem(
        [Task(task.id, task.time, task.id in uncertain) for task in graph.tasks],
        graph.arcs,
        Fraction(row["cycle_time"]),
        int(row["machines"]),
        int(row["max_tasks_per_block"]),
    )
    radius = Fraction(row["radius"]) if row["radius"] else None
    return Case(row["case"], problem, row["norm"], row["status"], radius)


def _with_rules(plain: list[Case]) -> list[Case]:
    """Each of the paper's larger runs, and each of its ρ∞ runs once more in the relative measure."""
    larger = [case for case in plain if len(case.problem.tasks) >= _FEWEST_TASKS_FOR_RULES]
    runs = [(case.name, case.problem, case.norm) for case in larger]
    runs += [(c.name.replace("linf", "relative"), c.problem, "relative") for c in larger if c.norm == "linf"]
    return [Case(name, with_random_rules(problem, seed=name), norm) for name, problem, norm in runs]
