"""List the patterns that a packing in one bin fewer could use, and cover the items with them.

Give each item a value, and let no bin hold more than K. A bin's *loss* is K less its value. The losses of at most B
bins that hold every item add up to at most B K less the items' total value, which is the budget. So only patterns
within the budget count, and if no choice of them is a cover, B bins are too few.
"""

from itertools import product

import numpy as np

from ...model import Bins, Floats, Instance, Ints, Packing
from ...search import Search
from ..effort import Effort, Step
from ..node import Node
from ..programme.master import items_of
from ..programme.pricing import Patterns
from ..programme.ruled_pricing import RuledPricer
from ..tight.beam import Beam
from ..tight.messages import LANES
from .exact_cover import BUDGET, COVERED, EXHAUSTED, LEVEL, PAUSED, WORK, Cover, search_cover

_MOST_ITEMS = 2000
_MOST_ENTRIES = 150_000  # of all listed patterns
_LISTING_WORK = 500_000_000
_MOST_BUDGET = 0.5  # of a bin's value; with more, far too many patterns are within it
_BIN_VALUE = 2**40
_SAFETY = 1 + 1e-6  # of the ceiling, for duals that are a little off
_SLICE = 2_000_000
_SEARCH_ALONE = 30_000_000  # before the beam is tried beside it, which has kernels to compile
_BEAM_SHARE = 5.0
_MOST_TRIPLES = 30_000
_MOST_BEAM_CELLS = 8_000_000  # in one level's memory


def by_shares(instance: Instance, bins: int) -> Floats:
    """Return values that add up to one bin at most: each item's shares of the measures that these bins nearly fill."""
    amounts, limits = instance.table.amounts, np.maximum(instance.table.limits[0], 1)
    spare = bins - instance.counts @ amounts / limits
    return (amounts / limits)[:, spare <= spare.min() + _MOST_BUDGET / 10].mean(axis=1)


def cover_items(search: Search, effort: Effort, bins: int, worths: Floats) -> Step:
    """Find a packing in `bins` of the one stock, or prove that there is none, if few patterns are within the budget.

    `worths` are values by type, under which no bin should be worth more than 1. That is checked, not trusted.
    """
    instance, ceiling = search.instance, int(_BIN_VALUE * _SAFETY)
    values = (np.clip(worths, 0, 1) * _BIN_VALUE).astype(np.int64)
    if instance.item_count > _MOST_ITEMS:
        return
    budget = bins * ceiling - int(values @ instance.counts)
    if not 0 <= budget <= _MOST_BUDGET * ceiling:
        return
    root = Node.root(instance)
    patterns = RuledPricer(root.table, effort).list_patterns(
        root.table, items_of(root), root.most_copies, values, ceiling - budget - 1, _MOST_ENTRIES, _LISTING_WORK
    )
    if patterns is None or np.any((losses := ceiling - _sums(patterns, values)) < 0):
        return
    price = instance.stock[0].price
    steps = [(_depth_first(search, effort, _new_cover(instance, patterns, losses, budget), bins), 1.0)]
    for _ in effort.in_turns(steps, _SEARCH_ALONE):
        yield
    steps.append((_by_beam(search, effort, patterns, bins), _BEAM_SHARE))
    turns = effort.in_turns(steps)
    while search.lower_bound <= bins * price < (search.cost or 0) and next(turns, StopIteration) is not StopIteration:
        yield


def _sums(patterns: Patterns, values: Ints) -> Ints:
    return np.add.reduceat(values[patterns.kinds] * patterns.copies, patterns.starts[:-1])


def _new_cover(instance: Instance, patterns: Patterns, losses: Ints, budget: int) -> Cover:
    types, levels = len(instance.sizes), instance.item_count + 2
    cover = Cover(
        patterns=patterns,
        losses=losses,
        item_losses=losses / _sums(patterns, np.ones(types, np.int64)),
        left=instance.counts.copy(),
        order=np.arange(len(losses)),
        live=np.full(levels, len(losses)),
        chosen=np.empty(levels, np.int64),
        options=np.empty(types, np.int64),
        best=np.empty(types, np.int64),
        least=np.empty(types),
        counters=np.zeros(3, np.int64),
    )
    cover.counters[BUDGET] = budget
    return cover


def _depth_first(search: Search, effort: Effort, cover: Cover, bins: int) -> Step:
    outcome = PAUSED
    while outcome == PAUSED:
        cover.counters[WORK] = 0
        outcome = search_cover(cover, _SLICE)
        if outcome == COVERED:
            search.offer(_packing(cover.patterns, cover.chosen[: cover.counters[LEVEL]].tolist()))
        elif outcome == EXHAUSTED:
            search.raise_bound((bins + 1) * search.instance.stock[0].price, "listed patterns")
        effort.spend(cover.counters[WORK])
        yield


def _by_beam(search: Search, effort: Effort, patterns: Patterns, bins: int) -> Step:
    """With three items to a bin, look for a cover by triples as for a plain instance with no waste."""
    counts = search.instance.counts
    if counts.sum() != 3 * bins:
        return
    ends = [0, *counts.cumsum().tolist()]
    triples, sources = [], []
    for pattern in np.flatnonzero(_sums(patterns, np.ones_like(counts)) == 3).tolist():
        span = slice(*patterns.starts[pattern : pattern + 2])
        types = np.sort(np.repeat(patterns.kinds[span], patterns.copies[span])).tolist()
        for items in product(*(range(ends[type_], ends[type_ + 1]) for type_ in types)):
            if items[0] < items[1] < items[2]:
                triples.append(items)
                sources.append(pattern)
            if len(triples) > _MOST_TRIPLES:
                return
        effort.spend(10_000)
    if len(np.unique(triples)) < 3 * bins:
        return
    beam, random, width = Beam(np.array(triples), 3 * bins, effort), np.random.default_rng(search.seed), LANES
    while beam.was_crowded:
        if (chosen := (yield from beam.run(width, random))) is not None:
            search.offer(_packing(patterns, [sources[triple] for triple in chosen]))
            return
        width = min(2 * width, _MOST_BEAM_CELLS // (len(triples) + 3 * bins) // LANES * LANES)


def _packing(patterns: Patterns, chosen: list[int]) -> Packing:
    spans = (slice(*patterns.starts[pattern : pattern + 2]) for pattern in chosen)
    return Packing.from_bins(
        Bins(0, 1, dict(zip(patterns.kinds[span].tolist(), patterns.copies[span].tolist(), strict=True)))
        for span in spans
    )
