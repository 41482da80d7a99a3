"""Pricing under rules: choose the views and the order for `ruled_search`, and say how long it may search."""

import math

import numpy as np

from ...model import Floats, Ints
from ...rules.sketches import sketcher_for, sketches_of
from ...rules.table import Table
from ..effort import Effort
from .pricing import Items, Patterns, Prices
from .ruled_search import FOUND, PATH_COLUMNS, WORK, Walk, fill_tables, search_patterns, weigh_measures

_LEAST_WIDTH, _MOST_WIDTH = 128, 2048  # cells of a table; it has at least half as many
_MOST_CELLS = 2**22
_MOST_LAYERS = 9
_MOST_VIEWS = 4
_BLEND_SCALE = 2.0**50  # the weight of a whole bin in the first view
_BLEND_ROUNDS = 6
_CALL_WORK = 150_000  # what Python itself spends
_QUICK_WORK = 40  # for each two kinds, in a first search: the dearer the simplex method, the better patterns pay
_MOST_WORK = 60_000_000  # in one call, which must not delay a cancel


class RuledPricer:
    """Prices the nodes of one instance. It remembers each stock's blend of the measures, and how fine a table pays."""

    def __init__(self, table: Table, effort: Effort) -> None:
        self._effort = effort
        self._blends = np.full(table.limits.shape, 1 / table.limits.shape[1])
        self._sketcher = sketcher_for(table.limits.max(axis=0))
        self._width = _LEAST_WIDTH
        self._space = np.empty(0, np.int64)

    def price(
        self, table: Table, items: Items, most: Ints, prices: Prices, until: float, enough: int = 0
    ) -> tuple[Ints, Patterns]:
        """Return for each stock a value that no pattern exceeds, and some patterns that beat their threshold.

        `most` is the copies of each kind in a bin of each stock. A ceiling of `enough` would serve the caller as well
        as the threshold, and is quicker to prove.
        """
        ceilings, found = np.zeros(len(prices.thresholds), np.int64), _no_patterns(len(most) + 1, 0)
        count = 0
        for stock in np.flatnonzero(prices.thresholds >= 0).tolist():
            kinds = np.flatnonzero((prices.values > 0) & (most[:, stock] > 0))
            if len(kinds):
                walk = self._new_walk(table, kinds, np.minimum(most[:, stock], items.most), prices.values, stock)
                own = _no_patterns(len(kinds), len(kinds) * len(walk.path))
                ceilings[stock] = self._search(walk, items, prices, own, math.inf if count else until, enough, count)
                found, count = _both(found, count, own, walk.counters[FOUND]), count + walk.counters[FOUND]
        return ceilings, found._replace(starts=found.starts[: count + 1], stock=found.stock[:count])

    def list_patterns(
        self, table: Table, items: Items, most: Ints, values: Ints, threshold: int, room: int, work: int
    ) -> Patterns | None:
        """Return every pattern of the first stock above `threshold`; None if `room` entries or `work` are too few."""
        walk = self._new_walk(table, np.arange(len(values)), most[:, 0], values, 0)
        found, prices = _no_patterns(room, room + len(walk.path)), Prices(values, values[:0], np.array([threshold]))
        while not walk.is_done.all():
            before, done = walk.counters[WORK], walk.is_done.sum()
            search_patterns(walk, items, prices, found, _MOST_WORK, True)
            self._effort.spend(walk.counters[WORK] - before)
            if walk.is_done.sum() == done or (walk.counters[WORK] > work and not walk.is_done.all()):
                return None
        count = walk.counters[FOUND]
        end = found.starts[count]
        return Patterns(found.starts[: count + 1], found.kinds[:end], found.copies[:end], found.stock[:count])

    def _search(
        self, walk: Walk, items: Items, prices: Prices, found: Patterns, until: float, enough: int, has_some: int
    ) -> int:
        """Search ever longer until there is a pattern or a proof that there is none. Return the stock's ceiling."""
        ceiling = int(
            min(
                best[0, -1, free >> shift]
                for best, free, shift in zip(walk.best, walk.free[0], walk.shifts, strict=True)
            )
        )
        work = min(_QUICK_WORK * len(walk.kinds) ** 2 + _CALL_WORK, _MOST_WORK)
        while ceiling > prices.thresholds[walk.stock]:
            before, done = walk.counters[WORK], walk.is_done.sum()
            search_patterns(walk, items, prices, found, work, False)
            self._effort.spend(walk.counters[WORK] - before)
            if walk.is_done.all():
                ceiling = int(prices.thresholds[walk.stock])
            is_stuck = work == _MOST_WORK and walk.is_done.sum() == done
            if walk.counters[FOUND] or has_some or is_stuck or self._effort.work > until:
                break
            work = min(8 * work, _MOST_WORK)
            prices = prices._replace(thresholds=np.maximum(prices.thresholds, enough))
        if walk.counters[WORK] > 2 * walk.best.size:
            self._width = min(2 * self._width, _MOST_WIDTH)
        elif 4 * walk.counters[WORK] < walk.best.size:
            self._width = max(self._width // 2, _LEAST_WIDTH)
        return ceiling

    def _new_walk(self, table: Table, kinds: Ints, most: Ints, values: Ints, stock: int) -> Walk:
        all_kinds, amounts, limits = len(values), table.amounts[kinds], table.limits[stock]
        views = self._views(amounts, limits, values[kinds], self._blends[stock])
        weights, free = views @ amounts.T, views @ limits
        density = values[kinds] / (weights[0] + 1.0)
        group, layers = _first_groups(table, kinds)
        order = np.lexsort((-density, group))
        kinds, count = kinds[order], len(kinds)
        width = max(min(self._width, _MOST_CELLS // (len(views) * (count + 3) * layers)), 2)
        shifts = np.array([(room // width).bit_length() for room in free.tolist()])
        shape = len(views), count + 3, layers, int((free >> shifts).max()) + 1
        if len(self._space) < math.prod(shape):
            self._space = np.empty(math.prod(shape), np.int64)
        levels = int(np.count_nonzero(np.sort(weights[0]).cumsum() <= free[0])) + 2
        walk = Walk(
            table=table._replace(loads=table.loads[kinds]),
            stock=stock,
            kinds=kinds,
            values=values[kinds],
            sketcher=self._sketcher,
            sketches=sketches_of(self._sketcher, amounts[order]),
            most=most[kinds],
            group=group[order],
            weights=np.ascontiguousarray(weights[:, order]),
            shifts=shifts,
            density=np.zeros(count + 1),
            best=self._space[: math.prod(shape)].reshape(shape),
            free=np.tile(free, (levels, 1)),
            loads=np.zeros((levels, table.loads.shape[1]), np.int64),
            candidates=np.empty((levels, count), np.int64),
            path=np.empty((levels, PATH_COLUMNS), np.int64),
            blocked=np.zeros(all_kinds, np.int64),
            uses=np.zeros(all_kinds, np.int64),
            is_done=np.zeros(count, np.int64),
            counters=np.zeros(3, np.int64),
        )
        walk.candidates[0] = np.arange(count)
        fill_tables(walk)
        self._effort.spend(_CALL_WORK + walk.best.size // 2)
        return walk

    def _views(self, amounts: Ints, limits: Ints, values: Ints, blend: Floats) -> Ints:
        """Return each view's whole factor for each measure: first the blend, then its heaviest measures alone."""
        alone = np.eye(len(limits), dtype=np.int64)
        if len(limits) == 1:
            return alone
        rooms = np.maximum(limits, 1)
        weigh_measures(amounts / rooms, values, blend, np.empty_like(blend), _BLEND_ROUNDS)
        blended = (blend / blend.sum() * _BLEND_SCALE / rooms).astype(np.int64)
        return np.vstack((blended, alone[np.argsort(-blend, kind="stable")[: _MOST_VIEWS - 1]]))


def _first_groups(table: Table, kinds: Ints) -> tuple[Ints, int]:
    """Return one group of each kind under the tightest limit on groups, or -1; and the layers that the limit takes."""
    if not len(table.most_groups) or table.most_groups.min() >= _MOST_LAYERS:
        return np.full(len(kinds), -1), 1
    rule = table.most_groups.argmin()
    words = table.loads[kinds, table.group_starts[rule] : table.group_starts[rule + 1]]
    bits = np.unpackbits(words.view(np.uint8), axis=1)
    return np.where(words.any(axis=1), bits.argmax(axis=1), -1), int(table.most_groups[rule]) + 1


def _no_patterns(patterns: int, entries: int) -> Patterns:
    return Patterns(np.zeros(patterns + 1, np.int64), *(np.empty(n, np.int64) for n in (entries, entries, patterns)))


def _both(first: Patterns, count: int, second: Patterns, more: int) -> Patterns:
    """Return so many patterns of the first, and so many of the second."""
    if not count:
        return second
    end, other_end = first.starts[count], second.starts[more]
    return Patterns(
        np.concatenate((first.starts[:count], second.starts[: more + 1] + end)),
        np.concatenate((first.kinds[:end], second.kinds[:other_end])),
        np.concatenate((first.copies[:end], second.copies[:other_end])),
        np.concatenate((first.stock[:count], second.stock[:more])),
    )
