"""Small lines that can be solved by hand, and large ones that cannot be proven soon."""

import random

from tlcore import Layout, Problem, Task

FIG_2 = Problem(
    [
        Task("1", 4, True),
        Task("2", 2.5),
        Task("3", 3),
        Task("4", 1.5, True),
        Task("5", 2, True),
        Task("6", 2),
    ],
    cycle_time=8.5,
    machines=1,
    max_tasks_per_block=3,
)
FIG_2_LAYOUT = Layout([[["1", "3", "5"], ["2", "4", "6"]]])


def line(times, arcs="", cycle_time=10, machines=1, block_size=1, uncertain="", **rules):
    """Tasks are numbered from 1. Arcs are written "1>2 2>3", uncertain tasks "1 3"."""
    tasks = [Task(str(n), time, str(n) in uncertain.split()) for n, time in enumerate(times, 1)]
    pairs = [arc.split(">") for arc in arcs.split()]
    return Problem(tasks, pairs, cycle_time, machines, block_size, **rules)


def tight_line(size, block_size=2, seed=1):
    rng = random.Random(seed)
    tasks = [Task(str(n), rng.randint(100, 999), rng.random() < 0.5) for n in range(size)]
    arcs = [(str(rng.randrange(max(0, n - 12), n)), str(n)) for n in range(1, size)]
    work = sum(task.time for task in tasks) / block_size
    return Problem(tasks, arcs, 2500, int(work * 1.3 / 2500) + 1, block_size)
