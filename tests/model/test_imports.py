"""Imports point one way, as docs/architecture.md says."""

import ast
import re
from graphlib import TopologicalSorter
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
PAGES = ("design", "tasks", "rules", "what_if", "trade_offs")  # each has a package of its own in ui/
JOBS = ["known", "what_if", "asking", "revising"]  # of the analysis, from the lowest


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def imports(folder=PACKAGE):
    return (
        (path.relative_to(folder).parts[0], names)
        for path in folder.rglob("*.py")
        for names in imported_by(path)
    )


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


def interface_imports():
    """Each module of `ui/`, with those of them that it imports. A package counts as its `__init__`."""
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (PACKAGE / "ui").rglob("*.py")
    }

    def modules(names):
        return {".".join(names[:length]) for length in range(1, len(names) + 1)} & paths.keys()

    return {
        module: {other for names in imported_by(path) for other in modules(names)} - {module}
        for module, path in paths.items()
    }


def test_the_interface_has_no_circle_of_imports():
    graph = interface_imports()
    order = list(TopologicalSorter(graph).static_order())  # a circle raises an error that names it
    assert (
        order.index("tlcore.ui.session")
        < order.index("tlcore.ui.sidebar")
        < order.index("tlcore.ui.navigation")
    )


def test_what_pages_share_stands_below_them():
    def page_of(module):
        return next((page for page in PAGES if module.startswith(f"tlcore.ui.{page}.")), None)

    graph = interface_imports()
    strays = {
        (module, other)
        for module in graph
        for other in graph[module]
        if page_of(other) not in (None, page_of(module))
    }
    assert strays == set()
    assert not [module for module in graph if page_of(module) and "tlcore.ui.navigation" in graph[module]]


def test_only_the_goals_and_the_solver_start_a_search():
    searching = re.compile(
        r"\bapi\.(improve|cheapest|reach)\b|solvers\.api import .*\b(improve|cheapest|reach)\b"
    )
    callers = {path.name for path in PACKAGE.rglob("*.py") if searching.search(path.read_text("utf-8"))}
    assert callers == {"cheapest.py", "margin.py", "solver.py"}


def test_streamlit_stays_in_the_interface():
    assert {part for part, names in imports() if names[0] == "streamlit"} == {"ui", "cli"}
