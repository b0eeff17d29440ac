"""Set everything up in .venv, then start the dashboard or run the tests. It needs only Python and pip.

python run.py [Streamlit's options]
python run.py test [pytest's options]
"""

from __future__ import annotations  # so that an old Python gets as far as saying that it is old

import hashlib
import os
import platform
import re
import subprocess
import sys
import venv
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PACKAGES = "Lib/site-packages" if os.name == "nt" else "lib/python*/site-packages"
OLDEST_PYTHON = (3, 11)
SIDE_BY_SIDE = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]  # -n0 runs the tests in turn

# Programs for a Python. Each prints something only if all is well.
WHICH_PYTHON = "import sys; print(ascii((sys.version, sys.base_prefix)))"
HAS_PACKAGES = (
    "from importlib.util import find_spec; all(map(find_spec, ['tlcore', 'streamlit', 'numba'])) and print(1)"
)

# What a failed step printed, and what that means. The first match counts: pip with no network also finds no wheel.
CAUSES = {
    r"Errno (28|122|69)\b|WinError 112\b|No space left": (
        "The disk is full. The set-up needs about 2 GB, in {root} and in the folder for temporary files."
    ),
    r"Long Path|WinError 206\b|name too long": (
        "The path {root} is too long for this system. Move the folder nearer to the top of the disk."
    ),
    r"WinError 32\b": "A file in {venv} is in use. Close the dashboard wherever it still runs.",
    r"Errno (13|30)\b|WinError 5\b": (
        "A file cannot be written. Close the dashboard if it still runs, or move {root} to a folder of your own."
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        "The package server's certificate is not trusted, as happens behind a company's proxy."
        " Ask for the company's certificate file, and set PIP_CERT to its path."
    ),
    r"Retry\(total=0|Max retries|ReadTimeoutError|IncompleteRead|distribution found for hatchling": (
        "The package server cannot be reached. Check the internet connection. Behind a proxy, set HTTPS_PROXY."
    ),
    r"No matching distribution|ResolutionImpossible": (
        "A package, named above, has no build for Python {python} on {system}."
        " Use a 64-bit Python from 3.11 to 3.13; on Windows, the one for x64."
    ),
    r"No module named pip": "This Python has no pip. Install it (on Debian and Ubuntu: python3-pip).",
}


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"This is Python {sys.version.split()[0]}. Install Python 3.11 or later, and run this again."
        )
    testing = arguments[:1] == ["test"]
    try:
        install("test" if testing else "app")
    except subprocess.CalledProcessError as error:
        sys.exit(explain(error.output))
    except OSError as error:
        sys.exit(explain(str(error)))
    return run(["pytest", *SIDE_BY_SIDE, *arguments[1:]] if testing else ["tlcore", "app", *arguments])


def explain(output: str) -> str:
    cause = next(
        (text for sign, text in CAUSES.items() if re.search(sign, output)), "Mend the fault named above."
    )
    system = f"{platform.platform(terse=True)} ({platform.machine()})"
    cause = cause.format(root=ROOT, venv=VENV, python=platform.python_version(), system=system)
    return f"{output.strip()}\n\nThe set-up failed. {cause} Then run this again."


def install(purpose: str) -> None:
    """Does nothing once it has worked, so later starts need no internet."""
    stamp = VENV / f"{purpose}.stamp"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    was_set_up = stamp.exists() and stamp.read_text() == wanted
    if was_set_up and ask(PYTHON, HAS_PACKAGES):
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    # An environment keeps its first Python, which may be gone, or be the very one that a package has no build for.
    if was_set_up or ask(PYTHON, WHICH_PYTHON) != ask(sys.executable, WHICH_PYTHON):
        venv.create(VENV, clear=True, symlinks=os.name != "nt")
    # Debian's Python cannot put pip into a new environment, but its own pip can install there.
    if (
        find_spec("ensurepip")
        and subprocess.run([PYTHON, "-m", "ensurepip"], capture_output=True).returncode == 0
    ):
        pip = [str(PYTHON), "-m", "pip"]
    else:
        pip = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    target = ".[test]" if purpose == "test" else "."
    # Wheels alone: else pip takes a newer source release, and fails for want of a compiler.
    step([*pip, "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:", "-e", target])
    link_by_relative_path()
    print("Compiling the solver. This takes about a minute, once.", flush=True)
    step([str(PYTHON), "-c", "from tlcore.solvers.api import warm_up; warm_up()"])
    stamp.write_text(wanted)


def ask(python: Path | str, program: str) -> bytes:
    """Nothing if that Python does not start."""
    with suppress(OSError, subprocess.CalledProcessError):
        return subprocess.run([python, "-I", "-c", program], capture_output=True, check=True).stdout
    return b""


def link_by_relative_path() -> None:
    """pip writes this folder's path in UTF-8, which Python before 3.13 reads in the local code page.

    In a folder such as Łukasz it then cannot start. A relative path is plain ASCII.
    """
    for link in VENV.glob(f"{PACKAGES}/*transfer_line_designer*.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent), "ascii")


def step(command: list[str]) -> None:
    subprocess.run(
        command, cwd=ROOT, check=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    )


def run(module_and_arguments: list[str]) -> int:
    command = [str(PYTHON), "-m", *module_and_arguments]
    os.chdir(ROOT)
    if os.name != "nt":
        os.execv(command[0], command)  # whatever ends this process then ends the dashboard
    with subprocess.Popen(command) as child:
        while child.poll() is None:
            with suppress(KeyboardInterrupt):  # the child gets Ctrl-C too, and ends by itself
                child.wait()
    return child.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
