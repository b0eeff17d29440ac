"""Random shop-floor rules that one hidden layout obeys. Unchecked ones mostly clash, which is too easy to prove."""

import random

from tlcore import Layout, Problem, Rule, Task
from tlcore.model.precedence import digraph
from tlcore.model.tasks import RULE_KINDS


def with_random_rules(problem: Problem, seed: str) -> Problem:
    """One rule for every five tasks, of all kinds; one line in three has strict precedence too."""
    rng = random.Random(seed)
    problem = problem.replace(strict_precedence=rng.random() < 1 / 3)
    hidden = _random_layout(problem, rng)
    rules: list[Rule] = []
    allowed: dict[str, list[int]] = {}
    while len(rules) + len(allowed) < round(len(problem.tasks) / 5):
        kind = rng.choice([*RULE_KINDS, "allowed"])
        if kind == "allowed":
            task = rng.choice(problem.order)
            allowed[task] = [hidden.places[task].machine, rng.randint(1, problem.machines)]
        elif problem.max_tasks_per_block > 1 or "block" not in kind:
            rules += _rule_obeyed(kind, hidden, rng)
    tasks = [Task(t.id, t.time, t.uncertain, machines=allowed.get(t.id)) for t in problem.tasks]
    return problem.replace(tasks=tasks, rules=rules)


def _rule_obeyed(kind: str, hidden: Layout, rng: random.Random) -> list[Rule]:
    for _ in range(1000):
        rule = Rule(kind, rng.sample(sorted(hidden.places), 2))
        first, second = (hidden.places[task] for task in rule.tasks)
        if rule.together == (first == second if rule.on_blocks else first.machine == second.machine):
            return [rule]
    return []


def _random_layout(problem: Problem, rng: random.Random) -> Layout:
    while len((layout := _first_fit(problem, rng)).machines) > problem.machines:
        pass
    return layout


def _first_fit(problem: Problem, rng: random.Random) -> Layout:
    graph = digraph(problem.by_id, problem.arcs)
    machines: list[list[list[str]]] = [[[]]]

    def fits(task: str) -> bool:
        *closed, block = machines[-1]
        load = sum(max(problem.by_id[other].time for other in ids) for ids in [*closed, [*block, task]])
        waits = problem.strict_precedence and any((other, task) in problem.arcs for other in block)
        return load <= problem.cycle_time and len(block) < problem.max_tasks_per_block and not waits

    while graph:
        if choices := [task for task, waiting in graph.in_degree if not waiting and fits(task)]:
            machines[-1][-1].append(task := rng.choice(choices))
            graph.remove_node(task)
        elif machines[-1][-1]:
            machines[-1].append([])
        else:
            machines[-1].pop()
            machines.append([[]])
    return Layout(machines)
