"""The network on a short list: one kernel runs many iterations, with the vector sort and First Fit."""

from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Ints
from ..search import Search
from .augnn_fit import Lengths, first_fit
from .augnn_lanes import WORD
from .augnn_sort import Table, sort_by_keys
from .augnn_weights import ITERATION, Network, Rule, count_packing, learn, set_items
from .cache_lines import aligned_zeros
from .groups import assigned_groups, to_packing

MOST_SHORT_ITEMS = 4096  # beyond this, the sort's 32 bits leave too few for the key, and First Fit's scans tell
_SLICE_WORK = 2**17  # items x iterations between two looks at the clock: about a millisecond


class Scratch(NamedTuple):
    """One iteration's arrays. Those named `_at` follow `order`; all but `sizes` are padded to a power of two."""

    sizes: Lengths
    table: Table
    order: Table
    size_at: Lengths
    bin_at: Table
    free_space: Lengths


def run_short(search: Search, network: Network, rule: Rule, size_index: Ints, iterations: int) -> None:
    """Run the network, for one iteration at least."""
    instance, count = search.instance, len(size_index)
    scratch = _new_scratch(instance.sizes[size_index], instance.capacity)
    set_items(network, slice(count), instance.sizes[size_index])
    while True:
        last = min(iterations, search.iteration + _SLICE_WORK // count)
        found_best = _iterate(network, rule, scratch, instance.capacity, last)
        search.iteration = int(network.tally[ITERATION])
        if found_best:
            bin_at = scratch.bin_at[:count].astype(np.int64)
            search.offer(to_packing(assigned_groups(size_index[scratch.order[:count]], bin_at)))
        if search.iteration == iterations or not search.running():
            return


def _new_scratch(sizes: Ints, capacity: int) -> Scratch:
    length = np.int16 if capacity <= np.iinfo(np.int16).max else np.int64
    places = max(WORD, 1 << (len(sizes) - 1).bit_length())
    table, order, bin_at = aligned_zeros(3 * places, np.int32).reshape(3, places)
    size_at, free_space = aligned_zeros(2 * places, length).reshape(2, places)
    return Scratch(sizes.astype(length), table, order, size_at, bin_at, free_space)


@jit_lean
def _iterate(network: Network, rule: Rule, scratch: Scratch, capacity: int, last: int) -> bool:
    """Run to iteration `last`, or to a new best packing, which stays in `scratch`; return whether it was that."""
    sizes, table, order, size_at, bin_at, free_space = scratch
    count, room = len(sizes), network.room
    while network.tally[ITERATION] < last:
        sort_by_keys(network.keys, table, order)
        for position in range(count):  # an unsigned index spares numba's test for a negative one
            size_at[position] = sizes[np.uint32(order[position])]
        bins = first_fit(size_at, count, capacity, free_space, bin_at)
        if rule.uses_free_space:
            for position in range(count):
                room[np.uint32(order[position])] = free_space[np.uint32(bin_at[position])]
        is_best = count_packing(network.tally, bins)
        learn(network, rule, 0, count)
        if is_best:
            return True
    return False
