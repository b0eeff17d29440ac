"""Arcs in a table of their own: a pair in each row, or a matrix."""

from collections.abc import Sequence

from tlcore.model.errors import quoted
from tlcore.model.precedence import Arc
from tlcore.reading.arcs.arc_matrix import find_matrix, matrix_arcs
from tlcore.reading.arcs.graph import Places, add_arcs
from tlcore.reading.arcs.links import LinkReader
from tlcore.reading.arcs.pairs import ARROW, as_pairs, named_ends
from tlcore.reading.columns.content import mentions
from tlcore.reading.findings import Fault, Note, Stage, ask, row_of
from tlcore.reading.headings.hints import hint
from tlcore.reading.options import LIST_ROLES
from tlcore.reading.references import Directory, Unknown
from tlcore.reading.sheets.sheet import Row
from tlcore.reading.vocabulary import FROM

_TOP = 30


def read_arc_table(rows: Sequence[Row], source: str, links: LinkReader) -> Stage[Places]:
    """`source` names the table in messages, as in "the second file"."""
    if (pairs := find_matrix(rows, links.directory)) is not None:
        return (yield from matrix_arcs(pairs, source, links))
    arrows = sum(bool(ARROW.search(" ".join(row.cells))) for row in rows[:_TOP]) > len(rows[:_TOP]) / 2
    rows = list(as_pairs(rows, links.directory))
    headings, body = _split_off_headings(rows, links.directory)
    if not body and len(rows) > 1:
        yield Fault(
            f"No row of {source} names tasks of the list; the last is {quoted(' '.join(rows[-1].filled))}. "
            "Give two task ids in each row."
        )
    elif not body:
        yield Note(f"No links are listed in {source}.")
    else:
        return (
            yield from _read_rows(
                ["from", "to"] if arrows and _start_at_left(body) else headings, body, source, links
            )
        )
    return {}


def _start_at_left(body: Sequence[Row]) -> bool:
    return all(len(row.cells) == 2 for row in body)


def _read_rows(headings: list[str], body: Sequence[Row], source: str, links: LinkReader) -> Stage[Places]:
    yield from _check_numbering(body, source, links)
    width = max((index + 1 for index, heading in enumerate(headings) if heading), default=0)
    if width and hint(headings[width - 1]).role in LIST_ROLES:
        body = [_gathered(row, width - 1) for row in body]
    elif not width and len({len(row.filled) for row in body} - {1}) > 1 and _all_tasks(body, links.directory):
        body = [_gathered(Row(row.number, row.filled), 1) for row in body]
    named = named_ends(headings)
    columns = yield from (
        _checked_ends(named, headings, body, source, links) if named else _guessed_ends(body, source, links)
    )
    just_pairs, places = columns in ([(0, 1)], [(1, 0)]), Places()
    for row in body if columns else ():
        place = row_of(source, row.number)
        if just_pairs and links.directory.is_plain_pair(row.cells):
            earlier, later = columns[0]
            places[row.cells[earlier], row.cells[later]] = place
        else:
            for before, after in (yield from _read_row(row, columns, width, place, links)):
                add_arcs(places, before, after, place)
    return places


def _gathered(row: Row, column: int) -> Row:
    """A list of tasks may run on to the right of its column."""
    if not any(row.cells[column + 1 :]):
        return row
    return Row(row.number, [*row.cells[:column], "; ".join(filter(None, row.cells[column:]))])


def _all_tasks(body: Sequence[Row], directory: Directory) -> bool:
    return all(directory.find(cell) for row in body for cell in row.filled)


def _check_numbering(body: Sequence[Row], source: str, links: LinkReader) -> Stage[None]:
    """Arcs that count from 0 would each be off by one."""
    cells, last = {cell for row in body for cell in row.cells}, max(links.directory.in_order[-1:], default="")
    from_one = last == str(len(links.directory.position)) and not links.directory.find("0")
    if from_one and "0" in cells and last not in mentions(cells):
        yield Fault(
            f"The links in {source} name 0 but not {last}, so they seem to count from 0. "
            "Number the tasks alike in both lists."
        )


def heads_arcs(rows: Sequence[Row]) -> bool:
    """Whether the headings are those of a list of arcs."""
    return any(named_ends(row.cells) for row in rows[:_TOP] if min(map(len, row.filled)) > 1)


