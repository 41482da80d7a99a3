"""Kernels of the local search under rules: the items in a pool bid for places in the bins.

Every bin keeps every rule at all times. A trade gives a bin one or two items of the pool for up to two of its own, and
the best trade leaves the least weight in the pool. A type's weight starts as its share of a bin, grows while it waits
in the pool, and fades back, so items that are hard to place are placed first.
"""

from typing import NamedTuple

from ...jit import jit_lean
from ...model import Floats, Ints
from ...rng import RandomState, below, uniform
from ...rules.table import Table, empty, join, may_join, may_meet

POOLED, WORK, STEP, OFFERS, CURSOR = range(5)  # places in `Yard.counters`
MOST_TRADERS = 16  # items of one bin that take part in its trades
SUBSETS = 1 + MOST_TRADERS * (MOST_TRADERS + 1) // 2
_MOST_BIDDERS = 10  # items of the pool that take part in one step
MOST_OFFERS = _MOST_BIDDERS * (_MOST_BIDDERS + 1) // 2
_BARRED = 1e30  # the weight of an item that must stay where it is
_FADE_EVERY = 16  # steps
_PUSH_EVERY = 4


class Yard(NamedTuple):
    """Bins and a pool, as lists of item types.

    A *sketch* holds a rough amount of each measure in one word, each below a guard bit. One subtraction of two
    sketches then rules out most offers that do not fit.
    """

    table: Table
    stock: Ints  # of each bin
    types: Ints  # [bin, slot]
    stays: Ints  # [bin, slot]: the step until which the item stays
    length: Ints
    gaps: Ints  # [bin, subset]: the sketch of the room with none, one or two of its items taken out
    pool: Ints
    base: Floats  # by type
    weight: Floats
    offers: Ints  # [offer]: two places in the pool, or one and -1; the heaviest offer first
    offer_weights: Floats
    offer_sketches: Ints
    scales: Floats  # by measure: from an amount to its field of a sketch
    field_bits: int
    guards: int
    loads: Ints  # three rows of scratch
    slot_weights: Floats  # scratch
    counters: Ints
    random: RandomState
    tuning: Floats


@jit_lean
def bid(yard: Yard, work: int) -> bool:
    """Search for about `work` steps; return True once the pool is empty."""
    counters, bins = yard.counters, len(yard.stock)
    for row in range(0 if counters[STEP] else bins):
        _sketch_gaps(yard, row)
    until = counters[WORK] + work
    while counters[POOLED] and counters[WORK] < until:
        counters[STEP] += 1
        _list_offers(yard)
        best, row = (-_BARRED / 2, -1, -1, -1), -1
        for _ in range(bins):
            counters[CURSOR] = counters[CURSOR] + 1 if counters[CURSOR] + 1 < bins else 0
            trade = _best_trade(yard, counters[CURSOR], best[0])
            if trade[3] >= 0:
                best, row = trade, counters[CURSOR]
                if best[0] > yard.tuning[3]:
                    break
        counters[CURSOR] = below(yard.random, bins)
        if best[0] <= 0 and (row < 0 or counters[STEP] % _PUSH_EVERY == 0) and _push_in(yard, best[0]):
            row = -1
        if row >= 0:
            _trade(yard, row, best[1], best[2], best[3])
        if best[0] <= 1e-12:
            _reweigh(yard)
    return counters[POOLED] == 0


@jit_lean
def _reweigh(yard: Yard) -> None:
    for type_ in yard.pool[: yard.counters[POOLED]]:
        yard.weight[type_] += yard.tuning[0] * uniform(yard.random) * (yard.base[type_] + yard.tuning[4])
    if below(yard.random, _FADE_EVERY) == 0:
        for type_ in range(len(yard.weight)):
            yard.weight[type_] -= yard.tuning[1] * (yard.weight[type_] - yard.base[type_])
        yard.counters[WORK] += len(yard.weight)


