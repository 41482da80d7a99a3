"""A dense revised simplex for `min cost.x, A x >= rhs, x >= 0`, with columns added as it goes.

It keeps the basis' inverse whole, which for a few hundred rows is several times quicker than a sparse
factorisation. Nothing is proved here: its duals only suggest the values that `safe_bound` checks.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import jit_lean
from ..model import Floats, Ints

TOLERANCE = 1e-9
_SMALLEST_PIVOT = 1e-7
_NEGLIGIBLE = 1e-12
_COST_NUDGE = 1e-7  # breaks ties in the dual ratio test
_MOST_DRIFT = 1e-8  # of a basic column's reduced cost, before the inverse is rebuilt

# Places in `Lp.counters`.
COLUMNS, WORK, TO_INSTALL, UPDATES = range(4)


class Lp(NamedTuple):
    """The first columns are the rows' surpluses. Unsigned indices spare numba's test for negative ones."""

    starts: NDArray[np.uint32]
    rows: NDArray[np.uint32]
    entries: Floats
    cost: Floats
    reduced: Floats
    weight: Floats  # Devex reference weights
    along: Floats  # each column's entry in the pivot row
    position: Ints  # in the basis, or -1
    rhs: Floats
    inverse: Floats
    basis: Ints
    x: Floats
    duals: Floats
    direction: Floats  # the entering column in terms of the basis
    wanted: Ints  # columns still to be installed in the basis
    tight: NDArray[np.bool_]  # rows whose surplus they should rather replace
    counters: Ints


def new_lp(rhs: Floats, tight: NDArray[np.bool_], most_columns: int, most_entries: int) -> Lp:
    """Return a programme that has only its surplus columns, all of them basic."""
    height = len(rhs)
    by_column, by_row = np.zeros((4, most_columns)), np.zeros((3, height))
    lp = Lp(
        np.zeros(most_columns + 1, np.uint32),
        np.empty(most_entries, np.uint32),
        np.empty(most_entries),
        *by_column,
        np.empty(most_columns, np.int64),
        rhs,
        np.empty((height, height)),
        np.empty(height, np.int64),
        *by_row,
        np.empty(height, np.int64),
        tight,
        np.zeros(4, np.int64),
    )
    _add_surpluses(lp)
    return lp


@jit_lean
def _add_surpluses(lp: Lp) -> None:
    for row in range(len(lp.rhs)):
        lp.rows[row], lp.entries[row] = row, -1.0
        close_column(lp, row + 1, 0.0)
    _reset_basis(lp)


@jit_lean
def close_column(lp: Lp, end: int, cost: float) -> int:
    """Make a column of the entries written since the last one, up to `end`; return its number."""
    column = lp.counters[COLUMNS]
    lp.starts[column + 1], lp.cost[column], lp.position[column], lp.weight[column] = end, cost, -1, 1.0
    lp.counters[COLUMNS] += 1
    return column


@jit_lean
def want_in_basis(lp: Lp, column: int) -> None:
    """Ask for a column in the starting basis. Those asked for last are installed first."""
    if lp.counters[TO_INSTALL] < len(lp.wanted):
        lp.wanted[lp.counters[TO_INSTALL]] = column
        lp.counters[TO_INSTALL] += 1


@jit_lean
def optimise(lp: Lp, work: int) -> bool:
    """Pivot for about `work` steps; return whether the basis is optimal."""
    until = lp.counters[WORK] + work
    while lp.counters[WORK] < until:
        if lp.counters[TO_INSTALL]:
            _install_next(lp)
        elif _refresh(lp) > _MOST_DRIFT and lp.counters[UPDATES] > len(lp.rhs):
            _start_rebuild(lp)
        elif not _dual_pivots(lp, until) and _primal_pivots(lp, until):
            return True
    return False


@jit_lean
def basic_values(lp: Lp, rhs: Floats, values: Floats) -> None:
    """Write the basic columns' values for this right-hand side."""
    for place in range(len(rhs)):
        values[place] = _dot(lp.inverse[place], rhs)


@jit_lean
def _reset_basis(lp: Lp) -> None:
    for row in range(len(lp.rhs)):
        line = lp.inverse[row]
        for other in range(len(line)):
            line[other] = 0.0
        line[row], lp.basis[row], lp.position[row] = -1.0, row, row


