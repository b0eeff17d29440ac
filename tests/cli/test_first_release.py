"""All that the first release's manual promised to programs. It passes on that release too, so only add to it."""

import inspect
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest

import tlcore as package
from tlcore import InputError, Layout, Problem, Result, Rule, Task, evaluate, solve

ROOT = Path(package.__file__).parents[1]
SHEET = "id,name,time,uncertain,predecessors\n1,Drill,4,yes,\n2,Tap,2.5,no,1\n3,Mill,3,no,\n"
TODAY = "id,time,uncertain,machine,block\n1,4,yes,1,1\n2,2.5,no,1,2\n3,3,no,1,2\n"
LINE = "--cycle-time 8.5 --machines 1 --max-tasks-per-block 3 --norm linf --time-limit 60"
ANSWER = {"status", "norm", "seconds", "radius", "radius_exact", "bound", "machines", "found_by", "proved_by"}
FIGURES = {"radii", "binding", "loads", "efficiency"}
TASKS = [Task("1", 4, True, "Drill", None), Task("2", Decimal("2.5")), Task("3", Fraction(3), machines=[1])]
PART = Problem(TASKS, [("1", "2")], 8.5, 1, 3, rules=[Rule("different_blocks", ["1", "2"])])


@pytest.fixture
def run(tlcore):
    Path("part.csv").write_text(SHEET)
    Path("today.csv").write_text(TODAY)
    return tlcore


@pytest.mark.parametrize(
    ("function", "positional", "keywords"),
    [
        (Task, "id time uncertain name machines", ""),
        (Rule, "kind tasks", ""),
        (Layout, "machines", ""),
        (
            Problem,
            "tasks arcs cycle_time machines max_tasks_per_block",
            "rules strict_precedence max_blocks_per_machine block_overhead machine_overhead",
        ),
        (solve, "problem norm method time_limit", "start on_progress stop"),
        (evaluate, "problem layout", ""),
    ],
)
def test_arguments_keep_their_names_and_places(function, positional, keywords):
    names = list(inspect.signature(function).parameters)
    assert names[: len(positional.split())] == positional.split()
    assert set(keywords.split()) <= set(names)


def test_input_reads_back_exactly_and_checks_itself():
    assert (Task("1", 0.1).time, Task("1", 10 / 3).time) == (Fraction(1, 10), Fraction(10, 3))
    assert (PART.tasks[2].machines, PART.arcs, PART.rules[0].tasks) == ((1,), (("1", "2"),), ("1", "2"))
    assert (PART.strict_precedence, PART.max_blocks_per_machine, PART.block_overhead) == (False, None, 0)
    assert (PART.replace(machines=4).machines, PART.machines) == (4, 1)
    with pytest.raises(AttributeError):
        PART.machines = 2
    with pytest.raises(ValueError) as caught:
        PART.replace(arcs=[("1", "9")])
    assert isinstance(caught.value, InputError) and len(caught.value.messages) == 1


@pytest.mark.parametrize("method", ["auto", "search", "milp", "paper"])
def test_solve(method):
    part, late = Problem([*TASKS[:2], Task("3", 3)], PART.arcs, 8.5, 2, 1), []
    result = solve(part, "linf", method, 60, start=Layout([[["2"]]]), on_progress=late.append, stop=Event())
    assert isinstance(result, Result) and all(isinstance(each, Result) for each in late)
    assert (result.status, result.norm, result.radius, result.bound) == ("optimal", "linf", 4.5, 4.5)
    assert isinstance(result.radius, Fraction) and result.layout.machines[0] == (("1",),)
    assert result.found_by and result.proved_by and result.seconds >= 0 and list(result.notes) == []


def test_results_with_no_number():
    none = solve(PART.replace(cycle_time=5), time_limit=60)
    assert (none.status, none.radius, none.bound, none.layout) == ("infeasible", None, None, None)
    certain = solve(Problem([Task("1", 1)], [], 1, 1, 1), time_limit=60)
    assert (certain.norm, certain.radius) == ("l1", math.inf)


