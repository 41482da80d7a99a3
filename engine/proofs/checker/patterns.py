"""Is any bin worth more than its ceiling? A depth-first search tries every pattern that two bounds leave possible.

One bound is the best value for its size among the kinds still to come. The other is a knapsack table that knows no
rivals and no cuts, on sizes rounded down. Both only overrate what a bin can still gain, so no pattern is missed.
"""

from bisect import bisect_left
from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .loads import Load
from .purchases import MOST_STEPS
from .text import RefusedError, require

_MOST_CELLS, _MOST_WIDTH = 2**25, 2**17  # of the table
_IMPOSSIBLE = -(2**62)  # in the table; the values add up to less than half of it, so nothing overflows


class Kind(NamedTuple):
    """Items that cannot be told apart. A joined item is several pieces."""

    size: int
    pieces: int
    sizes: frozenset[int]  # of its pieces
    rivals: frozenset[int] = frozenset()  # kinds that never share its bin, perhaps itself
    load: Load = Load()  # under rules


class Candidate(NamedTuple):
    """A kind as one leaf sees it."""

    label: int
    kind: Kind
    copies: int  # that one bin can hold at most
    value: int
    cuts: dict[int, int]  # the penalty of each cut that it is in


class Patterns:
    """The patterns of one leaf. A limit of 0 is none."""

    def __init__(self, candidates: list[Candidate], room: int, most_pieces: int, most_sizes: int) -> None:
        useful = (c for c in candidates if c.copies and c.value > 0)  # a bin is worth no less without the others
        self._kinds = kinds = sorted(useful, key=lambda c: -c.kind.size)
        self._most_pieces, self._most_sizes = most_pieces, most_sizes
        self._densest = [(0, 1)] * (len(kinds) + 1)  # value and size, from each place on
        for place, c in reversed([*enumerate(kinds)]):
            value, size = self._densest[place + 1]
            self._densest[place] = (c.value, c.kind.size) if c.value * size > value * c.kind.size else (value, size)
        rows = (len(kinds) + 1) * (most_pieces + 1) * (most_sizes + 1)
        self._axes = most_pieces, most_sizes  # the limits that the table knows
        if rows > _MOST_CELLS // 100:
            self._axes, rows = (0, 0), len(kinds) + 1
        self._grain = max(room * rows // _MOST_CELLS, room // _MOST_WIDTH) + 1
        self._width = room // self._grain + 1

    @cached_property
    def _table(self) -> np.ndarray:
        """The best value by first place, pieces still allowed, new sizes still allowed, and free room."""
        require(sum(c.copies * c.value for c in self._kinds) < -_IMPOSSIBLE // 2, "its values are too large")
        pieces, sizes = self._axes
        table = np.zeros((len(self._kinds) + 1, pieces + 1, sizes + 1, self._width), np.int64)
        holders = Counter(size for c in self._kinds for size in c.kind.sizes)
        for place, (_, kind, copies, value, _) in reversed([*enumerate(self._kinds)]):
            new_sizes = sum(holders[size] == 1 for size in kind.sizes) if sizes else 0  # no other kind brings those
            each = kind.pieces if pieces else 0
            row = np.full_like(table[place], _IMPOSSIBLE)
            _take(row, table[place + 1], (each, new_sizes, kind.size // self._grain), value)
            taken = 1
            while batch := min(taken, copies - taken):
                _take(row, row, (batch * each, 0, batch * kind.size // self._grain), batch * value)
                taken += batch
            np.maximum(row, table[place + 1], out=table[place])
        return table

    def exceed(self, room: int, ceiling: int) -> bool:
        """Return whether a pattern in a bin of this size is worth more than the ceiling."""
        if self._densest[0][0] * room // self._densest[0][1] <= ceiling:
            return False
        kinds, table, grain, (by_pieces, by_sizes) = self._kinds, self._table, self._grain, self._axes
        negated, steps = [-c.kind.size for c in kinds], 0
        nothing: frozenset[int] = frozenset()
        stack = [(0, room, 0, 0, nothing, nothing, nothing)]
        while stack:
            first, free, worth, pieces, sizes, banned, odd = stack.pop()  # `odd`: cuts with an odd number of items here
            if worth > ceiling:
                return True
            cell = (by_pieces and by_pieces - pieces, by_sizes and by_sizes - len(sizes), free // grain)
            for place in range(bisect_left(negated, -free, first), len(kinds)):
                best, best_size = self._densest[place]
                if worth + min(table.item(place, *cell), best * free // best_size) <= ceiling:
                    break
                label, kind, most, value, cuts = kinds[place]
                now = sizes | kind.sizes if self._most_sizes else sizes
                most = min(most, free // kind.size)
                if self._most_pieces:
                    most = min(most, (self._most_pieces - pieces) // kind.pieces)
                if (steps := steps + 1 + most) > MOST_STEPS:
                    raise RefusedError("the search for a pattern is too long")
                for copies in range(1, most + 1 if label not in banned and len(now) <= self._most_sizes else 0):
                    left, held, gain = free - copies * kind.size, pieces + copies * kind.pieces, copies * value
                    gain -= sum(penalty * ((copies + (cut in odd)) // 2) for cut, penalty in cuts.items())
                    after = (by_pieces and by_pieces - held, by_sizes and by_sizes - len(now), left // grain)
                    if worth + gain + table.item(place + 1, *after) > ceiling:
                        flipped = odd.symmetric_difference(cuts) if copies % 2 else odd
                        stack.append((place + 1, left, worth + gain, held, now, banned | kind.rivals, flipped))
        return False


def _take(target: np.ndarray, source: np.ndarray, uses: tuple[int, int, int], value: int) -> None:
    """Raise each cell of `target` to the value plus the cell of `source` that is left after `uses`."""
    reached = target[uses[0] :, uses[1] :, uses[2] :]
    np.maximum(reached, source[: reached.shape[0], : reached.shape[1], : reached.shape[2]] + value, out=reached)