@jit_lean
def _start_rebuild(lp: Lp) -> None:
    for row in range(len(lp.rhs)):
        lp.tight[row] = lp.position[row] < 0
    for column in lp.basis:
        if column >= len(lp.rhs):
            want_in_basis(lp, column)
            lp.position[column] = -1
    _reset_basis(lp)


@jit_lean
def _install_next(lp: Lp) -> None:
    """Put a wanted column in the place of a surplus, unless it depends on those before it."""
    lp.counters[TO_INSTALL] -= 1
    column = lp.wanted[lp.counters[TO_INSTALL]]
    _find_direction(lp, column)
    best, best_score = -1, 0.0
    for place in range(len(lp.rhs)):
        if lp.basis[place] == place and abs(lp.direction[place]) > 1e-5:
            score = abs(lp.direction[place]) * (1.0 if lp.tight[place] else 1e-6)
            if score > best_score:
                best, best_score = place, score
    if best >= 0:
        _exchange(lp, best, column)
    lp.counters[UPDATES] = 0


@jit_lean
def _refresh(lp: Lp) -> float:
    """Recompute values, duals and reduced costs from the inverse; return how far that has drifted."""
    basic_values(lp, lp.rhs, lp.x)
    for row in range(len(lp.rhs)):
        lp.duals[row] = 0.0
    for place, column in enumerate(lp.basis):
        if lp.cost[column] != 0.0:
            _add_multiple(lp.duals, lp.cost[column], lp.inverse[place])
    _multiply_columns(lp, lp.duals)
    for column in range(lp.counters[COLUMNS]):
        lp.reduced[column] = lp.cost[column] - lp.along[column]
    drift = 0.0
    for column in lp.basis:
        drift = max(drift, abs(lp.reduced[column]) / (1.0 + lp.cost[column]))
        lp.reduced[column] = 0.0
    lp.counters[WORK] += len(lp.rhs) ** 2 // 4 + 100
    return drift


@jit_lean
def _primal_pivots(lp: Lp, until: int) -> bool:
    """Improve a feasible basis by Devex pricing; return whether it is optimal."""
    reduced, weight, along = lp.reduced, lp.weight, lp.along
    columns = lp.counters[COLUMNS]
    for column in range(columns):
        weight[column] = 1.0
    while lp.counters[WORK] < until:
        entering, best = -1, 0.0
        for column in range(columns):
            gain = min(reduced[column] + TOLERANCE, 0.0)
            if gain * gain > best * weight[column]:
                entering, best = column, gain * gain / weight[column]
        if entering < 0:
            return True
        _find_direction(lp, entering)
        place = _leaving_place(lp)
        if place < 0:  # the costs are not negative, so only rounding makes a ray
            reduced[entering] = 0.0
            continue
        _multiply_columns(lp, lp.inverse[place])
        scale = weight[entering] / lp.direction[place] ** 2
        for column in range(columns):
            weight[column] = max(weight[column], along[column] * along[column] * scale)
        weight[lp.basis[place]] = max(scale, 1.0)
        lp.x[place] = max(lp.x[place], 0.0)
        _pivot(lp, place, entering)
    return False


@jit_lean
def _leaving_place(lp: Lp) -> int:
    """Harris' ratio test: the largest pivot among the places that block almost first."""
    longest = np.inf
    for place, rate in enumerate(lp.direction):
        room = max(lp.x[place], 0.0) + TOLERANCE
        if (rate > _SMALLEST_PIVOT) & (room < longest * rate):
            longest = room / rate
    best, largest = -1, _SMALLEST_PIVOT
    for place, rate in enumerate(lp.direction):
        if (rate > largest) & (lp.x[place] <= longest * rate):
            best, largest = place, rate
    return best


@jit_lean
def _dual_pivots(lp: Lp, until: int) -> bool:
    """Make the basis feasible by dual steepest edge, on costs shifted as needed; return whether it had to."""
    place = _most_infeasible(lp)
    if place < 0:
        return False
    for column in range(lp.counters[COLUMNS]):
        if lp.position[column] < 0:
            lp.reduced[column] = abs(lp.reduced[column]) + _COST_NUDGE * (1.0 + column * 0.6180339887 % 1.0)
    while place >= 0 and lp.counters[WORK] < until:
        _multiply_columns(lp, lp.inverse[place])
        entering = _entering_column(lp)
        if entering < 0:  # the programme is always feasible, so rounding is to blame
            _start_rebuild(lp)
            break
        _find_direction(lp, entering)
        lp.reduced[entering] = max(lp.reduced[entering], 0.0)
        _pivot(lp, place, entering)
        place = _most_infeasible(lp)
    return True


