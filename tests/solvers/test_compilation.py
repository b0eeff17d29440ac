"""The cache of compiled code: missing, as on a first start, or damaged, as after a power cut."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.lines import tight_line
from tests.solvers.faulty_engines import NeverCompiled
from tlcore import solve
from tlcore.solvers import engines

# A kernel of one line compiles in a moment, through the same code as the real ones.
SCRIPT = """
import numpy as np
from tlcore.solvers.processes import compiling
from tlcore.solvers.search.compilation import Kernel, record_type

@Kernel
def double(records, steps):
    return records[0].number * steps

compiling.observers.append(lambda active: active and print("compiled"))
print(double(np.ones(1, record_type(number="i8")), 2))
"""


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share_left", [0, 0.5])
def test_a_damaged_cache_heals_itself(tmp_path, suffix, share_left):
    script, cache = tmp_path / "kernel.py", tmp_path / "cache"
    script.write_text(SCRIPT, encoding="utf-8")
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(Path(__file__).parents[2])}

    def run():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).split()

    assert run() == ["compiled", "2"]
    (file,) = cache.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[: int(share_left * file.stat().st_size)])
    assert run() == ["compiled", "2"]
    assert run() == ["2"]


@pytest.mark.cbc
def test_cbc_stands_in_while_the_search_is_compiled(monkeypatch):
    problem = tight_line(14, block_size=1)
    best = solve(problem, "linf", "search", 3600)
    monkeypatch.setattr(engines, "engines_for", lambda *_: [NeverCompiled()])
    result = solve(problem, "linf", "search", 3600)
    assert (result.status, result.radius, result.proved_by) == ("optimal", best.radius, "CBC")
