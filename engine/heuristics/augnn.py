"""The augmented neural network of Almeida and Steiner (2014): First Fit, in an order that weights keep changing.

One iteration orders the items by size x weight, descending, and packs them by First Fit with their
true sizes. `augnn_weights` then moves the weights. The best packing seen is the answer.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints
from ..rng import new_state
from ..search import Search
from .augnn_fit import Lengths, first_fit
from .augnn_lanes import WORD
from .augnn_sort import Table, sort_by_keys
from .augnn_weights import ITERATION, Network, Rule, count_packing, learn, new_network
from .groups import assigned_groups, to_packing

PAPER_ALPHA = 2.1e-6
_PAPER_CAPACITIES = (100, 150)  # the scale on which that alpha was tuned
_MOST_RATE = 10**100  # far past a random order, and low enough that no weight can overflow
_SLICE_WORK = 2**18  # items x iterations between two looks at the clock


class Scratch(NamedTuple):
    """The arrays for a short list. Those by position follow `order`, and are padded to a power of two."""

    sizes: Lengths
    table: Table
    order: Table
    size_at: Lengths
    bin_at: Table
    free_space: Lengths


def augnn(
    search: Search, alpha: float | None, iterations: int, reinforcement: float, backtrack: int, strategy: str
) -> None:
    """Run the network until it meets the bound or has tried `iterations` packings."""
    instance = search.instance
    uses_free_space = strategy == "paper"
    power = 2 if uses_free_space else 1  # a step is alpha times this many lengths
    own_alpha = _default_alpha(search, power) if alpha is None else Fraction(alpha)
    rate = float(min(own_alpha * instance.unit**power, _MOST_RATE))
    bound = -(-instance.total_size // instance.capacity)
    rule = Rule(rate, float(reinforcement), backtrack, uses_free_space, bound)
    _run_short(search, rule, iterations)


def _default_alpha(search: Search, power: int) -> Fraction:
    """Return the alpha that moves the weights as the paper's does on the nearest of its capacities."""
    capacity = search.instance.capacity * search.instance.unit
    nearest = min(max(capacity, _PAPER_CAPACITIES[0]), _PAPER_CAPACITIES[1])
    alpha = Fraction(PAPER_ALPHA) * (nearest / capacity) ** power
    if nearest != capacity:
        search.notes.append(
            f"alpha was rescaled to {float(min(alpha, _MOST_RATE)):.3g}, "
            f"since the paper's {PAPER_ALPHA} suits capacities of 100 to 150."
        )
    return alpha


def _run_short(search: Search, rule: Rule, iterations: int) -> None:
    instance = search.instance
    count = instance.item_count
    size_index = np.repeat(np.arange(len(instance.sizes)), instance.counts)
    network = new_network(instance.sizes[size_index], new_state(search.seed))
    scratch = _new_scratch(instance, size_index)
    while True:
        last = min(iterations, search.iteration + _SLICE_WORK // count)
        found_best = _iterate(network, rule, scratch, instance.capacity, last)
        search.iteration = int(network.tally[ITERATION])
        if found_best:
            bin_at = scratch.bin_at[:count].astype(np.int64)
            search.offer(to_packing(assigned_groups(size_index[scratch.order[:count]], bin_at)))
        if search.iteration == iterations or not search.running():
            return


def _new_scratch(instance: Instance, size_index: Ints) -> Scratch:
    length = np.int16 if instance.capacity < 2**15 else np.int64
    places = max(WORD, 1 << (instance.item_count - 1).bit_length())
    return Scratch(
        sizes=instance.sizes[size_index].astype(length),
        table=_aligned(places, np.int32),
        order=_aligned(places, np.int32),
        size_at=_aligned(places, length),
        bin_at=_aligned(places, np.int32),
        free_space=_aligned(places, length),
    )


def _aligned(count: int, kind: type[np.signedinteger]) -> Lengths:
    """Return zeros that start on a cache line, so that no vector straddles two."""
    spare = np.zeros(count + 64, kind)
    start = -spare.ctypes.data % 64 // spare.itemsize
    return spare[start : start + count]


@jit_lean
def _iterate(network: Network, rule: Rule, scratch: Scratch, capacity: int, last: int) -> bool:
    """Run to iteration `last`, or to a new best packing, which stays in `scratch`; return whether it was that."""
    sizes, table, order, size_at, bin_at, free_space = scratch
    count, room = len(sizes), network.room
    while network.tally[ITERATION] < last:
        sort_by_keys(network.keys, table, order)
        for position in range(count):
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