@jit_lean
def _most_infeasible(lp: Lp) -> int:
    allowed = 0.0
    for value in lp.rhs:
        allowed = max(allowed, abs(value))
    allowed = 100 * TOLERANCE + allowed * _NEGLIGIBLE
    best, best_score = -1, 0.0
    for place, value in enumerate(lp.x):
        if value < -allowed:
            score = value * value / _dot(lp.inverse[place], lp.inverse[place])
            lp.counters[WORK] += len(lp.x) // 8
            if score > best_score:
                best, best_score = place, score
    return best


@jit_lean
def _entering_column(lp: Lp) -> int:
    """Harris' ratio test along the pivot row."""
    longest = np.inf
    for column in range(lp.counters[COLUMNS]):
        rate, room = -lp.along[column], max(lp.reduced[column], 0.0) + TOLERANCE
        if (rate > _SMALLEST_PIVOT) & (room < longest * rate) & (lp.position[column] < 0):
            longest = room / rate
    best, largest = -1, _SMALLEST_PIVOT
    for column in range(lp.counters[COLUMNS]):
        rate = -lp.along[column]
        if (rate > largest) & (lp.reduced[column] <= longest * rate) & (lp.position[column] < 0):
            best, largest = column, rate
    return best


@jit_lean
def _pivot(lp: Lp, place: int, entering: int) -> None:
    """Bring a column in, given its direction and the pivot row."""
    step, dual_step = lp.x[place] / lp.direction[place], lp.reduced[entering] / lp.direction[place]
    _add_multiple(lp.x, -step, lp.direction)
    lp.x[place] = step
    _add_multiple(lp.duals, dual_step, lp.inverse[place])
    _add_multiple(lp.reduced[: lp.counters[COLUMNS]], -dual_step, lp.along)
    _exchange(lp, place, entering)
    for column in lp.basis:
        lp.reduced[column] = 0.0


@jit_lean
def _exchange(lp: Lp, place: int, entering: int) -> None:
    pivot_row, scale = lp.inverse[place], 1.0 / lp.direction[place]
    for row in range(len(pivot_row)):
        pivot_row[row] *= scale
    for other, rate in enumerate(lp.direction):
        if abs(rate) > _NEGLIGIBLE and other != place:
            _add_multiple(lp.inverse[other], -rate, pivot_row)
            lp.counters[WORK] += len(pivot_row) // 6 + 4
    lp.position[lp.basis[place]] = -1
    lp.basis[place], lp.position[entering] = entering, place
    lp.counters[UPDATES] += 1


@jit_lean
def _find_direction(lp: Lp, column: int) -> None:
    first, last = lp.starts[column], lp.starts[column + 1]
    for place in range(len(lp.direction)):
        total = 0.0
        for entry in range(first, last):
            total += lp.inverse[place, lp.rows[entry]] * lp.entries[entry]
        lp.direction[place] = total
    lp.counters[WORK] += len(lp.direction) * np.int64(last - first + 2)


@jit_lean
def _multiply_columns(lp: Lp, vector: Floats) -> None:
    """Write each column's product with `vector` to `along`."""
    columns = lp.counters[COLUMNS]
    for column in range(columns):
        total = 0.0
        for entry in range(lp.starts[column], lp.starts[column + 1]):
            total += vector[lp.rows[entry]] * lp.entries[entry]
        lp.along[column] = total
    lp.counters[WORK] += np.int64(lp.starts[columns]) + 3 * columns


@jit_lean
def _add_multiple(target: Floats, factor: float, source: Floats) -> None:
    for index in range(len(target)):
        target[index] += factor * source[index]


@jit_lean
def _dot(left: Floats, right: Floats) -> float:
    """Four running sums: quick without fast-math, so the result is the same on every processor."""
    first = second = third = fourth = 0.0
    for block in range(len(left) // 4):
        first += left[4 * block] * right[4 * block]
        second += left[4 * block + 1] * right[4 * block + 1]
        third += left[4 * block + 2] * right[4 * block + 2]
        fourth += left[4 * block + 3] * right[4 * block + 3]
    for index in range(len(left) // 4 * 4, len(left)):
        first += left[index] * right[index]
    return first + second + third + fourth
