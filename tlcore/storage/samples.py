"""The made-up sample projects, and the folder that holds them and the dashboard."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from tlcore.analysis.known.project import Project
from tlcore.model.errors import check_choice
from tlcore.storage.project_file import load_project

_OPENING = "pump-housing"


def app_folder() -> Path:
    """Where app.py is: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_app" if (package / "_app").is_dir() else package.parent


def sample_names() -> list[str]:
    """The opening sample first, then the others from small to large."""
    return list(_samples())


def load_sample(name: str) -> Project:
    check_choice("The sample", name, sample_names())
    return _samples()[name]


@cache
def _samples() -> dict[str, Project]:
    paths = (app_folder() / "sample_instances").glob("*.json")
    projects = {path.stem: _vouched_for(load_project(path.read_bytes())) for path in paths}
    order = sorted(projects, key=lambda stem: (stem != _OPENING, len(projects[stem].problem.tasks)))
    return {projects[stem].name: projects[stem] for stem in order}


def _vouched_for(sample: Project) -> Project:
    """A sample ships with the search, and a test has that very search prove it again."""
    return replace(sample, solved=sample.solved and replace(sample.solved, inherited=False))
