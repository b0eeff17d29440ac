"""The terminal: results on stdout, all else on stderr, and Ctrl-C."""

import codecs
import errno
import io
import json
import os
import re
import shutil
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from tlcore.model.errors import InputError

DONE, NO_LAYOUT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

_SPELT_OUT = {"ρ": "rho", "∞": "inf", "→": "->", "…": "...", "–": "-", "×": "x"}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def prepare() -> None:
    """Lets a console that lacks a letter show the rest."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_SPELT_OUT.get(letter, "?") for letter in error.object[error.start : error.end]), error.end


def say(*lines: str) -> None:
    _write(sys.stdout, _text(lines))


def warn(*lines: str) -> None:
    with suppress(InputError):
        _write(sys.stderr, _text(lines))


def say_json(document: dict[str, Any]) -> None:
    _write(sys.stdout, json.dumps(document, allow_nan=False) + "\n")


def _text(lines: Sequence[str]) -> str:
    """A task's name must not move the cursor or recolour the terminal."""
    return "".join(_CONTROL.sub(" ", line) + "\n" for line in lines)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python flushes once more on its way out, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # A reader that has seen enough, such as `head`, is no fault. Windows reports it as EINVAL.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise InputError(f"The output cannot be written ({error.strerror}). Send it elsewhere.") from None


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines, with the columns lined up."""
    widths = [min(max(map(len, column)), 44) for column in zip(*rows, strict=True)]
    return [("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]


def progress(text: str) -> None:
    """One line that overwrites itself, on a terminal only."""
    if sys.stderr and sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 1
        shown = text.encode(sys.stderr.encoding, "spell_out").decode(sys.stderr.encoding)
        _write(sys.stderr, f"\r{shown[:width]:<{width}}\r")


@contextmanager
def stoppable() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the best answer so far is kept. The second ends the command."""
    stop = threading.Event()

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    in_charge = threading.current_thread() is threading.main_thread()
    earlier = signal.signal(signal.SIGINT, on_interrupt) if in_charge else None
    try:
        yield stop
    finally:
        if earlier is not None:
            signal.signal(signal.SIGINT, earlier)
        progress("")
