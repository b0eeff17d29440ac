"""What the reader and the user tell each other: options in; notes, questions and errors out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tlcore.model.errors import InputError, check_choice, quoted
from tlcore.reading.limits import MAX_MESSAGES

ROLES = {
    "id": "Task id",
    "name": "Name",
    "time": "Time",
    "unit": "Unit of the time",
    "predecessors": "Predecessors",
    "successors": "Successors",
    "uncertain": "Uncertain (yes or no)",
    "certain": "Certain (yes or no)",
    "machine": "Machine today",
    "block": "Block today",
    "allowed_machines": "Allowed machines",
    "from": "Arc: earlier task",
    "to": "Arc: later task",
    "ignore": "Not used",
}
LIST_ROLES = ("predecessors", "successors")
LINK_ROLES = (*LIST_ROLES, "from", "to")

CHOICES = {
    "decimal": {"point": "a decimal point (1,234.5)", "comma": "a decimal comma (1.234,5)"},
    "clock": {"m:ss": "minutes and seconds", "h:mm": "hours and minutes"},
    "dash": {"range": "a range (3-5 is 3, 4 and 5)", "list": "a list (3-5 is 3 and 5)"},
    "arc_order": {"forward": "the earlier task first", "backward": "the later task first"},
    "unit": {"s": "seconds", "min": "minutes", "h": "hours", "ms": "milliseconds"},
}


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
    unit: str | None = None  # of times that name none

    def __post_init__(self) -> None:
        for label, role in self.roles.items():
            check_choice(f"The role of column {quoted(label)}", role, list(ROLES))
        for option, choices in CHOICES.items():
            if value := getattr(self, option):
                check_choice(f"The option {option}", value, list(choices))


@dataclass(frozen=True)
class Column:
    label: str
    role: str
    examples: tuple[str, ...]


@dataclass(frozen=True)
class Question:
    """A field of `ReadOptions` that matters for this file. With no answer, the file cannot be read."""

    option: str
    prompt: str
    choices: Mapping[str, str]
    answer: str | None


@dataclass(frozen=True)
class Survey:
    """As much as was understood, whether or not the file could be read."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    columns: tuple[Column, ...] = ()
    questions: tuple[Question, ...] = ()


class ReadError(InputError):
    def __init__(self, *messages: str, survey: Survey | None = None) -> None:
        super().__init__(*messages)
        self.survey = survey or Survey()


@dataclass
class Log:
    """Gathers all that one reading has to say, so that errors are reported together."""

    options: ReadOptions = field(default_factory=ReadOptions)
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    columns: tuple[Column, ...] = ()

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def error(self, message: str) -> None:
        if len(self.errors) == MAX_MESSAGES:
            raise InputError(f"There are more errors than these {MAX_MESSAGES}. Mend them, and try again.")
        self.errors.append(message)

    def stop_on_errors(self) -> None:
        if self.errors:
            raise InputError

    def ask(
        self,
        option: str,
        prompt: str,
        guess: str | None = None,
        choices: Mapping[str, str] | None = None,
        *,
        quietly: bool = False,
    ) -> str | None:
        """The user's answer, else the guess with a note, else None with an error. Asked only once."""
        if option not in self.questions:
            choices = choices or CHOICES[option]
            given = getattr(self.options, option)
            self.questions[option] = Question(option, prompt, choices, guess if given is None else given)
            if given is None and guess is None:
                self.error(f"{prompt} Choose {' or '.join(choices.values())}.")
            elif given is None and guess and not quietly:
                self.note(f"{prompt} Assumed: {choices[guess]}.")
        return self.questions[option].answer

    def survey(self) -> Survey:
        return Survey(self.sheets, self.sheet, self.columns, tuple(self.questions.values()))
