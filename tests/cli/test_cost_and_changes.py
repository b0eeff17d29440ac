"""`tlcore cheapest` and `tlcore solve --max-changes`."""

from pathlib import Path

import pytest

from tlcore.storage.project_file import load_project

TASKS = "id,time,uncertain,predecessors\n1,4,no,\n2,6,yes,1\n3,3,yes,2\n4,2,no,3\n"
TODAY = "id,time,machine,block\n1,4,1,1\n2,6,1,1\n3,3,1,2\n4,2,1,2\n"
LINE = "part.csv --cycle-time 12 --machines 2 --max-tasks-per-block 2 --norm linf --time-limit 60"
CHEAPEST = f"cheapest {LINE} --machine-cost 1000 --block-cost 50"
REBUILD = f"solve {LINE} --today today.csv"


@pytest.fixture(autouse=True)
def part(tlcore):
    Path("part.csv").write_text(TASKS)
    Path("today.csv").write_text(TODAY)


@pytest.mark.parametrize(
    ("options", "cost"),
    [("--radius 1.5", 1100), ("--radius 1.6", 2100), ("--radius 33% --norm relative", 1100)],
)
def test_the_cheapest_line(tlcore, options, cost):
    answer = tlcore(f"{CHEAPEST} {options} --json").json
    assert (answer["status"], answer["cost"], answer["cost_bound"]) == ("optimal", cost, cost)


def test_a_delay_that_no_line_absorbs(tlcore):
    done = tlcore(f"{CHEAPEST} --radius 7")
    assert done.code == 1
    assert "The most that a line absorbs is 6." in done.out
    assert "The shortest cycle time that works, with these machines: 13." in done.out


def test_few_changes(tlcore):
    assert tlcore(f"{REBUILD} --max-changes 0 --json").json["radius"] == 1.5
    answer = tlcore(f"{REBUILD} --max-changes 1 --json").json
    assert (answer["status"], answer["radius"]) == ("optimal", 6)
    assert answer["changes"] == {
        "built": [{"machine": 2, "block": 1, "tasks": ["3", "4"]}],
        "retired": [{"machine": 1, "block": 2, "tasks": ["3", "4"]}],
    }


def test_todays_line_alone_lists_the_work_of_a_free_hand(tlcore):
    assert "1 head to build, 1 to retire." in tlcore(REBUILD).out


def test_the_cheapest_line_absorbs_all_that_its_machines_can(tlcore):
    assert tlcore(f"{CHEAPEST} --radius 1.6 --json").json["radius"] == 6


def test_too_few_changes(tlcore):
    done = tlcore(f"{REBUILD} --max-changes 0 --cycle-time 8")
    assert done.code == 1
    assert "It takes 1 changed head to make the line fit." in done.out


@pytest.mark.parametrize(
    ("line", "title"),
    [
        (f"{CHEAPEST} --radius 1", "Proven cheapest"),
        (f"{REBUILD} --max-changes 0", "Proven best with no change"),
    ],
)
def test_a_proof_under_a_cap_is_saved_as_that_and_not_as_one_with_a_free_hand(tlcore, line, title):
    assert tlcore(f"{line} --project p.json --report r.html --json").json["status"] == "optimal"
    saved = load_project(Path("p.json").read_bytes()).design
    assert (saved.title, saved.has_most_margin) == (title, False)
    assert title in Path("r.html").read_text("utf-8")
    assert tlcore("solve p.json --json").json["radius"] == 6


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{CHEAPEST} --radius 1 --block-cost -5", 'is "-5". Give a price from 0'),
        (f"cheapest {LINE} --radius 1", "--machine-cost 250000"),
        (f"{CHEAPEST} --radius -1", "--radius"),
        (f"{CHEAPEST} --radius 5%", "--norm relative"),
        (f"{CHEAPEST} --radius 1 --norm spread", 'Task "2" is uncertain, but has no spread'),
        (f"solve {LINE} --max-changes 1", "give --today"),
        (f"{REBUILD} --max-changes 1.5", "whole number from 0"),
        (f"solve {LINE} --max-changes 1 --today part.csv", "--today: The file holds no layout"),
    ],
)
def test_bad_input(tlcore, line, words):
    done = tlcore(line)
    assert (done.code, done.out) == (2, "")
    assert words in done.err


@pytest.mark.parametrize("today", ["today.csv", "today.json"])
def test_the_cheapest_rebuild_and_its_work(tlcore, today):
    Path("today.json").write_text('[[1, [["1", "2"], ["3", "4"]]]]')
    answer = tlcore(f"{CHEAPEST} --radius 2 --today {today} --json --project rebuilt.json").json
    assert (answer["status"], answer["cost"], answer["cost_bound"]) == ("optimal", 1050, 1050)
    assert len(answer["changes"]["built"]) == 1 and set(answer["stands_for"]) == {1, None}
    project = load_project(Path("rebuilt.json").read_bytes())
    assert (project.design.price, project.design.title, project.is_stale) == (1050, "Proven cheapest", False)
    assert "Price of the rebuild: 1,050." in tlcore(f"{CHEAPEST} --radius 2 --today {today}").out


def test_the_cheapest_line_needs_no_number_of_machines(tlcore):
    command = CHEAPEST.replace("--machines 2", "")
    assert tlcore(f"{command} --radius 2 --json --project line.json").json["cost"] == 2100
    project = load_project(Path("line.json").read_bytes())
    assert (project.problem.machines, project.goal.any_machines, project.is_stale) == (2, True, False)
