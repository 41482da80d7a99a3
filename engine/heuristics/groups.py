"""The arrays in which kernels write a packing, and the way from them to a `Packing`."""

from typing import NamedTuple

import numpy as np

from ..jit import jit, jit_lean
from ..model import Ints, Packing


class Groups(NamedTuple):
    """A packing under construction, laid out like `Packing`. `used` counts the closed groups and all entries."""

    starts: Ints
    size_index: Ints
    copies: Ints
    repeats: Ints
    stock_index: Ints
    used: Ints


@jit
def new_groups(groups: int, entries: int) -> Groups:
    """Return an empty packing with room for this many groups and entries."""
    return Groups(
        np.zeros(groups + 1, np.int64),
        np.empty(entries, np.int64),
        np.empty(entries, np.int64),
        np.empty(groups, np.int64),
        np.empty(groups, np.int64),
        np.zeros(2, np.int64),
    )


@jit_lean
def has_room(groups: Groups, entries: int) -> bool:
    """Return whether one more group of this many entries fits. A kernel returns when not, and its caller grows them."""
    return groups.used[0] < len(groups.repeats) and groups.used[1] + entries <= len(groups.copies)


@jit_lean
def add_entry(groups: Groups, size_index: int, copies: int) -> None:
    """Put `copies` items of one size in the open group."""
    groups.size_index[groups.used[1]] = size_index
    groups.copies[groups.used[1]] = copies
    groups.used[1] += 1


@jit_lean
def close_group(groups: Groups, repeats: int, stock_index: int) -> None:
    """Close the open group as `repeats` bins of one stock."""
    group = groups.used[0]
    groups.repeats[group] = repeats
    groups.stock_index[group] = stock_index
    groups.starts[group + 1] = groups.used[1]
    groups.used[0] += 1


def grown(groups: Groups) -> Groups:
    """Return the same packing with twice the room."""
    larger = new_groups(2 * len(groups.repeats) + 1, 2 * len(groups.copies) + 1)
    for old, new in zip(groups, larger, strict=True):
        new[: len(old)] = old
    return larger


def to_packing(groups: Groups) -> Packing:
    """Return the closed groups as a `Packing`, which takes over their arrays."""
    count = groups.used[0]
    entries = groups.starts[count]
    arrays = [array[:end] for array, end in zip(groups, (count + 1, entries, entries, count, count), strict=False)]
    for array in arrays:
        array.setflags(write=False)  # so that the packing need not copy them
    return Packing(*arrays)


@jit
def assigned_groups(size_index: Ints, bin_of: Ints) -> Groups:
    """Return the packing in which item `i` has size `size_index[i]` and lies in bin `bin_of[i]`; empty bins go."""
    bins = 0
    for number in bin_of:
        bins = max(bins, number + 1)
    position = np.zeros(bins, np.int64)
    for number in bin_of:
        position[number] += 1
    groups = new_groups(bins, len(bin_of))
    for number in range(bins):
        items, position[number] = position[number], groups.used[1]
        if items:
            groups.used[1] += items
            close_group(groups, 1, 0)
    for item, number in enumerate(bin_of):
        groups.size_index[position[number]] = size_index[item]
        groups.copies[position[number]] = 1
        position[number] += 1
    return groups
