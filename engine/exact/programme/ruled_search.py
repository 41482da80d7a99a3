"""Kernels that search the patterns of one stock under rules, depth first and in exact integers.

Each level keeps the kinds that may still join the bin. Knapsack tables bound what they can add: one for each *view*,
which is a weighted sum of the measures, rounded down to cells. A table ignores conflicts, cuts and all other views, and
minds one limit on groups by a layer for each number of groups still to be opened. So it only overstates.
"""

from typing import NamedTuple

from ...jit import jit_lean
from ...model import Floats, Ints
from ...rules.sketches import Sketcher, sketch_of_room
from ...rules.table import Table, copies_to_join, join, may_join
from .pricing import Items, Patterns, Prices, cut_penalty, take_or_leave

FOUND, WORK, BEST_LENGTH = range(3)  # places in `Walk.counters`
_NEXT, _END, _PLACE, _COPIES, _VALUE, _PARITIES, _LAYER = range(7)  # places in a level of `Walk.path`
PATH_COLUMNS = 7
_MOST_USES = 3  # of one kind among the patterns of one call: diverse columns converge sooner
_ABOVE = 1 + 1e-14  # so that rounding never makes a density too low
_NODE_WORK = 40
_LOOK_WORK = 3  # of trying one candidate


class Walk(NamedTuple):
    """Kinds by place, in the order of the search, with their tables and the search's stack."""

    table: Table
    stock: int
    kinds: Ints  # each place's own place in the node
    values: Ints
    sketcher: Sketcher
    sketches: Ints
    most: Ints  # copies in one bin
    group: Ints  # equal groups lie together; -1 is none, and comes first
    weights: Ints  # [view, place]
    shifts: Ints  # by view: a weight is shifted so far to give cells
    density: Floats  # no later place has more value for its weight in the first view
    best: Ints  # [view, place, layer, cell]: the most value from this place on; the last three places are scratch
    free: Ints  # [level, view]
    loads: Ints  # [level, column]
    candidates: Ints  # [level]: places
    path: Ints
    blocked: Ints  # by the node's place: whether it is a rival of the last kind, or used up for this call
    uses: Ints
    is_done: Ints  # by place: no pattern that begins there is worth more than the threshold
    counters: Ints


@jit_lean
def fill_tables(walk: Walk) -> None:
    """A place's row takes it that the group of the place before it is open already."""
    count, layers = len(walk.kinds), walk.best.shape[2]
    for view in range(len(walk.weights)):
        best = walk.best[view]
        best[count] = 0
        group_end = count
        for place in range(count - 1, -1, -1):
            opens = place > 0 and walk.group[place] != walk.group[place - 1]
            for layer in range(layers):
                _add_copies(walk, view, place, layer, count + 2 if opens else place)
            if opens:
                take_or_leave(best[place, 0], best[group_end, 0], 0, 0)
                for layer in range(1, layers):
                    _better_of(best[place, layer], best[group_end, layer], best[count + 2, layer - 1])
                group_end = place
    for place in range(count - 1, -1, -1):
        walk.density[place] = max(walk.density[place + 1], (walk.values[place] + 1) * _ABOVE / walk.weights[0, place])


@jit_lean
def _add_copies(walk: Walk, view: int, place: int, layer: int, row: int) -> None:
    """Add 1, 2, 4 ... copies to the next place's line, between two rows, so that the last lands in `row`."""
    left, batches = walk.most[place], 1
    while left >> batches:
        batches += 1
    source = walk.best[view, place + 1, layer]
    for batch in range(batches):
        target = walk.best[view, row if (batches - batch) % 2 else len(walk.kinds) + 1, layer]
        copies = min(1 << batch, left)
        cells = copies * walk.weights[view, place] >> walk.shifts[view]
        take_or_leave(target, source, cells, copies * walk.values[place])
        source, left = target, left - copies


@jit_lean
def _better_of(target: Ints, one: Ints, other: Ints) -> None:
    for cell in range(len(target)):
        target[cell] = max(one[cell], other[cell])


