"""The kernels' memory: rows of whole numbers, and typed records of them.

From Python they are ordinary objects that check every index and value, so a kernel can be run, tested and stepped
through with no compiler. Compiled, each is a bare pointer: `lowering` says how. Python allocates; kernels never do.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic, NoReturn, TypeVar, dataclass_transform, get_type_hints

import numpy as np
from numpy.typing import ArrayLike

Member = TypeVar("Member", bound="Record")

_NUMBERS = (int, bool, float)


def _stray(index: int) -> NoReturn:
    """NumPy would take -1 for the last place, where compiled code reads what lies before the first."""
    raise IndexError(f"{index} is outside the row")


class _Array:
    def __init__(self, values: ArrayLike) -> None:
        self.array = np.ascontiguousarray(values, np.int64)

    def __len__(self) -> int:
        return len(self.array)

    @property
    def cells(self) -> tuple[int, ...]:
        """What a record keeps of it for compiled code."""
        return self.array.ctypes.data, *self.array.shape


class Ints(_Array):
    """A row of signed 64-bit numbers."""

    def __getitem__(self, index: int) -> int:
        return self.array.item(index) if index >= 0 else _stray(index)

    def __setitem__(self, index: int, value: int) -> None:
        self.array[index if index >= 0 else _stray(index)] = value


class Table(_Array):
    """Rows of one length."""

    def __getitem__(self, index: int) -> Ints:
        if index not in self._rows:
            self._rows[index] = Ints(self.array[index]) if index >= 0 else _stray(index)
        return self._rows[index]

    @cached_property
    def _rows(self) -> dict[int, Ints]:
        return {}


class Records(_Array, Generic[Member]):
    """A row of records of one class."""

    def __init__(self, members: Sequence[Member]) -> None:
        super().__init__([member.address for member in members])
        self.members = members

    def __getitem__(self, index: int) -> Member:
        return self.members[index] if index >= 0 else _stray(index)


def zeros(length: int) -> Ints:
    return Ints(np.zeros(length, np.int64))


def blank(rows: int, length: int) -> Table:
    return Table(np.zeros((rows, length), np.int64))


def part(row: Ints, start: int, length: int) -> Ints:
    """A view, not a copy."""
    if not 0 <= start <= start + length <= len(row):
        _stray(start + length)
    return Ints(row.array[start : start + length])


class Field:
    """Python reads it as a plain attribute. Compiled code finds its address and its sizes in the record's cells."""

    def __init__(self, name: str, kind: Any, cell: int) -> None:
        self.name, self.kind, self.cell = name, kind, cell
        is_row = kind not in _NUMBERS and not (isinstance(kind, type) and issubclass(kind, Record))
        self.length = 3 if kind is Table else 2 if is_row else 1

    def __set__(self, record: "Record", value: Any) -> None:
        vars(record)[self.name] = value
        record.cells[self.cell : self.cell + self.length] = value.address if self.length == 1 else value.cells


class _NumberField(Field):
    """It lives in the cell alone, since compiled code may change it."""

    def __get__(self, record: "Record", _: type) -> Any:
        return self.kind((record.cells.view(float) if self.kind is float else record.cells).item(self.cell))

    def __set__(self, record: "Record", value: Any) -> None:
        (record.cells.view(float) if self.kind is float else record.cells)[self.cell] = value


@dataclass_transform(kw_only_default=True)
class Record:
    """Declared like a dataclass, with fields of int, bool, float, Ints, Table, Records or another record.

    Kernels may set a record's numbers, unless its class says `constant=True`. Only Python sets its other fields.
    """

    fields: ClassVar[dict[str, Field]]
    constant: ClassVar[bool]
    _defaults: ClassVar[dict[str, Any]]
    _length: ClassVar[int]

    def __init_subclass__(cls, constant: bool = False) -> None:
        kinds = {name: kind for name, kind in get_type_hints(cls).items() if name in cls.__annotations__}
        cls._defaults = {name: vars(cls)[name] for name in kinds if name in vars(cls)}
        cls.fields, cls.constant, cls._length = {}, constant, 0
        for name, kind in kinds.items():
            cls.fields[name] = field = (_NumberField if kind in _NUMBERS else Field)(name, kind, cls._length)
            setattr(cls, name, field)
            cls._length += field.length

    def __init__(self, **values: Any) -> None:
        values = self._defaults | values
        if strays := values.keys() ^ self.fields.keys():
            raise TypeError(f"{type(self).__name__} lacks a value or a field for {sorted(strays)}")
        self.cells = np.zeros(self._length, np.int64)
        self.address: int = self.cells.ctypes.data
        for name, value in values.items():
            setattr(self, name, value)
