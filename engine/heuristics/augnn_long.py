"""The network on a long list: a merge sort and a tree make an iteration O(n log n), and it can stop midway."""

from collections.abc import Iterator

import numpy as np

from ..jit import jit_lean
from ..model import Floats, Ints
from ..search import Search
from .augnn_weights import Network, Rule, count_packing, learn, set_items
from .first_fit_tree import new_first_fit_tree, place_in_first
from .groups import Groups, new_groups, to_packing

_SLICE_ITEMS = 2**16  # about ten milliseconds of sorting


def run_long(search: Search, network: Network, rule: Rule, size_index: Ints, iterations: int) -> None:
    """Run the network. `search` holds a packing already, in case the first iteration is cut short."""
    for _ in _iterate(search, network, rule, size_index, iterations):
        if not search.running():
            return


def _iterate(search: Search, network: Network, rule: Rule, size_index: Ints, iterations: int) -> Iterator[None]:
    """Do the work, and yield after every slice of it."""
    instance, count = search.instance, len(size_index)
    parts = [slice(start, min(count, start + _SLICE_ITEMS)) for start in range(0, count, _SLICE_ITEMS)]
    order, bin_at = np.empty((2, count), np.int64)
    for part in parts:
        set_items(network, part, instance.sizes[size_index[part]])
        yield
    while search.iteration < iterations:
        yield from _sort(network.keys, parts, order, spare=bin_at)
        tree = new_first_fit_tree(min(count, 2 * rule.bound), instance.capacity)
        for part in parts:
            place_in_first(tree, instance.sizes[size_index[order[part]]], bin_at[part])
            yield
        bins = int(bin_at.max()) + 1
        count_packing(network.tally, bins)
        search.iteration += 1
        if search.packing is None or bins < search.packing.bins:
            yield from _offer(search, size_index, order, bin_at, bins, parts)
        if rule.uses_free_space:
            for part in parts:
                network.room[order[part]] = tree.most_free[tree.starts[-1] + bin_at[part]]
                yield
        for part in parts:
            learn(network, rule, part.start, part.stop)
            yield


def _offer(
    search: Search, size_index: Ints, order: Ints, bin_at: Ints, bins: int, parts: list[slice]
) -> Iterator[None]:
    """Gather the items by bin, in a counting sort, and offer that packing."""
    groups = new_groups(bins, len(order))
    groups.used[:] = bins, len(order)
    groups.repeats[:], groups.stock_index[:] = 1, 0
    for part in parts:
        np.add.at(groups.starts[1:], bin_at[part], 1)
        yield
    next_entry = np.cumsum(groups.starts, out=groups.starts).copy()
    for part in parts:
        _enter(groups, next_entry, size_index[order[part]], bin_at[part])
        yield
    search.offer(to_packing(groups))


@jit_lean
def _enter(groups: Groups, next_entry: Ints, size_index: Ints, bin_of: Ints) -> None:
    for item, number in enumerate(bin_of):
        groups.size_index[next_entry[number]], groups.copies[next_entry[number]] = size_index[item], 1
        next_entry[number] += 1


def _sort(keys: Floats, parts: list[slice], order: Ints, spare: Ints) -> Iterator[None]:
    """Fill `order` by descending keys, ties in list order: sort each part, then merge ever longer runs."""
    passes = (len(parts) - 1).bit_length()
    source, target = (spare, order) if passes % 2 else (order, spare)
    for part in parts:
        source[part] = np.argsort(-keys[part], kind="stable") + part.start
        yield
    for doubling in range(passes):
        run, taken = _SLICE_ITEMS << doubling, 0
        for part in parts:
            merged = part.start % (2 * run)
            start = part.start - merged
            first, second = source[start : start + run], source[start + run : start + 2 * run]
            taken = _merge(keys, first, second, merged, taken if merged else 0, target[part])
            yield
        source, target = target, source


@jit_lean
def _merge(keys: Floats, first: Ints, second: Ints, merged: int, taken: int, target: Ints) -> int:
    """Go on with a merge that has `taken` of its `merged` items from `first`; fill `target`; return the new count."""
    for place in range(len(target)):
        other = merged + place - taken
        if other == len(second) or (taken < len(first) and keys[first[taken]] >= keys[second[other]]):
            target[place] = first[taken]
            taken += 1
        else:
            target[place] = second[other]
    return taken
