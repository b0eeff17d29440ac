"""The user's corrections to a reading, and the words for each choice."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from tlcore.model.errors import check_choice, quoted

ROLES = {
    "id": "Task id",
    "name": "Name",
    "time": "Time",
    "variant_time": "Time in one variant",
    "unit": "Unit of the time",
    "quantity": "Quantity",
    "predecessors": "Predecessors",
    "successors": "Successors",
    "uncertain": "Uncertain (yes or no)",
    "certain": "Certain (yes or no)",
    "spread": "Spread or tolerance",
    "max_time": "Longest time",
    "deviation": "Standard deviation",
    "variance": "Variance",
    "reading": "Reading",
    "trait": "Kind of task",
    "variants": "Variants",
    "variant_tick": "Tick for one variant",
    "feed": "Feed per minute",
    "feed_per_rev": "Feed per revolution",
    "spindle_speed": "Spindle speed (rpm)",
    "cutting_speed": "Cutting speed",
    "diameter": "Diameter",
    "stroke": "Stroke",
    "own_machine": "Own machine (yes or no)",
    "machine_cost": "Price of its own machine",
    "tool_life": "Tool life, in parts",
    "note": "Note for the set-up sheets",
    "machine": "Machine today",
    "block": "Head today",
    "copies": "Copies today",
    "allowed_machines": "Allowed machines",
    "outline": "Outline level",
    "from": "Link: earlier task",
    "to": "Link: later task",
    "ignore": "Not used",
}
LIST_ROLES = ("predecessors", "successors")
LINK_ROLES = (*LIST_ROLES, "from", "to")
SPREAD_ROLES = ("spread", "max_time", "deviation", "variance")  # the plainest first
TIME_ROLES = ("time", "variant_time", "reading")  # each can give the times by itself
# Any other belongs to one column.
SHARED_ROLES = (*LIST_ROLES, "reading", "variant_time", "variant_tick", "trait", "note", "outline", "ignore")


def rivals_of(role: str) -> tuple[str, ...]:
    """The roles of which only one column may have one, if this is among them."""
    alike = (each for each in (SPREAD_ROLES, ("uncertain", "certain")) if role in each)
    return next(alike, () if role in SHARED_ROLES else (role,))


CHOICES = {
    "decimal": {"point": "a decimal point (1,234.5)", "comma": "a decimal comma (1.234,5)"},
    "clock": {"m:ss": "minutes and seconds", "h:mm": "hours and minutes"},
    "dash": {"range": "a range (3-5 is 3, 4 and 5)", "list": "a list (3-5 is 3 and 5)"},
    "arc_order": {"forward": "the earlier task first", "backward": "the later task first"},
    "unit": {"s": "seconds", "min": "minutes", "h": "hours", "ms": "milliseconds"},
    "split_times": {"parts": "parts of one time", "separate": "separate times"},
    "quantity": {
        "together": "all at once in one head, so the time stands",
        "in_turn": "one after another, so the time is multiplied",
    },
    "typed_links": {
        "plain": "plain links in their place",
        "finish": "only the links from finish to start, with no lag",
    },
    "medium": {"uncertain": "those are uncertain", "certain": "those are certain"},
    **{
        option: {"keep": "reading such rows as tasks", "skip": "leaving such rows out"}
        for option in ("hidden_rows", "struck_rows", "subtotals")
    },
}


class Address(NamedTuple):
    table: str  # empty for the sheet of tasks; else as messages name it, such as "the second file"
    row: int
    column: int | None = None  # from 0; None for the whole row


@dataclass(frozen=True)
class ReadOptions:
    """The user's corrections. None leaves a matter to the reader."""

    sheet: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)  # column label or letter → role
    arcs_sheet: str | None = None  # empty for none
    encoding: str | None = None
    decimal: str | None = None
    clock: str | None = None
    dash: str | None = None
    arc_order: str | None = None
    unit: str | None = None  # of the times, unless their own cells name one
    split_times: str | None = None
    typed_links: str | None = None
    medium: str | None = None
    hidden_rows: str | None = None
    struck_rows: str | None = None
    subtotals: str | None = None
    part: str | None = None  # empty for all rows
    uncertain_sheet: str | None = None  # empty for none
    keep_rows: frozenset[int] = frozenset()  # by number: tasks, whatever they look like
    skip_rows: frozenset[int] = frozenset()
    heading_row: int | None = None  # 0 for none
    cells: Mapping[Address, str] = field(default_factory=dict)  # in place of what the file has there
    quantity: str | None = None

    def __post_init__(self) -> None:
        for label, role in self.roles.items():
            check_choice(f"The role of column {quoted(label)}", role, list(ROLES))
        for option, choices in CHOICES.items():
            if value := getattr(self, option):
                check_choice(f"The option {option}", value, list(choices))
