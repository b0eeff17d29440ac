"""Set everything up in .venv, then start the dashboard or run the tests. It needs only Python and pip.

python run.py [Streamlit's options]
python run.py test [pytest's options]
"""

import hashlib
import os
import subprocess
import sys
import venv
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"This is Python {sys.version.split()[0]}. Install Python 3.11 or later, and run this again."
        )
    testing = arguments[:1] == ["test"]
    try:
        install("test" if testing else "app")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The set-up failed: {error}\nCheck the internet connection, and that {ROOT} can be written."
        )
    return run(["pytest", *arguments[1:]] if testing else ["tlcore", "app", *arguments])


def install(purpose: str) -> None:
    """Does nothing once it has worked, so later starts need no internet."""
    stamp = VENV / f"{purpose}.stamp"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    if not PYTHON.exists():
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
    subprocess.run(
        [*pip, "install", "--quiet", "--disable-pip-version-check", "-e", target], cwd=ROOT, check=True
    )
    subprocess.run([PYTHON, "-c", "from tlcore.solvers.api import warm_up; warm_up()"], cwd=ROOT, check=True)
    stamp.write_text(wanted)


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
