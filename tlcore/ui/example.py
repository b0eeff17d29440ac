"""The explanation, worked on the paper's Fig. 2 and on made-up parts. Its figures come from the evaluator."""

from collections.abc import Mapping
from fractions import Fraction

import streamlit as st

from tlcore.analysis.what_if.delays import stress
from tlcore.charts.layout import layout_figure
from tlcore.model.changes import changes_between
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.purchases import work_summary
from tlcore.model.quantities import show, show_radius
from tlcore.model.strain import idle_at_worst
from tlcore.model.summary import binding_names, show_cost
from tlcore.model.tasks import Task
from tlcore.ui import widgets

_TIMES = {"1": 4, "2": 2.5, "3": 3, "4": 1.5, "5": 2, "6": 2}
_UNCERTAIN = ("1", "4", "5")
_LAYOUT = Layout([[["1", "3", "5"], ["2", "4", "6"]]])

_BASICS = """A part visits each **machine** (station) in turn, and moves on once per **cycle time** (the dotted line).
A machine runs its **heads** (dashed outlines; the literature says *blocks*) one after another. A head has a spindle
for each of its **tasks** (operations), runs them all at once, and takes as long as the longest.
**Uncertain** tasks (amber) may run late."""
_CARDS = {
    "Idle time and save time": """The heads take {load} s, which leaves **{idle} s idle**.
        Task 4 is {save} s shorter than its head, so it may run {save} s late at no cost.
        That is the head's **save time**. The first head has none: its longest task is uncertain.""",
    "Each may run {linf} s late (ρ∞)": """Let every uncertain task run {linf} s late. The first head grows by
        all of that, the second by what is left after its save time, and the idle time is just used up.
        Choose ρ∞ when tasks drift together, as with tool wear or a hard batch.""",
    "Delays may add up to {l1} s (ρ1)": """However {l1} s of delay is shared out, the cycle time holds.
        The worst case puts it all on task 1, which has no save time.
        Choose ρ1 when one or two tasks at a time go wrong.""",
}
_CLOSING = """Both figures are the layout's **margin**, or *stability radius*. They are guarantees,
and need no probabilities.
On a line of several machines the smallest counts. The machine that has it is **binding**: it gives way first,
and need not be the busiest. A third measure, ρ%, lets every uncertain task take the same percentage longer.

The example is Fig. 2 of Pirogov, Gurevsky, Rossi and Dolgui, "A MILP approach for robust transfer line design"
(IESM 2017), with times chosen to fit its text."""

_PART = Problem(
    [
        Task("10", 20, True, "Mill top", spread=2, traits={"Face": "Top", "Process": "Milling"}),
        Task("20", 12, False, "Drill bolt holes", traits={"Face": "Top", "Process": "Drilling"}),
        Task("30", 10, True, "Drill oil hole", spread=6, traits={"Face": "Top", "Process": "Drilling"}),
        Task("40", 24, True, "Bore seat", spread=4, traits={"Face": "Front", "Process": "Boring"}),
    ],
    cycle_time=40,
    machines=2,
    max_tasks_per_block=2,
    machine_cost=250_000,
    block_cost=40_000,
)
_PART_TODAY = Layout([[["10"], ["20"]], [["30"], ["40"]]])
_PART_LAYOUT = Layout([[["10"], ["20", "30"]], [["40"]]])
_PART_CARDS = {
    "Traits and limits": """A **trait** is a column of your task list that sorts tasks into kinds, such as Face or
        Process. A **limit** says how many kinds may meet: one face per head, two faces per machine. A task whose
        cell is blank fits anywhere. The chart names each head by its traits.""",
    "Spreads": """A task's **spread** is how much longer it may take: its longest time less its usual one, a
        tolerance, or three standard deviations. With every task at its worst, machine 1 needs {worst} s (the
        brown bar). The line could absorb **{share} of the spreads**, and from 100 % on it always keeps its pace.""",
    "Price": """With prices, a line costs its machines in use plus its heads: here two machines at {machine} and
        three heads at {head}, or **{cost}**. The *cheapest* line for a delay has the least cost among all that
        absorb it. Trade-offs shows what each step of margin costs.""",
    "Rebuilds": """A head is built to order, so it is *kept* only if it has exactly the same tasks on the same
        machine. Every other is new (blue). Here task 30 comes over from machine 2: {work}. The *cheapest rebuild*
        pays only for new heads and machines, and may put a machine between two of today's.""",
}
_MACHINES = Problem(
    [
        Task("10", 9, False, "Mill", traits={"Face": "Left"}),
        Task("20", 6, True, "Drill", traits={"Face": "Left"}, variants=["A"]),
        Task("30", 8, False, "Bore", traits={"Face": "Left"}, variants=["B"]),
        Task("40", 14, True, "Mill", traits={"Face": "Right"}),
        Task("50", 6, True, "Drill", traits={"Face": "Top"}, feed=300),
        Task("60", 20, False, "Ream", traits={"Face": "Top"}, feed=60),
        Task("70", 15, False, "Wash", own_machine=True),
    ],
    cycle_time=20,
    machines=4,
    max_tasks_per_block=2,
    machine_overhead=2,
    sides="Face",
    max_copies=2,
)
_MACHINES_LAYOUT = Layout([[["10"], ["20"], ["30"], ["40"]], [["50", "60"]], [["70"]]], [1, 2, 1])
_MACHINE_CARDS = {
    "Sides": """The sides of a machine cut at the same time, and the heads of one side in turn. Each side has a row,
        and machine 1 needs as long as its longest: {load} s. A task that must follow one on another side goes to
        a later machine.""",
    "Variants": """A head runs all its spindles or none, so it serves one set of variants, and other parts skip it.
        Every variant must fit. Here **{binding}** gives way first, although variant B takes longer.""",
    "Copies and own machines": """Machine 2 is built twice. The copies take parts in turn, so each has {available} s
        for one; it is drawn at half scale. Each copy counts as a machine, and pays for its heads. A washer or a
        tester, like machine 3, has its task to itself, and no head.""",
    "One feed per head": """The spindles of a head sit on one slide, which moves at the lowest of their feeds. Task 50
        takes 6 s at its own 300 mm/min, but **{slowed} s** beside a reamer at 60. The violet strip is the time
        that this adds.""",
}
_SEARCH_CARDS = {
    "The search": """**Solve** asks whether any layout absorbs a certain delay, and raises that delay after each yes.
        It builds lines head by head, from either end, and at each step keeps only the most promising beginnings
        (a *beam search*). Each round keeps more of them. It is this program's own, compiled for your computer.""",
    "The proof": """Faces, processes, spindles and the order of tasks tell how many heads the remaining tasks need at
        least, and how long those take. A beginning that leaves no room for them is dropped for good. If all are
        dropped, no layout absorbs that delay. That makes the one in hand **proven best**.""",
    "When time runs out": """You get the best layout found, and how much better one could be at most. **Solve** goes
        on from there. Whoever finds a layout, it is checked against every rule and measured in exact fractions
        before you see it. The cheapest line and the fewest changes are found in the same way.""",
    "A second opinion": """**CBC** is an independent, open-source solver for mixed-integer programs. It takes the same
        rules, limits, spreads, prices and changes, but suits only lines of a few dozen tasks. Choose it under
        **More settings**, or download the model for a solver of your own.""",
}


