"""First Fit Decreasing under rules. It works on types with counts, so equal bins are built once."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from ..rules.table import Table, copies_to_join, empty, join, may_join, scarcities
from .groups import Groups, add_entry, close_group, grown, has_room, to_packing
from .mitred_fit import pack_mitred
from .remaining import reserve_groups

_SLICE_LOOKS = 2_000_000  # at a type, between two looks at the clock: about ten milliseconds
_HURRIED_REACH = 50  # types that may fail to fit a bin before it is closed, once the run should end


class _Queue(NamedTuple):
    left: Ints  # by type
    after: Ints  # the next type in order that has items left, or -1; the last entry holds the first


class _Shelf(NamedTuple):
    preferred: Ints  # the stocks in the order in which they are opened
    by_price: Ints
    supply: Ints


def pack_by_rules(
    instance: Instance, running: Callable[[], bool] = lambda: True, preferred: Sequence[int] | None = None
) -> Packing:
    """Fill the roomiest stock first, or the `preferred`, and move each bin to the cheapest stock that holds it.

    An item is as large as its shares of a bin add up to, the scarce measures counting most. Items for which no stock is
    left stay out.
    """
    table, types = instance.table, len(instance.sizes)
    weights = scarcities(table, instance.counts, np.ones(len(instance.stock), np.int64))
    rooms = np.minimum(table.limits, instance.counts @ table.amounts) @ weights
    order = np.argsort(-(table.amounts @ weights), kind="stable")
    queue = _Queue(instance.counts.copy(), np.empty(types + 1, np.int64))
    queue.after[np.append(types, order)] = np.append(order, -1)
    shelf = _Shelf(
        np.argsort(-rooms, kind="stable") if preferred is None else np.array(preferred, np.int64),
        np.lexsort((rooms, [stock.price for stock in instance.stock])),
        np.array([instance.item_count if stock.count is None else stock.count for stock in instance.stock]),
    )
    if instance.mitres:
        return pack_mitred(instance, instance.mitres, running, shelf.preferred)
    groups, loads, reach = reserve_groups(instance, 4 * types), np.zeros((2, table.loads.shape[1]), np.int64), types
    while not _fill_bins(table, queue, shelf, groups, loads, reach):
        if not has_room(groups, types):
            groups = grown(groups)
        elif not running():
            reach = _HURRIED_REACH
    return to_packing(groups)


@jit_lean
def _fill_bins(table: Table, queue: _Queue, shelf: _Shelf, groups: Groups, loads: Ints, reach: int) -> bool:
    """Give each bin in turn the largest items that may go in. Return whether it is done, rather than paused."""
    load, nothing, looks = loads[0], loads[1], 0
    while queue.after[-1] >= 0:
        first = queue.after[-1]
        if looks > _SLICE_LOOKS or not has_room(groups, len(queue.left)):
            return False
        stock = _first_to_hold(table, shelf.preferred, shelf.supply, nothing, table.loads[first])
        if stock < 0 or not queue.left[first]:
            queue.after[-1] = queue.after[first]
            continue
        looks += _fill_bin(table, queue, groups, load, stock, reach)
        stock = _first_to_hold(table, shelf.by_price, shelf.supply, nothing, load)
        entries, repeats = range(groups.starts[groups.used[0]], groups.used[1]), shelf.supply[stock]
        for entry in entries:
            repeats = min(repeats, queue.left[groups.size_index[entry]] // groups.copies[entry])
        for entry in entries:
            queue.left[groups.size_index[entry]] -= repeats * groups.copies[entry]
        shelf.supply[stock] -= repeats
        close_group(groups, repeats, stock)
    return True


@jit_lean
def _fill_bin(table: Table, queue: _Queue, groups: Groups, load: Ints, stock: int, reach: int) -> int:
    """Return how many types were looked at."""
    empty(load)
    before, misses, looks = len(queue.left), 0, 0
    while queue.after[before] >= 0 and misses <= reach:
        type_, looks = queue.after[before], looks + 1
        if not queue.left[type_]:
            queue.after[before] = queue.after[type_]
            continue
        if may_join(table, load, table.loads[type_], stock):
            copies = copies_to_join(table, load, table.loads[type_], stock, queue.left[type_])
            join(table, load, table.loads[type_], copies, load)
            add_entry(groups, type_, copies)
        else:
            misses += 1
        before = type_
    return looks


@jit_lean
def _first_to_hold(table: Table, stocks: Ints, supply: Ints, nothing: Ints, load: Ints) -> int:
    for stock in stocks:
        if supply[stock] and may_join(table, nothing, load, stock):
            return stock
    return -1