@jit_lean
def _list_offers(yard: Yard) -> None:
    pool, pooled, loads = yard.pool, yard.counters[POOLED], yard.table.loads
    for place in range(_MOST_BIDDERS if pooled > _MOST_BIDDERS else 0):
        other = place + below(yard.random, pooled - place)
        pool[place], pool[other] = pool[other], pool[place]
    yard.counters[OFFERS] = 0
    for first in range(min(pooled, _MOST_BIDDERS)):
        for second in range(-1, first):
            if second < 0 or may_meet(yard.table, loads[pool[first]], loads[pool[second]]):
                _add_offer(yard, first, second)


@jit_lean
def _add_offer(yard: Yard, first: int, second: int) -> None:
    one, other, sketch = yard.pool[first], yard.pool[max(second, 0)], 0
    weight = yard.weight[one] + (yard.weight[other] if second >= 0 else 0.0)
    yard.counters[WORK] += 40
    for measure, scale in enumerate(yard.scales):
        amount = yard.table.loads[one, measure] + (yard.table.loads[other, measure] if second >= 0 else 0)
        field = int(amount * scale)
        if field >> (yard.field_bits - 1):
            return
        sketch = sketch << yard.field_bits | field
    place = yard.counters[OFFERS]
    while place and yard.offer_weights[place - 1] < weight:
        yard.offers[place, 0], yard.offers[place, 1] = yard.offers[place - 1, 0], yard.offers[place - 1, 1]
        yard.offer_weights[place] = yard.offer_weights[place - 1]
        yard.offer_sketches[place] = yard.offer_sketches[place - 1]
        place -= 1
    yard.offers[place, 0], yard.offers[place, 1] = first, second
    yard.offer_weights[place], yard.offer_sketches[place] = weight, sketch
    yard.counters[OFFERS] += 1


@jit_lean
def _sketch_gaps(yard: Yard, row: int) -> None:
    """In a bin with too many items, choose anew those that take part."""
    types, stays, length, loads = yard.types[row], yard.stays[row], yard.length[row], yard.table.loads
    for slot in range(MOST_TRADERS if length > MOST_TRADERS else 0):
        other = slot + below(yard.random, length - slot)
        types[slot], types[other], stays[slot], stays[other] = types[other], types[slot], stays[other], stays[slot]
    held, subset = yard.loads[0], 0
    _load_without(yard, row, -1, -1, held)
    for first in range(-1, min(length, MOST_TRADERS)):
        for second in range(-1, max(first, 0)):
            sketch = 0
            for measure, scale in enumerate(yard.scales):
                room = yard.table.limits[yard.stock[row], measure] - held[measure]
                room += loads[types[first], measure] if first >= 0 else 0
                room += loads[types[second], measure] if second >= 0 else 0
                sketch = sketch << yard.field_bits | int(room * scale)
            yard.gaps[row, subset] = sketch | yard.guards
            subset += 1
    yard.counters[WORK] += 3 * subset * len(yard.scales)


@jit_lean
def _load_without(yard: Yard, row: int, first: int, second: int, load: Ints) -> None:
    empty(load)
    for slot in range(yard.length[row]):
        if slot != first and slot != second:
            join(yard.table, load, yard.table.loads[yard.types[row, slot]], 1, load)
    yard.counters[WORK] += yard.length[row] * (len(load) + 4)


@jit_lean
def _best_trade(yard: Yard, row: int, to_beat: float) -> tuple[float, int, int, int]:
    """Return a bin's best trade that gains more than `to_beat`: the gain, two slots or -1, and the offer or -1."""
    traders, offers, guards = min(yard.length[row], MOST_TRADERS), yard.counters[OFFERS], yard.guards
    weights, gaps, best, subset, looks = yard.slot_weights, yard.gaps[row], (to_beat, -1, -1, -1), 0, 0
    for slot in range(traders):
        weights[slot + 1] = (
            _BARRED if yard.stays[row, slot] > yard.counters[STEP] else yard.weight[yard.types[row, slot]]
        )
    for first in range(traders + 1):
        for second in range(max(first, 1)):
            given, gap, offer = weights[first] + weights[second], gaps[subset], 0
            subset += 1
            while offer < offers and yard.offer_weights[offer] - given > best[0]:
                if (gap - yard.offer_sketches[offer]) & guards == guards and _may_trade(
                    yard, row, first - 1, second - 1, offer
                ):
                    best = yard.offer_weights[offer] - given, first - 1, second - 1, offer
                    break
                offer += 1
            looks += offer
    yard.counters[WORK] += 20 + 6 * subset + looks
    return best


