"""The master's kernels: patterns into columns, and columns back into patterns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import jit, jit_lean
from ...model import Floats, Ints
from ..node import Join
from .basis import COLUMNS, Lp, basic_values, close_column, entries_end, want_in_basis
from .pricing import Items, Patterns

COLUMNS_KEPT = 5  # for each row, from one programme to the next
COLUMNS_HELD = 12  # for each row, before the worst are dropped
SHORTFALL_COST = 1000.0  # of covering a row by no pattern at all, in bins of the dearest stock


class Layout(NamedTuple):
    """What turns a pattern into a column."""

    items: Items
    cost: Floats  # of each stock; infinite where none is left
    side_starts: Ints  # a bin of stock k also enters side_rows[side_starts[k] : side_starts[k + 1]]
    side_rows: Ints
    side_entries: Floats
    first_cut_row: int
    stock_of: Ints  # of each column; -1 where it is no pattern


@jit
def bin_costs(duals: Floats, layout: Layout) -> Floats:
    costs = layout.cost.copy()
    for stock in range(len(costs)):
        for side in range(layout.side_starts[stock], layout.side_starts[stock + 1]):
            costs[stock] -= duals[layout.side_rows[side]] * layout.side_entries[side]
        costs[stock] += 4e-9  # above the simplex's tolerance, so that it takes every pattern that is found
    return costs


@jit_lean
def _finish_column(lp: Lp, layout: Layout, end: int, stock: int) -> int:
    """Close the pattern whose kinds are written up to `end`, adding its stock's and its cuts' rows."""
    first, kinds_end, cut_bits = entries_end(lp), end, layout.items.cut_bits
    for side in range(layout.side_starts[stock], layout.side_starts[stock + 1]):
        lp.rows[end], lp.entries[end] = layout.side_rows[side], layout.side_entries[side]
        end += 1
    seen, twice = 0, 0
    for entry in range(first, kinds_end):
        bits = cut_bits[lp.rows[entry]]
        twice |= bits if lp.entries[entry] > 1 else bits & seen
        seen |= bits
    cut = 0
    while twice >> cut:
        if twice >> cut & 1:
            members = 0.0
            for entry in range(first, kinds_end):
                members += lp.entries[entry] * (cut_bits[lp.rows[entry]] >> cut & 1)
            lp.rows[end], lp.entries[end] = layout.first_cut_row + cut, -(members // 2)
            end += 1
        cut += 1
    column = close_column(lp, end, layout.cost[stock])
    layout.stock_of[column] = stock
    return column


@jit_lean
def add_fallbacks(
    lp: Lp, layout: Layout, holds: NDArray[np.bool_], shortfall_cost: Floats, first_tally_row: int
) -> None:
    """Keep the programme feasible: empty bins, a shortfall for each tally, and a bin or a shortfall for each kind."""
    for stock in range(len(layout.cost)):
        is_wanted = False
        for side in range(layout.side_starts[stock], layout.side_starts[stock + 1]):
            is_wanted |= layout.side_entries[side] > 0
        if is_wanted:
            _finish_column(lp, layout, entries_end(lp), stock)
    for row in range(first_tally_row, layout.first_cut_row):
        end = entries_end(lp)
        lp.rows[end], lp.entries[end] = row, 1.0
        close_column(lp, end + 1, SHORTFALL_COST)
    for place in range(len(holds)):
        cheapest, cost = -1, shortfall_cost[place]
        for stock in range(len(layout.cost)):
            is_open = layout.side_starts[stock] == layout.side_starts[stock + 1]
            if holds[place, stock] and is_open and layout.cost[stock] < cost:
                cheapest, cost = stock, layout.cost[stock]
        end = entries_end(lp)
        lp.rows[end], lp.entries[end] = place, 1.0
        if cheapest < 0:
            close_column(lp, end + 1, cost)
        else:
            _finish_column(lp, layout, end + 1, cheapest)


@jit_lean
def add_patterns(lp: Lp, layout: Layout, patterns: Patterns, first_pattern: int) -> None:
    if lp.counters[COLUMNS] + len(patterns.stock) > COLUMNS_HELD * len(lp.rhs):
        _drop_worst(lp, layout.stock_of, first_pattern, COLUMNS_KEPT * len(lp.rhs))
    for pattern, stock in enumerate(patterns.stock):
        end = entries_end(lp)
        for entry in range(patterns.starts[pattern], patterns.starts[pattern + 1]):
            lp.rows[end], lp.entries[end] = patterns.kinds[entry], patterns.copies[entry]
            end += 1
        _finish_column(lp, layout, end, stock)


@jit
def inherit(lp: Lp, layout: Layout, patterns: Patterns, basic: int, places: Ints, join: Join) -> None:
    """Add an earlier programme's patterns, cut down to what this node allows."""
    first, second, whole = join
    held = np.zeros(len(places), np.int64)
    kinds = np.empty(len(places) + 1, np.int64)
    for pattern, stock in enumerate(patterns.stock):
        if layout.cost[stock] == np.inf:
            continue
        length = 0
        for entry in range(patterns.starts[pattern], patterns.starts[pattern + 1]):
            kind = kinds[length] = patterns.kinds[entry]
            length += held[kind] == 0  # a packing may list a size twice in one bin
            held[kind] += patterns.copies[entry]
        column = _add_allowed(lp, layout, kinds[:length], held, places, stock, False)
        if whole >= 0 and held[first] >= 1 + (first == second) and held[second] >= 1:
            if not held[whole]:
                kinds[length] = whole
                length += 1
            held[first] -= 1
            held[second] -= 1
            held[whole] += 1
            column = _add_allowed(lp, layout, kinds[:length], held, places, stock, False)
        if column >= 0 and pattern < basic:
            want_in_basis(lp, column)
        elif pattern < basic:
            _add_allowed(lp, layout, kinds[:length], held, places, stock, True)
        for kind in kinds[:length]:
            held[kind] = 0


