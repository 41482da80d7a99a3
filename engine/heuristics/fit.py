"""Next, First and Best Fit on a seeded shuffle of the items.

A file's own order says nothing about a rule: the triplet files list an optimal packing.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..jit import jit_lean
from ..model import Instance, Ints
from ..rng import RandomState, below, new_state
from ..search import Search
from .best_fit_tree import new_best_fit_tree, place_in_fullest
from .first_fit_tree import new_first_fit_tree, place_in_first
from .groups import Groups, add_entry, close_group, to_packing
from .remaining import FINISHED_BY_NEXT_FIT, finish_by_next_fit, reserve_groups

_SLICE_ITEMS = 32_768  # a few milliseconds, and their sizes stay in the cache

Indices = NDArray[np.int32]  # one for each item: half the width is half the memory to wait for
Rule = Callable[[Ints, Ints], None]  # takes the next items' sizes, and writes each one's bin


def next_fit(search: Search) -> None:
    """Pack by Next Fit."""
    _pack_shuffled(search, partial(_place_in_last, search.instance.capacity, np.array([-1, 0], np.int64)))


def first_fit(search: Search) -> None:
    """Pack by First Fit."""
    instance = search.instance
    _pack_shuffled(search, partial(place_in_first, new_first_fit_tree(_most_bins(instance), instance.capacity)))


def best_fit(search: Search) -> None:
    """Pack by Best Fit."""
    instance = search.instance
    tree = new_best_fit_tree(instance.item_count, instance.capacity)
    _pack_shuffled(search, partial(place_in_fullest, tree, instance.sizes[-1]))


def _most_bins(instance: Instance) -> int:
    """Under these rules, any two bins in a row hold more than one bin can."""
    return min(instance.item_count, 2 * instance.total_size // instance.capacity + 1)


def _pack_shuffled(search: Search, place: Rule) -> None:
    """Shuffle and place the items a slice at a time, so that a stop wastes no work."""
    instance, random = search.instance, new_state(search.seed)
    order = np.repeat(np.arange(len(instance.sizes), dtype=np.int32), instance.counts)
    bin_of = np.empty_like(order)
    sizes, bins = np.empty((2, min(len(order), _SLICE_ITEMS)), np.int64)
    groups = reserve_groups(instance, instance.item_count)
    placed = 0
    while placed < len(order) and (placed == 0 or search.running()):
        count = min(_SLICE_ITEMS, len(order) - placed)
        _draw(random, order[placed:], instance.sizes, sizes[:count])
        place(sizes[:count], bins[:count])
        _count_items(bins[:count], groups)
        bin_of[placed : placed + count] = bins[:count]
        placed += count
    _sort_into_bins(order[:placed], bin_of[:placed], groups)
    if placed == len(order):
        search.offer(to_packing(groups))
    else:
        left = np.zeros(len(instance.sizes), np.int64)
        np.add.at(left, order[placed:], 1)
        search.notes.append(FINISHED_BY_NEXT_FIT)
        search.offer(finish_by_next_fit(instance, left, groups))


@jit_lean
def _draw(random: RandomState, order: Indices, sizes: Ints, drawn: Ints) -> None:
    """Shuffle the next items to the front of `order`, and write their sizes to `drawn`.

    The loops are kept apart and short, so that the processor fetches many items from memory at once.
    """
    for position in range(len(drawn)):
        drawn[position] = position + below(random, len(order) - position)
    for position, other in enumerate(drawn):
        order[position], order[other] = order[other], order[position]
    for position in range(len(drawn)):
        drawn[position] = sizes[order[position]]


@jit_lean
def _place_in_last(capacity: int, last_bin: Ints, sizes: Ints, bin_of: Ints) -> None:
    """`last_bin` holds the open bin's number and free space."""
    number, free_space = last_bin[0], last_bin[1]
    for item, size in enumerate(sizes):
        opens = size > free_space
        number += opens
        free_space += opens * (capacity - free_space) - size
        bin_of[item] = number
    last_bin[0], last_bin[1] = number, free_space


@jit_lean
def _count_items(bin_of: Ints, groups: Groups) -> None:
    """Give each item a blank entry and each new bin a group, and count a bin's items where its end will be.

    Memory is slow the first time that it is written, and this way little of that is left for after a stop.
    """
    for number in bin_of:
        if number == groups.used[0]:
            close_group(groups, 1, 0)
            groups.starts[number + 1] = 0
        add_entry(groups, 0, 1)
        groups.starts[number + 1] += 1


@jit_lean
def _sort_into_bins(order: Indices, bin_of: Indices, groups: Groups) -> None:
    """Fill in the entries by a counting sort, in which each bin's count turns into its start, and then its end."""
    ends, total = groups.starts[1 : groups.used[0] + 1], 0
    for number, count in enumerate(ends):
        ends[number] = total
        total += count
    for item, number in enumerate(bin_of):
        groups.size_index[ends[number]] = order[item]
        ends[number] += 1
