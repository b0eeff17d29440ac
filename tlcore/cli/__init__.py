"""The `tlcore` command. See docs/command-line.md."""

from collections.abc import Sequence
from importlib import import_module

from tlcore import log
from tlcore.cli import console
from tlcore.cli.arguments import parse
from tlcore.model.errors import InputError

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit code."""
    console.prepare()
    try:
        arguments = parse(argv)
        return import_module(f"tlcore.cli.{arguments.command}").run(arguments)
    except InputError as error:
        console.warn(*error.messages)
        return console.BAD_INPUT
    except KeyboardInterrupt:
        console.warn("Interrupted.")
        return console.INTERRUPTED
    except Exception:
        console.warn(f"The command failed. {log.record_error('A command failed')}")
        return console.NO_LAYOUT
