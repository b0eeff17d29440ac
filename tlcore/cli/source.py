"""Opening FILE, with the user's corrections."""

import re
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from tlcore.analysis.known.project import Project
from tlcore.cli import console
from tlcore.cli.arguments import flag
from tlcore.model.errors import InputError, quoted
from tlcore.model.summary import listed
from tlcore.reading import Address, ReadError, Reading, ReadOptions, Structure, read_tasks
from tlcore.reading.cells import column_index
from tlcore.reading.limits import MAX_PROJECT_BYTES
from tlcore.storage.project_file import is_project, load_project

_MOST_ROWS = 20


def open_source(arguments: Namespace) -> Project | Reading:
    data, options = file_bytes(arguments.file), _options(arguments)
    if is_project(data):
        if arguments.arcs or options != ReadOptions():
            raise InputError(
                "A project file is read as it is. Leave out the options for reading a task list."
            )
        return load_project(data)
    arcs = None if arguments.arcs is None else file_bytes(arguments.arcs)
    try:
        return read_tasks(data, Path(arguments.file).name, arcs=arcs, options=options)
    except ReadError as error:
        raise InputError(*error.messages, *_ways_to_answer(error)) from None


def notes_on(source: Project | Reading) -> tuple[str, ...]:
    if isinstance(source, Reading):
        return (
            *(_with_remedy(note, source.structure) for note in source.notes),
            *_left_out(source.structure),
        )
    unfinished = "The project holds unfinished edits of its tasks. The last valid task list was used."
    return () if source.draft is None else (unfinished,)


def warnings_on(source: Project | Reading) -> list[str]:
    """Those of the notes that are guesses."""
    return (
        []
        if isinstance(source, Project)
        else [_with_remedy(each, source.structure) for each in source.warnings]
    )


def _with_remedy(note: str, structure: Structure) -> str:
    guessed = (each for each in structure.questions if each.assumed and note.startswith(each.prompt))
    return next((f"{note} Change that with {flag(question.option)}." for question in guessed), note)


def _left_out(structure: Structure) -> Iterator[str]:
    rows = [row for row in structure.rows_left_out if not row.taken_back]
    for row in rows[:_MOST_ROWS]:
        yield f"Left out: row {row.number}, {quoted(row.text)}. {row.reason}"
    if further := [row.number for row in rows[_MOST_ROWS:]]:
        yield f"Left out too: rows {listed(further, 50)}. `tlcore check --json` says why."
    if rows:
        yield "To read such a row as a task, give its number with --keep-rows."
    for column in structure.columns_left_out:
        yield f"Left out: column {quoted(column.label)}. {column.reason}"
    if structure.columns_left_out:
        yield 'To use such a column, give it a role with --role "COLUMN=ROLE".'


def column_lines(structure: Structure) -> list[str]:
    rows = [(column.label, column.role, " | ".join(column.examples)[:60]) for column in structure.columns]
    return console.table([("Column", "Role", "First cells"), *rows])


def file_bytes(name: str) -> bytes:
    try:
        with Path(name).open("rb") as file:
            return file.read(MAX_PROJECT_BYTES + 1)  # enough for the readers to see that it is too large
    except OSError as error:
        raise InputError(f'The file "{name}" cannot be opened ({error.strerror}). Check its path.') from None


def _options(arguments: Namespace) -> ReadOptions:
    roles = {}
    for text in arguments.role:
        column, equals, role = text.rpartition("=")
        if not equals:
            raise InputError(f'--role is {quoted(text)}. Give a column and its role, such as "C=time".')
        roles[column] = role.strip().lower()
    others = {
        f.name: getattr(arguments, f.name) for f in fields(ReadOptions) if f.name not in ("roles", "cells")
    }
    others |= {name: _row_numbers(name, others[name] or "") for name in ("keep_rows", "skip_rows")}
    return ReadOptions(roles=roles, cells=dict(map(_cell, arguments.cell)), **others)


def _cell(text: str) -> tuple[Address, str]:
    if not (found := re.fullmatch(r"([A-Za-z]{1,2})([1-9]\d{0,6})=(.*)", text)):
        raise InputError(f'--cell is {quoted(text)}. Give a cell and its text, such as "C5=12".')
    return Address("", int(found[2]), column_index(found[1].upper())), found[3]


def _row_numbers(option: str, text: str) -> frozenset[int]:
    numbers = text.replace(",", " ").split()
    if not all(number.isdecimal() and len(number) < 10 for number in numbers):
        raise InputError(f'{flag(option)} is {quoted(text)}. Give the numbers of rows, such as "8,12".')
    return frozenset(map(int, numbers))


def _ways_to_answer(error: ReadError) -> Iterator[str]:
    """The reader's messages serve the dashboard too, so they name no options."""
    structure = error.structure
    for question in structure.questions:
        if question.answer is None:
            answers = (f"{flag(question.option)} {quoted(choice)}" for choice in list(question.choices)[:12])
            yield f"Answer with {' or '.join(answers)}."
    if len(structure.sheets) > 1 and structure.sheet is None:
        yield "Choose a sheet with --sheet NAME."
    if structure.columns and any(" role " in message for message in error.messages):
        yield 'Give a role with --role "COLUMN=ROLE". So far:'
        yield from column_lines(structure)[:40]
