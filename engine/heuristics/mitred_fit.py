"""First Fit Decreasing for mitred ends: each bar takes the longest pieces for which insertion finds an order."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from ..rules.mitres import Mitres
from ..rules.sequences import ENTRIES, WORK, Bench, Shapes, by_insertion, new_bench, put
from ..rules.table import Table, copies_to_join, empty, join, may_join
from .groups import Groups, add_entry, close_group, grown, has_room, to_packing
from .remaining import reserve_groups

_SLICE = 5_000_000  # steps between two looks at the clock
_NEAR_MISSES = 12  # sizes whose ends do not fit, after which ever more sizes are passed over
_REACH, _HURRIED_REACH = 2000, 50  # sizes that another rule may keep out of a bar before it is closed


class _Pile(NamedTuple):
    sizes: Ints
    shape_of: Ints
    left: Ints
    skip: Ints  # from a type with no items left, towards the next that has some
    holds: Ints  # [type, stock]: 1 where one such piece fits


class _Rack(NamedTuple):
    preferred: Ints  # the stocks in the order in which they are opened
    by_price: Ints
    supply: Ints


def pack_mitred(instance: Instance, mitres: Mitres, running: Callable[[], bool], preferred: Ints) -> Packing:
    """Open the `preferred` stocks in turn, and move each bar to the cheapest stock that holds it."""
    types, table = len(instance.sizes), instance.table
    holds = np.column_stack([instance.fits(stock) for stock in range(len(instance.stock))]).astype(np.int64)
    pile = _Pile(instance.sizes.copy(), mitres.shape_of, instance.counts.copy(), np.arange(types + 1), holds)
    rack = _Rack(
        preferred,
        np.lexsort((table.limits[:, 0], np.array([stock.price for stock in instance.stock]))),
        np.array([instance.item_count if stock.count is None else stock.count for stock in instance.stock]),
    )
    groups, loads = reserve_groups(instance, 4 * types), np.zeros((2, table.loads.shape[1]), np.int64)
    bench, reach = new_bench(), _REACH
    while not _fill_bars(table, mitres.shapes, bench, pile, rack, groups, loads, reach):
        if not has_room(groups, types):
            groups = grown(groups)
        elif not running():
            reach = _HURRIED_REACH
    return to_packing(groups)


@jit_lean
def _fill_bars(
    table: Table, shapes: Shapes, bench: Bench, pile: _Pile, rack: _Rack, groups: Groups, loads: Ints, reach: int
) -> bool:
    """Return whether it is done, rather than paused."""
    load, nothing, types = loads[0], loads[1], len(pile.sizes)
    bench.counters[WORK] = 0
    while True:
        first = _next_left(pile, 0, pile.sizes[0])
        if first == types:
            return True
        if bench.counters[WORK] > _SLICE or not has_room(groups, types):
            return False
        stock = -1
        for other in rack.preferred:
            if stock < 0 and rack.supply[other] and pile.holds[first, other]:
                stock = other
        if stock < 0:
            pile.skip[first] = first + 1
            continue
        _fill_bar(table, shapes, bench, pile, groups, load, first, stock, reach)
        length = load[0] + by_insertion(shapes, bench)
        for other in rack.by_price:
            if rack.supply[other] and length <= table.limits[other, 0] and may_join(table, nothing, load, other):
                stock = other
                break
        _repeat(pile, rack, groups, stock)


@jit_lean
def _repeat(pile: _Pile, rack: _Rack, groups: Groups, stock: int) -> None:
    """Close the open bar, as often as its pieces and its stock last."""
    entries, repeats = range(groups.starts[groups.used[0]], groups.used[1]), rack.supply[stock]
    for entry in entries:
        repeats = min(repeats, pile.left[groups.size_index[entry]] // groups.copies[entry])
    for entry in entries:
        type_ = groups.size_index[entry]
        pile.left[type_] -= repeats * groups.copies[entry]
        if not pile.left[type_]:
            pile.skip[type_] = type_ + 1
    rack.supply[stock] -= repeats
    close_group(groups, repeats, stock)


@jit_lean
def _fill_bar(
    table: Table,
    shapes: Shapes,
    bench: Bench,
    pile: _Pile,
    groups: Groups,
    load: Ints,
    type_: int,
    stock: int,
    reach: int,
) -> None:
    empty(load)
    bench.counters[ENTRIES] = 0
    room, looks, misses, stride = table.limits[stock, 0], 0, 0, 1
    while type_ < len(pile.sizes) and looks <= reach:
        item, copies = table.loads[type_], 0
        if may_join(table, load, item, stock):
            most = copies_to_join(table, load, item, stock, pile.left[type_])
            copies = _take_most(shapes, bench, pile.shape_of[type_], pile.sizes[type_], most, room - load[0])
            misses += 1
        if copies:
            join(table, load, item, copies, load)
            add_entry(groups, type_, copies)
            looks, misses, stride = 0, 0, 1
        looks += 1
        bench.counters[WORK] += 20
        if misses > _NEAR_MISSES:
            stride = min(stride + stride // 2 + 1, len(pile.sizes) // 64 + 1)
        type_ = _next_left(pile, type_ + stride, room - load[0])


@jit_lean
def _take_most(shapes: Shapes, bench: Bench, shape: int, size: int, most: int, free: int) -> int:
    """Put as many pieces in the bag as fit, by bisection from the top. Return how many."""
    fitting, tried = 0, most
    while fitting < most:
        put(bench, shape, tried)
        if by_insertion(shapes, bench) <= free - tried * size:
            fitting = tried
        else:
            most = tried - 1
        put(bench, shape, -tried)
        tried = (fitting + most + 1) // 2
    put(bench, shape, fitting)
    return fitting


@jit_lean
def _next_left(pile: _Pile, start: int, free: int) -> int:
    """Return the first type from `start` that has items left and whose size fits, or the number of types."""
    end = len(pile.sizes)
    start = min(start, end)
    while start < end:
        middle = (start + end) // 2
        if pile.sizes[middle] > free:
            start = middle + 1
        else:
            end = middle
    while pile.skip[start] != start:
        pile.skip[start] = pile.skip[pile.skip[start]]
        start = pile.skip[start]
    return start
