"""Arcs in the DOT language of Graphviz."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from tlcore.model.errors import InputError
from tlcore.reading.cells import clean
from tlcore.reading.limits import MAX_ARCS
from tlcore.reading.sheets.sheet import Row

_COMMENT = r"//[^\n]*|^#[^\n]*|/\*.*?(?:\*/|\Z)"
_START = re.compile(
    rf'(?>\s+|{_COMMENT})*+(?:strict\s+)?(di)?graph\b\s*(?:\w+|"[^"]*")?\s*{{', re.I | re.M | re.S
)
_TOKEN = re.compile(
    rf'{_COMMENT}|:\w+|(?P<mark>->|--|[{{}}\[\]=;])|"(?P<quoted>(?:[^"\\]|\\.)*+)"|(?P<word>[\w.]+)',
    re.M | re.S,
)


def read_dot(text: str) -> list[Row] | None:
    """A row for each edge, under headings if the edges have a direction. None if the text is not DOT."""
    if not (start := _START.match(text)):
        return None
    rows = [Row(0, ["from", "to"])] if start[1] else []
    for line, groups, backwards in _chains(text, start.end()):
        for earlier, later in pairwise(groups[::-1] if backwards else groups):
            if len(rows) + len(earlier) * len(later) > MAX_ARCS:
                raise InputError(f"Line {line}: there are more than the limit of {MAX_ARCS:,} links.")
            rows += (Row(line, list(pair)) for pair in product(earlier, later))
    return rows


def _chains(text: str, start: int) -> Iterator[tuple[int, list[list[str]], bool]]:
    """Each statement such as `a -> {b c} -> d`: its line, its groups of nodes, and whether it has dir=back."""
    outer: list[tuple[list[list[str]], list[str], bool]] = []  # for each open brace, the state before it
    chain: list[list[str]] = []
    nodes: list[str] = []  # all within the innermost braces
    attributes: list[str] = []
    joined = bracketed = False
    line = chain_line = text.count("\n", 0, start) + 1
    for token in _TOKEN.finditer(text, start):
        line, start = line + text.count("\n", start, token.start()), token.start()
        mark, name = token["mark"], token["word"] or token["quoted"]
        if bracketed or mark == "[":
            bracketed = mark != "]"
            attributes += [name] if name else []
            continue
        if mark in ("->", "--"):
            joined, chain_line = True, line
            continue
        if (mark or name) and not joined:
            yield chain_line, chain, ("dir", "back") in pairwise(attributes)
            chain, attributes = [], []
        if mark == "{":
            outer.append((chain, nodes, joined))
            chain, nodes, joined = [], [], False
        elif name or (mark == "}" and outer):
            group = [clean(name.replace('\\"', '"'))] if name else nodes
            chain, nodes, _ = (chain, nodes, joined) if name else outer.pop()
            chain.append(group)
            nodes += group
            joined = False
    yield chain_line, chain, False
