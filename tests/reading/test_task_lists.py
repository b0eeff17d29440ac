"""Whole files in the shapes that designers have, each with its right reading or refusal."""

import json
from collections import defaultdict
from pathlib import Path

import pytest

from tlcore.reading import ReadError, read_tasks

FOLDER = Path(__file__).parents[1] / "fixtures" / "task-lists"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def read(name):
    arcs = EXPECTED[name].get("arcs_file")
    return read_tasks((FOLDER / name).read_bytes(), name, arcs=arcs and (FOLDER / arcs).read_bytes())


def groups(tasks, trait):
    by_value = defaultdict(list)
    for task in tasks:
        if trait in task.traits:
            by_value[task.traits[trait]].append(task.id)
    return list(by_value.values())


@pytest.mark.parametrize("name", [name for name in EXPECTED if "times" in EXPECTED[name]])
def test_reading(name):
    reading, expected = read(name), EXPECTED[name]
    tasks = reading.tasks
    assert {task.id: float(task.time) for task in tasks} == expected["times"]
    assert {">".join(arc) for arc in reading.arcs} == set(expected["arcs"])
    assert {task.id for task in tasks if task.uncertain} == set(expected["uncertain"])
    assert expected.get("names", {}).items() <= {task.id: task.name for task in tasks}.items()
    assert reading.unit == expected.get("unit", reading.unit)
    if "spreads" in expected:
        assert {task.id: float(task.spread) for task in tasks if task.spread} == expected["spreads"]
    for trait, alike in expected.get("same_trait", {}).items():
        assert groups(tasks, trait) == alike


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refusal_names" in EXPECTED[name]])
def test_refusal(name):
    with pytest.raises(ReadError) as caught:
        read(name)
    assert len(caught.value.messages) == 1
    assert all(word in str(caught.value) for word in EXPECTED[name]["refusal_names"])
