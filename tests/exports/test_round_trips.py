"""What is written as a table reads back the same, and users' text stays text."""

import csv
import io
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reading.shapes import assert_line, read, xlsx
from tests.storage.projects import BEST, DOUBLED, FAMILY, PROBLEM
from tlcore import Layout, Limit, Problem, Task, evaluate
from tlcore.exports.csv_exports import layout_csv, tasks_csv, template_csv
from tlcore.exports.tables import layout_rows, rule_rows, settings_rows, task_rows
from tlcore.model.dialect import Dialect
from tlcore.reading.cells import clean

AWKWARD = """0|1|2|01|1.0|1.1|1.10|1 2|1,2|2,1|1-2|1..2|1;2|-|-1|NA|none|e|Total|id|time|from|to|s
=A1|'=A1|"|[1]|(1)|a b c|Task 1|# 1|OP1|---|1/2/2020|a;=1+1;b|a, '-1|a;"@x|3FS|M1""".replace("\n", "|").split(
    "|"
)
TEXTS = st.sampled_from(AWKWARD) | st.text(st.characters(categories=["L", "P", "Sm", "Zs"]), max_size=8).map(
    clean
)
HEADINGS = (
    "Face|Process|Tool|Setup|time|id|machine|block|spread|Max time|uncertain|predecessors|trait: x|Part|1"
    "|Variants|Feed|Own machine|Machine price|Copies"
)
DIALECTS = st.builds(Dialect, st.sampled_from(",;\t"), st.sampled_from(".,"))


@st.composite
def problems(draw):
    ids = draw(st.lists(TEXTS.filter(bool), min_size=1, max_size=5, unique=True))
    times = st.fractions(0, 2000, max_denominator=8) | st.sampled_from([0, 1.125])
    headings = draw(st.lists(st.sampled_from(HEADINGS.split("|")) | TEXTS.filter(bool), max_size=3))
    values = st.sampled_from(draw(st.lists(TEXTS, min_size=1, max_size=3, unique_by=str.casefold)))
    tasks = [
        Task(
            *(task, draw(times), draw(st.booleans()), draw(TEXTS)),
            spread=draw(st.none() | times),
            traits={heading: draw(values) for heading in headings},
        )
        for task in ids
    ]
    order = draw(st.permutations(ids))
    arcs = [(a, b) for at, b in enumerate(order) for a in order[:at] if draw(st.booleans())]
    return Problem(tasks, arcs, 10_000, 2, 2)


def assert_same(reading, problem):
    assert reading.tasks == problem.tasks
    assert set(reading.arcs) == set(problem.arcs)


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(problems(), st.sampled_from(["", "ms", "s", "min", "h"]), DIALECTS)
def test_any_task_list_reads_back(problem, unit, dialect):
    reading = read(tasks_csv(problem, unit, dialect))
    assert_same(reading, problem)
    assert reading.unit == unit


@st.composite
def real_problems(draw):
    problem = draw(problems())
    names = draw(st.lists(TEXTS.filter(bool), min_size=1, max_size=3, unique_by=str.casefold))
    feeds = (
        st.none() | st.sampled_from([1, 1.125, 62.5, 350, 260_000]) | st.fractions(1, 2000, max_denominator=8)
    )
    tasks = [
        replace(
            task,
            variants=draw(st.lists(st.sampled_from(names), unique=True)),
            feed=draw(feeds),
            own_machine=(own := draw(st.booleans())),
            machine_cost=draw(st.sampled_from([None, 0, 1.125, 90_000.5, 260_000])) if own else None,
        )
        for task in problem.tasks
    ]
    return problem.replace(tasks=tasks, max_copies=3)


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(real_problems(), DIALECTS, st.integers(1, 3))
def test_variants_feeds_own_machines_and_copies_read_back(problem, dialect, copies):
    assert_same(read(tasks_csv(problem, "s", dialect)), problem)
    layout = Layout([[list(problem.by_id)]], [copies])
    reading = read(layout_csv(problem, layout, "s", dialect))
    assert_same(reading, problem)
    assert reading.layout == layout


