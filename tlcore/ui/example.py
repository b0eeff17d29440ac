"""The explanation, worked on the paper's Fig. 2. Its figures come from the evaluator."""

from fractions import Fraction

import streamlit as st

from tlcore.analysis.delays import stress
from tlcore.charts.layout import layout_figure
from tlcore.model.evaluation import evaluate
from tlcore.model.layout import Layout
from tlcore.model.problem import Problem
from tlcore.model.quantities import show
from tlcore.model.tasks import Task
from tlcore.ui import widgets

_TIMES = {"1": 4, "2": 2.5, "3": 3, "4": 1.5, "5": 2, "6": 2}
_UNCERTAIN = ("1", "4", "5")
_LAYOUT = Layout([[["1", "3", "5"], ["2", "4", "6"]]])

_BASICS = """A part visits each machine in turn, and moves on once per **cycle time** (the dotted line).
A machine runs its **blocks** (dashed outlines) one after another. A block is a multi-spindle head: it runs
its tasks all at once, and takes as long as the longest. **Uncertain** tasks (amber) may run late."""
_CARDS = {
    "Idle time and save time": """The blocks take {load} s, which leaves **{idle} s idle**.
        Task 4 is {save} s shorter than its block, so it may run {save} s late at no cost.
        That is the block's **save time**. The first block has none: its longest task is uncertain.""",
    "Each may run {linf} s late (ρ∞)": """Let every uncertain task run {linf} s late. The first block grows by
        all of that, the second by what is left after its save time, and the idle time is just used up.
        Choose ρ∞ when tasks drift together, as with tool wear or a hard batch.""",
    "Delays may add up to {l1} s (ρ1)": """However {l1} s of delay is shared out, the cycle time holds.
        The worst case puts it all on task 1, which has no save time.
        Choose ρ1 when one or two tasks at a time go wrong.""",
}
_CLOSING = """Both figures are called the **stability radius**. They are guarantees, and need no probabilities.
On a line of several machines the smallest counts. The machine that has it is **binding**: it gives way first,
and need not be the busiest. A third measure, ρ%, lets every uncertain task take the same percentage longer.

**Solve** looks for the layout with the largest radius. *Proven best* means that no layout does better in the
measure you chose. If time runs out first, you see how much better one could be at most.

The example is Fig. 2 of Pirogov, Gurevsky, Rossi and Dolgui, "A MILP approach for robust transfer line design"
(IESM 2017), with times chosen to fit its text."""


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
    _cards(load=machine.load, idle=machine.idle, save=machine.blocks[1].save_time or Fraction(0), **radii)
    st.markdown(_CLOSING)


def _cards(**figures: Fraction) -> None:
    shown = {name: show(figure) for name, figure in figures.items()}
    for column, (title, body) in zip(st.columns(len(_CARDS), border=True), _CARDS.items(), strict=True):
        column.markdown(f"#### {title}\n{' '.join(body.split())}".format(**shown), anchors=False)
