"""What the reader and the user tell each other: options in; notes, questions and errors out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tlcore.model.errors import InputError
from tlcore.reading.findings import Fault, Note, Question, Stage, T
from tlcore.reading.limits import MAX_MESSAGES
from tlcore.reading.options import CHOICES, LINK_ROLES, LIST_ROLES, ROLES, ReadOptions  # noqa: F401


@dataclass(frozen=True)
class Column:
    label: str
    role: str
    examples: tuple[str, ...]
    reason: str = ""  # why it is not used


@dataclass(frozen=True)
class Structure:
    """As much as was understood, whether or not the file could be read."""

    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    columns: tuple[Column, ...] = ()
    questions: tuple[Question, ...] = ()


Survey = Structure


class ReadError(InputError):
    def __init__(self, *messages: str, survey: Survey | None = None) -> None:
        super().__init__(*messages)
        self.survey = self.structure = survey or Survey()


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

    def take(self, stage: Stage[T]) -> T:
        while True:
            try:
                found = next(stage)
            except StopIteration as stop:
                return stop.value
            if isinstance(found, Note):
                self.note(found.text)
            elif isinstance(found, Fault):
                self.error(found.text)
            elif found.option not in self.questions:
                self.questions[found.option] = found
                if found.answer is None:
                    self.error(f"{found.prompt} Choose {' or '.join(found.choices.values())}.")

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
