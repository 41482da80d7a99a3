"""In what order, and turned which way, do the pieces of one bar take the least length?

A piece is its size and two *ends*. An end's offset is how far its top corner lies past its middle, along the bar; its
width is what its cut takes beyond a square one. Between two facing ends lie the difference of their offsets and the
wider cut. End 0 is the bar's own, which needs no cut. The sum over all joints is the *extra* of an order.

Pieces of one *shape* have the same ways to lie, so the extra depends only on a *bag*: how many there are of each shape.
A small bag is solved exactly. A large one gets the order that insertion finds, which may be longer than the best.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..jit import jit_lean

MOST_WAYS = 4
MOST_PIECES = 10_000  # in one bar
EXACT_WORK = 4_000_000  # for the table of one bag: ten pieces that all differ, or a hundred of two shapes
ENTRIES, WORK = range(2)
SHAPE, START, END, NEXT = range(4)
_LEAST_SLOTS = 16  # counted for each cell of the table, which bounds its memory
_NEVER = 2**61
_SWINGS = 2**14  # above any number of joints, so that a joint of unlike ends only breaks a tie
_REACH = 128  # joints that one insertion looks at


class Shapes(NamedTuple):
    """The ends, and the ways in which a piece of each shape may lie."""

    offsets: Ints  # by end
    widths: Ints
    ways: Ints  # [shape, way]: the start and the end
    way_counts: Ints


class Bench(NamedTuple):
    """A bag, and the memory to put it in order."""

    bag: Ints  # [entry]: a shape and its copies, by rising shape
    counters: Ints
    row: Ints  # the last order found, as a ring that begins and ends at place 0, the bar's own ends
    table: Ints


def new_bench() -> Bench:
    """Return an empty bag. Memory that stays unused costs nothing."""
    bag, row = np.empty((MOST_PIECES + 1, 2), np.int64), np.empty((MOST_PIECES + 2, 4), np.int64)
    return Bench(bag, np.zeros(2, np.int64), row, np.empty(EXACT_WORK // _LEAST_SLOTS, np.int64))


@jit_lean
def joint(shapes: Shapes, end: int, start: int) -> int:
    """Return the extra between one piece's end and the next one's start."""
    apart = abs(shapes.offsets[end] - shapes.offsets[start])
    return apart + max(shapes.widths[end], shapes.widths[start]) if end and start else apart


@jit_lean
def put(bench: Bench, shape: int, copies: int) -> None:
    """Add pieces to the bag, or with copies below zero take them out."""
    bag, entries, place = bench.bag, bench.counters[ENTRIES], 0
    while place < entries and bag[place, 0] < shape:
        place += 1
    if place == entries or bag[place, 0] != shape:
        for later in range(entries, place, -1):
            bag[later, 0], bag[later, 1] = bag[later - 1, 0], bag[later - 1, 1]
        bag[place, 0], bag[place, 1] = shape, 0
        entries += 1
    bag[place, 1] += copies
    if not bag[place, 1]:
        entries -= 1
        for later in range(place, entries):
            bag[later, 0], bag[later, 1] = bag[later + 1, 0], bag[later + 1, 1]
    bench.counters[ENTRIES] = entries


@jit_lean
def extra_within(shapes: Shapes, bench: Bench, spare: int) -> int:
    """Find an order whose extra is at most `spare`, or else the shortest that can be found. Return its extra."""
    extra = by_insertion(shapes, bench)
    if extra > spare and table_work(shapes, bench, 1) <= EXACT_WORK:
        return by_table(shapes, bench, 1, spare)
    return extra


@jit_lean
def by_insertion(shapes: Shapes, bench: Bench) -> int:
    """Put each piece where it adds the least. Return the extra."""
    row, pieces, extra = bench.row, 0, 0
    row[0, START], row[0, END], row[0, NEXT] = 0, 0, 0
    for entry in range(bench.counters[ENTRIES]):
        shape = bench.bag[entry, 0]
        for _ in range(bench.bag[entry, 1]):
            before, least, best_place, best_way = pieces, _NEVER, 0, 0
            for _ in range(min(pieces + 1, _REACH)):
                end, start = row[before, END], row[row[before, NEXT], START]
                old = joint(shapes, end, start)
                for way in range(shapes.way_counts[shape]):
                    new = joint(shapes, end, shapes.ways[shape, way, 0])
                    new += joint(shapes, shapes.ways[shape, way, 1], start)
                    if new - old < least:
                        least, best_place, best_way = new - old, before, way
                before = row[before, NEXT]
            pieces, extra = pieces + 1, extra + least
            _link(shapes, row, pieces, best_place, shape, best_way)
    bench.counters[WORK] += 4 * pieces * min(pieces, _REACH)
    return extra


@jit_lean
def _link(shapes: Shapes, row: Ints, place: int, before: int, shape: int, way: int) -> None:
    row[place, SHAPE], row[place, START], row[place, END] = (
        shape,
        shapes.ways[shape, way, 0],
        shapes.ways[shape, way, 1],
    )
    row[place, NEXT], row[before, NEXT] = row[before, NEXT], place


@jit_lean
def table_work(shapes: Shapes, bench: Bench, layers: int) -> int:
    """Return what `by_table` would take, or anything above `EXACT_WORK`."""
    slots = _slots(shapes, bench)
    work = layers * slots * max(slots, _LEAST_SLOTS)
    for entry in range(bench.counters[ENTRIES]):
        work = min(work, EXACT_WORK + 1) * (bench.bag[entry, 1] + 1)
    return work


@jit_lean
def _slots(shapes: Shapes, bench: Bench) -> int:
    slots = 0
    for entry in range(bench.counters[ENTRIES]):
        slots += shapes.way_counts[bench.bag[entry, 0]]
    return slots


@jit_lean
def by_table(shapes: Shapes, bench: Bench, layers: int, spare: int) -> int:
    """Find the shortest order, and return its extra.

    With several `layers` a piece that does not lie in its first way is a turn. The order then has the fewest turns,
    below `layers`, that keep the extra within `spare`, or else that make it the least.
    The table has the best finish by the part of the bag that is left, the turns left, and the last piece's way.
    """
    bag, slots, parts = bench.bag, _slots(shapes, bench), 1
    for entry in range(bench.counters[ENTRIES]):
        parts *= bag[entry, 1] + 1
    cell = 0
    for layer in range((parts - 1) * layers):
        for entry in range(bench.counters[ENTRIES]):
            for way in range(shapes.way_counts[bag[entry, 0]]):
                end = shapes.ways[bag[entry, 0], way, 1]
                bench.table[cell] = _best_next(shapes, bench, layers, slots, layer, end)[0]
                cell += 1
    bench.counters[WORK] += cell * slots
    first, row = (parts - 1) * layers, bench.row
    row[0, START], row[0, END], row[0, NEXT] = 0, 0, 0
    layer, extra = first, _NEVER
    for turns in range(layers):
        shorter = _best_next(shapes, bench, layers, slots, first + turns, 0)[0] // _SWINGS
        if shorter < extra and extra > spare:
            layer, extra = first + turns, shorter
    place = 0
    while layer >= layers:
        _, shape, way, layer = _best_next(shapes, bench, layers, slots, layer, row[place, END])
        _link(shapes, row, place + 1, place, shape, way)
        place += 1
    return extra


@jit_lean
def _best_next(
    shapes: Shapes, bench: Bench, layers: int, slots: int, layer: int, end: int
) -> tuple[int, int, int, int]:
    """Return the cost of the best finish after `end`; the shape and way that it begins with; and the layer then."""
    left, turns = layer // layers, layer % layers
    if not left:
        return abs(shapes.offsets[end]) * _SWINGS, 0, 0, 0
    best, stride, slot = (_NEVER, 0, 0, 0), layers, 0
    for entry in range(bench.counters[ENTRIES]):
        shape, options = bench.bag[entry, 0], bench.bag[entry, 1] + 1
        for way in range(shapes.way_counts[shape] if left % options else 0):
            turn = 1 if way and layers > 1 else 0
            if turn <= turns:
                start, after = shapes.ways[shape, way, 0], layer - stride - turn
                cost = joint(shapes, end, start) * _SWINGS + bench.table[after * slots + slot + way]
                cost += 1 if end and end != start else 0
                if cost < best[0]:
                    best = cost, shape, way, after
        left, stride, slot = left // options, stride * options, slot + shapes.way_counts[shape]
    return best
