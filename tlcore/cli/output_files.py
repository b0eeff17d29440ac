"""The files that a command was asked to write."""

import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from tlcore.cli import console
from tlcore.cli.arguments import flag
from tlcore.model.errors import InputError
from tlcore.storage.atomic import write_atomically
from tlcore.storage.project_file import is_project

_OPTIONS = ("report", "workbook", "layout_csv", "tasks_csv", "project", "lp", "csv")


def destinations(arguments: Namespace) -> dict[str, Path]:
    """By option. Checked before any solving, so that no result is lost to a mistyped folder."""
    inputs = (arguments.file, arguments.arcs, getattr(arguments, "today", None))
    taken = {_real(name): "an input" for name in inputs if name}
    paths = {}
    for option in _OPTIONS:
        if (name := getattr(arguments, option, None)) is None:
            continue
        path = paths[option] = _real(name)
        try:
            fault = _fault(option, path, taken.get(path))
        except OSError as error:
            fault = f"which cannot be written ({error.strerror})"
        if fault:
            raise InputError(f'{flag(option)} is "{name}", {fault}. Choose another file.')
        taken[path] = f"the file for {flag(option)}"
    return paths


def _real(name: str) -> Path:
    return Path(os.path.realpath(name))


def _fault(option: str, path: Path, use: str | None) -> str:
    if use and not (option == "project" and path.is_file() and is_project(path.read_bytes())):
        return f"which is also {use}"
    if not path.parent.is_dir():
        return "whose folder does not exist"
    if path.exists() and not path.is_file():
        return "which is not an ordinary file"
    return "" if os.access(path.parent, os.W_OK) else "whose folder cannot be written"


def write(path: Path, make: Callable[[], bytes]) -> bool:
    """Says what became of the file. One that fails does not cost the others."""
    try:
        write_atomically(path, make())
    except InputError as error:
        console.warn(f"{path} was not written.", *error.messages)
    except OSError as error:
        console.warn(f"{path} was not written ({error.strerror}). Close it if it is open, or choose another.")
    else:
        console.warn(f"Wrote {path}")
        return True
    return False