def test_a_layout_has_true_times_beside_the_listed_ones():
    headings, *rows = layout_rows(evaluate(FAMILY, DOUBLED), "s")
    drill = dict(zip(headings, rows[1], strict=True))
    # Beside the reamer it runs at half its feed. The right side has 2 × 20 s, and starts with the left.
    columns = ("time (s)", "slowed to (s)", "Copies", "start (s)", "tolerance (s)", "save time (s)")
    assert [drill[column] for column in columns] == [6, 12, 2, 0, 28, 0]
    reading = read(layout_csv(FAMILY, DOUBLED, "s"))
    assert (reading.tasks, reading.layout) == (FAMILY.tasks, DOUBLED)


def test_the_template_reads_with_no_guess():
    reading = read(template_csv())
    assert_line(reading)
    assert (reading.tasks[3].spread, reading.tasks[3].traits) == (1.5, {"Face": "Top", "Process": "Tapping"})
    assert (reading.tasks[2].variants, reading.tasks[2].feed, reading.tasks[5].machine_cost) == (
        ("A",),
        350,
        90_000,
    )
    assert reading.notes == ()


@pytest.mark.parametrize(
    "layout",
    [
        BEST,
        Layout([[], *BEST.machines]),
        Layout([[]] * 4 + [BEST.machines[0]] + [[]] * 4 + [BEST.machines[1]]),
    ],
)
def test_a_layout_reads_back(layout):
    reading = read(layout_csv(PROBLEM.replace(machines=10), layout, "min"))
    assert_same(reading, PROBLEM)
    assert (reading.layout, reading.unit) == (layout, "min")


@pytest.mark.parametrize("written", ",;\t")
@pytest.mark.parametrize("split_at", ",;\t")
def test_no_cell_is_a_formula_under_any_separator(written, split_at):
    texts = ["=1+1", "a;=1+1;b", "a,+1,b", "a\t@x\tb", 'a;"=1";b', "a; -1", "a\n=1", '"=1']
    tasks = [Task(text, 1, name=text, traits={text: text}) for text in texts]
    data = tasks_csv(Problem(tasks, [(text, texts[0]) for text in texts[1:]], 9, 9, 9), "s", Dialect(written))
    lines = io.StringIO(data.decode("utf-16" if written == "\t" else "utf-8-sig"), newline="")
    cells = [cell.strip() for row in csv.reader(lines, delimiter=split_at) for cell in row]
    assert any("1+1" in cell for cell in cells)
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("data", "line"),
    [
        ("id;Zeit\n1;7,5", "1;;7,5;;yes"),
        ("id;Zeit\n1;7.5", "1;;7.5;;yes"),
        ("id,time\n1,7.5", "1,,7.5,,yes"),
        (xlsx(Tasks=[["id", "time"], [1, 7.5]]), "1,,7.5,,yes"),
    ],
    ids=["German", "Swiss", "English", "workbook"],
)
def test_a_csv_is_written_as_the_planners_own_was(data, line):
    reading = read(data)
    assert (
        tasks_csv(Problem(reading.tasks, (), 9, 1, 1), "", reading.dialect).decode().splitlines()[1] == line
    )


def test_limits_prices_and_the_measure_read_back_from_their_sheets():
    tasks = [
        replace(task, spread=1, traits={"time": "Top", "Face": "10"}) for task in read(template_csv()).tasks
    ]
    limits = (Limit("time"), Limit("Face", "machine", 2))
    problem = Problem(tasks, (), 40, 2, 2, limits=limits, machine_cost=250_000, block_cost=0.5)
    sheets = {
        "Tasks": task_rows(problem, "s"),
        "Settings": settings_rows(problem, "spread", "s"),
        "Rules": rule_rows(problem),
    }
    reading = read(xlsx(**sheets))
    assert (Problem(reading.tasks, reading.arcs, **reading.settings), reading.norm) == (problem, "spread")
    assert reading.suggested_limits == ()
