"""The commands and their options. Values stay text here, so that the core words the errors."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from tlcore.model.result import METHODS
from tlcore.model.robustness import NORMS
from tlcore.model.tasks import RULE_WORDS
from tlcore.reading.survey import CHOICES, ROLES

_COMMANDS = {
    "app": "Start the dashboard. Options such as --server.port=8600 go to Streamlit.",
    "check": "Show how a file is read.",
    "solve": "Find the layout that absorbs the most delay.",
    "evaluate": "Measure the layout that a file brings along.",
    "sweep": "Solve for several values of a setting, and write the results as CSV.",
}
_EXPORTS = {
    "report": "the report to print, as HTML",
    "workbook": "the Excel workbook",
    "layout-csv": "the layout as CSV",
    "tasks-csv": "the task list as CSV",
    "project": "the project file, which the dashboard opens",
    "lp": "the model in LP format, for another solver",
}
_CORRECTIONS = {
    "decimal": "the decimal mark",
    "clock": "what 1:12 means",
    "dash": "what 3-5 means in a list of tasks",
    "arc_order": "whether the earlier task of a pair stands first (forward) or last",
    "unit": "the unit of times that name none",
}


def parse(argv: Sequence[str] | None) -> Namespace:
    parser = _parser()
    arguments, others = parser.parse_known_args(argv)
    arguments.others = others
    if arguments.command is None:
        parser.print_help()
        parser.exit(2)
    if arguments.others and arguments.command != "app":
        parser.error(f"unknown: {' '.join(arguments.others)}. See tlcore {arguments.command} --help.")
    return arguments


def flag(field: str) -> str:
    return "--" + field.replace("_", "-")


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="tlcore",
        description="Transfer Line Designer.",
        epilog="Exit codes: 0 with a result, 1 with no layout, 2 for bad input.",
    )
    parser.add_argument("--version", action="version", version=_version())
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="tlcore")
    for name, purpose in _COMMANDS.items():
        usage = "%(prog)s [options]" if name == "app" else "%(prog)s FILE [options]"
        # Without abbreviations, a new option never breaks a script.
        command = commands.add_parser(
            name, help=purpose, description=purpose, usage=usage, allow_abbrev=False
        )
        if name != "app":
            _add_options(name, command)
    return parser


def _version() -> str:
    try:
        return f"%(prog)s {version('transfer-line-designer')}"
    except PackageNotFoundError:
        return "%(prog)s (not installed)"


def _add_options(name: str, command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="a task list, or a project file")
    command.add_argument("--json", action="store_true", help="print the result as JSON")
    if name == "evaluate":
        command.add_argument(
            "--layout",
            choices=("today", "rearranged", "solved"),
            help="which layout of a project; by default the first of these that it holds",
        )
        command.add_argument("--compare", action="store_true", help="solve too, and list the tasks to move")
    if name == "sweep":
        command.add_argument("--csv", metavar="FILE", help="write the results here instead of printing them")
    if name != "check":
        _add_line(command, swept=name == "sweep")
        _add_solver(command)
        _add_rules(command)
    if exports := {"check": ["tasks-csv"], "solve": list(_EXPORTS)}.get(name):
        group = command.add_argument_group("files to write")
        for export in exports:
            group.add_argument(f"--{export}", metavar="FILE", help=_EXPORTS[export])
    _add_reading(command)


def _add_line(command: ArgumentParser, swept: bool) -> None:
    values = " Each takes one value, a list such as 2,3,5, or a range such as 2..6 or 40..60:5."
    group = command.add_argument_group("the line", "These override the file's own settings." + values * swept)
    group.add_argument("--cycle-time", metavar="T", help="in the unit of the task times")
    group.add_argument("--machines", metavar="M", help="machines available")
    group.add_argument("--max-tasks-per-block", metavar="R", help="most tasks in one block")


def _add_solver(command: ArgumentParser) -> None:
    group = command.add_argument_group("solving", "A file's own choices take the place of these defaults.")
    group.add_argument(
        "--norm",
        choices=NORMS,
        help="the delay to maximise: the sum of all (l1, the default), each task's, or each task's as a share",
    )
    group.add_argument("--method", choices=METHODS, help="default: auto")
    group.add_argument("--time-limit", metavar="S", help="seconds for each solve; default: 10")


def _add_rules(command: ArgumentParser) -> None:
    group = command.add_argument_group(
        "shop-floor rules", "IDS is a list such as 6,7. Rules may be repeated."
    )
    for kind, words in RULE_WORDS.items():
        group.add_argument(
            flag(kind), action="append", default=[], metavar="IDS", help=f"these tasks {words}"
        )
    group.add_argument(
        "--allow", action="append", default=[], metavar="ID=1,2", help="the only machines for this task"
    )
    group.add_argument(
        "--drop-rules", action="store_true", help="leave out the file's own rules of these kinds"
    )
    group.add_argument(
        "--strict-precedence", action=BooleanOptionalAction, help="no task shares a block with a predecessor"
    )
    group.add_argument("--max-blocks-per-machine", metavar="B", help='a number, or "none"')
    group.add_argument("--block-overhead", metavar="T", help="time added for each block")
    group.add_argument("--machine-overhead", metavar="T", help="time added once for each machine in use")
    group.add_argument("--uncertain", metavar="IDS", help="these tasks, and no others, are uncertain")


def _add_reading(command: ArgumentParser) -> None:
    group = command.add_argument_group("reading a task list")
    group.add_argument("--arcs", metavar="FILE", help="a second file that holds the arcs")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of tasks")
    group.add_argument("--arcs-sheet", metavar="NAME", help='the sheet of arcs, or "" for none')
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
        group.add_argument(flag(option), choices=list(CHOICES[option]), help=purpose)
