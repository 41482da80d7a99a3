"""The local search under rules: lay a packing out in a cheaper mix of bins, and let what is left over bid for room."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from ...model import Instance, Ints, Packing
from ...rng import new_state
from ...rules.sketches import sketcher_for
from ...rules.table import scarcities
from ...search import Search
from ..effort import Effort
from .bidding import bid
from .mixes import cheaper_mix, mix_of
from .yard import MOST_OFFERS, MOST_TRADERS, POOLED, WORK, Yard

MOST_RULED_ITEMS = 20_000  # every step may look at every bin
_SLICE = 1_000_000
_LAYOUT_WORK, _BIN_WORK = 1_000_000, 5000  # to choose a mix, and to lay out each of its bins
_FIRST_PATIENCE = 12  # slices with one style, and one more for every `_ITEMS_A_SLICE` items
_ITEMS_A_SLICE = 50
_MORE_PATIENCE = 1.15

# The growth of a waiting type's weight, and the bins in reserve. Full bins need weights that stay near the sizes;
# awkward items need weights that grow fast, and a pool of items that clash never fits a reserve.
_STYLES = ((0.001, 2), (0.03, 2), (0.0, 2), (0.2, 2), (0.005, 2), (0.2, 0))


class RuledLocalSearch:
    """It keeps a style for as long as that finds packings, and else tries the next one, with more patience."""

    def __init__(self, search: Search, effort: Effort, seed: int) -> None:
        self._search, self._effort, self._random = search, effort, np.random.default_rng(seed)
        self._failures = 0

    def run(self) -> Iterator[None]:
        """Offer every packing that beats the best one, pausing after each slice of work. It never ends by itself."""
        instance = self._search.instance
        while True:
            self._effort.spend(_LAYOUT_WORK)
            packing = self._search.packing
            if (
                packing is not None
                and (mix := cheaper_mix(instance, mix_of(instance, packing), self._random)) is not None
            ):
                yield from self._try(packing, mix)
            yield

    def fill(self, start: Packing, mix: Ints) -> Iterator[None]:
        """Search until the items lie in `mix` bins of each stock, or in cheaper ones, and offer that."""
        price = int(mix @ [stock.price for stock in self._search.instance.stock])
        while mix.any() and (self._search.cost is None or price < self._search.cost):
            yield from self._try(self._search.packing or start, mix)

    def _try(self, start: Packing, mix: Ints) -> Iterator[None]:
        search, best = self._search, self._search.packing
        if not mix.any():
            return
        yard = _new_yard(
            search.instance, mix, *_STYLES[self._failures % len(_STYLES)], int(self._random.integers(2**62))
        )
        _lay_out(yard, start)
        self._effort.spend(_BIN_WORK * len(yard.stock))
        patience = (_FIRST_PATIENCE + search.instance.item_count / _ITEMS_A_SLICE) * _MORE_PATIENCE**self._failures
        for turn in count():
            is_packed = bid(yard, _SLICE)
            work, yard.counters[WORK] = yard.counters[WORK], 0
            if is_packed:
                search.offer(_packing(yard))
            self._effort.spend(work + 10_000)
            yield
            if is_packed or search.packing is not best:
                return
            if turn > patience:
                self._failures += 1
                return


def _new_yard(instance: Instance, mix: Ints, growth: float, reserve: int, seed: int) -> Yard:
    """Return empty bins of this mix, the roomiest last, and an empty pool."""
    table, weights = instance.table, scarcities(instance.table, instance.counts, mix)
    by_room = np.argsort(table.limits @ weights, kind="stable")
    stock = np.repeat(by_room, np.minimum(mix, instance.item_count)[by_room])
    means = np.maximum(instance.counts @ table.amounts, 1) / instance.item_count
    rooms = table.limits.max(axis=0)
    smallest = np.sort(np.repeat(table.amounts, instance.counts, axis=0), axis=0).cumsum(axis=0)
    slots = int((smallest <= rooms).sum(axis=0).min()) + 1
    traders = min(slots, MOST_TRADERS)
    return Yard(
        table=table,
        stock=stock,
        reserve=min(reserve, len(stock) - 1),
        types=np.zeros((len(stock), slots), np.int32),
        stays=np.zeros((len(stock), slots), np.int32),
        length=np.zeros(len(stock), np.int64),
        gaps=np.empty((len(stock), 1 + traders * (traders + 1) // 2), np.int64),
        pool=np.empty(instance.item_count, np.int64),
        shares=table.amounts / means,
        blend=weights * means + 1e-9,
        base=np.zeros(len(instance.sizes)),
        weight=np.zeros(len(instance.sizes)),
        growth=growth,
        offers=np.empty((MOST_OFFERS, 2), np.int64),
        offer_weights=np.empty(MOST_OFFERS),
        offer_sketches=np.empty(MOST_OFFERS, np.int64),
        sketcher=sketcher_for(rooms),
        loads=np.empty((4 * slots + 3, table.loads.shape[1]), np.int64),
        sides=np.empty(2 * slots, np.int64),
        slot_weights=np.zeros(MOST_TRADERS + 1),
        counters=np.zeros(4, np.int64),
        random=new_state(seed),
    )


def _lay_out(yard: Yard, start: Packing) -> None:
    """Put the heaviest bins of `start` in the yard's of the same stock, and all other items in the pool."""
    open_bins = yard.stock[: len(yard.stock) - yard.reserve]
    vacant = [np.flatnonzero(open_bins == stock).tolist() for stock in range(len(yard.table.limits))]
    weights = np.add.reduceat((yard.shares @ yard.blend)[start.size_index] * start.copies, start.starts[:-1])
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
    types = yard.types[np.arange(yard.types.shape[1]) < yard.length[:, None]].astype(np.int64)
    starts = np.concatenate(([0], yard.length[is_used].cumsum()))
    return Packing(starts, types, np.ones_like(types), np.ones(len(starts) - 1, np.int64), yard.stock[is_used])
