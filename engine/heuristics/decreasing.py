"""The fit rules that take the largest item first. They work on sizes with counts, so equal bins are built once."""

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from ..search import Search
from .groups import Groups, add_entry, close_group, grown, has_room, new_groups, to_packing


def first_fit_decreasing(search: Search) -> None:
    """Pack by First Fit Decreasing."""
    search.offer_partial(pack_first_fit_decreasing(search.instance))


def pack_first_fit_decreasing(instance: Instance) -> Packing:
    """Fill the longest stock first, and move each bin to the cheapest stock that holds it.

    Items for which no stock is left stay out.
    """
    kinds = len(instance.sizes)
    room = np.array([stock.size for stock in instance.stock])
    price = np.array([stock.price for stock in instance.stock])
    supply = np.array([instance.item_count if stock.count is None else stock.count for stock in instance.stock])
    left, skip = instance.counts.copy(), np.arange(kinds + 1)
    groups = new_groups(kinds + 8, 4 * kinds + 8)
    while not _fill_bins(instance.sizes, left, skip, room, price, supply, groups):
        groups = grown(groups)
    return to_packing(groups)


@jit_lean
def _fill_bins(sizes: Ints, left: Ints, skip: Ints, room: Ints, price: Ints, supply: Ints, groups: Groups) -> bool:
    """Give each bin in turn the largest items that fit, which is what First Fit Decreasing comes to."""
    while has_room(groups, len(sizes)):
        longest = 0
        for stock in range(len(room)):
            if supply[stock]:
                longest = max(longest, room[stock])
        first, free_space = groups.used[1], longest
        index = _largest_left(sizes, skip, 0, free_space)
        if index == len(sizes):
            return True
        repeats = left[index]
        while index < len(sizes):
            copies = min(left[index], free_space // sizes[index])
            add_entry(groups, index, copies)
            repeats = min(repeats, left[index] // copies)
            free_space -= copies * sizes[index]
            index = _largest_left(sizes, skip, index + 1, free_space)
        cheapest = -1
        for stock in range(len(room)):
            holds_it = supply[stock] > 0 and room[stock] >= longest - free_space
            if holds_it and (cheapest < 0 or (price[stock], room[stock]) < (price[cheapest], room[cheapest])):
                cheapest = stock
        repeats = min(repeats, supply[cheapest])
        supply[cheapest] -= repeats
        for entry in range(first, groups.used[1]):
            index = groups.size_index[entry]
            left[index] -= repeats * groups.copies[entry]
            if left[index] == 0:
                skip[index] = index + 1
        close_group(groups, repeats, cheapest)
    return False


@jit_lean
def _largest_left(sizes: Ints, skip: Ints, start: int, free_space: int) -> int:
    """Return the first index from `start` whose size fits and has items left; `skip` is a forest over the spent ones."""
    end = len(sizes)
    while start < end:
        middle = (start + end) // 2
        if sizes[middle] > free_space:
            start = middle + 1
        else:
            end = middle
    while skip[start] != start:
        skip[start] = skip[skip[start]]
        start = skip[start]
    return start
