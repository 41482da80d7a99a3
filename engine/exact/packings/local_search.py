"""The local search as a step of `auto`: take one bin away at a time, or exchange a few for cheaper ones."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...heuristics.groups import assigned_groups, to_packing
from ...model import Instance, Ints, Packing
from ...rng import new_state
from ...search import Search
from ..effort import Effort
from .floor import BINS, WORK, Floor, empty_three_bins, first_fit, new_era
from .mixes import cheaper_mix, mix_of
from .ruled_local import MOST_RULED_ITEMS, RuledLocalSearch
from .trading import MEMORY_CELLS, MOST_OFFERS, trade

MOST_ITEMS = 2500  # every step looks at every bin
_SLICE = 500_000
_START_WORK = 1_000_000  # to choose a mix and lay a packing out for it


def suits_local_search(instance: Instance) -> bool:
    """Return whether `local_search` takes this instance."""
    return not instance.mitres and instance.item_count <= (MOST_RULED_ITEMS if instance.rules else MOST_ITEMS)


def local_search(search: Search, effort: Effort, seed: int) -> Iterator[None]:
    """Offer every packing that beats the best one, pausing after each slice of work. It never ends by itself."""
    instance = search.instance
    if instance.rules:
        return RuledLocalSearch(search, effort, seed).run()
    if len(instance.stock) == 1 and instance.stock[0].count is None:
        return _fewer_bins(search, effort, seed)
    return _cheaper_bins(search, effort, seed)


def _fewer_bins(search: Search, effort: Effort, seed: int) -> Iterator[None]:
    instance = search.instance
    bins = 2 * instance.total_size // instance.capacity + 1  # First Fit half fills all bins but one
    bins = instance.item_count if instance.is_limited else min(instance.item_count, bins)
    floor = _new_floor(instance, np.full(bins + 2, instance.capacity), seed)
    first_fit(floor, np.repeat(np.arange(len(instance.sizes)), instance.counts))
    while True:
        if search.cost is None or floor.counters[BINS] * instance.stock[0].price < search.cost:
            search.offer(_packing(floor))
        empty_three_bins(floor)
        yield from _trade_until_packed(floor, effort)


def _cheaper_bins(search: Search, effort: Effort, seed: int) -> Iterator[None]:
    instance, random = search.instance, np.random.default_rng(seed)
    while True:
        effort.spend(_START_WORK)
        packing = search.packing
        if packing is not None and (mix := cheaper_mix(instance, mix_of(instance, packing), random)) is not None:
            for _ in fill_mix(search, effort, packing, mix, int(random.integers(2**62))):
                yield
                if search.packing is not packing:
                    break
        yield


def fill_mix(search: Search, effort: Effort, start: Packing, mix: Ints, seed: int) -> Iterator[None]:
    """Search until all items lie in `mix` bins of each stock, and offer that. It keeps the fullest bins of `start`."""
    instance = search.instance
    if instance.rules:
        yield from RuledLocalSearch(search, effort, seed).fill(start, mix)
        return
    room = np.array([stock.size for stock in instance.stock])
    by_room = np.argsort(room, kind="stable")
    stock_of = np.repeat(by_room, mix[by_room])[-instance.item_count :]  # the two longest bins come last
    floor = _new_floor(instance, np.concatenate((room[stock_of], np.zeros(max(2 - len(stock_of), 0), np.int64))), seed)
    floor.counters[BINS] = bins = max(len(stock_of) - 2, 0)
    vacant: list[list[int]] = [[] for _ in room]
    for row, stock in enumerate(stock_of[:bins].tolist(), 1):
        vacant[stock].append(row)
    loads = np.add.reduceat(instance.sizes[start.size_index] * start.copies, start.starts[:-1])
    for group in np.argsort(-loads, kind="stable").tolist():
        span, rows = slice(*start.starts[group : group + 2]), vacant[start.stock_index[group]]
        kinds = np.repeat(start.size_index[span], start.copies[span])
        for _ in range(start.repeats[group]):
            row = rows.pop() if rows else 0
            floor.rows[row, floor.length[row] : floor.length[row] + len(kinds)] = kinds
            floor.length[row] += len(kinds)
            floor.load[row] += loads[group]
    new_era(floor)
    yield from _trade_until_packed(floor, effort)
    floor.counters[BINS] = len(stock_of)
    search.offer(replace(_packing(floor), stock_index=stock_of[floor.length[1 : len(stock_of) + 1] > 0]))


def _trade_until_packed(floor: Floor, effort: Effort) -> Iterator[None]:
    is_packed = False
    while not is_packed:
        is_packed = trade(floor, _SLICE)
        work, floor.counters[WORK] = floor.counters[WORK], 0
        effort.spend(work + 10_000)
        yield


def _new_floor(instance: Instance, room: Ints, seed: int) -> Floor:
    """Return empty bins of these sizes, and an empty pool."""
    items, rows = instance.item_count, len(room) + 2
    most_pieces, most_sizes = (limit or items for limit in instance.binding_limits)
    return Floor(
        sizes=instance.sizes,
        capacity=int(room.max()),
        most_pieces=most_pieces if instance.is_limited else 0,
        most_sizes=most_sizes,
        room=np.concatenate(([0], room, [0])),
        rows=np.empty((rows, items + 1 | 1), np.int32),  # only the start of each row is ever touched
        length=np.zeros(rows, np.int64),
        load=np.zeros(rows, np.int64),
        offers=np.zeros((2, MOST_OFFERS), np.int64),
        memory=np.zeros((MEMORY_CELLS, 3), np.int32),
        scratch=np.empty((5, items + 4), np.int64),
        counters=np.zeros(7, np.int64),
        random=new_state(seed),
    )


def _packing(floor: Floor) -> Packing:
    lengths = floor.length[: floor.counters[BINS] + 1]
    row, slot = np.nonzero(np.arange(lengths.max()) < lengths[:, None])
    return to_packing(assigned_groups(floor.rows[row, slot].astype(np.int64), np.ascontiguousarray(row)))