@jit_lean
def _add_allowed(lp: Lp, layout: Layout, kinds: Ints, held: Ints, places: Ints, stock: int, trim: bool) -> int:
    """Add a pattern and return its column, or -1. Items that the node forbids go if `trim`, else the pattern does."""
    items = layout.items
    first = end = entries_end(lp)
    for kind in kinds:
        place = places[kind]
        copies = min(held[kind], items.most[place]) if place >= 0 else 0
        for rival in range(items.rival_starts[place], items.rival_starts[place + 1] if copies else 0):
            for entry in range(first, end):
                if lp.rows[entry] == items.rivals[rival]:
                    copies = 0
        if copies < held[kind] and not trim:
            return -1
        if copies:
            lp.rows[end], lp.entries[end] = place, copies
            end += 1
    return _finish_column(lp, layout, end, stock) if end > first else -1


@jit_lean
def _worst_kept(lp: Lp, first_pattern: int, kept: int) -> float:
    """Return the reduced cost below which about `kept` patterns lie."""
    reduced = lp.reduced[first_pattern : lp.counters[COLUMNS]]
    low, high = -1.0, 2.0 * SHORTFALL_COST
    for _ in range(48 if len(reduced) > kept else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if _count_below(reduced, middle) <= kept else (low, middle)
    return high


@jit_lean
def _count_below(values: Floats, limit: float) -> int:
    count = 0
    for index in range(len(values)):
        count += values[index] < limit
    return count


@jit_lean
def _drop_worst(lp: Lp, stock_of: Ints, first_pattern: int, kept: int) -> None:
    """Keep the basis, and the newest of the patterns with the least reduced cost."""
    limit, columns = _worst_kept(lp, first_pattern, kept), lp.counters[COLUMNS]
    surplus = _count_below(lp.reduced[first_pattern:columns], limit) - kept - len(lp.rhs)
    lp.counters[COLUMNS] = first_pattern
    start = end = entries_end(lp)
    for old in range(first_pattern, columns):
        stop, place = int(np.int64(lp.starts[old + 1])), lp.position[old]
        if place < 0 and lp.reduced[old] < limit and surplus > 0:
            surplus -= 1
        elif place >= 0 or lp.reduced[old] < limit:
            for entry in range(start, stop):
                lp.rows[end], lp.entries[end] = lp.rows[entry], lp.entries[entry]
                end += 1
            new = close_column(lp, end, lp.cost[old])
            stock_of[new], lp.position[new] = stock_of[old], place
            if place >= 0:
                lp.basis[place] = new
        start = stop


@jit
def export(lp: Lp, stock_of: Ints, rhs: Floats, kinds: Ints, first_pattern: int, kept: int) -> tuple[Patterns, Floats]:
    values = np.empty(len(rhs))
    basic_values(lp, rhs, values)
    chosen, amounts, count = np.empty(lp.counters[COLUMNS], np.int64), np.empty(len(rhs)), 0
    for place, column in enumerate(lp.basis):
        if stock_of[column] >= 0:
            slot = count
            while slot and amounts[slot - 1] < values[place]:
                chosen[slot], amounts[slot] = chosen[slot - 1], amounts[slot - 1]
                slot -= 1
            chosen[slot], amounts[slot] = column, values[place]
            count += 1
    basic, limit = count, _worst_kept(lp, first_pattern, kept)
    for column in range(first_pattern, lp.counters[COLUMNS]):
        if lp.position[column] < 0 and lp.reduced[column] < limit:
            chosen[count] = column
            count += 1
    size = 0
    for column in chosen[:count]:
        size += int(np.int64(lp.starts[column + 1] - lp.starts[column]))
    patterns = Patterns(
        np.zeros(count + 1, np.int64), np.empty(size, np.int64), np.empty(size, np.int64), np.empty(count, np.int64)
    )
    end = 0
    for pattern, column in enumerate(chosen[:count]):
        for entry in range(lp.starts[column], lp.starts[column + 1]):
            if lp.rows[entry] < len(kinds):
                patterns.kinds[end], patterns.copies[end] = kinds[lp.rows[entry]], int(lp.entries[entry])
                end += 1
        patterns.starts[pattern + 1], patterns.stock[pattern] = end, stock_of[column]
    return patterns, amounts[:basic]
