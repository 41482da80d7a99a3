"""Kernels of a depth-first search for patterns that hold each item exactly once, within a budget for their losses.

Each level takes the type that has the fewest patterns left, and either uses its best pattern or bans that.
"""

from typing import NamedTuple

from ...jit import jit_lean
from ...model import Floats, Ints
from ..programme.pricing import Patterns

PAUSED, COVERED, EXHAUSTED = range(3)
LEVEL, BUDGET, WORK = range(3)  # places in `Cover.counters`
_ROUNDING = 1 - 1e-9  # keeps a sum of floats below the true one


class Cover(NamedTuple):
    """The search's state. The patterns that are left at a level come first in `order`."""

    patterns: Patterns
    losses: Ints
    item_losses: Floats  # of each pattern: its loss over its items
    left: Ints  # by type
    order: Ints
    live: Ints  # by level: how many patterns are left
    chosen: Ints  # by level
    options: Ints  # by type: scratch, like the next two
    best: Ints
    least: Floats
    counters: Ints


@jit_lean
def search_cover(cover: Cover, work: int) -> int:
    """Search for about `work` steps. Once COVERED, `chosen` holds the patterns, up to the level."""
    counters, until = cover.counters, cover.counters[WORK] + work
    while counters[WORK] < until:
        level = counters[LEVEL]
        _sift(cover, level)
        type_ = _scarcest(cover)
        if type_ == len(cover.left):
            return COVERED
        if type_ >= 0:
            cover.chosen[level], cover.live[level + 1] = cover.best[type_], cover.live[level]
            _use(cover, cover.chosen[level], 1)
        elif level == 0:
            return EXHAUSTED
        else:
            _use(cover, cover.chosen[level - 1], -1)
            _ban(cover, level - 1)
    return PAUSED


@jit_lean
def _use(cover: Cover, pattern: int, times: int) -> None:
    for entry in range(cover.patterns.starts[pattern], cover.patterns.starts[pattern + 1]):
        cover.left[cover.patterns.kinds[entry]] -= times * cover.patterns.copies[entry]
    cover.counters[BUDGET] -= times * cover.losses[pattern]
    cover.counters[LEVEL] += times


@jit_lean
def _ban(cover: Cover, level: int) -> None:
    place, last = 0, cover.live[level] - 1
    while cover.order[place] != cover.chosen[level]:
        place += 1
    cover.order[place], cover.order[last], cover.live[level] = cover.order[last], cover.order[place], last


@jit_lean
def _sift(cover: Cover, level: int) -> None:
    """Keep the patterns that the items left and the budget allow, and count them for each type."""
    starts, kinds, copies, _ = cover.patterns
    cover.options[:] = 0
    cover.counters[WORK] += 12 * cover.live[level] + 3 * len(cover.left)
    kept = 0
    for place in range(cover.live[level]):
        pattern = cover.order[place]
        is_allowed = cover.losses[pattern] <= cover.counters[BUDGET]
        for entry in range(starts[pattern], starts[pattern + 1]):
            is_allowed &= copies[entry] <= cover.left[kinds[entry]]
        if is_allowed:
            cover.order[place], cover.order[kept] = cover.order[kept], pattern
            kept += 1
            for type_ in kinds[starts[pattern] : starts[pattern + 1]]:
                if not cover.options[type_] or cover.item_losses[pattern] < cover.least[type_]:
                    cover.best[type_], cover.least[type_] = pattern, cover.item_losses[pattern]
                cover.options[type_] += 1
    cover.live[level] = kept


@jit_lean
def _scarcest(cover: Cover) -> int:
    """Return the type with the fewest patterns; -1 at a dead end; the number of types if no item is left."""
    scarcest, loss = len(cover.left), 0.0
    for type_, left in enumerate(cover.left):
        if left:
            if not cover.options[type_]:
                return -1
            loss += left * cover.least[type_]
            if scarcest == len(cover.left) or cover.options[type_] < cover.options[scarcest]:
                scarcest = type_
    return -1 if loss * _ROUNDING > cover.counters[BUDGET] else scarcest
