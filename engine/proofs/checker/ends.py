"""The checker's own geometry of slanted ends.

An item's size is its length along the middle, with one square cut. Each of its two ends has an offset, by which its
top corner lies past its middle, and a width, which its cut takes beyond a square one. Facing ends must be a blade
apart at the top and at the bottom, so their middles need the difference of their offsets and the larger width. At the
bar's own ends a piece needs its offset alone.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from .text import require

End = tuple[int, int]  # offset and width
Shape = tuple[tuple[End, End], ...]  # the ways in which a piece may lie, each as its start and its end
Piece = tuple[int, Shape]  # with its size
Bag = tuple[tuple[Shape, int], ...]  # so many pieces of each shape

_MOST_STATES = 3_000_000  # of the orders' table, which bounds the memory
_MOST_PIECES = 200  # in one bar whose shortest order is needed
_MOST_CELLS = 2**24  # of each half of the table of values
_MOST_TABLE_WORK = 4_000_000_000
_NONE = -(2**62)


def gap(before: End | None, after: End | None) -> int:
    """Return what lies between two middles. None is an end of the bar."""
    if before is None or after is None:
        return abs((before or after or (0, 0))[0])
    return abs(before[0] - after[0]) + max(before[1], after[1])


def length_in_order(pieces: Iterable[Piece]) -> int:
    """Return the length of pieces in this order, each lying in its best way."""
    reached: dict[End | None, int] = {None: 0}
    for size, shape in pieces:
        following: dict[End | None, int] = {}
        for start, end in shape:
            length = size + min(so_far + gap(last, start) for last, so_far in reached.items())
            following[end] = min(length, following.get(end, length))
        reached = following
    return min(so_far + gap(last, None) for last, so_far in reached.items())


class Bars:
    """The bars of each stock, and the shortest order of any pieces in them."""

    def __init__(self, rooms: list[int]) -> None:
        self.rooms = rooms
        self._least: dict[tuple[Bag, End | None], int] = {}

    def holds(self, stock: int, pieces: Counter[Piece]) -> bool:
        """Return whether the pieces fit in some order."""
        require(pieces.total() <= _MOST_PIECES, "a bar has too many pieces to try every order")
        shapes: Counter[Shape] = Counter()
        for (_, shape), copies in pieces.items():
            shapes[shape] += copies
        sizes = sum(size * copies for (size, _), copies in pieces.items())
        return sizes + self._gaps(tuple(sorted(shapes.items())), None) <= self.rooms[stock]

    def _gaps(self, bag: Bag, last: End | None) -> int:
        """Return the least sum of gaps after `last`, over every order and way of the bag."""
        if not bag:
            return gap(last, None)
        if (bag, last) not in self._least:
            require(len(self._least) < _MOST_STATES, "the search for an order is too long")
            options = []
            for place, (shape, copies) in enumerate(bag):
                rest = (*bag[:place], *([(shape, copies - 1)] if copies > 1 else []), *bag[place + 1 :])
                for start, end in shape:
                    options.append(gap(last, start) + self._gaps(rest, end))
            self._least[bag, last] = min(options)
        return self._least[bag, last]

    def most_value(self, stock: int, items: Sequence[tuple[Sequence[Piece], int]], width: int) -> int | None:
        """Return a value that no bar of these items passes, if a table of about this width can be made.

        The table takes any piece any number of times, and rounds lengths down. Both only overrate a bar.
        """
        pieces = [
            (piece, -(-value * piece[0] // sum(size for size, _ in own))) for own, value in items for piece in own
        ]
        moves = [(size, start, end, value) for (size, shape), value in pieces for start, end in shape]
        ends = [None, *{end for move in moves for end in move[1:3]}]
        width = min(width, _MOST_CELLS // len(ends), _MOST_TABLE_WORK // (len(moves) + len(ends) ** 2))
        shift = (self.rooms[stock] // max(width, 1)).bit_length()
        cells, block = (self.rooms[stock] >> shift) + 1, min(move[0] for move in moves) >> shift
        if not block or cells // block * max(value for _, value in pieces) >= -_NONE // 2:
            return None
        # For each free length: the best finish after each end; and the best that begins with a piece's start.
        after = {end: np.where(np.arange(cells) >= gap(end, None) >> shift, 0, _NONE) for end in ends}
        begun = {start: np.full(cells, _NONE) for _, start, _, _ in moves}
        for low in range(0, cells, block):  # no cell depends on a piece that ends within its own block
            span = range(low, min(low + block, cells))
            for size, start, end, value in moves:
                _raise(begun[start], after[end], span, size >> shift, value)
            for last, finishes in after.items():
                for start, beginnings in begun.items():
                    _raise(finishes, beginnings, span, gap(last, start) >> shift, 0)
        return int(after[None][-1])


def _raise(target: np.ndarray, source: np.ndarray, span: range, taken: int, value: int) -> None:
    if (low := max(span.start, taken)) < span.stop:
        np.maximum(
            target[low : span.stop], source[low - taken : span.stop - taken] + value, out=target[low : span.stop]
        )
