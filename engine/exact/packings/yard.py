"""The bins and the pool of the local search under rules, and the simple moves between them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import jit_lean
from ...model import Floats, Ints
from ...rng import RandomState, below
from ...rules.sketches import Sketcher
from ...rules.table import Table, empty, join, may_join

POOLED, WORK, STEP, OFFERS = range(4)  # places in `Yard.counters`
MOST_TRADERS = 16  # items of one bin that take part in its trades
MOST_BIDDERS = 10  # items of the pool that take part in one step
MOST_OFFERS = MOST_BIDDERS * (MOST_BIDDERS + 1) // 2
_TENURE = 7  # an item stays in its new bin for up to so many steps
_MOST_SPLIT_STEPS = 500


class Yard(NamedTuple):
    """Bins and a pool, as lists of item types."""

    table: Table
    stock: Ints  # of each bin
    reserve: int  # the last bins, two at most, take no part in trades: they wait for the whole pool
    types: NDArray[np.int32]  # [bin, slot]
    stays: NDArray[np.int32]  # [bin, slot]: the step until which the item stays
    length: Ints
    gaps: Ints  # [bin, subset]: the sketch of the room with none, one or two of its items taken out
    pool: Ints
    shares: Floats  # [type, measure], in mean items
    blend: Floats  # how much each measure counts
    base: Floats  # by type: the weight that follows from those two
    weight: Floats
    growth: float  # of a waiting type's weight in a step that gains nothing
    offers: Ints  # [offer]: two places in the pool, or one and -1; the heaviest offer first
    offer_weights: Floats
    offer_sketches: Ints
    sketcher: Sketcher
    loads: Ints  # scratch, like the next two
    sides: Ints
    slot_weights: Floats
    counters: Ints
    random: RandomState


@jit_lean
def sketch_gaps(yard: Yard, row: int) -> None:
    """In a bin with too many items, choose anew those that take part."""
    types, stays, length, loads = yard.types[row], yard.stays[row], yard.length[row], yard.table.loads
    for slot in range(MOST_TRADERS if length > MOST_TRADERS else 0):
        other = slot + below(yard.random, length - slot)
        types[slot], types[other], stays[slot], stays[other] = types[other], types[slot], stays[other], stays[slot]
    held, subset = yard.loads[0], 0
    load_without(yard, row, -1, -1, held)
    for first in range(-1, min(length, MOST_TRADERS)):
        for second in range(-1, max(first, 0)):
            sketch = 0
            for measure, scale in enumerate(yard.sketcher.scales):
                room = yard.table.limits[yard.stock[row], measure] - held[measure]
                room += loads[types[first], measure] if first >= 0 else 0
                room += loads[types[second], measure] if second >= 0 else 0
                sketch = sketch << yard.sketcher.field_bits | int(room * scale)
            yard.gaps[row, subset] = sketch | yard.sketcher.guards
            subset += 1
    yard.counters[WORK] += 3 * subset * len(yard.sketcher.scales)


@jit_lean
def load_without(yard: Yard, row: int, first: int, second: int, load: Ints) -> None:
    """Write the load of a bin less the items in two slots, either of which may be -1."""
    empty(load)
    for slot in range(yard.length[row]):
        if slot != first and slot != second:
            join(yard.table, load, yard.table.loads[yard.types[row, slot]], 1, load)
    yard.counters[WORK] += yard.length[row] * (len(load) + 4)


@jit_lean
def to_pool(yard: Yard, row: int, slot: int) -> None:
    """Take an item out of a bin. The bin's last item takes its slot."""
    yard.pool[yard.counters[POOLED]] = yard.types[row, slot]
    yard.counters[POOLED] += 1
    yard.length[row] -= 1
    last = yard.length[row]
    yard.types[row, slot], yard.stays[row, slot] = yard.types[row, last], yard.stays[row, last]


@jit_lean
def from_pool(yard: Yard, row: int, place: int) -> None:
    """Put an item of the pool in a bin, where it stays for a few steps. The pool's last item takes its place."""
    slot = yard.length[row]
    yard.types[row, slot] = yard.pool[place]
    yard.stays[row, slot] = yard.counters[STEP] + 2 + below(yard.random, _TENURE)
    yard.length[row] += 1
    yard.counters[POOLED] -= 1
    yard.pool[place] = yard.pool[yard.counters[POOLED]]


@jit_lean
def excess(yard: Yard, measure: int) -> int:
    """Return by how much the pool is over the reserved bins' room."""
    excess = 0
    for type_ in yard.pool[: yard.counters[POOLED]]:
        excess += yard.table.loads[type_, measure]
    for row in range(len(yard.stock) - yard.reserve, len(yard.stock)):
        excess -= yard.table.limits[yard.stock[row], measure]
    return excess


@jit_lean
def split_pool(yard: Yard) -> bool:
    """Search briefly for a way to put the whole pool in the reserved bins, and take it."""
    for measure in range(len(yard.blend)):
        if excess(yard, measure) > 0:
            return False
    table, pooled, first_row, sides = yard.table, yard.counters[POOLED], len(yard.stock) - yard.reserve, yard.sides
    if pooled >= len(sides):
        return False
    for place in range(1, pooled):
        while place and yard.base[yard.pool[place - 1]] < yard.base[yard.pool[place]]:
            yard.pool[place - 1], yard.pool[place] = yard.pool[place], yard.pool[place - 1]
            place -= 1
    held, place, steps = yard.loads[1:], 0, 0  # two rows for each place: the bins before its item goes in
    empty(held[0])
    empty(held[1])
    sides[0] = -1
    while 0 <= place < pooled and steps < _MOST_SPLIT_STEPS + 2 * pooled:
        steps, sides[place] = steps + 1, sides[place] + 1
        side, item = sides[place], table.loads[yard.pool[place]]
        if side == yard.reserve:
            place -= 1
        elif may_join(table, held[2 * place + side], item, yard.stock[first_row + side]):
            join(table, held[2 * place + side], item, 1, held[2 * place + 2 + side])
            join(table, held[2 * place + 1 - side], held[0], 1, held[2 * place + 3 - side])
            place += 1
            sides[place] = -1
    yard.counters[WORK] += steps * (10 + table.loads.shape[1])
    if place < pooled:
        return False
    for place in range(pooled - 1, -1, -1):
        from_pool(yard, first_row + sides[place], place)
    return True
