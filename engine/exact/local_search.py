"""The local search as a step of `auto`: take one bin away at a time, for one unlimited stock."""

from collections.abc import Iterator

import numpy as np

from ..heuristics.groups import assigned_groups, to_packing
from ..model import Instance, Packing
from ..rng import new_state
from ..search import Search
from .effort import Effort
from .trading import BINS, MEMORY_CELLS, MOST_OFFERS, WORK, Floor, empty_three_bins, first_fit, trade

MOST_ITEMS = 2500  # every step looks at every bin
_SLICE = 500_000


def suits_local_search(instance: Instance) -> bool:
    """Return whether `local_search` takes this instance."""
    return instance.is_plain and instance.item_count <= MOST_ITEMS


def local_search(search: Search, effort: Effort, seed: int) -> Iterator[None]:
    """Offer every packing that beats the best one, pausing after each slice of work. It never ends by itself."""
    instance = search.instance
    floor = _new_floor(instance, seed)
    first_fit(floor, np.repeat(np.arange(len(instance.sizes)), instance.counts))
    is_complete = True
    while True:
        if is_complete:
            if search.cost is None or floor.counters[BINS] * instance.stock[0].price < search.cost:
                search.offer(_packing(floor))
            empty_three_bins(floor)
        is_complete = trade(floor, _SLICE)
        work, floor.counters[WORK] = floor.counters[WORK], 0
        effort.spend(work + 10_000)
        yield


def _new_floor(instance: Instance, seed: int) -> Floor:
    items = instance.item_count
    rows = min(items, 2 * instance.total_size // instance.capacity + 1) + 3  # First Fit half fills all bins but one
    return Floor(
        sizes=instance.sizes,
        capacity=instance.capacity,
        rows=np.empty((rows, items | 1), np.int32),  # only the start of each row is ever touched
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
