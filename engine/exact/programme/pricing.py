"""Pricing: find the patterns that are worth more than their bin, in exact integers.

A table of knapsack values, on sizes rounded down to a `grain`, bounds what the rest of a bin can add. A
depth-first search on the true sizes follows it, and minds what the table cannot: rivals, cuts and a machine's
limits. With a grain of 1 the search walks straight to the best pattern; with a coarse one, millions cost no more.
"""

from typing import NamedTuple

import numpy as np

from ...jit import jit, jit_lean
from ...model import Floats, Ints
from .machine import Machine, load, most_to_add
from .ranking import first_to_fit, rank_positive

_VALUE_RANGE = 2.0**60  # no pattern's value or penalty is above this, so their sums stay inside int64
_MOST_USES = 3  # of one size among the patterns of one call: diverse columns converge sooner


class Items(NamedTuple):
    """A subproblem's sizes, decreasing, and what restricts a pattern of them."""

    sizes: Ints
    most: Ints  # copies in one bin
    rival_starts: Ints  # size i never shares a bin with rivals[rival_starts[i] : rival_starts[i + 1]]
    rivals: Ints
    cut_bits: Ints  # bit c is set where the size belongs to cut c


class Prices(NamedTuple):
    """Duals as integers. A pattern is worth its items' values, less a cut's penalty for each two of its members."""

    values: Ints
    penalties: Ints
    thresholds: Ints  # what a pattern must beat, for each stock; -1 where the stock is not to be had


class Patterns(NamedTuple):
    """Patterns as flat arrays: pattern p is `copies[e]` of `kinds[e]` for e from `starts[p]` to `starts[p + 1]`."""

    starts: Ints
    kinds: Ints
    copies: Ints
    stock: Ints


class _Walk(NamedTuple):
    """The sizes that have a value, their table, and the depth-first search's stack."""

    kinds: Ints
    sizes: Ints
    values: Ints
    density: Floats  # no later size has more value for its length
    table: Ints
    blocked: Ints  # by kind: how many rivals are in the bin, or whether it is used up for this call
    path: Ints  # for each depth: place, copies, free space, value, cut parities
    best: Ints  # (kind, copies) of the best pattern
    counters: Ints  # the best pattern's length, and the work done


@jit
def integer_prices(items: Items, item_duals: Floats, cut_duals: Floats, bin_costs: Floats) -> Prices:
    """Scale duals to non-negative integers. Any such values give a true bound; good duals give a good one."""
    reach, pieces = 1e-300, 0
    for kind, dual in enumerate(item_duals):
        reach += items.most[kind] * (_usable(dual) + 1e-30)
        pieces += items.most[kind]
    for dual in cut_duals:
        reach += _usable(dual) * pieces
    for cost in bin_costs:
        reach += _usable(cost)
    scale = _VALUE_RANGE / reach
    prices = Prices(
        np.empty(len(item_duals), np.int64), np.empty(len(cut_duals), np.int64), np.empty(len(bin_costs), np.int64)
    )
    for kind, dual in enumerate(item_duals):
        prices.values[kind] = int(_usable(dual) * scale)
    for cut, dual in enumerate(cut_duals):
        prices.penalties[cut] = int(_usable(dual) * scale)
    for stock, cost in enumerate(bin_costs):
        prices.thresholds[stock] = -1 if cost == np.inf else int(_usable(cost) * scale)
    return prices


@jit_lean
def _usable(dual: float) -> float:
    return dual if 1e-13 < dual < 1e30 else 0.0


