"""A *mix* says how many bins of each stock to buy. This finds one just cheaper than a packing's, to search for."""

from itertools import combinations_with_replacement

import numpy as np

from ...model import Instance, Ints, Packing

_MOST_TRADED = 6  # priced stocks that one exchange looks at
_MOST_BINS = 3  # given up, or bought, in one exchange
_CHOICE = 3  # an exchange is drawn from this many that leave the most room


def mix_of(instance: Instance, packing: Packing) -> Ints:
    """Return how many bins of each stock `packing` uses."""
    mix = np.zeros(len(instance.stock), np.int64)
    np.add.at(mix, packing.stock_index, packing.repeats)
    return mix


def with_free_stock(instance: Instance, mix: Ints) -> Ints:
    """Return `mix` with all stock that costs nothing."""
    return np.where([stock.price > 0 for stock in instance.stock], mix, _most_bins(instance))


def _most_bins(instance: Instance) -> Ints:
    items = instance.item_count
    return np.array([items if stock.count is None else min(stock.count, items) for stock in instance.stock])


def cheaper_mix(instance: Instance, mix: Ints, random: np.random.Generator) -> Ints | None:
    """Exchange a few bins for cheaper ones that lose little room, and take all free stock. None if nothing can do."""
    price = np.array([stock.price for stock in instance.stock])
    if len(price) == 1 and instance.rules:
        return mix - 1
    mix, most = with_free_stock(instance, mix), _most_bins(instance)
    traded = random.permutation(np.flatnonzero(price * (most > 0)))[:_MOST_TRADED]
    picks = np.array(list(combinations_with_replacement(range(len(traded) + 1), _MOST_BINS)))
    handfuls = (picks[:, :, None] == np.arange(len(traded))).sum(axis=1)
    changes = np.unique((handfuls[:, None] - handfuls).reshape(len(handfuls) ** 2, len(traded)), axis=0)
    after, spare = mix[traded] + changes, _spare_room(instance, mix, changes, traded)
    allowed = (changes @ price[traded] < 0) & (after >= 0).all(axis=1) & (after <= most[traded]).all(axis=1)
    allowed &= spare >= 0
    if not allowed.any():
        return None
    best = np.argsort(-spare[allowed], kind="stable")[:_CHOICE]
    mix[traded] = after[allowed][best[min(random.geometric(0.7), len(best)) - 1]]
    return mix


def _spare_room(instance: Instance, mix: Ints, changes: Ints, traded: Ints) -> np.ndarray:
    """Return the room to spare after each change; under rules, as a share of the measure that has least."""
    if not instance.rules:
        room = np.array([stock.size for stock in instance.stock])
        return changes @ room[traded] + (mix @ room - instance.total_size)
    limits, totals = instance.table.limits.astype(np.float64), instance.counts @ instance.table.amounts
    return ((changes @ limits[traded] + (mix @ limits - totals) + 0.5) / (totals + 1)).min(axis=1)
