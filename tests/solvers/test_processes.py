"""A solver that crashes, hangs or is stopped costs neither the caller nor the best layout."""

import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from threading import Event

import psutil
import pytest

from tests.lines import FIG_2, tight_line
from tests.solvers.faulty_engines import Faulty, Stillborn, Unreadable
from tlcore import evaluate, log, solve
from tlcore.solvers import engines
from tlcore.solvers.processes.cores import CORES, turn

ROOT = Path(__file__).parents[2]
HARD = tight_line(120)
HOUR = 3600


@pytest.fixture
def solve_with(monkeypatch):
    """The paper's method has no constructive start, so any layout comes from the faulty engine."""

    monkeypatch.setattr(engines, "require_cbc", lambda _: None)

    def run(fault, time_limit=HOUR, **options):
        monkeypatch.setattr(engines, "engines_for", lambda *_: [Faulty(fault)])
        return solve(HARD, "linf", "paper", time_limit, **options)

    return run


def stop_at_first_layout():
    stop = Event()
    return {"stop": stop, "on_progress": lambda result: result.layout and stop.set()}


def is_kept(result):
    radius = evaluate(HARD, result.layout).radius("linf")
    return result.status == "feasible" and radius == result.radius < result.bound


@pytest.mark.parametrize(
    ("fault", "note"),
    [
        ("crash", "stopped early"),
        ("fail", "out of memory"),
        ("overload", "failed the exact check"),
        ("understate_the_bound", "proved false"),
    ],
)
def test_a_fault_is_reported_and_the_layout_kept(solve_with, fault, note):
    result = solve_with(fault)
    assert is_kept(result)
    assert note in " ".join(result.notes)


@pytest.mark.parametrize(
    ("fault", "details"),
    [
        ("crash", ["ended with code 9"]),
        ("abort", ["native code: corrupt table", "Fatal Python error", "in abort"]),
        ("fail", ["Traceback", "faulty_engines.py", "MemoryError: out of memory"]),
        ("overload", ["failed the exact check", "Claimed"]),
        ("understate_the_bound", ["proved false", "Claimed -1"]),
    ],
)
def test_the_details_go_to_the_log_and_the_user_is_told_where(solve_with, fault, details):
    (note,) = solve_with(fault).notes
    assert str(log.log_path()) in note and "Traceback" not in note
    assert [each for each in details if each not in log.log_path().read_text("utf-8")] == []


def test_a_log_that_cannot_be_written_costs_no_result(solve_with, data_folder):
    data_folder.write_text("a file, where the folder should be")
    result = solve_with("crash")
    assert is_kept(result)
    assert "could not be written to the log" in result.notes[0]


def test_a_worker_that_cannot_read_its_order_says_so(monkeypatch):
    monkeypatch.setattr(engines, "engines_for", lambda *_: [Unreadable()])
    monkeypatch.setattr(engines, "Economiser", lambda _: Unreadable())
    assert "stopped early" in solve(HARD, "linf", time_limit=HOUR).notes[0]
    assert "no_such_engine" in log.log_path().read_text("utf-8")


def test_a_fault_in_the_search_for_a_leaner_layout_is_reported_too(monkeypatch):
    monkeypatch.setattr(engines, "Economiser", lambda _: Stillborn())
    result = solve(FIG_2, time_limit=HOUR)
    assert (result.status, "a bad index" in result.notes[0]) == ("optimal", True)


def test_a_solver_that_is_stopped_on_purpose_is_no_failure(solve_with):
    assert solve_with("hang", **stop_at_first_layout()).warnings == ()
    assert not log.log_path().exists()


def test_a_hung_solver_is_stopped(solve_with):
    assert is_kept(solve_with("hang", **stop_at_first_layout()))


def test_a_hung_solver_ends_at_the_time_limit(solve_with):
    assert solve_with("hang", time_limit=1).status in ("feasible", "unknown")


@pytest.mark.parametrize("method", ["auto", "search", "milp"])
def test_stop_keeps_the_best_layout(method):
    assert is_kept(solve(HARD, "linf", method, HOUR, **stop_at_first_layout()))


def test_more_solves_than_cores_wait_their_turn():
    waiting = Event()
    with ThreadPoolExecutor() as pool:
        with ExitStack() as cores:
            for _ in range(CORES):
                cores.enter_context(turn(lambda: True))
            queued = pool.submit(solve, FIG_2, on_progress=lambda r: r.notes and waiting.set())
            assert waiting.wait(120) and not queued.done()
        assert queued.result().radius == 2.5


def start_script(folder, code):
    script = folder / "script.py"
    script.write_text(f"import sys\nsys.path.insert(0, {str(ROOT)!r})\n{code}", encoding="utf-8")
    return subprocess.Popen(
        [sys.executable, script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )


@pytest.mark.cbc
def test_a_script_needs_no_main_guard_and_gets_no_stray_output(tmp_path):
    code = (
        "from tests.lines import FIG_2\nfrom tlcore import solve\nprint(solve(FIG_2, method='paper').radius)"
    )
    assert start_script(tmp_path, code).communicate()[0] == "5/2\n"


def test_an_old_backport_beside_the_package_does_not_hide_the_standard_library(tmp_path):
    site = tmp_path / "site-packages"
    shutil.copytree(ROOT / "tlcore", site / "tlcore", ignore=shutil.ignore_patterns("*.nb[ic]"))
    (site / "pathlib.py").write_text("from collections import Sequence", encoding="utf-8")
    with (site / "tlcore" / "solvers" / "engines.py").open("a", encoding="utf-8") as copy:
        copy.write("KernelLoader.run = lambda *_: None\n")
    code = (
        f"import pathlib\nsys.path.insert(0, {str(site)!r})\n"
        "from tlcore.solvers.api import warm_up\nprint(warm_up())"
    )
    assert start_script(tmp_path, code).communicate()[0] == "True\n"


@pytest.mark.parametrize("ending", ["kill", "interrupt"])
def test_no_solver_outlives_its_caller(tmp_path, ending):
    if ending == "interrupt" and sys.platform == "win32":
        pytest.skip("Windows cannot send Ctrl-C to one process.")
    code = (
        "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from tests.lines import tight_line\nfrom tlcore import solve\n"
        f"solve(tight_line(120), 'linf', time_limit={HOUR}, on_progress=lambda _: print(flush=True))"
    )
    with start_script(tmp_path, code) as caller:
        while len(workers := psutil.Process(caller.pid).children(recursive=True)) < 2:
            assert caller.stdout.readline()
        caller.kill() if ending == "kill" else caller.send_signal(signal.SIGINT)
        _, left = psutil.wait_procs(workers, timeout=30)
    assert [worker for worker in left if worker.status() != psutil.STATUS_ZOMBIE] == []
