"""The command as a process of its own."""

import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.lines import tight_line
from tlcore.analysis.known.project import Project
from tlcore.storage.project_file import dump_project
from tlcore.storage.samples import app_folder

SAMPLES = app_folder() / "sample_instances"
COMMAND = [sys.executable, "-m", "tlcore", "solve"]


@pytest.mark.cbc
def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    pty = pytest.importorskip("pty", reason="needs a POSIX terminal")
    screen, terminal = pty.openpty()
    # A weak solver on a large line, so that it is still at work.
    (project := tmp_path / "hard.json").write_bytes(dump_project(Project("Hard", tight_line(120))))
    line = [*COMMAND, project, "--json", "--method", "milp", "--time-limit", "120"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=terminal, start_new_session=True) as process:
        os.close(terminal)
        shown, solvers = b"", []
        while not (solvers and b", bound" in shown):
            shown += os.read(screen, 1000)
            solvers = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        answer = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)
    assert (process.returncode, answer["status"]) == (0, "feasible")
    assert "Stopped with Ctrl-C." in answer["notes"]
    assert not psutil.wait_procs(solvers, timeout=10)[1]


def test_a_console_without_greek_letters():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*COMMAND, SAMPLES / "paper-fig-2.json", "--time-limit", "600"],
        env=environment,
        capture_output=True,
        check=True,
    )
    assert b"1.5 s late (rhoinf)" in done.stdout
    assert done.stderr == b""
