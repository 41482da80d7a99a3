"""Knapsack tables for the search under rules. Each knows one measure, rounded down, so it only overrates a bin."""

from typing import NamedTuple

import numpy as np

_WHOLE = 2**10  # a full bin, and the sum of the measures' shares, where a blend is chosen
_BLEND_ROUNDS = 16
MOST_ROOM = 2**50  # times _WHOLE, this still does not overflow


class Items(NamedTuple):
    """The kinds of one search, in its order."""

    values: np.ndarray
    copies: np.ndarray
    blocks: np.ndarray  # never decreasing; a kind of a later block brings a group that the bin does not have yet


class Table:
    """The most that the kinds after a place can add, by the groups still allowed and the free room."""

    def __init__(self, items: Items, amounts: np.ndarray, room: int, most_groups: int, width: int) -> None:
        self._grain = room // width + 1
        self._best = np.empty((len(amounts), most_groups + 1, room // self._grain + 1), np.int64)
        unopened = np.zeros(self._best.shape[1:], np.int64)  # from the start of a block that costs a group
        best, blocks = unopened.copy(), items.blocks.tolist()
        rows = zip(amounts.tolist(), items.values.tolist(), items.copies.tolist(), strict=True)
        for place, (amount, value, copies) in reversed([*enumerate(rows)]):
            self._best[place], taken = best, 0
            while batch := min(taken + 1, copies - taken):
                reached = best[:, batch * amount // self._grain :]
                np.maximum(reached, best[:, : reached.shape[1]] + batch * value, out=reached)
                taken += batch
            if place and blocks[place - 1] != blocks[place]:
                np.maximum(unopened[1:], best[:-1], out=unopened[1:])
                best = unopened.copy()

    def gain(self, places: np.ndarray, groups_left: np.ndarray, free: np.ndarray) -> np.ndarray:
        """Return the bound for bins whose last kind is at each of these places."""
        return self._best[places, groups_left, free // self._grain]


def blend(items: Items, amounts: np.ndarray, rooms: np.ndarray) -> np.ndarray:
    """Return a weight for each measure. Any weighted sum of measures is a measure too; this one should bind well.

    Fill a bin with the best values for their weighted size, give the measures that overflow a larger share, and repeat.
    """
    rooms = np.maximum(rooms, 1)
    parts = amounts * _WHOLE // rooms
    values = items.values // (int(items.values.max()) // _WHOLE**2 + 1)
    shares = np.full(len(rooms), _WHOLE // len(rooms) or 1)
    tried = []
    for _ in range(_BLEND_ROUNDS):
        sizes = parts @ shares + 1
        order = np.argsort(-(values * _WHOLE**3 // sizes), kind="stable")
        wanted = (sizes * items.copies)[order]
        taken = np.clip(_WHOLE**2 - (wanted.cumsum() - wanted), 0, wanted) * _WHOLE // sizes[order]
        tried.append((int(taken @ values[order]), shares.tolist()))
        shares = (shares + 1) * (taken @ parts[order] // _WHOLE + _WHOLE)
        shares = shares * _WHOLE // shares.sum()
    return np.array(min(tried)[1]) * (MOST_ROOM // rooms)