def draw() -> None:
    tasks = [Task(task, time, task in _UNCERTAIN) for task, time in _TIMES.items()]
    evaluation = evaluate(Problem(tasks, (), 8.5, 1, 3), _LAYOUT)
    machine = evaluation.machines[0]
    radii = {norm: Fraction(evaluation.radius(norm) or 0) for norm in ("linf", "l1")}
    cases = {
        "On time": None,
        "Worst case for ρ∞": stress(evaluation, dict.fromkeys(_UNCERTAIN, radii["linf"])).delayed,
        "Worst case for ρ1": stress(evaluation, {"1": radii["l1"]}).delayed,
    }
    st.markdown(_BASICS)
    case = st.segmented_control(
        "Show", list(cases), default="On time", required=True, label_visibility="collapsed"
    )
    widgets.chart(layout_figure(evaluation, "linf", "s", delayed=cases[case]), "example")
    figures = {"load": machine.load, "idle": machine.idle, "save": machine.blocks[1].save_time or 0, **radii}
    _cards(_CARDS, 3, {name: show(figure) for name, figure in figures.items()})
    st.markdown(_CLOSING)


def draw_real_part() -> None:
    evaluation = evaluate(_PART, _PART_LAYOUT)
    changes = changes_between(_PART, _PART_TODAY, _PART_LAYOUT)
    widgets.chart(layout_figure(evaluation, "spread", "s", changed=changes.built), "real_part")
    figures = {
        "worst": show(_PART.cycle_time - idle_at_worst(evaluation.machines[0])),
        "share": show_radius(evaluation.radius("spread") or 0, "spread", "s"),
        "machine": show_cost(_PART.machine_cost),
        "head": show_cost(_PART.block_cost),
        "cost": show_cost(evaluation.cost),
        "work": work_summary(evaluation, changes),
    }
    _cards(_PART_CARDS, 2, figures)


def draw_real_machines() -> None:
    evaluation = evaluate(_MACHINES, _MACHINES_LAYOUT)
    first, doubled, _ = evaluation.machines
    widgets.chart(layout_figure(evaluation, "linf", "s"), "real_machines")
    figures = {
        "load": show(first.load),
        "binding": binding_names(evaluation, "linf"),
        "available": show(doubled.available),
        "slowed": show(doubled.blocks[0].time),
    }
    _cards(_MACHINE_CARDS, 2, figures)


def draw_search() -> None:
    _cards(_SEARCH_CARDS, 2, {})


def _cards(cards: Mapping[str, str], across: int, figures: Mapping[str, str]) -> None:
    columns = [column for _ in range(len(cards) // across) for column in st.columns(across, border=True)]
    for column, (title, body) in zip(columns, cards.items(), strict=True):
        words = " ".join(body.split()).replace("} s ", "}\N{NO-BREAK SPACE}s ")
        column.markdown(f"#### {title}\n{words}".format(**figures), anchors=False)