@jit_lean
def search_patterns(walk: Walk, items: Items, prices: Prices, found: Patterns, work: int, lists_all: bool) -> None:
    """Add to `found` the best pattern above the threshold that begins at each place, or all such patterns.

    Places whose search ran to its end, and found nothing that is left out of `found`, are marked as done.
    """
    count, until = len(walk.kinds), walk.counters[WORK] + work
    for first in range(count):
        if walk.is_done[first] or walk.blocked[walk.kinds[first]]:
            continue
        share = (until - walk.counters[WORK]) // (1 if lists_all else min(count - first, 16))
        if share <= 0 or not _has_room(walk, found):
            return
        walk.counters[BEST_LENGTH], before = 0, walk.counters[FOUND]
        is_complete = _search(walk, items, prices, found, first, walk.counters[WORK] + share, lists_all)
        if walk.counters[BEST_LENGTH]:
            _keep_best(walk, found)
        elif is_complete and (lists_all or not walk.counters[FOUND]):
            walk.is_done[first] = 1
        else:
            walk.counters[FOUND] = before
            if lists_all:
                return


@jit_lean
def _search(walk: Walk, items: Items, prices: Prices, found: Patterns, first: int, until: int, lists_all: bool) -> bool:
    """Return whether the search ran to its end."""
    path, threshold, level = walk.path, prices.thresholds[walk.stock], 0
    path[0, _NEXT], path[0, _END], path[0, _COPIES] = first, first + 1, 0
    path[0, _VALUE], path[0, _PARITIES], path[0, _LAYER] = 0, 0, walk.best.shape[2] - 1
    while level >= 0:
        walk.counters[WORK] += _NODE_WORK
        if walk.counters[WORK] > until:
            return False
        if not _advance(walk, level, threshold):
            level -= 1
            continue
        place, copies, layer = path[level, _PLACE], path[level, _COPIES], path[level, _LAYER]
        if walk.group[place] >= 0 and (level == 0 or walk.group[place] != walk.group[path[level - 1, _PLACE]]):
            layer -= 1
        bits = items.cut_bits[walk.kinds[place]]
        worth = path[level, _VALUE] + copies * walk.values[place]
        worth -= cut_penalty(prices, bits, path[level, _PARITIES], copies)
        if not _may_beat(walk, level, layer, threshold - worth):
            continue
        if worth > threshold:
            _write_path(walk, found, level + 1)
            if not lists_all:
                threshold, walk.counters[BEST_LENGTH] = worth, level + 1
            elif not _close_pattern(walk, found, level + 1):
                return False
        path[level + 1, _VALUE], path[level + 1, _LAYER] = worth, layer
        path[level + 1, _PARITIES] = path[level, _PARITIES] ^ bits if copies % 2 else path[level, _PARITIES]
        if _sift(walk, items, level, threshold - worth):
            level += 1
    return True


@jit_lean
def _advance(walk: Walk, level: int, threshold: int) -> bool:
    """Go on to one copy fewer, or to the level's next candidate. Return False if none could beat the threshold."""
    step = walk.path[level]
    if step[_COPIES] > 1:
        step[_COPIES] -= 1
        return True
    if step[_NEXT] == step[_END]:
        return False
    place = step[_PLACE] = walk.candidates[level, step[_NEXT]]
    step[_NEXT] += 1
    if step[_VALUE] + walk.best[0, place, step[_LAYER], walk.free[level, 0] >> walk.shifts[0]] <= threshold:
        return False
    step[_COPIES] = copies_to_join(walk.table, walk.loads[level], walk.table.loads[place], walk.stock, walk.most[place])
    return True


@jit_lean
def _may_beat(walk: Walk, level: int, layer: int, wanted: int) -> bool:
    """Write what the level's choice leaves of each view, and return whether more than `wanted` might go in there."""
    place, copies = walk.path[level, _PLACE], walk.path[level, _COPIES]
    for view in range(len(walk.weights)):
        free = walk.free[level + 1, view] = walk.free[level, view] - copies * walk.weights[view, place]
        if walk.best[view, place + 1, layer, free >> walk.shifts[view]] <= wanted:
            return False
    return walk.density[place + 1] * (walk.free[level + 1, 0] + 1) >= wanted