def looks_like_arcs(rows: Sequence[Row], directory: Directory) -> bool:
    if find_matrix(rows, directory):
        return True
    headings, body = _split_off_headings(list(as_pairs(rows[:300], directory)), directory)
    if not named_ends(headings) and any(hint(heading).role not in ("", "id") for heading in headings):
        return False
    pairs = [[directory.find(cell) for cell in row.filled] for row in body[:200]]
    return bool(pairs) and sum(len(p) == 2 and all(p) and p[0] != p[1] for p in pairs) >= 0.8 * len(pairs)


def _names_tasks(cell: str, directory: Directory) -> bool:
    return any(not isinstance(reference, Unknown) for reference in directory.parse(cell))


def _split_off_headings(rows: Sequence[Row], directory: Directory) -> tuple[list[str], Sequence[Row]]:
    start = 0
    for row in rows[:_TOP]:
        filled = row.filled
        if len(filled) > 1 and any(_is_end(cell, directory) for cell in filled):
            break
        start += 1
    named = [row for row in rows[:start] if named_ends(row.cells)] or rows[:start]
    return named[-1].cells if named and len(named[-1].filled) > 1 else [], rows[start:]


def _is_end(cell: str, directory: Directory) -> bool:
    """Whether the cell belongs to an arc rather than to a heading, which may be "Task 1"."""
    bare = cell.strip("()[]{}'\" ")
    return bare.isdigit() or bare in directory.position or bool(directory.find(bare) and not hint(bare).role)


def _guessed_ends(body: Sequence[Row], source: str, links: LinkReader) -> Stage[list[tuple[int, int]]]:
    directory, sample = links.directory, body[:200]
    width = max(len(row.cells) for row in sample)
    used = [index for index in range(width) if any(row.cell(index) for row in sample)]
    if len(used) > 2:
        used = [i for i in used if any(_names_tasks(row.cell(i), directory) for row in sample)]
    if len(used) != 2:
        yield Fault(
            f"It is not clear which two columns of {source} hold the links; row {body[0].number} is "
            f'{quoted(" ".join(body[0].filled))}. Give two columns of task ids, headed "from" and "to".'
        )
        return []
    forward = directory.forward_share(_pairs(sample, used[0], used[1], directory)) > 0.6
    prompt = f"No heading in {source} says which task of a pair comes first."
    return (yield from _asked_ends(used, prompt, "forward" if forward else None, links))


def _checked_ends(
    named: list[tuple[int, int]], headings: Sequence[str], body: Sequence[Row], source: str, links: LinkReader
) -> Stage[list[tuple[int, int]]]:
    """Headings such as "Task, After" are used both ways round, so the pairs must bear them out."""
    if len(named) > 1:
        return named
    own = [headings[index] for index in named[0]]
    plain = any(FROM.within(h) or (hint(h).role in LIST_ROLES and hint(h).strength > 1) for h in own)
    if plain or links.directory.forward_share(_pairs(body[:200], *named[0], links.directory)) > 0.6:
        return named
    prompt = f"The headings in {source} leave open which task of a pair comes first."
    return (yield from _asked_ends(sorted(named[0]), prompt, None, links))


def _asked_ends(
    columns: Sequence[int], prompt: str, guess: str | None, links: LinkReader
) -> Stage[list[tuple[int, int]]]:
    left, right = columns
    answer = yield from ask(links.options, "arc_order", prompt, guess)
    return [(right, left) if answer == "backward" else (left, right)]


def _pairs(rows: Sequence[Row], left: int, right: int, directory: Directory) -> list[Arc]:
    return [
        (first, second)
        for row in rows
        for first in directory.parse(row.cell(left))
        for second in directory.parse(row.cell(right))[:5]
        if isinstance(first, str) and isinstance(second, str)
    ]


def _read_row(
    row: Row, columns: list[tuple[int, int]], width: int, place: str, links: LinkReader
) -> Stage[list[tuple[list[str], list[str]]]]:
    """For each pair of columns, the earlier tasks and the later ones."""
    known = {index for pair in columns for index in pair}
    surplus = [cell for index, cell in enumerate(row.cells[width:], width) if index not in known]
    if surplus and any(_names_tasks(cell, links.directory) for cell in surplus):
        text = quoted(" ".join(row.filled))
        yield Fault(place + f" has more cells than expected: {text}. Give each link its own row.")
        return []
    ids = {}
    for index in sorted(known):
        ids[index] = yield from links.ids(row.cell(index), place + " names")
    return [(ids[earlier], ids[later]) for earlier, later in columns]
