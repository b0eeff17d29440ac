"""Whole files in the shapes that designers have, each with its right reading or refusal."""

import json
from pathlib import Path

import pytest

from tlcore.reading import ReadError, read_tasks

FOLDER = Path(__file__).parents[1] / "fixtures" / "task-lists"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def read(name):
    arcs = EXPECTED[name].get("arcs_file")
    return read_tasks((FOLDER / name).read_bytes(), name, arcs=arcs and (FOLDER / arcs).read_bytes())


@pytest.mark.parametrize("name", [name for name in EXPECTED if "times" in EXPECTED[name]])
def test_reading(name):
    reading, expected = read(name), EXPECTED[name]
    assert {task.id: task.time for task in reading.tasks} == expected["times"]
    assert {">".join(arc) for arc in reading.arcs} == set(expected["arcs"])
    assert {task.id for task in reading.tasks if task.uncertain} == set(expected["uncertain"])


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refusal_names" in EXPECTED[name]])
def test_refusal(name):
    with pytest.raises(ReadError) as caught:
        read(name)
    assert len(caught.value.messages) == 1
    assert all(word in str(caught.value) for word in EXPECTED[name]["refusal_names"])