@jit_lean
def _sift(walk: Walk, items: Items, level: int, wanted: int) -> bool:
    """Put the level's choice in the bin, and list the later candidates that may still join it to some purpose."""
    step, below, load = walk.path[level], walk.path[level + 1], walk.loads[level + 1]
    place, kind = step[_PLACE], walk.kinds[step[_PLACE]]
    join(walk.table, walk.loads[level], walk.table.loads[place], step[_COPIES], load)
    for entry in range(items.rival_starts[kind], items.rival_starts[kind + 1]):
        walk.blocked[items.rivals[entry]] += 1
    rest, free, shift = walk.best[0, place + 1, below[_LAYER]], walk.free[level + 1, 0], walk.shifts[0]
    room, guards = sketch_of_room(walk.sketcher, walk.table.limits[walk.stock], load), walk.sketcher.guards
    end, kept = step[_END] if level else len(walk.kinds), 0
    for index in range(step[_NEXT], end):
        other = walk.candidates[level, index]
        walk.candidates[level + 1, kept] = other
        kept += (room - walk.sketches[other]) & guards == guards
    walk.counters[WORK] += end - step[_NEXT] + _LOOK_WORK * kept
    end, kept = kept, 0
    for index in range(end):
        other = walk.candidates[level + 1, index]
        walk.candidates[level + 1, kept] = other
        kept += walk.values[other] + rest[max(free - walk.weights[0, other], 0) >> shift] > wanted
    walk.counters[WORK] += (_LOOK_WORK + len(load)) * kept
    end, kept = kept, 0
    for index in range(end):
        other = walk.candidates[level + 1, index]
        if may_join(walk.table, load, walk.table.loads[other], walk.stock) and not walk.blocked[walk.kinds[other]]:
            walk.candidates[level + 1, kept] = other
            kept += 1
    for entry in range(items.rival_starts[kind], items.rival_starts[kind + 1]):
        walk.blocked[items.rivals[entry]] -= 1
    below[_NEXT], below[_END], below[_COPIES] = 0, kept, 0
    return kept > 0


@jit_lean
def _has_room(walk: Walk, found: Patterns) -> bool:
    patterns = walk.counters[FOUND]
    return patterns < len(found.stock) and found.starts[patterns] + len(walk.path) <= len(found.kinds)


@jit_lean
def _write_path(walk: Walk, found: Patterns, length: int) -> None:
    start = found.starts[walk.counters[FOUND]]
    for level in range(length):
        found.kinds[start + level] = walk.kinds[walk.path[level, _PLACE]]
        found.copies[start + level] = walk.path[level, _COPIES]


@jit_lean
def _close_pattern(walk: Walk, found: Patterns, length: int) -> bool:
    """Keep the pattern that was written last, and return whether there is room for another."""
    pattern = walk.counters[FOUND]
    found.starts[pattern + 1], found.stock[pattern] = found.starts[pattern] + length, walk.stock
    walk.counters[FOUND] += 1
    return _has_room(walk, found)


@jit_lean
def _keep_best(walk: Walk, found: Patterns) -> None:
    start, length = found.starts[walk.counters[FOUND]], walk.counters[BEST_LENGTH]
    for kind in found.kinds[start : start + length]:
        walk.uses[kind] += 1
        walk.blocked[kind] += walk.uses[kind] == _MOST_USES
    _close_pattern(walk, found, length)


@jit_lean
def weigh_measures(shares: Floats, values: Ints, blend: Floats, use: Floats, rounds: int) -> None:
    """Move the `blend` of the measures towards that under which no kind has much value for its weight.

    `shares` is [kind, measure], in bins. A measure gains weight where the best kinds take more than their share of it.
    This only steers: any blend gives a true table. `use` is scratch.
    """
    for _ in range(rounds):
        top = 1e-300
        for kind in range(len(values)):
            top = max(top, values[kind] / _blended(shares[kind], blend))
        use[:] = 1e-300
        for kind in range(len(values)):
            weight = _blended(shares[kind], blend)
            pull = (values[kind] / weight / top) ** 8
            for measure in range(len(blend)):
                use[measure] += pull * shares[kind, measure]
        mean = _blended(use, blend)
        for measure in range(len(blend)):
            blend[measure] = max(blend[measure] * (0.5 + 0.5 * use[measure] / mean), 1e-3)


@jit_lean
def _blended(shares: Floats, blend: Floats) -> float:
    total = 1e-12
    for measure in range(len(blend)):
        total += shares[measure] * blend[measure]
    return total
