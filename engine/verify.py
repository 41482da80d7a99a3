"""Recount a packing. Every `Result` passes through here before it can be stored or shown."""

import numpy as np

from .jit import jit
from .model import Instance, Ints, Packing

_FAULTS = (
    "",
    "a group has no bins, no items or an unknown stock",
    "an entry has no copies or an unknown size",
    "a bin is overfull",
    "an item is packed too often",
    "an item is missing",
    "more stock is used than exists",
)


def verify(instance: Instance, packing: Packing) -> None:
    """Raise ValueError unless `packing` holds each item once, in bins that exist and keep their size and the rules."""
    room = np.array([stock.size for stock in instance.stock], np.int64)
    supply = np.array([instance.item_count if s.count is None else s.count for s in instance.stock], np.int64)
    groups = packing.starts, packing.size_index, packing.copies, packing.repeats, packing.stock_index
    if fault := _first_fault(instance.sizes, instance.counts.copy(), room, supply, groups):
        raise ValueError(f"The packing is wrong: {_FAULTS[fault]}.")
    for rule in instance.all_rules if packing.bins else ():
        if broken := rule.fault(instance, packing):
            raise ValueError(f"The packing is wrong: {broken}.")


@jit
def _first_fault(sizes: Ints, left: Ints, room: Ints, supply: Ints, groups: tuple[Ints, ...]) -> int:
    """Return an index into `_FAULTS`. Each factor is checked before it is multiplied, so nothing overflows."""
    starts, size_index, copies, repeats, stock_index = groups
    for group in range(len(repeats)):
        stock = stock_index[group]
        if repeats[group] < 1 or not starts[group] < starts[group + 1] <= len(copies) or not 0 <= stock < len(room):
            return 1
        if repeats[group] > supply[stock]:
            return 6
        supply[stock] -= repeats[group]
        free_space = room[stock]
        for entry in range(starts[group], starts[group + 1]):
            index = size_index[entry]
            if copies[entry] < 1 or not 0 <= index < len(sizes):
                return 2
            if copies[entry] > left[index] or copies[entry] * repeats[group] > left[index]:
                return 4
            left[index] -= copies[entry] * repeats[group]
            free_space -= copies[entry] * sizes[index]
            if free_space < 0:
                return 3
    for count in left:
        if count:
            return 5
    return 0
