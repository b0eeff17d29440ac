"""The commands and their options. Values stay text here, so that the core words the errors."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from tlcore.cli import reading_options
from tlcore.model.result import METHODS
from tlcore.model.robustness import NORMS
from tlcore.model.tasks import RULE_WORDS

_COMMANDS = {
    "app": "Start the dashboard. Options such as --server.port=8600 go to Streamlit.",
    "check": "Show how a file is read.",
    "solve": "Find the layout that absorbs the most delay.",
    "cheapest": "Find the line or the rebuild of least cost that absorbs a given delay.",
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
_LINE_EXPORTS = [export for export in _EXPORTS if export != "lp"]  # that model knows no prices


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
        command.add_argument(
            "--today", metavar="FILE", help="today's layout, if FILE does not bring it along"
        )
        command.add_argument("--compare", action="store_true", help="solve too, and list the tasks to move")
    if name == "solve":
        group = command.add_argument_group("changing today's line")
        group.add_argument("--max-changes", metavar="K", help="build at most this many new heads")
        group.add_argument("--today", metavar="FILE", help="today's layout, if FILE does not bring it along")
    if name == "cheapest":
        command.add_argument(
            "--radius",
            metavar="D",
            required=True,
            help='the delay to absorb: a time, or a share such as "125%%"',
        )
        command.add_argument("--today", metavar="FILE", help="today's layout: pay only for what it lacks")
    if name == "sweep":
        command.add_argument("--csv", metavar="FILE", help="write the results here instead of printing them")
    if name != "check":
        _add_line(command, swept=name == "sweep")
        _add_demand(command)
        _add_solver(command)
        _add_rules(command)
        _add_stations(command)
    if exports := {"check": ["tasks-csv"], "solve": list(_EXPORTS), "cheapest": _LINE_EXPORTS}.get(name):
        group = command.add_argument_group("files to write")
        for export in exports:
            group.add_argument(f"--{export}", metavar="FILE", help=_EXPORTS[export])
    reading_options.add_to(command)


def _add_line(command: ArgumentParser, swept: bool) -> None:
    values = " Each takes one value, a list such as 2,3,5, or a range such as 2..6 or 40..60:5."
    group = command.add_argument_group("the line", "These override the file's own settings." + values * swept)
    group.add_argument("--cycle-time", metavar="T", help="in the unit of the task times")
    group.add_argument("--machines", metavar="M", help="machines available")
    group.add_argument("--max-tasks-per-block", metavar="R", help="spindles per head")
    prices = command.add_argument_group("prices")
    prices.add_argument("--machine-cost", metavar="C", help="of each machine in use")
    prices.add_argument("--block-cost", metavar="C", help="of each head")
    prices.add_argument("--budget", metavar="C", help="for the whole line")
    prices.add_argument("--currency", metavar="CODE", help="such as EUR; nothing is converted")


def _add_demand(command: ArgumentParser) -> None:
    group = command.add_argument_group(
        "demand", "The first five give the cycle time, unless --cycle-time does."
    )
    for option, metavar, words in (
        ("demand", "N", 'parts a year, or a change of the file\'s such as "+20%%"'),
        ("days", "N", "working days a year"),
        ("shifts", "N", "shifts a day"),
        ("hours", "H", "hours a shift"),
        ("oee", "P", 'the planned OEE, such as "80%%"'),
        ("availability", "P", "of one machine; it gives an estimate of the output"),
        ("tool-change", "S", "seconds for which a tool change stops the line"),
        ("shares", "A=60,B=40", "each variant's per cent of the demand"),
    ):
        group.add_argument(f"--{option}", metavar=metavar, help=words)


def _add_solver(command: ArgumentParser) -> None:
    group = command.add_argument_group("solving", "A file's own choices take the place of these defaults.")
    group.add_argument(
        "--norm",
        choices=NORMS,
        help="the delay to absorb: the sum of all (l1, the default), each task's (linf),"
        " or each task's as a share of its time (relative) or of its spread",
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
    for per, place in (("block", "head"), ("machine", "machine")):
        group.add_argument(
            f"--per-{per}",
            action="append",
            default=[],
            metavar="COLUMN[=N|=A,B]",
            help=f"a {place} takes one value of this column, at most N, or those of one such set",
        )
    group.add_argument("--drop-rules", action="store_true", help="leave out the file's own rules and limits")
    group.add_argument(
        "--strict-precedence", action=BooleanOptionalAction, help="no task shares a block with a predecessor"
    )
    group.add_argument("--max-blocks-per-machine", metavar="B", help='a number, or "none"')
    group.add_argument("--block-overhead", metavar="T", help="time added for each block")
    group.add_argument("--machine-overhead", metavar="T", help="time added once for each machine in use")
    group.add_argument("--uncertain", metavar="IDS", help="these tasks, and no others, are uncertain")


def _add_stations(command: ArgumentParser) -> None:
    group = command.add_argument_group("real machines")
    group.add_argument(
        "--sides", metavar="COLUMN", help='heads of different sides cut at the same time; or "none"'
    )
    group.add_argument(
        "--max-copies", metavar="K", help="a station may be built this many times side by side"
    )
    group.add_argument(
        "--own-machine",
        action="append",
        default=[],
        metavar="IDS[=PRICE]",
        help="each has a machine to itself",
    )
    group.add_argument("--no-feed", metavar="IDS", help="leave out the feed of these tasks, as for tapping")
