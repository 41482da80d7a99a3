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
from .augnn_lanes import ROW, first_bit, load_row, low_high, mix_lanes, store_row, swap_lanes

Table = NDArray[np.int32]

_LAST = 2**31 - 1  # fills the table's spare places


@jit_lean
def sort_by_keys(keys: Floats, table: Table, order: Table) -> None:
    """Fill `order` with the items' numbers. The table's length is a power of two, 64 or more."""
    places, rows = len(table), len(table) // ROW
    number_bits, row_bits = first_bit(places), first_bit(rows)
    scale = -((_LAST >> number_bits) - 1) / _reach(keys)
    for item in range(len(keys)):
        table[item] = (np.int32(keys[item] * scale) << number_bits) | item
    for place in range(len(keys), places):
        table[uint64(place)] = _LAST
    _sort_table(table, rows)

    lowest = np.inf
    for position in range(len(keys)):
        item = table[uint64((position * ROW | position >> row_bits) & (places - 1))] & (places - 1)
        order[position] = item
        key = keys[uint64(item)]
        if key <= lowest:
            lowest = key
        else:
            _move_forward(keys, order, position)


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