@jit
def find_patterns(
    items: Items, machine: Machine, prices: Prices, room: Ints, grain: int, space: Ints, most_work: int
) -> tuple[Patterns, Ints, bool, int]:
    """Return patterns that beat their stock's threshold, and for each stock a value that no pattern exceeds.

    Also whether every search ran to its end, and the work that they took. `space` is memory for the table.
    """
    capacity = 0
    for size in room:
        capacity = max(capacity, size)
    walk = _prepare(items, prices, capacity, grain, space)
    count, depth = len(walk.kinds), len(walk.path)
    most = count + len(room)
    found = Patterns(
        np.zeros(most + 1, np.int64),
        np.empty(most * depth, np.int64),
        np.empty(most * depth, np.int64),
        np.empty(most, np.int64),
    )
    ceilings, uses = np.zeros(len(room), np.int64), np.zeros(len(items.sizes), np.int64)
    promise = np.zeros(count * len(room), np.int64)
    for stock, threshold in enumerate(prices.thresholds):
        for place in range(count if threshold >= 0 else 0):
            ceiling = _ceiling(walk, items, place, room[stock], grain)
            if len(machine.spare):
                ceiling = min(ceiling, most_to_add(machine, walk.kinds[place], room[stock] // grain))
            ceilings[stock] = max(ceilings[stock], ceiling)
            promise[stock * count + place] = max(ceiling - threshold, 0)

    patterns, complete = 0, True
    hopeful = np.empty(len(promise), np.int64)
    starts = rank_positive(promise, hopeful)
    for rank in range(starts):
        stock, place = hopeful[rank] // count, hopeful[rank] % count
        if walk.blocked[walk.kinds[place]] or patterns == most:
            continue
        share = (most_work - walk.counters[1]) // min(starts - rank, 8)
        complete &= _search(walk, items, machine, prices, place, room[stock], prices.thresholds[stock], grain, share)
        if walk.counters[0]:
            _keep_best(walk, found, patterns, stock, uses)
            patterns += 1
    if complete and not patterns:
        for stock, threshold in enumerate(prices.thresholds):
            ceilings[stock] = min(ceilings[stock], max(threshold, 0))
    found = Patterns(found.starts[: patterns + 1], found.kinds, found.copies, found.stock[:patterns])
    return found, ceilings, complete, walk.counters[1]


@jit
def _prepare(items: Items, prices: Prices, capacity: int, grain: int, space: Ints) -> _Walk:
    all_kinds = len(items.sizes)
    kinds, sizes, values = np.empty(all_kinds, np.int64), np.empty(all_kinds, np.int64), np.empty(all_kinds, np.int64)
    count, width = 0, capacity // grain + 1
    for kind in range(all_kinds):
        kinds[count], sizes[count], values[count] = kind, items.sizes[kind], prices.values[kind]
        count += prices.values[kind] > 0
    depth, filled = 1, 0
    while depth <= count and filled + sizes[count - depth] <= capacity:
        filled += sizes[count - depth]
        depth += 1
    walk = _Walk(
        kinds[:count],
        sizes[:count],
        values[:count],
        np.zeros(count + 1),
        space[: (count + 2) * width].reshape(count + 2, width),
        np.zeros(len(items.sizes), np.int64),
        np.empty((depth + 1, 5), np.int64),
        np.empty((depth + 1, 2), np.int64),
        np.zeros(2, np.int64),
    )
    _fill_table(walk, items, capacity, grain)
    return walk


@jit_lean
def _fill_table(walk: _Walk, items: Items, capacity: int, grain: int) -> None:
    """Row p holds the best value of the sizes from p on. It is read only once a larger size is in the bin."""
    count = len(walk.kinds)
    spare = walk.table[count + 1]
    for cell in range(len(spare)):
        walk.table[count, cell] = 0
    for place in range(count - 1, -1, -1):
        size, value = walk.sizes[place], walk.values[place]
        walk.density[place] = max(walk.density[place + 1], value / size * (1 + 1e-14))
        width = (capacity - size) // grain + 1
        left = min(items.most[walk.kinds[place]], (capacity - size) // size)
        batches = 1
        while left >> batches:
            batches += 1
        source = walk.table[place + 1]
        for batch in range(batches):  # 1, 2, 4 ... copies, between two rows, so that the last lands in this one
            target = walk.table[place] if (batches - batch) % 2 else spare
            copies = min(1 << batch, left)
            take_or_leave(target[:width], source, copies * size // grain, copies * value)
            source, left = target, left - copies


@jit_lean
def take_or_leave(target: Ints, source: Ints, size: int, value: int) -> None:
    """Write a knapsack line with one more item on offer."""
    for cell in range(min(size, len(target))):
        target[cell] = source[cell]
    upper, same = target[size:], source[size:]
    for cell in range(len(upper)):
        upper[cell] = max(same[cell], source[cell] + value)


@jit_lean
def _rest(walk: _Walk, place: int, free_space: int, grain: int) -> int:
    """Return a value that the sizes from `place` on cannot exceed in `free_space`."""
    if grain == 1:
        return walk.table[place, free_space]
    value, by_density = walk.table[place, free_space // grain], walk.density[place] * free_space
    return min(value, int(by_density) + 1) if by_density < _VALUE_RANGE else value


@jit_lean
def _ceiling(walk: _Walk, items: Items, place: int, room: int, grain: int) -> int:
    """Return a value that no pattern exceeds whose largest size is the one at `place`."""
    size, best = walk.sizes[place], 0
    most = min(items.most[walk.kinds[place]], room // size)
    if most > 64:  # too many to try each
        return walk.values[place] + _rest(walk, place, room - size, grain)
    for copies in range(1, most + 1):
        best = max(best, copies * walk.values[place] + _rest(walk, place + 1, room - copies * size, grain))
    return best


@jit_lean
def _search(
    walk: _Walk,
    items: Items,
    machine: Machine,
    prices: Prices,
    first: int,
    room: int,
    threshold: int,
    grain: int,
    work: int,
) -> bool:
    """Look for the best pattern above `threshold` that begins at `first`; return whether `work` was enough."""
    path, sizes, count = walk.path, walk.sizes, len(walk.kinds)
    walk.counters[0], is_limited = 0, len(machine.spare) > 0
    depth, place, free_space, value, parities, steps = 0, first, room, 0, 0, 0
    copies = min(items.most[walk.kinds[first]], room // sizes[first])
    while True:
        steps += 1
        if copies == 0 or steps > work:  # on to the next size that fits, or else back up
            place += 1
            if depth == 0:
                walk.counters[1] += steps
                return steps <= work
            if steps <= work and place < count and value + _rest(walk, place, free_space, grain) > threshold:
                if is_limited and value + most_to_add(machine, walk.kinds[place], free_space // grain) <= threshold:
                    place = count
                elif not walk.blocked[walk.kinds[place]]:
                    copies = items.most[walk.kinds[place]]
                    if copies > 1:
                        copies = min(copies, free_space // sizes[place])
                continue
            depth -= 1
            place, copies, free_space = path[depth, 0], path[depth, 1] - 1, path[depth, 2]
            value, parities = path[depth, 3], path[depth, 4]
            _block_rivals(walk, items, walk.kinds[place], -1)
            if is_limited:
                load(machine, walk.kinds[place], copies + 1, -1)
            continue
        kind, left = walk.kinds[place], free_space - copies * sizes[place]
        worth = value + copies * walk.values[place] - cut_penalty(prices, items.cut_bits[kind], parities, copies)
        if worth + _rest(walk, place + 1, left, grain) <= threshold:
            copies -= 1
            continue
        if is_limited:
            load(machine, kind, copies, 1)
            rest = most_to_add(machine, kind + 1, left // grain)
            if rest < 0 or worth + rest <= threshold:
                load(machine, kind, copies, -1)
                copies -= 1
                continue
        path[depth, 0], path[depth, 1], path[depth, 2] = place, copies, free_space
        path[depth, 3], path[depth, 4] = value, parities
        depth += 1
        _block_rivals(walk, items, kind, 1)
        if worth > threshold:
            threshold, walk.counters[0] = worth, depth
            for level in range(depth):
                walk.best[level, 0], walk.best[level, 1] = walk.kinds[path[level, 0]], path[level, 1]
        if copies % 2:
            parities ^= items.cut_bits[kind]
        place, copies, free_space, value = first_to_fit(sizes, place + 1, left) - 1, 0, left, worth
        steps += 4


@jit_lean
def cut_penalty(prices: Prices, cut_bits: int, parities: int, copies: int) -> int:
    """Return what these copies of a kind add to a pattern's penalties, given the parity of each cut's members."""
    total, cut = 0, 0
    if copies == 1:
        cut_bits &= parities
    while cut_bits >> cut:
        if cut_bits >> cut & 1:
            total += prices.penalties[cut] * ((copies + (parities >> cut & 1)) // 2)
        cut += 1
    return total


@jit_lean
def _block_rivals(walk: _Walk, items: Items, kind: int, change: int) -> None:
    for entry in range(items.rival_starts[kind], items.rival_starts[kind + 1]):
        walk.blocked[items.rivals[entry]] += change


@jit_lean
def _keep_best(walk: _Walk, found: Patterns, pattern: int, stock: int, uses: Ints) -> None:
    start = found.starts[pattern]
    for level in range(walk.counters[0]):
        kind = walk.best[level, 0]
        found.kinds[start + level], found.copies[start + level] = kind, walk.best[level, 1]
        uses[kind] += 1
        if uses[kind] == _MOST_USES:
            walk.blocked[kind] += 1
    found.starts[pattern + 1], found.stock[pattern] = start + walk.counters[0], stock
