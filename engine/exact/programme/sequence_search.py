"""The exact pricing of mitred bars: a depth-first search over sets of pieces, which asks for an order only at the end.

Every bar keeps the table's measures, so a knapsack on each of them bounds what a bar can still gain.
"""

from typing import NamedTuple

from ...jit import jit_lean
from ...model import Ints
from ...rules.sequences import ENTRIES, EXACT_WORK, WORK, Bench, Shapes, extra_within, put, table_work
from ...rules.table import Table, join, may_join
from .pricing import Items, Patterns, Prices, cut_penalty, take_or_leave
from .ranking import first_to_fit

MEMORY_COLUMNS = 24  # a bag's extra, its number of entries, and those
_FITS, _TOO_LONG, _UNKNOWN = range(3)
_STEP_WORK = 25
_PLACE, _VALUE, _PARITIES = range(3)


class Hunt(NamedTuple):
    """The kinds that have a value, by decreasing size, and the search's stack."""

    table: Table  # with a load for each of them
    kinds: Ints
    sizes: Ints
    most: Ints
    piece_starts: Ints  # by kind: a joined item is several pieces
    piece_shapes: Ints
    best: Ints  # [measure, first place, cells of free room]
    shifts: Ints  # a cell of each measure is two to this power
    loads: Ints  # by depth
    path: Ints
    held: Ints  # by place
    blocked: Ints  # by kind: how many rivals are in the bar
    memory: Ints  # the shortest orders of bags that did not fit at once


@jit_lean
def fill_knapsacks(hunt: Hunt, values: Ints) -> None:
    """Row p of each measure gets the best value of the places from p on. The last row is a spare."""
    count = len(hunt.kinds)
    for measure, rows in enumerate(hunt.best):
        for cell in range(rows.shape[1]):
            rows[count, cell] = 0
        for place in range(count - 1, -1, -1):
            left, batches, source = hunt.most[place], 1, rows[place + 1]
            while left >> batches:
                batches += 1
            for batch in range(batches):  # 1, 2, 4 ... copies, between two rows, so that the last lands in this one
                target, copies = rows[place if (batches - batch) % 2 else count + 1], min(1 << batch, left)
                cells = copies * hunt.table.loads[place, measure] >> hunt.shifts[measure]
                take_or_leave(target, source, cells, copies * values[hunt.kinds[place]])
                source, left = target, left - copies


@jit_lean
def hunt_from(
    hunt: Hunt,
    shapes: Shapes,
    bench: Bench,
    items: Items,
    prices: Prices,
    first: int,
    stock: int,
    work: int,
    best: Ints,
) -> tuple[int, bool]:
    """Look for the best bar above its threshold whose longest item is at `first`, and write its places to `best`.

    Return how many items it has, and whether no bar was passed over.
    """
    path, threshold, until = hunt.path, prices.thresholds[stock], bench.counters[WORK] + work
    depth, place, length, is_complete = 0, first, 0, True
    while depth or place == first:
        bench.counters[WORK] += _STEP_WORK
        is_spent = bench.counters[WORK] > until
        is_complete &= not is_spent
        load, value = hunt.loads[depth], path[depth, _VALUE]
        if is_spent or place == len(hunt.kinds) or value + _rest(hunt, load, place, stock) <= threshold:
            if not depth:
                break
            depth -= 1
            place = path[depth, _PLACE] + 1
            _hold(hunt, items, place - 1, -1)
            continue
        kind, item = hunt.kinds[place], hunt.table.loads[place]
        if hunt.held[place] == hunt.most[place] or hunt.blocked[kind] or not may_join(hunt.table, load, item, stock):
            place += 1
            continue
        value += prices.values[kind] - cut_penalty(prices, items.cut_bits[kind], path[depth, _PARITIES], 1)
        path[depth, _PLACE], load = place, hunt.loads[depth + 1]
        join(hunt.table, hunt.loads[depth], item, 1, load)
        free = hunt.table.limits[stock, 0] - load[0]
        if value > threshold:
            verdict = _judge(hunt, shapes, bench, depth + 1, free)
            is_complete &= verdict != _UNKNOWN
            if verdict != _FITS:  # nor does it with more pieces
                place += 1
                continue
            threshold, length = value, depth + 1
            for level in range(length):
                best[level] = path[level, _PLACE]
        _hold(hunt, items, place, 1)
        depth += 1
        path[depth, _VALUE], path[depth, _PARITIES] = value, path[depth - 1, _PARITIES] ^ items.cut_bits[kind]
        place = first_to_fit(hunt.sizes, place + (hunt.held[place] == hunt.most[place]), free)
    return length, is_complete


