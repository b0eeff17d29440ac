"""All that the stages of reading have found so far. None of them sees it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from tlcore.model.errors import InputError, quoted
from tlcore.reading.findings import Column, Doubt, Fault, Guess, LeftOutRow, Located, Note, Question, Stage, T
from tlcore.reading.limits import MAX_MESSAGES
from tlcore.reading.options import LINK_ROLES, Address
from tlcore.reading.result import Structure

_MOST_FAULTS = 300  # that are marked in their cells
_MOST_ALIKE = 3  # messages on one column


@dataclass
class Collected:
    notes: dict[str, Note] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    rows: list[LeftOutRow] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    seen: Structure = field(default_factory=Structure)  # the sheets and their rows

    def take(self, stage: Stage[T]) -> T:
        while True:
            try:
                finding = next(stage)
            except StopIteration as end:
                return end.value
            match finding:
                case Note(text):
                    self.notes[text] = finding
                case Fault():
                    self.faults.append(finding)
                    if len(self.faults) == _MOST_FAULTS:
                        raise InputError
                case Question():
                    self._add_question(finding)
                case LeftOutRow():
                    self.rows.append(finding)
                case Column():
                    self.columns.append(finding)

    def stop_on_faults(self) -> None:
        if self.faults:
            raise InputError

    def warnings(self) -> tuple[str, ...]:
        return tuple(text for text, note in self.notes.items() if isinstance(note, Guess))

    def structure(self) -> Structure:
        return replace(
            self.seen,
            columns=tuple(self.columns),
            questions=tuple(self.questions.values()),
            rows_left_out=tuple(sorted(self.rows, key=lambda row: row.number)),
            doubts=tuple(fault for fault in self.faults if isinstance(fault, Doubt)),
            faults=_by_place([fault.text for fault in self.faults]),
            doubtful=_by_place(self.warnings()),
        )

    def messages(self) -> list[str]:
        """Many faults in one column have one cause, so a few stand for them."""
        texts = [fault.text for fault in self.faults]
        kinds = [text.at._replace(row=0) if isinstance(text, Located) else None for text in texts]
        many = {kind: count for kind, count in Counter(kinds).items() if kind and count > 2 * _MOST_ALIKE}
        seen, shown = Counter[Address | None](), []
        for text, kind in zip(texts, kinds, strict=True):
            seen[kind] += 1
            if kind not in many or seen[kind] <= _MOST_ALIKE:
                shown.append(str(text))
        more = [f"There are more errors than these {MAX_MESSAGES}. Mend them, and try again."]
        return [*self._causes(many), *shown[:MAX_MESSAGES], *more * (len(shown) > MAX_MESSAGES)]

    def _causes(self, many: dict[Address, int]) -> Iterator[str]:
        for (table, _, index), count in many.items():
            amount = f"{count}{' or more' * (len(self.faults) == _MOST_FAULTS)} faults"
            column = next((each for each in self.columns if each.index == index and not table), None)
            if column is None:
                yield f"The rows of {table or 'the list'} have {amount}, such as those below."
            elif column.role in LINK_ROLES and 2 * count > min(len(self.seen.body), _MOST_FAULTS):
                yield (
                    f"Most links in column {quoted(column.label)} name no task of the list. If they name the "
                    'cells of another column, give that the role "id"; if they are no links, use the role "ignore".'
                )
            elif 2 * count > min(len(self.seen.body), _MOST_FAULTS):
                yield (
                    f'Column {quoted(column.label)} has {amount} in the role "{column.role}". So this may be no '
                    "task list, or the roles, the sheet or the row of headings may be wrong."
                )
            else:
                yield f"Column {quoted(column.label)} has {amount}, such as those below."

    def _add_question(self, question: Question) -> None:
        """Each is put once, where it first lacks an answer."""
        first = self.questions.setdefault(question.option, question)
        if question.answer is None and (first is question or first.answer is not None):
            self.questions[question.option] = question
            choices = " or ".join(list(question.choices.values())[:12])
            self.faults.append(Fault(f"{question.prompt} Choose {choices}."))
        elif first is question and question.assumed:
            text = f"{question.prompt} Assumed: {question.choices[str(question.answer)]}."
            self.notes[text] = Guess(text)


def _by_place(texts: Sequence[str]) -> dict[Address, str]:
    return {text.at: str(text) for text in reversed(texts) if isinstance(text, Located)}
