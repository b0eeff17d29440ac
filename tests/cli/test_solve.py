"""`tlcore solve`."""

from pathlib import Path

import highspy
import pytest

from tlcore.storage.project_file import load_project

SOLVE = "solve clean.csv --cycle-time 42 --machines 3 --max-tasks-per-block 2 --norm linf --time-limit 60"


@pytest.mark.parametrize("method", ["auto", "milp", "search"])
def test_json(tlcore, method):
    done = tlcore(SOLVE, "--json", "--method", method)
    assert (done.code, done.err) == (0, "")
    assert [done.json[key] for key in ("status", "norm", "radius", "bound")] == ["optimal", "linf", 6, 6]
    placed = [task for machine in done.json["machines"] for block in machine for task in block]
    assert sorted(placed, key=int) == [str(number) for number in range(1, 13)]


def test_text_of_a_project(tlcore):
    out = tlcore("solve project.json").out
    assert "3.5 min late" in out
    assert "<b>x</b>" in out


def test_an_infinite_radius_is_valid_json(tlcore):
    answer = tlcore(SOLVE, "--json", "--uncertain", "").json
    assert (answer["status"], answer["radius"], answer["radius_exact"]) == ("optimal", None, "inf")


def test_nothing_fits(tlcore):
    done = tlcore(SOLVE, "--cycle-time", "20", "--json", "--report", "report.html")
    assert (done.code, done.json["status"], done.json["radius"]) == (1, "infeasible", None)
    assert "Drill oil gallery" in done.json["diagnosis"][0]["message"]
    assert not Path("report.html").exists()


def test_rules(tlcore):
    machines = tlcore(f"{SOLVE} --machines 4 --same-block 3,10 --allow 12=4 --json").json["machines"]
    assert any({"3", "10"} == set(block) for machine in machines for block in machine)
    assert any("12" in block for block in machines[3])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--cycle-time 0", "above zero"),
        ("--cycle-time 1e400", "cycle time"),
        ("--machines 1000000", "1 to 2,000"),
        ("--max-tasks-per-block 1.5", "whole number"),
        ("--time-limit nan", "time limit"),
        ("--norm l2", "linf"),
        ("--same-block 6,77", 'Did you mean "7"?'),
        ("--allow 7", "7=1,2"),
        pytest.param("--same-block 6,7 --method paper", "paper's model", marks=pytest.mark.cbc),
        ("--report missing/report.html", "folder does not exist"),
    ],
)
def test_bad_settings(tlcore, options, words):
    done = tlcore(f"{SOLVE} {options} --json")
    assert (done.code, done.out) == (2, "")
    assert words in done.err


def test_the_suggestion_for_missing_settings_works(tlcore):
    done = tlcore("solve clean.csv")
    assert done.code == 2
    assert tlcore("solve clean.csv " + done.err.split("for example:")[1]).code == 0


def heads(answer):
    return [list(map(set, machine)) for machine in answer["machines"]]


def test_every_export(tlcore):
    files = "--report r.html --workbook w.xlsx --layout-csv l.csv --tasks-csv t.csv --project p.json"
    solved = tlcore(f"{SOLVE} {files} --json").json
    assert "Proven best" in Path("r.html").read_text("utf-8")
    assert load_project(Path("p.json").read_bytes()).solved.result.status == "optimal"
    assert len(tlcore("check t.csv --json").json["arcs"]) == 16
    for source in ("w.xlsx", "p.json", "l.csv --cycle-time 42 --norm linf"):
        measured = tlcore(f"evaluate {source} --json").json
        assert (heads(measured), measured["radius"]) == (heads(solved), 6)


@pytest.mark.cbc
@pytest.mark.parametrize("norm", ["l1", "linf", "relative"])
@pytest.mark.parametrize("line", [SOLVE, "solve project.json"])
def test_another_solver_reads_the_model_to_the_same_optimum(tlcore, line, norm):
    radius = tlcore(f"{line} --norm {norm} --lp model.lp --json").json["radius"]
    solver = highspy.Highs()
    solver.silent()
    solver.readModel("model.lp")
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(radius, abs=1e-4)


@pytest.mark.cbc
@pytest.mark.parametrize("command", ["solve", "sweep"])
def test_a_line_beyond_cbc_is_named_at_the_start(tlcore, tmp_path, command):
    (tmp_path / "long.csv").write_text(
        "Id,Time\n" + "".join(f"{n},1\n" for n in range(1, 41)), encoding="utf-8"
    )
    line = f"{command} long.csv --cycle-time 10 --machines 40 --max-tasks-per-block 1"
    assert "CBC seldom proves" in tlcore(line, "--method", "milp").err
    assert "CBC seldom proves" not in tlcore(line).err
