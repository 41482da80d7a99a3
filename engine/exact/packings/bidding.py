"""Kernels of the local search under rules: the items in a pool bid for places in the bins.

Every bin keeps every rule at all times. A trade gives a bin one or two items of the pool for up to two of its own, and
the best trade leaves the least weight in the pool, until that fits the bins in reserve. A measure weighs more while the
pool has too much of it, and a type while it waits there, so what is hard to place is placed first.
"""

from ...jit import jit_lean
from ...rng import below, uniform
from ...rules.table import empty, join, may_join, may_meet
from .yard import (
    MOST_BIDDERS,
    MOST_TRADERS,
    OFFERS,
    POOLED,
    STEP,
    WORK,
    Yard,
    excess,
    from_pool,
    load_without,
    sketch_gaps,
    split_pool,
    to_pool,
)

_BARRED = 1e30  # the weight of an item that must stay where it is
_NO_GAIN = 1e-12
_LEAST_WEIGHT = 1e-3  # so that an item with no size is still worth placing
_LEAST_GROWTH = 0.1
_LARGE_FIRST = 0.1  # a large item outweighs small ones of the same total, which are easier to place
_FADE_EVERY = 16  # steps
_KEPT = 0.99  # of the weight that a type has gained, each time
_SCARCER = 1.08
_PUSH_EVERY = 4  # steps


@jit_lean
def bid(yard: Yard, work: int) -> bool:
    """Search for about `work` steps; return True once the pool is empty."""
    counters, bins = yard.counters, len(yard.stock) - yard.reserve
    if not counters[STEP]:
        _rebase(yard)
        for row in range(bins):
            sketch_gaps(yard, row)
    until = counters[WORK] + work
    while counters[POOLED] and counters[WORK] < until:
        counters[STEP] += 1
        if yard.reserve and split_pool(yard):
            return True
        _list_offers(yard)
        gain, first, second, offer, row = _next_trade(yard, bins)
        if gain <= 0 and (row < 0 or counters[STEP] % _PUSH_EVERY == 0) and _push_in(yard, gain):
            row = -1
        if row >= 0:
            _trade(yard, row, first, second, offer)
        if gain <= _NO_GAIN:
            _reweigh(yard)
    return counters[POOLED] == 0


@jit_lean
def _next_trade(yard: Yard, bins: int) -> tuple[float, int, int, int, int]:
    """Return the best trade of the first bin that gains, or else the least bad of all; and its bin, or -1."""
    best, chosen, row = (-_BARRED / 2, -1, -1, -1), -1, below(yard.random, bins)
    for _ in range(bins):
        row = row + 1 if row + 1 < bins else 0
        trade = _best_trade(yard, row, best[0])
        if trade[3] >= 0:
            best, chosen = trade, row
            if best[0] > _NO_GAIN:
                break
    return best[0], best[1], best[2], best[3], chosen


@jit_lean
def _reweigh(yard: Yard) -> None:
    for type_ in yard.pool[: yard.counters[POOLED]]:
        yard.weight[type_] += yard.growth * uniform(yard.random) * (yard.base[type_] + _LEAST_GROWTH)
    if below(yard.random, _FADE_EVERY) == 0:
        for measure in range(len(yard.blend)):
            if yard.reserve and excess(yard, measure) > 0:
                yard.blend[measure] *= _SCARCER
        _rebase(yard)


@jit_lean
def _rebase(yard: Yard) -> None:
    """Weigh each type by the present blend of the measures, and let what it has gained beyond that fade."""
    total = 0.0
    for part in yard.blend:
        total += part
    for measure in range(len(yard.blend)):
        yard.blend[measure] = max(yard.blend[measure] / total, _LEAST_WEIGHT)
    for type_ in range(len(yard.weight)):
        share = _LEAST_WEIGHT
        for measure in range(len(yard.blend)):
            share += yard.blend[measure] * yard.shares[type_, measure]
        base = share * (1 + _LARGE_FIRST * share / (1 + share))
        yard.weight[type_] = base + _KEPT * (yard.weight[type_] - yard.base[type_])
        yard.base[type_] = base
    yard.counters[WORK] += len(yard.weight) * (len(yard.blend) + 4)


@jit_lean
def _list_offers(yard: Yard) -> None:
    pool, pooled, loads = yard.pool, yard.counters[POOLED], yard.table.loads
    for place in range(MOST_BIDDERS if pooled > MOST_BIDDERS else 0):
        other = place + below(yard.random, pooled - place)
        pool[place], pool[other] = pool[other], pool[place]
    yard.counters[OFFERS] = 0
    for first in range(min(pooled, MOST_BIDDERS)):
        for second in range(-1, first):
            if second < 0 or may_meet(yard.table, loads[pool[first]], loads[pool[second]]):
                _add_offer(yard, first, second)


@jit_lean
def _add_offer(yard: Yard, first: int, second: int) -> None:
    one, other, sketch = yard.pool[first], yard.pool[max(second, 0)], 0
    weight = yard.weight[one] + (yard.weight[other] if second >= 0 else 0.0)
    yard.counters[WORK] += 40
    for measure, scale in enumerate(yard.sketcher.scales):
        amount = yard.table.loads[one, measure] + (yard.table.loads[other, measure] if second >= 0 else 0)
        field = int(amount * scale)
        if field >> (yard.sketcher.field_bits - 1):
            return
        sketch = sketch << yard.sketcher.field_bits | field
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
def _best_trade(yard: Yard, row: int, to_beat: float) -> tuple[float, int, int, int]:
    """Return a bin's best trade that gains more than `to_beat`: the gain, two slots or -1, and the offer or -1."""
    traders, offers, guards = min(yard.length[row], MOST_TRADERS), yard.counters[OFFERS], yard.sketcher.guards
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
    load_without(yard, row, first, second, load)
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
            to_pool(yard, row, slot)
    for side in range(2):
        if yard.offers[offer, side] >= 0:
            from_pool(yard, row, yard.offers[offer, side])
    sketch_gaps(yard, row)


@jit_lean
def _push_in(yard: Yard, to_beat: float) -> bool:
    """Put one item of the pool in the bin where least weight must leave for it, if that gains more than `to_beat`."""
    place, start, chosen = below(yard.random, yard.counters[POOLED]), below(yard.random, 2**20), -1
    type_ = yard.pool[place]
    for row in range(len(yard.stock) - yard.reserve):
        gain = yard.weight[type_] - _make_way(yard, row, type_, start, yard.weight[type_] - to_beat, False)
        if gain > to_beat:
            to_beat, chosen = gain, row
    if chosen >= 0:
        _make_way(yard, chosen, type_, start, _BARRED, True)
        for slot in range(yard.length[chosen] - 1, -1, -1):
            if yard.stays[chosen, slot] < 0:
                to_pool(yard, chosen, slot)
        from_pool(yard, chosen, place)
        sketch_gaps(yard, chosen)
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
