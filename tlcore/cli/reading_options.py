"""The options that correct how a task list is read."""

from argparse import ArgumentParser

from tlcore.reading.options import CHOICES, ROLES

_CORRECTIONS = {
    "decimal": "the decimal mark",
    "clock": "what 1:12 means",
    "dash": "what 3-5 means in a list of tasks",
    "arc_order": "whether the earlier task of a pair stands first (forward) or last",
    "unit": "the unit of the times, whatever their heading says",
    "quantity": "whether the features that a Quantity column counts are cut together or in turn",
    "split_times": "whether two columns, of minutes and of seconds, are parts of one time",
    "typed_links": "for links such as 3SS or 3FS+2: make all plain, or keep only those from finish to start",
    "medium": "what a medium risk counts as",
    "hidden_rows": "rows that are hidden or filtered out",
    "struck_rows": "rows that are struck out",
    "subtotals": "unmarked rows that are each the sum of their neighbours",
}


def add_to(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading a task list")
    group.add_argument("--arcs", metavar="FILE", help="a second file that holds the arcs")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of tasks")
    group.add_argument("--arcs-sheet", metavar="NAME", help='the sheet of arcs, or "" for none')
    group.add_argument(
        "--uncertain-sheet", metavar="NAME", help='a sheet of the uncertain tasks, or "" for none'
    )
    group.add_argument("--part", metavar="NAME", help='one of several parts in the list, or "" for all rows')
    group.add_argument("--keep-rows", metavar="ROWS", help="read these rows as tasks, as in 8,12")
    group.add_argument("--skip-rows", metavar="ROWS", help="leave these rows out")
    group.add_argument("--heading-row", metavar="ROW", type=int, help="the row of headings, or 0 for none")
    group.add_argument(
        "--cell", action="append", default=[], metavar="CELL=TEXT", help="read this in a cell, as in C5=12"
    )
    group.add_argument(
        "--role",
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help=f"a column by its heading or letter, and one of: {', '.join(ROLES)}",
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1250"
    )
    for option, purpose in _CORRECTIONS.items():
        group.add_argument(f"--{option.replace('_', '-')}", choices=list(CHOICES[option]), help=purpose)