@jit_lean
def _may_trade(yard: Yard, row: int, first: int, second: int, offer: int) -> bool:
    """A trade that takes a type out and puts it in again is none."""
    table, load = yard.table, yard.loads[0]
    for side in range(2):
        place = yard.offers[offer, side]
        for slot in (first, second):
            if place >= 0 and slot >= 0 and yard.pool[place] == yard.types[row, slot]:
                return False
    _load_without(yard, row, first, second, load)
    for side in range(2):
        if yard.offers[offer, side] >= 0:
            item = table.loads[yard.pool[yard.offers[offer, side]]]
            if not may_join(table, load, item, yard.stock[row]):
                return False
            join(table, load, item, 1, load)
    return True


@jit_lean
def _trade(yard: Yard, row: int, first: int, second: int, offer: int) -> None:
    """The higher slot and the higher place go first, so that taking one moves none of the others."""
    for slot in (first, second):
        if slot >= 0:
            _to_pool(yard, row, slot)
    for side in range(2):
        if yard.offers[offer, side] >= 0:
            _from_pool(yard, row, yard.offers[offer, side])
    _sketch_gaps(yard, row)


@jit_lean
def _to_pool(yard: Yard, row: int, slot: int) -> None:
    yard.pool[yard.counters[POOLED]] = yard.types[row, slot]
    yard.counters[POOLED] += 1
    yard.length[row] -= 1
    last = yard.length[row]
    yard.types[row, slot], yard.stays[row, slot] = yard.types[row, last], yard.stays[row, last]


@jit_lean
def _from_pool(yard: Yard, row: int, place: int) -> None:
    slot = yard.length[row]
    yard.types[row, slot] = yard.pool[place]
    yard.stays[row, slot] = yard.counters[STEP] + 2 + below(yard.random, int(yard.tuning[2]))
    yard.length[row] += 1
    yard.counters[POOLED] -= 1
    yard.pool[place] = yard.pool[yard.counters[POOLED]]


@jit_lean
def _push_in(yard: Yard, to_beat: float) -> bool:
    """Put one item of the pool in the bin where least weight must leave for it, if that gains more than `to_beat`."""
    place, start, chosen = below(yard.random, yard.counters[POOLED]), below(yard.random, 2**20), -1
    type_ = yard.pool[place]
    for row in range(len(yard.stock)):
        gain = yard.weight[type_] - _make_way(yard, row, type_, start, yard.weight[type_] - to_beat, False)
        if gain > to_beat:
            to_beat, chosen = gain, row
    if chosen >= 0:
        _make_way(yard, chosen, type_, start, _BARRED, True)
        for slot in range(yard.length[chosen] - 1, -1, -1):
            if yard.stays[chosen, slot] < 0:
                _to_pool(yard, chosen, slot)
        _from_pool(yard, chosen, place)
        _sketch_gaps(yard, chosen)
    return chosen >= 0


@jit_lean
def _make_way(yard: Yard, row: int, type_: int, start: int, most: float, marks: bool) -> float:
    """Refill a bin around a new item, from some slot on. Return the weight left over, and mark its slots if asked."""
    table, load, length, lost = yard.table, yard.loads[0], yard.length[row], 0.0
    empty(load)
    if not may_join(table, load, table.loads[type_], yard.stock[row]):
        return _BARRED
    join(table, load, table.loads[type_], 1, load)
    slot = start % max(length, 1)
    for _ in range(length):
        slot = slot + 1 if slot + 1 < length else 0
        held = yard.types[row, slot]
        yard.counters[WORK] += 2 * len(load) + 10
        if may_join(table, load, table.loads[held], yard.stock[row]):
            join(table, load, table.loads[held], 1, load)
            continue
        lost += yard.weight[held]
        if lost >= most or held == type_ or yard.stays[row, slot] > yard.counters[STEP]:
            return _BARRED
        if marks:
            yard.stays[row, slot] = -1
    return lost