@jit_lean
def _rest(hunt: Hunt, load: Ints, place: int, stock: int) -> int:
    """Return a value that the places from `place` on cannot add to a load."""
    rest = 2**62
    for measure in range(len(hunt.shifts)):
        free = hunt.table.limits[stock, measure] - load[measure]
        rest = min(rest, hunt.best[measure, place, free >> hunt.shifts[measure]])
    return rest


@jit_lean
def _hold(hunt: Hunt, items: Items, place: int, change: int) -> None:
    hunt.held[place] += change
    kind = hunt.kinds[place]
    for entry in range(items.rival_starts[kind], items.rival_starts[kind + 1]):
        hunt.blocked[items.rivals[entry]] += change


@jit_lean
def _judge(hunt: Hunt, shapes: Shapes, bench: Bench, length: int, spare: int) -> int:
    """Say whether the first `length` items of the path fit, with `spare` for their joints."""
    bench.counters[ENTRIES] = 0
    for level in range(length):
        kind = hunt.kinds[hunt.path[level, _PLACE]]
        for piece in range(hunt.piece_starts[kind], hunt.piece_starts[kind + 1]):
            put(bench, hunt.piece_shapes[piece], 1)
    bench.counters[WORK] += _STEP_WORK * length
    entries, bag, code = bench.counters[ENTRIES], bench.bag, 0
    for entry in range(entries):
        code = (code * 1_000_003 + bag[entry, 0] * 7919 + bag[entry, 1]) % 2_147_483_647
    row = hunt.memory[code % len(hunt.memory)]
    is_known = row[1] == entries
    for entry in range(entries if is_known else 0):
        is_known &= row[2 + 2 * entry] == bag[entry, 0] and row[3 + 2 * entry] == bag[entry, 1]
    extra = row[0] if is_known else extra_within(shapes, bench, spare)
    if extra <= spare:
        return _FITS
    if 2 + 2 * entries <= MEMORY_COLUMNS:
        row[0], row[1] = extra, entries
        for entry in range(entries):
            row[2 + 2 * entry], row[3 + 2 * entry] = bag[entry, 0], bag[entry, 1]
    return _TOO_LONG if table_work(shapes, bench, 1) <= EXACT_WORK else _UNKNOWN


@jit_lean
def hunt_patterns(
    hunt: Hunt,
    shapes: Shapes,
    bench: Bench,
    items: Items,
    prices: Prices,
    stock: int,
    work: int,
    is_done: Ints,
    best: Ints,
    found: Patterns,
) -> int:
    """Search from each place that is not done, and mark those that have no pattern. Return how many are written."""
    patterns, until, count = 0, bench.counters[WORK] + work, len(hunt.kinds)
    for first in range(count):
        if is_done[first] or bench.counters[WORK] >= until or patterns == len(found.stock):
            continue
        share = (until - bench.counters[WORK]) // min(count - first, 8)
        length, is_complete = hunt_from(hunt, shapes, bench, items, prices, first, stock, share, best)
        is_done[first] = is_complete and not length
        entry = found.starts[patterns]
        for level in range(length):
            if not level or best[level] != best[level - 1]:
                found.kinds[entry], found.copies[entry] = hunt.kinds[best[level]], 0
                entry += 1
            found.copies[entry - 1] += 1
        if length:
            found.starts[patterns + 1], found.stock[patterns] = entry, stock
            patterns += 1
    return patterns
