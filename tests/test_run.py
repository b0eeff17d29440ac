"""The set-up: what it installs on each computer, and what it says when it fails."""

import errno
import subprocess
import sys
import tomllib
import venv

import pytest
from packaging.requirements import Requirement

import run

NO_WHEEL = """ERROR: Could not find a version that satisfies the requirement numba>=0.61 (from versions: none)
ERROR: No matching distribution found for numba>=0.61"""
RETRY = "WARNING: Retrying (Retry(total={}, connect=None)) after connection broken by '{}': /simple/numba/\n"
OS_ERROR = "ERROR: Could not install packages due to an OSError: "
FAILURES = {
    "no wheel": (NO_WHEEL, "has no build for Python"),
    "no wheel, after a hiccup": (RETRY.format(4, "ProtocolError") + NO_WHEEL, "has no build for Python"),
    "no wheels that agree": ("ERROR: ResolutionImpossible: for help visit", "has no build for Python"),
    "no network": (RETRY.format(0, "NewConnectionError") + NO_WHEEL, "cannot be reached"),
    "server refuses": ("ERROR: No matching distribution found for hatchling", "cannot be reached"),
    "certificate": (RETRY.format(0, "[SSL: CERTIFICATE_VERIFY_FAILED]") + NO_WHEEL, "not trusted"),
    "full disk": (OS_ERROR + "[Errno 28] No space left on device", "disk is full"),
    "long path": (
        OS_ERROR
        + "[Errno 2] No such file\nHINT: this system does not have Windows Long Path support enabled.",
        "too long",
    ),
    "open file": (OS_ERROR + "[WinError 32] Der Prozess kann nicht auf die Datei zugreifen", "is in use"),
    "no rights": (OS_ERROR + "[Errno 13] Permission denied", "cannot be written"),
    "no pip": ("python3: No module named pip", "has no pip"),
    "something else": ("ERROR: {odd}", "named above"),
}


CREATE, IN_VENV = venv.create, run.PYTHON.relative_to(run.VENV)


@pytest.fixture(autouse=True)
def environment(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(run.venv, "create", lambda *_, **__: None)
    monkeypatch.setattr(run, "find_spec", lambda _: None)


def failure():
    with pytest.raises(SystemExit) as caught:
        run.main([])
    return caught.value.code


@pytest.mark.parametrize(("output", "cause"), FAILURES.values(), ids=FAILURES)
def test_a_failed_install_names_its_cause(monkeypatch, tmp_path, output, cause):
    step = run.step
    monkeypatch.setattr(run, "step", lambda _: step([sys.executable, "-c", f"raise SystemExit({output!r})"]))
    shown, verdict = failure().split("The set-up failed.")
    assert shown.strip() == output
    assert cause in verdict
    assert ("internet" in verdict) == (cause == "cannot be reached")
    assert not list(tmp_path.glob("*.stamp"))


def test_a_folder_that_cannot_be_made_names_its_cause(monkeypatch):
    def create(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(run.venv, "create", create)
    assert "The disk is full" in failure()


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A real environment in Łukasz's folder, in which pip's work is a few empty files. Lists each installation."""
    root, done = tmp_path / "Łukasz", []
    for name, place in {"ROOT": "", "VENV": ".venv", "PYTHON": f".venv/{IN_VENV}"}.items():
        monkeypatch.setattr(run, name, root / place)
    root.mkdir()
    for name in ("pyproject.toml", "tlcore.py"):
        (root / name).touch()

    def step(command):
        if "install" in command:
            done.append(command)
            for name, text in {
                "_editable_impl_transfer_line_designer.pth": root,
                "streamlit.py": "",
                "numba.py": "",
            }.items():
                (packages() / name).write_text(str(text), "utf-8")

    monkeypatch.setattr(run.venv, "create", CREATE)
    monkeypatch.setattr(run, "step", step)
    run.install("app")
    return done


def packages():
    (folder,) = run.VENV.glob(run.PACKAGES)
    return folder


def test_the_environment_starts_in_any_folder_whatever_the_code_page(installs):
    assert all(link.read_bytes().isascii() for link in packages().glob("*.pth"))
    assert subprocess.run([run.PYTHON, "-I", "-c", "import tlcore"]).returncode == 0


def test_a_sound_environment_is_installed_once_and_kept_for_the_tests(installs):
    (kept := run.VENV / "kept").touch()
    for purpose in ("app", "test", "test", "app"):
        run.install(purpose)
    assert (len(installs), kept.exists()) == (2, True)


@pytest.mark.parametrize("fault", ["does not start", "lost a package", "another Python, after a failure"])
def test_a_broken_or_stale_environment_is_made_again(installs, monkeypatch, fault):
    (stale := run.VENV / "stale").touch()
    if fault == "does not start":
        (packages() / "bad.pth").write_text("import os; os._exit(1)", "ascii")
    elif fault == "lost a package":
        (packages() / "numba.py").unlink()
    else:
        (run.VENV / "app.stamp").unlink()
        (packages() / "old.pth").write_text("import sys; sys.version = '3.15'", "ascii")
    run.install("app")
    assert (len(installs), stale.exists()) == (2, False)


def test_an_old_python_is_named(monkeypatch):
    monkeypatch.setattr(run, "OLDEST_PYTHON", (99, 0))
    assert failure().startswith(f"This is Python {sys.version.split()[0]}.")


@pytest.mark.parametrize(
    ("system", "version", "has_cbc"),
    [
        ("linux", "#1 SMP PREEMPT_DYNAMIC Debian 6.1.76-1", True),
        ("win32", "10.0.22631", True),
        *(
            ("darwin", f"Darwin Kernel Version {darwin}.6.0: Mon Jul 22 21:13:00 PDT 2024", darwin >= 24)
            for darwin in (22, 23, 24, 25, 30)
        ),
    ],
)
def test_cbc_is_installed_wherever_it_has_a_wheel(system, version, has_cbc):
    project = tomllib.loads((run.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    (mip,) = (each for each in map(Requirement, project["dependencies"]) if each.name == "mip")
    assert mip.marker.evaluate({"sys_platform": system, "platform_version": version}) == has_cbc
