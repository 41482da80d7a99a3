"""Pricing by sequence: a table of the best value for each length left and each end to start from.

The table lets a piece be used any number of times. With lengths rounded down, it gives a ceiling for every bar. With
lengths rounded up, it leads a walk that keeps the counts and the other rules, and so finds bars that fit.
"""

from typing import NamedTuple

from ...jit import jit_lean
from ...model import Ints
from ...rules.sequences import ENTRIES, WORK, Bench, Shapes, extra_within, joint, put
from ...rules.table import Table, empty, join, may_join
from .pricing import Patterns

IMPOSSIBLE = -(2**62)
KIND, SIZE, VALUE, START, END = range(5)
_MOST_USES = 3  # of one kind among the patterns of one call: diverse columns converge sooner


class Finishes(NamedTuple):
    """The pieces on offer, and what they can add to a bar."""

    moves: Ints  # a piece in one of its ways
    ends: Ints  # those that the moves have, and the bar's own
    best: Ints  # [place in `ends`, cells of free length]
    opening: Ints  # the same for the bars that go on with a piece that starts so, at no joint
    grain: int


class Stocked(NamedTuple):
    """What a walk may take, by kind."""

    shape_of: Ints
    most: Ints  # [kind, stock]
    held: Ints
    uses: Ints
    load: Ints


@jit_lean
def fill_finishes(shapes: Shapes, finishes: Finishes, rounding: int) -> None:
    """Fill the table, with `rounding` added to each length before it is cut to whole cells."""
    moves, ends, best, opening, grain = finishes
    width = block = best.shape[1]
    for move in range(len(moves)):
        block = min(block, (moves[move, SIZE] + rounding) // grain)
    for low in range(0, width, block):  # no cell depends on a piece that ends within its block
        high = min(low + block, width)
        for end in range(len(ends)):
            closing = (abs(shapes.offsets[ends[end]]) + rounding) // grain
            for cell in range(low, high):
                opening[end, cell], best[end, cell] = IMPOSSIBLE, 0 if cell >= closing else IMPOSSIBLE
        for _, size, value, start, end in moves:
            _raise(opening[start], best[end], low, high, (size + rounding) // grain, value)
        for end in range(len(ends)):
            for start in range(1, len(ends)):
                cells = (joint(shapes, ends[end], ends[start]) + rounding) // grain
                _raise(best[end], opening[start], low, high, cells, 0)


@jit_lean
def _raise(target: Ints, source: Ints, low: int, high: int, shift: int, value: int) -> None:
    low = max(low, shift)
    upper, lower = target[low:high], source[low - shift :]
    for cell in range(len(upper)):
        upper[cell] = max(upper[cell], lower[cell] + value)


@jit_lean
def walk_finishes(
    table: Table,
    shapes: Shapes,
    bench: Bench,
    finishes: Finishes,
    stocked: Stocked,
    starts: Ints,
    thresholds: Ints,
    found: Patterns,
) -> int:
    """Follow the table from each of `starts`, a move and a stock. Write the bars that beat their stock's threshold."""
    patterns = 0
    for first, stock in starts:
        if stocked.uses[finishes.moves[first, KIND]] >= _MOST_USES or patterns == len(found.stock):
            continue
        begin = found.starts[patterns]
        value, stop = _walk(table, shapes, bench, finishes, stocked, first, stock, found, begin)
        spare = table.limits[stock, 0] - stocked.load[0]
        is_kept = value > thresholds[stock] and extra_within(shapes, bench, spare) <= spare
        for entry in range(begin, stop):
            kind = found.kinds[entry]
            found.copies[entry], stocked.held[kind] = stocked.held[kind], 0
            stocked.uses[kind] += is_kept
        if is_kept:
            found.starts[patterns + 1], found.stock[patterns] = stop, stock
            patterns += 1
    return patterns


@jit_lean
def _walk(
    table: Table,
    shapes: Shapes,
    bench: Bench,
    finishes: Finishes,
    stocked: Stocked,
    move: int,
    stock: int,
    found: Patterns,
    entry: int,
) -> tuple[int, int]:
    """Build one bar, writing its kinds from `entry` on. Return its value and the entry after its last."""
    moves, ends, load = finishes.moves, finishes.ends, stocked.load
    empty(load)
    bench.counters[ENTRIES] = 0
    free, last, value = table.limits[stock, 0], ends[0], 0
    while move >= 0:
        kind = moves[move, KIND]
        found.kinds[entry] = kind
        entry += stocked.held[kind] == 0
        stocked.held[kind] += 1
        put(bench, stocked.shape_of[kind], 1)
        join(table, load, table.loads[kind], 1, load)
        free -= joint(shapes, last, ends[moves[move, START]]) + moves[move, SIZE]
        last, value, move, best = ends[moves[move, END]], value + moves[move, VALUE], -1, 0
        for other in range(len(moves)):
            kind, end = moves[other, KIND], moves[other, END]
            left = free - joint(shapes, last, ends[moves[other, START]]) - moves[other, SIZE]
            if left < abs(shapes.offsets[ends[end]]) or stocked.uses[kind] >= _MOST_USES:
                continue
            promise = moves[other, VALUE] + max(finishes.best[end, left // finishes.grain], 0)
            is_left = stocked.held[kind] < stocked.most[kind, stock]
            if promise > best and is_left and may_join(table, load, table.loads[kind], stock):
                move, best = other, promise
        bench.counters[WORK] += 6 * len(moves)
    return value, entry
