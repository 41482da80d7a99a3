"""Walk through every way to cut a pool in a given number of patterns or fewer, at no more than a given cost.

Patterns come by falling repeats. So if the next one is cut f times, a size with d pieces left takes at least
ceil(d / f) places in the patterns to come, and these must hold them. Each pattern must also be full enough for the
rest to fit the bars that the money still buys. Floats only ever prune less than whole numbers would.

A pattern names the cheapest of its twins, and takes its bars from them by rising price.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Pattern
from .pool import Pool, pattern_of, pool_of
from .run import Run
from .twins import Twins

_SLICE = 3_000_000  # of work between two looks at the clock
_PLAN_WORK = 60_000  # in Python, for each plan that is met
_MARGIN = 1e-12  # far above the rounding of a few hundred floats

_DEARER_TWIN = -1
_PAUSED, _FOUND, _ENDED = range(3)
_DEPTH, _MONEY, _LENGTH, _WORK = range(4)  # places in `_Path.now`
_STOCK, _REPEATS, _FIRST, _LEAST, _PLACE, _LOAD, _PIECES, _SIZES = range(8)  # places in a row of `_Path.heads`


class _Path(NamedTuple):
    """The patterns chosen so far, and for the last the place that its search has reached. `left` is what they leave."""

    left: Ints
    prices: Ints
    dearer: Ints  # the column of each stock's next twin, or 0
    taken: Ints  # the bars of each length, in its cheapest stock's column; `_DEARER_TWIN` in the others
    now: Ints
    heads: Ints
    copies: Ints
    reach: Ints


class Walk:
    """A walk that can pause. `ended` says that every plan within `most_cost` has been met."""

    def __init__(
        self,
        instance: Instance,
        pieces: Mapping[int, int],
        bars: Mapping[int, int],
        patterns: int,
        most_cost: int,
        twins: Twins,
    ) -> None:
        stock, self._bars, self._twins = instance.stock, bars, twins
        self._stocks = sorted(bars, key=lambda index: stock[index].price / stock[index].size)
        self._pool = pool_of(instance, pieces, {index: bars[index] for index in self._stocks})
        self._step = math.gcd(*(stock[index].price for index in bars)) or 1
        prices = np.array([0] * len(pieces) + [stock[index].price // self._step for index in self._stocks], np.int64)
        self._money = min(most_cost // self._step, sum(pieces.values()) * int(prices.max()))
        now = np.array([0, self._money, sum(size * count for size, count in pieces.items()), 0], np.int64)
        copies, reach = np.zeros((2, patterns, len(prices)), np.int64)
        dearer, taken = np.zeros((2, len(prices)), np.int64)
        columns = {index: column for column, index in enumerate(self._stocks, len(pieces))}
        for first in {twins.first[index] for index in bars}:
            for cheap, dear in pairwise(columns[index] for index in twins.lines[first] if index in bars):
                dearer[cheap], taken[dear] = dear, _DEARER_TWIN
        heads = np.zeros((patterns, 8), np.int64)
        self._path = _Path(self._pool.amounts.copy(), prices, dearer, taken, now, heads, copies, reach)
        self.most_cost, self.ended = most_cost, most_cost < 0

    def lower(self, most_cost: int) -> None:
        """From here on meet only plans that cost at most `most_cost`."""
        self.most_cost, money = min(self.most_cost, most_cost), min(self._money, most_cost // self._step)
        self._path.now[_MONEY] -= self._money - money
        self._money = money
        self.ended |= money < 0

    def plans(self, run: Run, work: int) -> Iterator[list[Pattern]]:
        """Go on for about `work`, and yield the plans on the way."""
        path, until = self._path, run.work + work
        while not self.ended and run.work < until and not run.interrupted:
            path.now[_WORK] = 0
            status = _advance(self._pool, path, min(_SLICE, until - run.work))
            self.ended = status == _ENDED
            run.spend(int(path.now[_WORK]) + _PLAN_WORK)
            if status == _FOUND:
                found = []
                for head, copies in zip(path.heads[: path.now[_DEPTH] + 1], path.copies, strict=False):
                    row = copies.copy()
                    row[head[_STOCK]] = 1
                    found.append(pattern_of(self._pool, self._stocks, head[_REPEATS], row))
                yield self._twins.spread(found, self._bars)


@jit_lean
def _advance(pool: Pool, path: _Path, work: int) -> int:
    """Walk on until a plan is found, the walk ends or `work` is done. A head with no repeats has not begun."""
    now, heads = path.now, path.heads
    while now[_WORK] < work:
        depth = now[_DEPTH]
        head = heads[depth]
        if head[_PLACE] and _next_filling(pool, path, depth, work):
            if head[_REPEATS] * head[_LOAD] == now[_LENGTH]:
                can_pay = _take_bars(pool, path, head[_STOCK], head[_REPEATS])
                _take_bars(pool, path, head[_STOCK], -head[_REPEATS])
                if can_pay:
                    return _FOUND
            elif depth + 1 < len(heads):
                _book(pool, path, depth, head[_REPEATS])
                now[_DEPTH] += 1
        elif not head[_PLACE] and not _next_head(pool, path, depth):
            head[_REPEATS] = 0
            if not depth:
                return _ENDED
            now[_DEPTH] -= 1
            _book(pool, path, depth - 1, -heads[depth - 1, _REPEATS])
    return _PAUSED


@jit_lean
def _book(pool: Pool, path: _Path, depth: int, repeats: int) -> None:
    head = path.heads[depth]
    for column in range(pool.sizes):
        path.left[column] -= repeats * path.copies[depth, column]
    _take_bars(pool, path, head[_STOCK], repeats)
    path.now[_LENGTH] -= repeats * head[_LOAD]
    path.now[_WORK] += 10 + pool.sizes


@jit_lean
def _take_bars(pool: Pool, path: _Path, stock: int, bars: int) -> bool:
    """Take more bars of one length, or give some back. False if the bars or the money do not suffice."""
    path.taken[stock] += bars
    wanted = path.taken[stock]
    while stock:
        left = max(0, pool.amounts[stock] - wanted)
        path.now[_MONEY] -= (path.left[stock] - left) * path.prices[stock]
        path.left[stock] = left
        wanted -= pool.amounts[stock] - left
        stock = path.dearer[stock]
    return bool(wanted == 0 and path.now[_MONEY] >= 0)


@jit_lean
def _within_reach(pool: Pool, path: _Path) -> tuple[int, int]:
    """Return the longest stock that the money buys, and no fewer than the most bars of one length that it buys."""
    money, longest, most_bars = path.now[_MONEY], 0, 0
    for first in range(pool.sizes, len(path.left)):
        bars, stock = 0, 0 if path.taken[first] == _DEARER_TWIN else first
        while stock:
            if path.left[stock] and path.prices[stock] <= money:
                longest = max(longest, pool.lengths[stock])
                paid_for = min(1e18, (money + 0.5) / max(1e-9, path.prices[stock])) * (1 + _MARGIN)
                bars += min(path.left[stock], int(paid_for))
            stock = path.dearer[stock]
        most_bars = max(most_bars, bars)
    return longest, most_bars


@jit_lean
def _room_to_buy(pool: Pool, path: _Path) -> float:
    """Return the most length that the money buys, if bars could be divided."""
    money = path.now[_MONEY]
    room, to_spend = 0.0, float(money)
    for stock in range(pool.sizes, len(path.left)):  # they are sorted by their price for a length
        bars = float(path.left[stock])
        if path.prices[stock] > money:
            continue
        if path.prices[stock]:
            bars = min(bars, max(0.0, to_spend) / path.prices[stock])
        room += bars * pool.lengths[stock]
        to_spend -= bars * path.prices[stock] * (1 - _MARGIN)
    return room


@jit_lean
def _next_head(pool: Pool, path: _Path, depth: int) -> bool:
    """Move to the next stock, or to fewer repeats, and begin its fillings if any may do. False if none is left."""
    head, left, now, lengths = path.heads[depth], path.left, path.now, pool.lengths
    longest, most_bars = _within_reach(pool, path)
    most_count = 0
    head[_STOCK] += 1
    if not head[_REPEATS]:
        for column in range(pool.sizes):
            most_count = max(most_count, left[column])
        head[_STOCK], head[_REPEATS] = pool.sizes, min(most_count, most_bars)
        if depth:
            head[_REPEATS] = min(head[_REPEATS], path.heads[depth - 1, _REPEATS])
    elif head[_STOCK] == len(left):
        head[_STOCK], head[_REPEATS] = pool.sizes, head[_REPEATS] - 1
    stock, repeats, patterns = head[_STOCK], head[_REPEATS], len(path.heads) - depth
    now[_WORK] += 25 + 5 * len(left)
    if not repeats:
        return False

    first = path.heads[depth - 1, _FIRST] if depth and path.heads[depth - 1, _REPEATS] == repeats else 0
    places = length = sizes = reach = 0
    for column in range(pool.sizes - 1, -1, -1):
        whole = int(left[column] / repeats)  # exact, as counts are far below 2^53
        needed = whole + (whole * repeats < left[column])
        places += needed
        length += needed * lengths[column]
        sizes += needed > 0
        reach += whole * lengths[column] * (column >= first)
        path.reach[depth, column] = reach
    if length > patterns * longest or places > patterns * pool.most_pieces or sizes > patterns * pool.most_sizes:
        return False

    if path.taken[stock] == _DEARER_TWIN:
        return True
    can_pay = _take_bars(pool, path, stock, repeats)
    room = min(_room_to_buy(pool, path), float(patterns - 1) * repeats * longest) if can_pay else 0.0
    _take_bars(pool, path, stock, -repeats)
    if can_pay:
        least = max(1, int((now[_LENGTH] * (1 - _MARGIN) - room * (1 + _MARGIN)) / repeats))
        if least <= min(reach, lengths[stock]):
            for column in range(pool.sizes):
                path.copies[depth, column] = 0
            head[_FIRST], head[_LEAST], head[_PLACE] = first, least, -1
            head[_LOAD] = head[_PIECES] = head[_SIZES] = 0
    return True


@jit_lean
def _next_filling(pool: Pool, path: _Path, depth: int, work: int) -> bool:
    """Move to the next copies that are full enough. Its place is -1 before the first, and 0 after the last.

    Among patterns with the same repeats the longest piece never rises; one that is cut once holds the longest left.
    """
    head, copies, lengths = path.heads[depth], path.copies[depth], pool.lengths
    room, repeats, place = lengths[head[_STOCK]], head[_REPEATS], head[_PLACE]
    load, pieces, sizes, spent = head[_LOAD], head[_PIECES], head[_SIZES], path.now[_WORK]
    found = False
    while not found and (spent < work or place < 0):
        if place < 0:
            place = head[_FIRST]
        else:
            while place and not copies[place - 1]:
                place -= 1
            if not place or (repeats == 1 and pieces == 1):
                place = 0
                break
            copies[place - 1] -= 1
            load -= lengths[place - 1]
            pieces -= 1
            sizes -= copies[place - 1] == 0
        while place < pool.sizes and load + path.reach[depth, place] >= head[_LEAST]:
            if lengths[place] <= room - load and path.left[place] >= repeats and sizes < pool.most_sizes:
                most = min(path.left[place] / repeats, (room - load) / lengths[place])
                copies[place] = min(int(most), pool.most_pieces - pieces)
                load += copies[place] * lengths[place]
                pieces += copies[place]
                sizes += copies[place] > 0
            place += 1
            spent += 4
        spent += 12
        found = load >= head[_LEAST]
        if not load:
            place = 0
            break
    if found:
        first = 0
        while not copies[first]:
            first += 1
        head[_FIRST] = first
    head[_PLACE], head[_LOAD], head[_PIECES], head[_SIZES], path.now[_WORK] = place, load, pieces, sizes, spent
    return found
