"""Few set-ups under rules: pool a few patterns, and cut their items anew, each time as often repeated as can be.

This is Haessler's sequential heuristic, with chance in it. A pattern may be repeated so often if its bars waste no more
of any measure than the pool can spare. Here a pattern lists (type, copies), not (size, copies).
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple, cast

import numpy as np

from ..jit import jit_lean
from ..model import Bins, Floats, Ints, Pattern
from ..rules.table import Table, copies_to_join, join, may_join, scarcities
from .plans import Frontier, Plan
from .run import Run

_MOST_POOLED = 12  # patterns
_MOST_NODES = 400  # of the search for one pattern
_MITRED_TRIES = 3
_FEWER = 0.75  # of the repeats, after a number that wasted too much
_EXCHANGES = 0.4  # the share of pools in which the bars change too
_POOL_WORK, _PATTERN_WORK, _PLAN_WORK = 200_000, 30_000, 100  # the last for each pattern of the plan


class _Cut(NamedTuple):
    """What a `Judge` reads of a pattern."""

    stock: int
    count: int  # type: ignore[assignment]
    pieces: tuple[tuple[int, int], ...]
    load: int


class RuledRecutter:
    """Offers the frontier ever other plans that keep every rule."""

    def __init__(self, run: Run, frontier: Frontier) -> None:
        self._run, self._frontier, self._judge = run, frontier, frontier.judge
        self._table, self._sizes = frontier.judge.instance.table, frontier.judge.instance.sizes.tolist()

    def step(self) -> None:
        """Cut one pool anew."""
        draw, plan = self._run.random, self._run.random.choice([self._frontier.best, *self._frontier.trade])
        self._run.spend(_POOL_WORK + _PLAN_WORK * plan.setups)
        keys = list(plan.repeats)
        rivals = draw.sample(keys, min(len(keys), 2 * _MOST_POOLED))
        rivals.sort(key=lambda key: draw.expovariate(1) * plan.repeats[key] ** 0.5)  # the rare ones sooner
        chosen = rivals[: int(self._run.between(1.5, _MOST_POOLED + 1))]
        pooled = [Bins(stock, plan.repeats[stock, pieces], dict(pieces)) for stock, pieces in chosen]
        bars = Counter[int]()
        for bins in pooled:
            bars[bins.stock] += bins.repeats
        if draw.random() < _EXCHANGES:
            self._exchange(plan, bars)
        if (way := self._way(pooled, +bars)) is not None:
            self._frontier.offer(self._judge.changed(plan, cuts(pooled, self._sizes), cuts(way, self._sizes)))

    def _exchange(self, plan: Plan, bars: Counter[int]) -> None:
        """Give some bars back, and take about as many of any stock. The judge will say whether that pays."""
        draw, new = self._run.random, self._run.random.randrange(len(self._judge.instance.stock))
        old = draw.choice(list(bars))
        given = draw.choice([0, 1, bars[old]])
        bars[old] -= given
        bars[new] += min(draw.choice([given, given + 1, 1]), self._judge.spare(plan, new))

    def _way(self, pooled: list[Bins], bars: Counter[int]) -> list[Bins] | None:
        """Return patterns that hold the pool's items in these bars or fewer, if a few are found."""
        items = Counter[int]()
        for bins in pooled:
            items.update({type_: copies * bins.repeats for type_, copies in bins.contents.items()})
        types, left = np.array(list(items.items())).T
        table, way = self._table._replace(loads=self._table.loads[types]), list[Bins]()
        while left.any():
            if not bars or len(way) > len(pooled) or (found := self._most_repeated(types, table, left, bars)) is None:
                return None
            stock, repeats, copies = found
            way.append(
                Bins(stock, repeats, dict(zip(types[copies > 0].tolist(), copies[copies > 0].tolist(), strict=True)))
            )
            left, bars = left - repeats * copies, bars - Counter({stock: repeats})
        return way

    def _most_repeated(self, types: Ints, table: Table, left: Ints, bars: Counter[int]) -> tuple[int, int, Ints] | None:
        """Return a stock, the repeats and the copies of each of the table's types."""
        run, mix = self._run, np.bincount(list(bars), list(bars.values()), len(table.limits))
        spare, stock = mix @ table.limits - left @ table.amounts, run.random.choice(list(bars))
        worths = (table.amounts @ scarcities(table, left, mix) + 1e-9) * run.numbers.uniform(1, 1.02, len(left))
        order = np.argsort(-worths * left * run.numbers.uniform(0.3, 1, len(left)))
        loads, path = np.zeros((len(left) + 1, table.loads.shape[1]), np.int64), np.empty((len(left), 2), np.int64)
        repeats, boldness = min(bars[stock], int(left.max())), run.random.random()
        run.spend(3 * _PATTERN_WORK)
        while repeats and spare.min() >= 0 and run.spend(_PATTERN_WORK):
            copies = self._filled(types, table, stock, order, left // repeats, worths, loads, path)
            if copies.any():
                most = min(bars[stock], int((left[copies > 0] // copies[copies > 0]).min()))
                share = 1.0 if repeats == 1 else max(boldness, most / bars.total())
                if np.all(most * (table.limits[stock] - copies @ table.amounts) <= share * spare):
                    return stock, most, copies
            repeats = int(repeats * _FEWER) if repeats > 4 else repeats - 1
        return None

    def _filled(self, types: Ints, table: Table, stock: int, *search: Any) -> Ints:
        """Return the copies that `_fill` finds. Where their mitred ends do not fit, it tries with less room."""
        instance, (order, most, worths, loads, path) = self._judge.instance, search
        for _ in range(_MITRED_TRIES):
            copies = np.zeros_like(types)
            _fill(table, stock, order, most, worths, loads, path, copies)
            if not instance.mitres or not copies.any():
                return copies
            contents = dict(zip(types[copies > 0].tolist(), copies[copies > 0].tolist(), strict=True))
            if not (excess := instance.mitres.excess(instance, contents, stock)):
                return copies
            table = table._replace(limits=table.limits.copy())
            table.limits[stock, 0] = copies @ table.amounts[:, 0] - excess
            self._run.spend(_PATTERN_WORK)
        return np.zeros_like(types)


def cuts(groups: Iterable[Bins], sizes: list[int]) -> list[Pattern]:
    """Return bins by type as a `Judge` takes them."""
    listed = [
        _Cut(stock, repeats, tuple(sorted(contents.items())), sum(sizes[type_] * n for type_, n in contents.items()))
        for stock, repeats, contents in groups
    ]
    return cast(list[Pattern], listed)


@jit_lean
def _fill(
    table: Table, stock: int, order: Ints, most: Ints, worths: Floats, loads: Ints, path: Ints, best: Ints
) -> None:
    """Write to `best` the copies of the worthiest pattern that a short depth-first search meets."""
    depth, place, worth, to_beat = 0, 0, 0.0, 0.0
    for _ in range(_MOST_NODES + len(order)):
        if place < len(order):
            type_, copies = order[place], 0
            if most[type_] and may_join(table, loads[depth], table.loads[type_], stock):
                copies = copies_to_join(table, loads[depth], table.loads[type_], stock, most[type_])
        elif depth:
            depth -= 1
            place, copies = path[depth, 0], path[depth, 1] - 1
            worth -= (copies + 1) * worths[order[place]]
        else:
            return
        if copies:
            join(table, loads[depth], table.loads[order[place]], copies, loads[depth + 1])
            path[depth, 0], path[depth, 1] = place, copies
            depth, worth = depth + 1, worth + copies * worths[order[place]]
            if worth > to_beat:
                to_beat, best[:] = worth, 0
                for level in range(depth):
                    best[order[path[level, 0]]] = path[level, 1]
        place += 1
