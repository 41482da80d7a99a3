"""Operations on many integers at once, for the network's sort and its First Fit.

They are written with LLVM's portable vector types, which become the widest instructions that the
processor has, and give the same results on all. None checks its bounds.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

ROW = 16  # int32 values in a row of the sorting network
WORD = 64  # values that one comparison turns into the bits of an integer

_intrinsic: Any = intrinsic  # numba types it as if callers passed the typing context too
_I32, _I64 = ir.IntType(32), ir.IntType(64)
_ROW_VECTOR = ir.VectorType(_I32, ROW)


class RowType(types.Type):
    """Sixteen int32 values, held in registers."""


_row = RowType(f"{__name__}.Row")
register_model(RowType)(lambda manager, row: models.PrimitiveModel(manager, row, _ROW_VECTOR))


def _operation(result: Any, *arguments: Any, emit: Callable[..., Any]) -> tuple[Any, Callable[..., Any]]:
    """Return what `intrinsic` expects. `emit` gets the builder and the arguments, an array as its address."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        plain = [
            context.make_array(kind)(context, builder, value).data if isinstance(kind, types.Array) else value
            for kind, value in zip(arguments, values, strict=True)
        ]
        return emit(builder, *plain)

    return result(*arguments), generate


def _address(builder: Any, data: Any, index: Any, vector: Any) -> Any:
    start = builder.gep(data, [builder.mul(index, _I64(vector.count))])
    return builder.bitcast(start, vector.as_pointer())


def _load(builder: Any, data: Any, index: Any, kind: Any, lanes: int) -> Any:
    vector = ir.VectorType(ir.IntType(kind.dtype.bitwidth), lanes)
    return builder.load(_address(builder, data, index, vector), align=1, typ=vector)


def _shuffle(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(_I32, len(lanes))(lanes))


def _compare(builder: Any, relation: str, word: Any, limit: Any) -> Any:
    single = builder.insert_element(word.type(None), builder.trunc(limit, word.type.element), _I32(0))
    return builder.bitcast(builder.icmp_signed(relation, word, _shuffle(builder, single, single, [0] * WORD)), _I64)


@_intrinsic
def load_row(_typing: Any, values: Any, row: Any) -> Any:
    """Return row number `row` of an int32 array."""
    return _operation(_row, values, types.int64, emit=lambda builder, data, at: _load(builder, data, at, values, ROW))


@_intrinsic
def store_row(_typing: Any, values: Any, row: Any, content: Any) -> Any:
    """Write `content` to row number `row` of an int32 array."""

    def emit(builder: Any, data: Any, at: Any, vector: Any) -> None:
        builder.store(vector, _address(builder, data, at, _ROW_VECTOR), align=1)

    return _operation(types.void, values, types.int64, _row, emit=emit)


@_intrinsic
def low_high(_typing: Any, first: Any, second: Any) -> Any:
    """Return two rows: the lesser and the greater value of every lane."""

    def emit(builder: Any, one: Any, other: Any) -> Any:
        less = builder.icmp_signed("<", one, other)
        return cgutils.pack_array(builder, [builder.select(less, one, other), builder.select(less, other, one)])

    return _operation(types.UniTuple(_row, 2), _row, _row, emit=emit)


@_intrinsic
def unzip(_typing: Any, first: Any, second: Any) -> Any:
    """Return two rows: the even lanes of both, and the odd lanes of both."""

    def emit(builder: Any, one: Any, other: Any) -> Any:
        halves = [_shuffle(builder, one, other, list(range(start, 2 * ROW, 2))) for start in (0, 1)]
        return cgutils.pack_array(builder, halves)

    return _operation(types.UniTuple(_row, 2), _row, _row, emit=emit)


@_intrinsic(prefer_literal=True)
def swap_lanes(_typing: Any, row: Any, bits: Any) -> Any:
    """Return the row in which lane `i` holds lane `i ^ bits` of `row`; `bits` is a constant."""
    lanes = [lane ^ bits.literal_value for lane in range(ROW)]
    return _operation(_row, _row, bits, emit=lambda builder, vector, _: _shuffle(builder, vector, vector, lanes))


@_intrinsic(prefer_literal=True)
def mix_lanes(_typing: Any, first: Any, second: Any, bit: Any) -> Any:
    """Return the row with `second`'s lanes where the lane's number has the constant `bit`, and `first`'s elsewhere."""
    lanes = [lane + ROW * bool(lane & bit.literal_value) for lane in range(ROW)]
    return _operation(_row, _row, _row, bit, emit=lambda builder, one, other, _: _shuffle(builder, one, other, lanes))


@_intrinsic
def at_most(_typing: Any, values: Any, word: Any, limit: Any) -> Any:
    """Return a bit for each value of word number `word`, set where the value is `limit` or less."""

    def emit(builder: Any, data: Any, at: Any, bound: Any) -> Any:
        return _compare(builder, "<=", _load(builder, data, at, values, WORD), bound)

    return _operation(types.int64, values, types.int64, types.int64, emit=emit)


@_intrinsic
def least(_typing: Any, values: Any, word: Any, chosen: Any) -> Any:
    """Return the least of the values in word number `word` whose bits are set in `chosen`. None is negative."""

    def emit(builder: Any, data: Any, at: Any, bits: Any) -> Any:
        vector = _load(builder, data, at, values, WORD)
        lane = vector.type.element
        kept = builder.select(builder.bitcast(bits, ir.VectorType(ir.IntType(1), WORD)), vector, vector.type(-1))
        name = f"llvm.vector.reduce.umin.v{WORD}i{lane.width}"
        reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(lane, [vector.type]), name)
        return builder.zext(builder.call(reduce, [kept]), _I64)

    return _operation(types.int64, values, types.int64, types.int64, emit=emit)


@_intrinsic
def first_bit(_typing: Any, bits: Any) -> Any:
    """Return the position of the lowest set bit, or 64 if there is none."""
    return _operation(types.int64, types.int64, emit=lambda builder, value: builder.cttz(value, ir.IntType(1)(0)))
