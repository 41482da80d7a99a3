"""The local search under rules: lay a packing out in a cheaper mix of bins, and let what is left over bid for room."""

from collections.abc import Iterator

import numpy as np

from ...model import Floats, Instance, Ints, Packing
from ...rng import new_state
from ...rules.table import scarcities
from ...search import Search
from ..effort import Effort
from .bidding import MOST_OFFERS, MOST_TRADERS, POOLED, SUBSETS, WORK, Yard, bid

MOST_RULED_ITEMS = 20_000  # every step may look at every bin
_POWER, _GROWTH, _FADE, _TENURE, _FIRST, _ADD = 1.0, 0.05, 0.01, 5, 0, 0
_SLICE = 1_000_000
_MOST_SKETCHED = 10  # measures; each has at least five bits of a sketch
_LAYOUT_WORK = 300_000
_LEAST_SHARE = 0.05  # of the mean weight, so that an item with no size is still worth placing


def fill_ruled_mix(search: Search, effort: Effort, start: Packing, mix: Ints, seed: int) -> Iterator[None]:
    """Search until all items lie in `mix` bins of each stock, and offer that. It keeps the fullest bins of `start`."""
    instance = search.instance
    stock_of = np.repeat(np.arange(len(mix)), np.minimum(mix, instance.item_count))
    if not len(stock_of):
        return
    yard = _new_yard(instance, stock_of, _base_weights(instance, mix), seed)
    _lay_out(yard, start)
    effort.spend(_LAYOUT_WORK + 3000 * len(stock_of))
    is_packed = False
    while not is_packed:
        is_packed = bid(yard, _SLICE)
        work, yard.counters[WORK] = yard.counters[WORK], 0
        if is_packed:
            search.offer(_packing(yard))
        effort.spend(work + 10_000)
        yield


def _base_weights(instance: Instance, mix: Ints) -> Floats:
    shares = instance.table.amounts @ scarcities(instance.table, instance.counts, mix)
    shares = (shares / (shares.mean() or 1.0)) ** _POWER
    return shares + _LEAST_SHARE


def _new_yard(instance: Instance, stock_of: Ints, base: Floats, seed: int) -> Yard:
    """Return empty bins of these stocks, and an empty pool."""
    table, bins = instance.table, len(stock_of)
    rooms = table.limits.max(axis=0)
    smallest = np.sort(np.repeat(table.amounts, instance.counts, axis=0), axis=0).cumsum(axis=0)
    slots = int((smallest <= rooms).sum(axis=0).min()) + 1
    sketched = min(len(rooms), _MOST_SKETCHED)
    field_bits = min(63 // sketched, 32)
    return Yard(
        table=table,
        stock=stock_of,
        types=np.zeros((bins, slots), np.int64),
        stays=np.zeros((bins, slots), np.int64),
        length=np.zeros(bins, np.int64),
        gaps=np.empty((bins, min(SUBSETS, 1 + slots * (slots + 1) // 2)), np.int64),
        pool=np.empty(instance.item_count, np.int64),
        base=base,
        weight=base.copy(),
        offers=np.empty((MOST_OFFERS, 2), np.int64),
        offer_weights=np.empty(MOST_OFFERS),
        offer_sketches=np.empty(MOST_OFFERS, np.int64),
        scales=(2 ** (field_bits - 1) - 0.5) / np.maximum(rooms[:sketched], 1),
        field_bits=field_bits,
        guards=sum(1 << (field + 1) * field_bits - 1 for field in range(sketched)),
        loads=np.empty((1, table.loads.shape[1]), np.int64),
        slot_weights=np.zeros(MOST_TRADERS + 1),
        counters=np.zeros(5, np.int64),
        random=new_state(seed),
        tuning=np.array([_GROWTH, _FADE, _TENURE, _FIRST, _ADD]),
    )


def _lay_out(yard: Yard, start: Packing) -> None:
    """Put the heaviest bins of `start` in the yard's of the same stock, and all other items in the pool."""
    vacant = [np.flatnonzero(yard.stock == stock).tolist() for stock in range(len(yard.table.limits))]
    weights = np.add.reduceat(yard.base[start.size_index] * start.copies, start.starts[:-1])
    items = np.repeat(start.size_index, start.copies)
    ends = np.concatenate(([0], start.copies.cumsum()))[start.starts].tolist()
    pool: list[int] = []
    for group in np.argsort(-weights, kind="stable").tolist():
        types, rows = items[ends[group] : ends[group + 1]], vacant[start.stock_index[group]]
        for _ in range(start.repeats[group]):
            if rows:
                row = rows.pop()
                yard.types[row, : len(types)], yard.length[row] = types, len(types)
            else:
                pool += types.tolist()
    yard.pool[: len(pool)], yard.counters[POOLED] = pool, len(pool)


def _packing(yard: Yard) -> Packing:
    is_used = yard.length > 0
    types = yard.types[np.arange(yard.types.shape[1]) < yard.length[:, None]]
    starts = np.concatenate(([0], yard.length[is_used].cumsum()))
    return Packing(starts, types, np.ones_like(types), np.ones(len(starts) - 1, np.int64), yard.stock[is_used])
