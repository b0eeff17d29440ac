import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from tlcore.cli import main

FIXTURES = Path(__file__).parents[1] / "fixtures"


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def tlcore(capfd, tmp_path, monkeypatch):
    """Runs a command line, in a folder that holds the task lists and project.json."""
    shutil.copytree(FIXTURES / "task-lists", tmp_path, dirs_exist_ok=True)
    shutil.copy(FIXTURES / "project-version-1.json", tmp_path / "project.json")
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        try:
            code = main([*line.split(), *more])
        except SystemExit as stop:
            code = stop.code
        return Outcome(code, *capfd.readouterr())

    return run
