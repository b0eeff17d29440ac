"""The cache of compiled code: missing, as on a first start, or damaged, as after a power cut."""

import inspect
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from filelock import FileLock

from tests.lines import tight_line
from tests.solvers.faulty_engines import NeverCompiled
from tlcore import solve
from tlcore.solvers import engines
from tlcore.solvers.packing import FULL
from tlcore.solvers.processes import cache, worker
from tlcore.solvers.search import compilation, lowering, records
from tlcore.solvers.search.compilation import fingerprint
from tlcore.solvers.search.kernels import bin_packing, blocks, groups, loads, sets

# A kernel of one line compiles in a moment, through the same code as the real ones.
SCRIPT = """
from factor import FACTOR
from tlcore.solvers.processes import compiling
from tlcore.solvers.search.compilation import Kernel
from tlcore.solvers.search.records import Record

class Box(Record):
    number: int

@Kernel
def double(box: Box, steps: int) -> int:
    return box.number * steps * FACTOR

compiling.observers.append(lambda active: active and print("missing"))
print(double(Box(number=1), 2))
print("read" if double._dispatcher.stats.cache_hits else "compiled")
"""


@pytest.fixture
def start(tmp_path):
    script = tmp_path / "kernel.py"
    script.write_text(SCRIPT, encoding="utf-8")
    (tmp_path / "factor.py").write_text("FACTOR = 1", encoding="utf-8")
    places = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(Path(__file__).parents[2])}
    return lambda more=(): subprocess.Popen(
        [sys.executable, "-u", script],
        env=os.environ | places | dict(more),
        text=True,
        stdout=subprocess.PIPE,
    )


def output(process):
    return process.communicate()[0].split()


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share_left", [0, 0.5])
def test_a_damaged_cache_heals_itself(start, tmp_path, suffix, share_left):
    assert output(start()) == ["missing", "2", "compiled"]
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share_left * file.stat().st_size)])
    assert output(start()) == ["missing", "2", "compiled"]
    assert output(start()) == ["2", "read"]


def test_a_number_from_another_module_is_part_of_the_cache_key(start, tmp_path):
    assert output(start()) == ["missing", "2", "compiled"]
    (tmp_path / "factor.py").write_text("FACTOR = 10", encoding="utf-8")
    assert output(start()) == ["missing", "20", "compiled"]
    assert len(list(tmp_path.rglob("*.nbi"))) == 1


@pytest.mark.parametrize("kernel", [blocks, loads])
def test_the_real_kernels_keys_cover_what_they_import(kernel, monkeypatch):
    before = fingerprint(kernel)
    with monkeypatch.context() as patch:
        patch.setattr(bin_packing, "FULL", FULL + 1)
        assert fingerprint(kernel) != before
    source = inspect.getsource
    for module in (sets, groups, records, lowering, compilation):
        monkeypatch.setattr(
            inspect, "getsource", lambda each, edited=module: source(each) + "#" * (each is edited)
        )
        assert fingerprint(kernel) != before, module


def test_of_several_processes_only_one_compiles(start, tmp_path):
    output(start())
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    with FileLock(index.with_name("double.lock")):
        waiting = [start(), start()]
        assert [process.stdout.readline() for process in waiting] == ["missing\n"] * 2
    assert sorted(output(process) for process in waiting) == [["2", "compiled"], ["2", "read"]]


@pytest.mark.cbc
def test_cbc_stands_in_while_the_search_is_compiled(monkeypatch):
    problem = tight_line(14, block_size=1)
    best = solve(problem, "linf", "search", 3600)
    monkeypatch.setattr(engines, "engines_for", lambda *_: [NeverCompiled()])
    result = solve(problem, "linf", "search", 3600)
    assert (result.status, result.radius, result.proved_by) == ("optimal", best.radius, "CBC")


@pytest.fixture
def barred(tmp_path, monkeypatch, data_folder):
    """Bars every folder for the cache but the temporary one. A file in its place does so for any user."""
    data_folder.touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(data_folder))
    monkeypatch.setattr(cache, "user_cache_path", lambda *_: data_folder)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.setattr(cache, "_folder", cache._folder.__wrapped__)


def test_with_no_usual_folder_the_search_is_still_compiled_only_once(barred, start, tmp_path):
    assert output(start(cache.environment())) == ["missing", "2", "compiled"]
    assert output(start(cache.environment())) == ["2", "read"]
    assert len(list(tmp_path.glob("temporary/**/*.nbi"))) == 1


def test_with_no_folder_at_all_it_is_compiled_for_this_run_and_no_compiler_is_left(barred, start, tmp_path):
    (tmp_path / "temporary").touch()
    assert output(start(cache.environment())) == ["missing", "2", "compiled"]
    assert "No folder can be written" in cache.still_compiling()
    compiler = worker.Worker()
    compiler.compiling = True
    compiler.kill()
    assert compiler._process.returncode
