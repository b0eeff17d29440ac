"""Imports point one way, as docs/architecture.md says."""

import ast
import re
from pathlib import Path

import tlcore

PACKAGE = Path(tlcore.__file__).parent
LEVELS = {
    "solvers": 1,
    "analysis": 2,
    "reading": 3,
    "storage": 4,
    "charts": 5,
    "exports": 6,
    "ui": 7,
    "cli": 7,
}
JOBS = ["known", "what_if", "asking", "revising"]  # of the analysis, from the lowest


def imports(folder=PACKAGE):
    for path in folder.rglob("*.py"):
        part = path.relative_to(folder).parts[0]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from ((part, f"{node.module}.{alias.name}".split(".")) for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((part, alias.name.split(".")) for alias in node.names)


def test_no_part_imports_one_above_it():
    upwards = {
        (part, names[1])
        for part, names in imports()
        if names[0] == "tlcore" and names[1:] and LEVELS.get(names[1], 0) > LEVELS.get(part, 0)
    }
    assert upwards == {("__init__.py", "analysis"), ("__main__.py", "cli")}


def test_no_job_of_the_analysis_imports_one_above_it():
    used = {
        (job, names[2]) for job, names in imports(PACKAGE / "analysis") if names[:2] == ["tlcore", "analysis"]
    }
    assert {(job, other) for job, other in used if JOBS.index(other) > JOBS.index(job)} == set()


def test_only_the_goals_and_the_solver_start_a_search():
    searching = re.compile(
        r"\bapi\.(improve|cheapest|reach)\b|solvers\.api import .*\b(improve|cheapest|reach)\b"
    )
    callers = {path.name for path in PACKAGE.rglob("*.py") if searching.search(path.read_text("utf-8"))}
    assert callers == {"goals.py", "solver.py"}


def test_streamlit_stays_in_the_interface():
    assert {part for part, names in imports() if names[0] == "streamlit"} == {"ui", "cli"}
