"""Whole files in the shapes that designers have, each with its right reading or refusal."""

import json
from collections import defaultdict
from pathlib import Path

import networkx as nx
import pytest

from tlcore.reading import ReadError, read_tasks

FOLDER = Path(__file__).parents[1] / "fixtures" / "task-lists"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = {name for name in EXPECTED if "times" not in EXPECTED[name]} | {"variant-with-dashes.csv"}


def read(name):
    arcs = EXPECTED[name].get("arcs_file")
    return read_tasks((FOLDER / name).read_bytes(), name, arcs=arcs and (FOLDER / arcs).read_bytes())


def order(arcs):
    return set(nx.transitive_closure(nx.DiGraph(list(map(tuple, arcs)))).edges)


def groups(tasks, trait):
    by_value = defaultdict(list)
    for task in tasks:
        if trait in task.traits:
            by_value[task.traits[trait]].append(task.id)
    return list(by_value.values())


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in REFUSED])
def test_reading(name):
    reading, expected = read(name), EXPECTED[name]
    tasks = reading.tasks
    assert {task.id: float(task.time) for task in tasks} == expected["times"]
    assert order(reading.arcs) == order(arc.split(">") for arc in expected["arcs"])
    assert {task.id for task in tasks if task.uncertain} == set(expected["uncertain"])
    assert expected.get("names", {}).items() <= {task.id: task.name for task in tasks}.items()
    assert reading.unit == expected.get("unit", reading.unit)
    if "spreads" in expected:
        assert {task.id: float(task.spread) for task in tasks if task.spread} == expected["spreads"]
    assert {task.id: float(task.feed) for task in tasks if task.feed} == expected.get("feeds", {})
    every = {variant for task in tasks for variant in task.variants}
    some = {task.id: list(task.variants) for task in tasks if set() < set(task.variants) < every}
    assert some == expected.get("variants", {})
    for trait, alike in expected.get("same_trait", {}).items():
        assert groups(tasks, trait) == alike


@pytest.mark.parametrize("name", sorted(REFUSED))
def test_refusal(name):
    with pytest.raises(ReadError) as caught:
        read(name)
    assert len(caught.value.messages) == 1
    said = str(caught.value) + "".join(f" --{each.option}" for each in caught.value.structure.questions)
    assert all(word in said for word in EXPECTED[name]["refusal_names"])
