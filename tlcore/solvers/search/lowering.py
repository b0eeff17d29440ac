"""Teaches Numba the classes of `records`, and four operations on words. Nothing here knows of transfer lines.

Numba's own classes with typed fields either cannot be cached, or count references at every access. These compile to
what C would: a record is a pointer, a row a pointer and a length, and no index is checked.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, get_args

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr, signature
from numba.extending import (
    NativeValue,
    lower_builtin,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from tlcore.solvers.search.records import Ints, Record, Table, part

_WORD = ir.IntType(64)


def wrapped(number: int) -> int:
    """What is left of it in a signed 64-bit word. For shifts, whose lost bits Python would keep."""
    return (number + (1 << 63)) % (1 << 64) - (1 << 63)


def wrapped_product(first: int, second: int) -> int:
    """For hashes. Numba compiles `*`, `+` and `-` on the assumption that they never overflow."""
    return wrapped(first * second)


def lowest_bit(word: int) -> int:
    assert word
    return (word & -word).bit_length() - 1


def bit_count(word: int) -> int:
    return (word % (1 << 64)).bit_count()


class _RecordType(types.Type):
    def __init__(self, name: str, fields: dict[str, tuple[int, types.Type]], constant: bool) -> None:
        self.fields, self.constant = fields, constant  # for each name, its first cell and its type
        super().__init__(name)


class _RowType(types.Type):
    def __init__(self, member: types.Type) -> None:
        self.member = member
        super().__init__(f"Row[{member}]")


_INTS = _RowType(types.int64)
_PLAIN = {int: types.int64, bool: types.boolean, float: types.float64, Ints: _INTS, Table: _RowType(_INTS)}


@cache
def numba_type(kind: Any) -> types.Type:
    if kind in _PLAIN:
        return _PLAIN[kind]
    if members := get_args(kind):
        return _RowType(numba_type(members[0]))
    fields = {name: (field.cell, numba_type(field.kind)) for name, field in kind.fields.items()}
    return _RecordType(f"{kind.__module__}.{kind.__name__}", fields, kind.constant)


@register_model(_RecordType)
class _RecordModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@register_model(_RowType)
class _RowModel(models.StructModel):
    def __init__(self, manager: Any, kind: _RowType) -> None:
        members = [("data", types.CPointer(types.int64)), ("length", types.int64), ("width", types.int64)]
        super().__init__(manager, kind, members[: 2 + (kind.member == _INTS)])


@typeof_impl.register(Record)
def _type_of(record: Any, _: Any) -> types.Type:
    return numba_type(record.__class__)


@unbox(_RecordType)
def _unbox(_: Any, record: Any, c: Any) -> NativeValue:
    number = c.pyapi.object_getattr_string(record, "address")
    address = c.builder.bitcast(c.pyapi.long_as_voidptr(number), _WORD.as_pointer())
    c.pyapi.decref(number)
    return NativeValue(address)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _RecordType

    def generic_resolve(self, record: _RecordType, name: str) -> types.Type | None:  # type: ignore[override]
        return record.fields[name][1] if name in record.fields else None


def _row(builder: Any, data: Any, *sizes: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, [data, *sizes])


@lower_getattr_generic(_RecordType)
def _get_field(_: Any, builder: Any, record: _RecordType, cells: Any, name: str) -> Any:
    first, kind = record.fields[name]

    def cell(offset: int, as_type: Any = _WORD) -> Any:
        value = builder.load(
            builder.bitcast(builder.gep(cells, [_WORD(first + offset)]), as_type.as_pointer())
        )
        if record.constant or isinstance(kind, _RowType | _RecordType):  # so it may stay in a register
            value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if isinstance(kind, _RowType):
        return _row(builder, cell(0, _WORD.as_pointer()), *map(cell, range(1, 2 + (kind.member == _INTS))))
    if isinstance(kind, _RecordType):
        return cell(0, _WORD.as_pointer())
    if kind == types.boolean:
        return builder.icmp_signed("!=", cell(0), _WORD(0))
    return cell(0, ir.DoubleType() if kind == types.float64 else _WORD)


@lower_setattr_generic(_RecordType)
def _set_field(context: Any, builder: Any, call: Any, arguments: Any, name: str) -> None:
    record, given = call.args
    first, kind = record.fields[name]
    if record.constant or kind not in (types.int64, types.boolean):
        raise TypeError(f"A kernel may not set {record}.{name}.")
    builder.store(
        context.cast(builder, arguments[1], given, types.int64), builder.gep(arguments[0], [_WORD(first)])
    )


def _operation(function: Any, *kinds: Any, gives: Any) -> Callable[[Callable[..., Any]], None]:
    """Registers how to compile a call. `gives` is its type, or a function of the first argument's."""

    def typer(*given: Any) -> Any:
        fitting = (
            isinstance(g, _RowType if k is _RowType else types.Integer | types.Boolean)
            for g, k in zip(given, kinds, strict=True)
        )
        if not all(fitting):
            return None
        exact = (g if k is _RowType else k for g, k in zip(given, kinds, strict=True))
        return signature(gives if isinstance(gives, types.Type) else gives(given[0]), *exact)

    # Numba reads the number of arguments from the typer's own signature.
    typers = (lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c))

    def register(build: Callable[..., Any]) -> None:
        type_callable(function)(lambda _: typers[len(kinds) - 1])
        lower_builtin(function, *kinds)(lambda _, builder, call, values: build(builder, call, *values))

    return register


@_operation(operator.getitem, _RowType, types.int64, gives=lambda row: row.member)
def _get_item(builder: Any, call: Any, row: Any, index: Any) -> Any:
    data = builder.extract_value(row, 0)
    if call.return_type == _INTS:
        width = builder.extract_value(row, 2)
        return _row(builder, builder.gep(data, [builder.mul(index, width)]), width)
    word = builder.load(builder.gep(data, [index]))
    return word if call.return_type == types.int64 else builder.inttoptr(word, _WORD.as_pointer())


@_operation(operator.setitem, _RowType, types.int64, types.int64, gives=types.none)
def _set_item(builder: Any, _: Any, row: Any, index: Any, value: Any) -> Any:
    builder.store(value, builder.gep(builder.extract_value(row, 0), [index]))
    return cgutils.voidptr_t(None)


@_operation(len, _RowType, gives=types.int64)
def _length(builder: Any, _: Any, row: Any) -> Any:
    return builder.extract_value(row, 1)


@_operation(part, _RowType, types.int64, types.int64, gives=_INTS)
def _part(builder: Any, _: Any, row: Any, start: Any, length: Any) -> Any:
    return _row(builder, builder.gep(builder.extract_value(row, 0), [start]), length)


_operation(wrapped, types.int64, gives=types.int64)(lambda _, __, word: word)
_operation(wrapped_product, types.int64, types.int64, gives=types.int64)(
    lambda builder, _, a, b: builder.mul(a, b)
)
_operation(bit_count, types.int64, gives=types.int64)(lambda builder, _, word: builder.ctpop(word))
_operation(lowest_bit, types.int64, gives=types.int64)(
    lambda builder, _, word: builder.cttz(word, cgutils.false_bit)
)
