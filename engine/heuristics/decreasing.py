"""The fit rules that take the largest item first. They work on sizes with counts, so equal bins are built once."""

from collections.abc import Callable

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from ..search import Search
from .best_fit_groups import place_by_best_fit
from .groups import Groups, add_entry, grown, has_room, to_packing
from .remaining import (
    FINISHED_BY_NEXT_FIT,
    Remaining,
    all_items,
    close_repeated,
    copies_that_fit,
    finish_by_next_fit,
    largest_left,
    reserve_groups,
)
from .ruled_fit import pack_by_rules

_SLICE_ENTRIES = 100_000  # about ten milliseconds of First Fit Decreasing


def next_fit_decreasing(search: Search) -> None:
    """Pack by Next Fit Decreasing, in one pass over the sizes."""
    instance = search.instance
    groups = reserve_groups(instance, 3 * len(instance.sizes))
    search.offer(finish_by_next_fit(instance, instance.counts.copy(), groups))


def first_fit_decreasing(search: Search) -> None:
    """Pack by First Fit Decreasing."""
    instance = search.instance
    if instance.is_plain:
        search.offer(pack_first_fit_decreasing(instance, search.running, search.notes))
    else:
        search.offer_partial(pack_first_fit_decreasing(instance, search.running))


def best_fit_decreasing(search: Search) -> None:
    """Pack by Best Fit Decreasing."""
    search.offer(pack_best_fit_decreasing(search.instance, search.running, search.notes))


def pack_first_fit_decreasing(
    instance: Instance, running: Callable[[], bool] = lambda: True, notes: list[str] | None = None
) -> Packing:
    """Fill the longest stock first, and move each bin to the cheapest stock that holds it.

    Items for which no stock is left stay out. With one unlimited stock, Next Fit takes over when
    `running` turns false, and `notes` is told.
    """
    if instance.rules:
        return pack_by_rules(instance, running)
    groups = reserve_groups(instance, 4 * len(instance.sizes))
    return finish_by_first_fit(instance, all_items(instance), groups, running, [] if notes is None else notes)


def pack_best_fit_decreasing(
    instance: Instance, running: Callable[[], bool] = lambda: True, notes: list[str] | None = None
) -> Packing:
    """Put each item in the fullest bin with room, for an instance with one unlimited stock.

    Next Fit takes over when `running` turns false, and `notes` is told.
    """
    groups, placed = place_by_best_fit(instance, running)
    if placed == len(instance.sizes):
        return to_packing(groups)
    if notes is not None:
        notes.append(FINISHED_BY_NEXT_FIT)
    left = instance.counts.copy()
    left[:placed] = 0
    return finish_by_next_fit(instance, left, groups)


def finish_by_first_fit(
    instance: Instance, items: Remaining, groups: Groups, running: Callable[[], bool], notes: list[str]
) -> Packing:
    """Put `items` in new bins after those of `groups`, and return the whole packing."""
    room = np.array([stock.size for stock in instance.stock])
    price = np.array([stock.price for stock in instance.stock])
    supply = np.array([instance.item_count if stock.count is None else stock.count for stock in instance.stock])
    most_pieces, most_sizes = (limit or instance.item_count for limit in instance.binding_limits)
    while not _fill_bins(items, room, price, supply, most_pieces, most_sizes, groups, groups.used[1] + _SLICE_ENTRIES):
        if not has_room(groups, len(items.sizes)):
            groups = grown(groups)
        elif instance.is_plain and not running():
            notes.append(FINISHED_BY_NEXT_FIT)
            return finish_by_next_fit(instance, items.left, groups)
    return to_packing(groups)


@jit_lean
def _fill_bins(
    items: Remaining,
    room: Ints,
    price: Ints,
    supply: Ints,
    most_pieces: int,
    most_sizes: int,
    groups: Groups,
    last_entry: int,
) -> bool:
    """Give each bin in turn the largest items that fit, which is what First Fit Decreasing comes to.

    Return whether it is done, rather than out of room or past `last_entry`.
    """
    kinds = len(items.sizes)
    while True:
        longest = 0
        for stock in range(len(room)):
            if supply[stock]:
                longest = max(longest, room[stock])
        index, free_space = largest_left(items, 0, longest), longest
        if index == kinds or groups.used[1] >= last_entry or not has_room(groups, kinds):
            return index == kinds
        spare_pieces, spare_sizes = most_pieces, most_sizes
        while index < kinds and spare_pieces and spare_sizes:
            copies = copies_that_fit(items.sizes[index], min(items.left[index], spare_pieces), free_space)
            spare_pieces, spare_sizes = spare_pieces - copies, spare_sizes - 1
            add_entry(groups, index, copies)
            free_space -= copies * items.sizes[index]
            index = largest_left(items, index + 1, free_space)
        cheapest = -1
        for stock in range(len(room)):
            holds_it = supply[stock] > 0 and room[stock] >= longest - free_space
            if holds_it and (cheapest < 0 or (price[stock], room[stock]) < (price[cheapest], room[cheapest])):
                cheapest = stock
        supply[cheapest] -= close_repeated(items, groups, supply[cheapest], cheapest)
