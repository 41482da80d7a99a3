"""Slanted ends: a bar holds its pieces if some order of them, each turned as it may be, is short enough.

`sequences.py` has the geometry. No sum says whether a bar fits, so the table only gets what every such bar keeps, and
whoever builds a bar asks `Mitres.holds` too.
"""

import threading
from collections import Counter, deque
from collections.abc import Mapping, Sequence
from copy import copy
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints
from ..errors import InputError
from ..limits import MAX_SIZE
from ..messages import say
from .rule import Rule
from .sequences import (
    ENTRIES,
    EXACT_WORK,
    MOST_PIECES,
    MOST_WAYS,
    Bench,
    Shapes,
    by_table,
    extra_within,
    new_bench,
    table_work,
)
from .table import Columns

if TYPE_CHECKING:
    from ..model import Instance, Packing

_benches = threading.local()


class End(NamedTuple):
    """How far the top corner lies past the end's middle, along the bar; and what its cut takes beyond a square one."""

    offset: int
    width: int


Way = tuple[End, End]  # a piece's start and end, as it lies
Row = list[tuple[int, Way]]  # the types of a bar's pieces, from its front, and the way that each lies


class Mitres(Rule):
    """The ways in which an item of each type may lie. Its size is its length along the middle, and one square cut.

    With `as_listed`, the first of each type's ways stays its first, and the others are turns.
    """

    title = "mitred ends"

    def __init__(self, ways: Sequence[Sequence[Way]], as_listed: bool = False) -> None:
        given = [tuple(each) for each in ways]
        forms = {each: tuple(dict.fromkeys(each) if as_listed else sorted(set(each))) for each in set(given)}
        self.ways = sorted(set(forms.values()))  # by shape; a part keeps them all, so that it finds the same orders
        ends = sorted({end for shape in self.ways for way in shape for end in way})
        if not all(1 <= len(shape) <= MOST_WAYS for shape in self.ways):
            raise InputError(f"A piece must have 1 to {MOST_WAYS} ways to lie.")
        if not all(abs(offset) <= MAX_SIZE and 0 <= width <= MAX_SIZE for offset, width in ends):
            raise InputError(f"An end's offset and width may be {MAX_SIZE:,} at most, and no width is below zero.")
        self._ends = [End(0, 0), *map(End._make, ends)]
        end_numbers = {end: number for number, end in enumerate(ends, 1)}
        shape_numbers = {shape: number for number, shape in enumerate(self.ways)}
        self.shape_of: Ints = np.array([shape_numbers[forms[each]] for each in given], np.int64)
        padded = [[end_numbers[end] for way in (shape * MOST_WAYS)[:MOST_WAYS] for end in way] for shape in self.ways]
        self.shapes = Shapes(
            np.array([end.offset for end in self._ends], np.int64),
            np.array([end.width for end in self._ends], np.int64),
            np.array(padded, np.int64).reshape(-1, MOST_WAYS, 2),
            np.array([len(shape) for shape in self.ways], np.int64),
        )

    def check(self, types: int, stocks: int) -> None:
        if len(self.shape_of) != types:
            raise InputError(f"There are {types} sizes, but mitred ends for {len(self.shape_of)}.")

    def part(self, types: Ints, stocks: Sequence[int]) -> "Mitres":
        part = copy(self)
        part.shape_of = self.shape_of[types]
        return part

    def traits(self) -> list[tuple[int, ...]]:
        return [(shape,) for shape in self.shape_of.tolist()]

    def binds(self, instance: "Instance") -> bool:
        return True

    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        for stock, _, contents in packing.groups():
            row = self.row(contents, spare := _spare(instance, contents, stock))
            is_whole = Counter(type_ for type_, way in row if way in self.ways[self.shape_of[type_]]) == contents
            if not is_whole or extra_of(row) > spare:
                return "the slanted ends of a bar do not fit in it"
        return None

    def digest(self, instance: "Instance") -> bytes:
        return f"mitres{self.ways}".encode() + self.shape_of.astype("<i8").tobytes()

    def compile(self, instance: "Instance", columns: Columns) -> None:
        """The pieces' top edges fit in the bar, and their bottom edges and middles, each with half of both its cuts."""
        offsets, widths = self._by_way()
        slopes, cuts = offsets[:, :, 0] - offsets[:, :, 1], widths.sum(axis=2) // 2
        if np.any(instance.sizes < np.maximum(np.abs(slopes).max(axis=1), 1)):
            raise InputError("A mitred piece must have a length, and its two cuts must not cross.")
        fitting = np.minimum(instance.counts, instance.capacity // instance.sizes)
        if min(int(fitting.sum()), instance.capacity // int(instance.sizes[-1])) > MOST_PIECES:
            raise InputError(say("A bar may hold {most} mitred pieces at most.", most=MOST_PIECES))
        edges = [instance.sizes + (side * slopes + cuts).min(axis=1) for side in (0, 1, -1)]
        longest = max(edges, key=lambda edge: int(edge @ instance.counts))
        columns.add_measure(longest, [stock.size + int(widths.max()) for stock in instance.stock])

    def holders(self, instance: "Instance") -> NDArray[np.bool_]:
        """Return for each type and stock whether one such piece fits from point to point."""
        overall = instance.sizes + np.abs(self._by_way()[0]).sum(axis=2).min(axis=1)
        return overall[:, None] <= np.array([stock.size for stock in instance.stock])

    def _by_way(self) -> tuple[Ints, Ints]:
        ends = self.shapes.ways[self.shape_of]
        return self.shapes.offsets[ends], self.shapes.widths[ends]

    def bag(self, contents: Mapping[int, int]) -> Counter[int]:
        """Return the pieces of each shape among so many of each type."""
        bag: Counter[int] = Counter()
        for type_, copies in contents.items():
            bag[int(self.shape_of[type_])] += copies
        return bag

    def holds(self, instance: "Instance", contents: Mapping[int, int], stock: int) -> bool:
        """Return whether an order is found in which so many pieces of each type fit a bar of this stock."""
        return _spare(instance, contents, stock) >= 0 and not self.excess(instance, contents, stock)

    def excess(self, instance: "Instance", contents: Mapping[int, int], stock: int) -> int:
        """Return by how much the shortest order that is found for them is too long; 0 if it fits."""
        spare = _spare(instance, contents, stock)
        return max(extra_within(self.shapes, _holding(self.bag(contents)), spare) - spare, 0)

    def row(self, contents: Mapping[int, int], spare: int) -> Row:
        """Return an order whose extra is at most `spare` if one is found, or else the shortest found."""
        bench = _holding(self.bag(contents))
        extra_within(self.shapes, bench, spare)
        return self._row_on(bench, contents)

    def with_fewest_turns(self, contents: Mapping[int, int], spare: int, work: int) -> Row | None:
        """Return the shortest order with the fewest turns within `spare`; None if that takes more than `work`."""
        bag = self.bag(contents)
        bench, layers = _holding(bag), 1 + sum(copies for shape, copies in bag.items() if len(self.ways[shape]) > 1)
        if table_work(self.shapes, bench, layers) > min(work, EXACT_WORK):
            return None
        by_table(self.shapes, bench, layers, spare)
        return self._row_on(bench, contents)

    def _row_on(self, bench: Bench, contents: Mapping[int, int]) -> Row:
        """Read the last order found. The places of one shape get its types in the order of `contents`."""
        waiting: dict[int, deque[int]] = {}
        for type_, copies in contents.items():
            waiting.setdefault(int(self.shape_of[type_]), deque()).extend([type_] * copies)
        ring = bench.row[: sum(contents.values()) + 1].tolist()
        row, place = [], ring[0][-1]
        while place:
            shape, start, end, place = ring[place]
            row.append((waiting[shape].popleft(), (self._ends[start], self._ends[end])))
        return row


def between(end: End, start: End) -> int:
    """Return the extra between two facing ends."""
    return abs(end.offset - start.offset) + max(end.width, start.width)


def extra_of(row: Row) -> int:
    """Return what the joints of pieces in this order add to their sizes, the bar's two ends included."""
    ways = [way for _, way in row]
    joints = (between(before[1], after[0]) for before, after in pairwise(ways))
    return abs(ways[0][0].offset) + sum(joints) + abs(ways[-1][1].offset)


def _spare(instance: "Instance", contents: Mapping[int, int], stock: int) -> int:
    return instance.stock[stock].size - sum(int(instance.sizes[type_]) * copies for type_, copies in contents.items())


def _holding(bag: Mapping[int, int]) -> Bench:
    """Return this thread's bench, with the bag on it."""
    if not hasattr(_benches, "bench"):
        _benches.bench = new_bench()
    bench: Bench = _benches.bench
    bench.bag[: len(bag)] = sorted(bag.items())
    bench.counters[ENTRIES] = len(bag)
    return bench
