"""Orders a short list by its keys, descending, ties in list order, almost without branches.

A comparison sort spends its time on mispredicted branches. Here each item becomes one int32, its
rounded key above its number, and Batcher's bitonic network sorts those, sixteen at a time. An
insertion pass on the exact keys then mends the few pairs that rounding could not tell apart.

The network's values form a table of sixteen columns, and end up sorted down the first column, then
down the second, and so on. That way most of its stages compare whole rows.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from ..jit import jit_lean
from ..model import Floats
from .augnn_lanes import ROW, WORD, at_most, first_bit, load_row, low_high, mix_lanes, store_row, swap_lanes, unzip

Table = NDArray[np.int32]

_LAST = 2**31 - 1  # fills the table's spare places


@jit_lean
def sort_by_keys(keys: Floats, table: Table, order: Table) -> None:
    """Fill `order` with the items' numbers. Both tables' length is a power of two, 64 or more."""
    places, rows = len(table), len(table) // ROW
    number_bits = first_bit(places)
    scale = -((_LAST >> number_bits) - 1) / _reach(keys)
    for item in range(len(keys)):
        table[item] = (np.int32(keys[item] * scale) << number_bits) | item
    for place in range(len(keys), places):
        table[uint64(place)] = _LAST
    _sort_table(table, rows)
    for _ in range(2):  # dealing four times lays the sixteen columns end to end
        _deal(table, order, rows)
        _deal(order, table, rows)
    for place in range(places):
        order[place] = table[place] & (places - 1)
    _mend_ties(keys, table, order)


@jit_lean
def _deal(source: Table, target: Table, rows: int) -> None:
    """Copy the values at even places to the first half of `target`, and the others to the second."""
    for row in range(rows // 2):
        even, odd = unzip(load_row(source, 2 * row), load_row(source, 2 * row + 1))
        store_row(target, row, even)
        store_row(target, rows // 2 + row, odd)


@jit_lean
def _mend_ties(keys: Floats, table: Table, order: Table) -> None:
    """Put neighbours with the same rounded key in the order of their exact keys."""
    number_bits = np.uint32(first_bit(len(table)))
    for place in range(len(table) - 1):
        table[place] = np.uint32(table[place] ^ table[place + 1]) >> number_bits
    for place in range(len(keys) - 1, len(table)):
        table[uint64(place)] = 1
    for word in range(len(table) // WORD):
        tied = at_most(table, word, 0)
        while tied:
            _move_forward(keys, order, word * WORD + first_bit(tied) + 1)
            tied &= tied - 1


@jit_lean
def _reach(keys: Floats) -> float:
    """Return the keys' greatest magnitude, at least 1. Their bits order as they do, and integers are vectorised."""
    bits = np.float64(1).view(np.int64)
    for item in range(len(keys)):
        bits = max(bits, np.float64(abs(keys[item])).view(np.int64))
    return np.int64(bits).view(np.float64)


@jit_lean
def _move_forward(keys: Floats, order: Table, position: int) -> None:
    item = order[position]
    while position and keys[order[position - 1]] < keys[item]:
        order[position] = order[position - 1]
        position -= 1
    order[position] = item


@jit_lean
def _sort_table(table: Table, rows: int) -> None:
    run = 2
    while run <= rows:
        _fold_rows(table, rows, run)
        _finish_merge(table, rows, run // 4)
        run *= 2
    for columns in (2, 4, 8, 16):
        _fold_columns(table, rows, columns)
        _finish_merge(table, rows, rows // 2)


@jit_lean
def _fold_rows(table: Table, rows: int, run: int) -> None:
    """Begin to merge the halves of every `run` rows: order each row with its mirror image."""
    for pair in range(rows // 2):
        top = pair + (pair & -(run // 2))
        low, high = low_high(load_row(table, top), load_row(table, top ^ (run - 1)))
        store_row(table, top, low)
        store_row(table, top ^ (run - 1), high)


@jit_lean
def _fold_columns(table: Table, rows: int, columns: int) -> None:
    """Begin to merge the halves of every `columns` columns, until each column holds the right values."""
    for row in range(rows // 2):
        top, bottom = load_row(table, row), load_row(table, rows - 1 - row)
        if columns == 2:
            low, high = low_high(top, swap_lanes(bottom, 1))
            top, bottom = mix_lanes(low, high, 1), swap_lanes(mix_lanes(high, low, 1), 1)
        elif columns == 4:
            low, high = low_high(top, swap_lanes(bottom, 3))
            top, bottom = mix_lanes(low, high, 2), swap_lanes(mix_lanes(high, low, 2), 3)
        elif columns == 8:
            low, high = low_high(top, swap_lanes(bottom, 7))
            top, bottom = mix_lanes(low, high, 4), swap_lanes(mix_lanes(high, low, 4), 7)
        else:
            low, high = low_high(top, swap_lanes(bottom, 15))
            top, bottom = mix_lanes(low, high, 8), swap_lanes(mix_lanes(high, low, 8), 15)
        store_row(table, row, _order_lanes(top, columns // 4))
        store_row(table, rows - 1 - row, _order_lanes(bottom, columns // 4))


@jit_lean
def _order_lanes(row: object, distance: int) -> object:
    """Order the lanes that lie `distance` apart, then half as far, down to neighbours."""
    if distance >= 4:
        low, high = low_high(row, swap_lanes(row, 4))
        row = mix_lanes(low, high, 4)
    if distance >= 2:
        low, high = low_high(row, swap_lanes(row, 2))
        row = mix_lanes(low, high, 2)
    if distance >= 1:
        low, high = low_high(row, swap_lanes(row, 1))
        row = mix_lanes(low, high, 1)
    return row


@jit_lean
def _finish_merge(table: Table, rows: int, distance: int) -> None:
    """Order the rows that lie `distance` apart, then half as far, down to neighbours; two stages to a pass."""
    while distance >= 2:
        near = distance // 2
        for group in range(rows // 4):
            top = group + 3 * (group & -near)
            first, third = low_high(load_row(table, top), load_row(table, top + distance))
            second, fourth = low_high(load_row(table, top + near), load_row(table, top + distance + near))
            first, second = low_high(first, second)
            third, fourth = low_high(third, fourth)
            store_row(table, top, first)
            store_row(table, top + near, second)
            store_row(table, top + distance, third)
            store_row(table, top + distance + near, fourth)
        distance //= 4
    if distance:
        _fold_rows(table, rows, 2)