def test_evaluate():
    good = evaluate(PART, Layout([[["1"], ["2", "3"]]]))
    assert good.admissible and not good.violations
    assert [good.radius(norm) for norm in ("l1", "linf", "relative")] == [1.5, 1.5, 0.375]
    assert (list(good.binding("l1")), good.tolerances["2"], good.efficiency) == ([1], 2, Fraction(14, 17))
    (machine,) = good.machines
    assert (machine.number, machine.load, machine.idle, machine.radius("l1")) == (1, 7, 1.5, 1.5)
    block = machine.blocks[0]
    assert (block.number, block.tasks, block.time, block.save_time) == (1, (TASKS[0],), 4, 0)
    bad = evaluate(PART, Layout([[["1", "2", "3"]]]))
    assert (bad.admissible, bad.radius("l1")) == (False, None) and bad.violations[0].message


def test_check_command(run):
    answer = run("check today.csv --json --tasks-csv plain.csv").json
    assert answer.keys() >= {"tasks", "arcs", "notes", "unit", "columns", "machines"}
    assert answer["tasks"][0].items() >= {"id": "1", "name": "", "time": 4, "uncertain": True}.items()
    assert answer["machines"] == [[["1"], ["2", "3"]]]
    assert run("check plain.csv --json").json["tasks"] == answer["tasks"]


@pytest.mark.parametrize(
    ("options", "radius"),
    [
        ("", 4.5),
        ("--norm relative --method search", 1.125),
        ("--norm l1 --uncertain 3 --same-block 1,3", 5.5),
        ("--different-blocks 1,2 --same-machine 1,2", 2),
        ("--machines 2 --different-machines 1,3 --allow 3=2 --drop-rules", 4.5),
        ("--strict-precedence --max-blocks-per-machine 2", 2),
        ("--no-strict-precedence --max-blocks-per-machine none --block-overhead 1 --machine-overhead 2", 1.5),
    ],
)
def test_solve_command(run, options, radius):
    done = run(f"solve part.csv {LINE} {options} --json")
    assert done.json.keys() >= ANSWER | FIGURES | {"unit", "diagnosis", "notes"}
    assert (done.code, done.json["radius"], done.json["bound"]) == (0, radius, radius)
    assert Fraction(done.json["radius_exact"]) == radius
    assert done.json["radii"].keys() == done.json["binding"].keys() == {"l1", "linf", "relative"}


@pytest.mark.cbc
def test_files_to_write(run):
    files = {"report": "r.html", "workbook": "w.xlsx", "layout-csv": "l.csv", "tasks-csv": "t.csv"}
    files |= {"project": "p.json", "lp": "m.lp"}
    assert run(f"solve part.csv {LINE}", *(f"--{kind}={name}" for kind, name in files.items())).code == 0
    assert all(Path(name).stat().st_size for name in files.values())
    assert run("evaluate p.json --layout solved --json").json["radii"]["linf"] == 4.5


def test_exit_codes(run):
    done = run(f"solve part.csv {LINE} --cycle-time 3 --json")
    assert (done.code, done.json["status"], done.json["machines"]) == (1, "infeasible", None)
    assert done.json["diagnosis"][0].keys() >= {"message", "proven"}
    assert run("evaluate today.csv --cycle-time 6").code == 1
    for line in ("solve missing.csv", "solve part.csv", f"solve part.csv {LINE} --tasks-csv part.csv"):
        assert run(line)[:2] == (2, "")


def test_evaluate_command(run):
    answer = run("evaluate today.csv --cycle-time 8.5 --time-limit 60 --compare --json").json
    assert answer.keys() >= FIGURES | {"admissible", "violations", "best", "moves"}
    assert (answer["admissible"], answer["loads"], answer["best"]["radius"]) == (True, [7], 2)


def test_sweep_command(run):
    line = "sweep part.csv --machines 1..2 --cycle-time 7..8:1 --max-tasks-per-block 1,3 --time-limit 60"
    points = run(line, "--json", "--csv", "grid.csv").json["points"]
    assert [point["radius"] for point in points] == [None, 3, 3, 3, None, 4, 4, 4]
    assert points[0].keys() >= ANSWER | {"settings"}
    assert Path("grid.csv").read_text("utf-8-sig").splitlines()[0] == (
        "machines,cycle_time,max_tasks_per_block,norm,status,radius,bound,machines_used,blocks,seconds"
    )


def test_page_addresses():
    """Streamlit names a page after its file, and the first is `/`."""
    pages = {path.stem for path in (ROOT / "pages").glob("*.py")}
    assert pages >= {"design", "tasks", "rules", "what_if", "trade_offs", "explain"}
