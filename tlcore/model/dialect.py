"""How a planner's spreadsheet writes CSV, so that ours open in columns there."""

from dataclasses import dataclass

from tlcore.model.errors import InputError, quoted


@dataclass(frozen=True)
class Dialect:
    separator: str = ","
    decimal: str = "."

    def __post_init__(self) -> None:
        if self.separator not in (",", ";", "\t"):
            raise InputError(
                f"The CSV separator is {quoted(self.separator)}. Give a comma, semicolon or tab."
            )
        if self.decimal not in (".", ","):
            raise InputError(f"The decimal mark is {quoted(self.decimal)}. Give a point or a comma.")


COMMAS = Dialect()
