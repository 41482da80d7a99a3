"""The items that wait for a bin, as sizes with counts, and the quickest way to be rid of them."""

from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from .groups import Groups, add_entry, close_group, grown, has_room, to_packing

FINISHED_BY_NEXT_FIT = "The run was stopped early, so the last items were packed by Next Fit Decreasing."


class Remaining(NamedTuple):
    """Decreasing sizes, and how many of each are left. `skip` is a forest that leads past the spent sizes."""

    sizes: Ints
    left: Ints
    skip: Ints


def all_items(instance: Instance) -> Remaining:
    """Return the items of `instance` before any is packed."""
    return Remaining(instance.sizes, instance.counts.copy(), np.arange(len(instance.sizes) + 1))


def reserve_groups(instance: Instance, entries: int) -> Groups:
    """Return an empty packing with room for `entries`, and for one bin of every size beyond them.

    numpy allocates it, because it asks for huge pages and numba does not. Room that stays unused costs no memory.
    """
    groups = min(entries, instance.item_count) + 1
    entries = groups + len(instance.sizes)
    size_index, copies, repeats, stock_index = (np.empty(n, np.int64) for n in (entries, entries, groups, groups))
    return Groups(np.zeros(groups + 1, np.int64), size_index, copies, repeats, stock_index, np.zeros(2, np.int64))


@jit_lean
def largest_left(items: Remaining, start: int, free_space: int) -> int:
    """Return the first index from `start` whose size fits and has items left, or the number of sizes."""
    sizes, skip = items.sizes, items.skip
    span = len(sizes) - start
    if span > 0 and sizes[start] > free_space:
        if sizes[-1] > free_space:
            return len(sizes)
        while span > 1:  # a bisection without a branch to mispredict
            half = span >> 1
            start += half * (sizes[start + half] > free_space)
            span -= half
        start += 1
    while skip[start] != start:
        skip[start] = skip[skip[start]]
        start = skip[start]
    return start


@jit_lean
def close_repeated(items: Remaining, groups: Groups, most: int, stock: int) -> int:
    """Close the open bin, repeated as often as the items allow and `most` times at most. Return how often."""
    entries = range(groups.starts[groups.used[0]], groups.used[1])
    repeats = most
    for entry in entries:
        if repeats > 1:
            repeats = min(repeats, items.left[groups.size_index[entry]] // groups.copies[entry])
    for entry in entries:
        index = groups.size_index[entry]
        items.left[index] -= repeats * groups.copies[entry]
        if items.left[index] == 0:
            items.skip[index] = index + 1
    close_group(groups, repeats, stock)
    return repeats


@jit_lean
def copies_that_fit(size: int, count: int, free_space: int) -> int:
    """Return how many of `count` items fit, dividing only when not all do."""
    return count if count * size <= free_space else free_space // size


def finish_by_next_fit(instance: Instance, left: Ints, groups: Groups) -> Packing:
    """Put the items that are `left` in new bins by Next Fit Decreasing, and return the whole packing."""
    while not _next_fit(instance.sizes, left, instance.capacity, groups):
        groups = grown(groups)
    return to_packing(groups)


@jit_lean
def _next_fit(sizes: Ints, left: Ints, capacity: int, groups: Groups) -> bool:
    """Return False if `groups` must grow first."""
    free_space = 0
    for index in range(len(sizes)):
        size = sizes[index]
        while left[index]:
            if size > free_space:
                _close_if_open(groups)
                if not has_room(groups, len(sizes)):
                    return False
                free_space = capacity
            copies = copies_that_fit(size, left[index], free_space)
            add_entry(groups, index, copies)
            if free_space == capacity and copies < left[index]:
                repeats = (left[index] - 1) // copies  # the last bin of this size stays open for smaller ones
                close_group(groups, repeats, 0)
                left[index] -= repeats * copies
                free_space = 0
            else:
                left[index] -= copies
                free_space -= copies * size
    _close_if_open(groups)
    return True


@jit_lean
def _close_if_open(groups: Groups) -> None:
    if groups.used[1] > groups.starts[groups.used[0]]:
        close_group(groups, 1, 0)
