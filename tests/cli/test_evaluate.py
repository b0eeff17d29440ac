"""`tlcore evaluate`."""

from pathlib import Path

FIGURE_2 = (
    "id,time,uncertain,station,block\n1,4,y,1,1\n2,2.5,n,1,2\n3,3,n,1,1\n4,1.5,y,1,2\n5,2,y,1,1\n6,2,n,1,2"
)


def test_a_task_list_with_its_layout(tlcore):
    Path("line.csv").write_text(FIGURE_2)
    done = tlcore("evaluate line.csv --cycle-time 8.5 --json")
    assert (done.code, done.json["radii"]["l1"], done.json["radii"]["linf"]) == (0, 2, 1.5)


def test_a_layout_that_overruns(tlcore):
    Path("line.csv").write_text(FIGURE_2)
    done = tlcore("evaluate line.csv --cycle-time 6")
    assert done.code == 1
    assert "overruns by 0.5" in done.out


def test_the_moves_to_the_optimum(tlcore):
    answer = tlcore("evaluate project.json --compare --json").json
    assert answer["radius"] < answer["best"]["radius"] == 3.5
    assert {"task": "NA", "from": [1, 2], "to": [2, 1]} in answer["moves"]
    assert (
        "Task NA: from machine 1, head 2 to machine 2, head 1"
        in tlcore("evaluate project.json --compare").out
    )


def test_choosing_a_layout_of_a_project(tlcore):
    assert tlcore("evaluate project.json --layout solved --json").json["radius"] == 3.5
    assert tlcore("evaluate project.json --layout rearranged --json").json["admissible"] is False


def test_no_layout(tlcore):
    done = tlcore("evaluate clean.csv --cycle-time 42")
    assert done.code == 2
    assert '"machine" column' in done.err
