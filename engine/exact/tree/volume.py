"""Whole bins by volume: no packing costs less than the cheapest whole bins whose sizes add up to the items'.
Under rules the same holds of every measure at once.

That sum is a tally like any other, so the tree's own splits and `safe_bound` find those bins, on a node with no items.
Where items are small the bound is the optimum, and it takes milliseconds whatever their number.
"""

import heapq
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import count
from operator import mul

import numpy as np

from ...model import Instance, Ints, Packing
from ...search import Search
from ..effort import Effort, Step, StoppedError
from ..incumbent import cutoff
from ..node import Node, Tally
from ..packings.greedy import completed, greedy_packings
from ..packings.local_search import MOST_ITEMS, fill_mix, suits_local_search
from ..packings.mixes import mix_of, with_free_stock
from ..parts import Part, joined, with_repeats
from ..programme.relaxation import Duals, Relaxation, Relaxer, start_from
from .purchases import split_purchase

_MOST_NODES = 150
_RESERVE = MOST_ITEMS // 3  # items of a large order that are kept from the greedy bins, for the local search


def cheapest_by_volume(
    search: Search, relaxer: Relaxer, on_closed: Callable[[Node, Duals | None], None] = lambda *_: None
) -> Ints | None:
    """Raise the bound, and return the cheapest mix that is large enough, if one is found that beats the best packing.

    `on_closed` is as in `Tree`, and hears of true nodes and of duals for them.
    """
    instance, root, order = search.instance, Node.root(search.instance), count(0, -1)
    amounts, limits = _measures(instance)
    volumes = [
        Tally(tuple(rooms), total) for rooms, total in zip(limits, (amounts @ root.counts).tolist(), strict=True)
    ]
    empty = replace(root, kinds=root.kinds[:0], sizes=root.sizes[:0], counts=root.counts[:0])
    empty = replace(empty, tallies=dict(enumerate(volumes)), next_label=max(root.next_label, len(volumes)))
    heap: list[tuple[int, int, Node, Ints | None]] = [(0, next(order), empty, None)]
    for _ in range(_MOST_NODES):
        if not heap or heap[0][3] is not None:
            break
        bound, _, node, _ = heapq.heappop(heap)
        relaxation = relaxer.relax(node, start_from(None), bound, cutoff(search))
        if relaxation.bound >= cutoff(search):
            on_closed(*_with_items(relaxation, root))
            continue
        children = split_purchase(relaxation, cutoff(search))
        for child in children or [node]:
            heapq.heappush(heap, (relaxation.bound, next(order), child, None if children else relaxation.mix()))
    search.raise_bound(heap[0][0] if heap else cutoff(search), "whole bins")
    return heap[0][3] if heap else None


def _measures(instance: Instance) -> tuple[Ints, list[list[int]]]:
    """Return each measure's amounts, and its limit in each stock. Doubled, they are no split's own weights."""
    if instance.rules:
        return 2 * instance.table.amounts.T, (2 * instance.table.limits.T).tolist()
    return instance.sizes[None, :], [[stock.size for stock in instance.stock]]


def _with_items(relaxation: Relaxation, root: Node) -> tuple[Node, Duals | None]:
    """Spell the volumes' tallies out: each item is worth its amounts, and each bin at most its limits."""
    node, (amounts, limits) = relaxation.node, _measures(root.instance)
    tallies = {label: tally for label, tally in node.tallies.items() if label >= len(limits)}
    true_node = replace(node, kinds=root.kinds, sizes=root.sizes, counts=root.counts, tallies=tallies)
    if relaxation.duals is None:
        return true_node, None
    worths, multipliers = relaxation.duals.multipliers[: len(limits)], relaxation.duals.multipliers[len(limits) :]
    values = [sum(map(mul, worths, item)) for item in amounts.T.tolist()]
    ceilings = [sum(map(mul, worths, rooms)) for rooms in zip(*limits, strict=True)]
    return true_node, Duals(values, [], ceilings, multipliers)


def fill_by_volume(search: Search, effort: Effort, mix: Ints, seed: int) -> Step:
    """Try to pack the items in `mix` by local search; of a large order, those that full greedy bins leave."""
    instance, mix = search.instance, with_free_stock(search.instance, mix)
    if suits_local_search(instance) and search.packing is not None:
        yield from fill_mix(search, effort, search.packing, mix, seed)
        return
    if instance.rules:
        return
    kept = _full_bins(instance, mix, search.running)
    part = Part(instance, effort, kept, cutoff(search), seed)
    if not part.instance.item_count or not suits_local_search(part.instance):
        return
    start = completed(part.instance, Packing.from_patterns(part.instance, []))
    if np.array_equal(start.placed(part.instance), part.instance.counts):
        with suppress(StoppedError):
            yield from fill_mix(part, part.effort, start, mix - mix_of(instance, kept), seed)
        if (packing := part.whole_packing()) is not None:
            search.offer(packing)
            yield


def _full_bins(instance: Instance, mix: Ints, running: Callable[[], bool]) -> Packing:
    """Return bins of the mix that waste next to nothing. They leave some of every size, so that the rest is varied."""
    nothing = Packing.from_patterns(instance, [])
    counts = instance.counts - np.ceil(instance.counts * (_RESERVE / instance.item_count)).astype(np.int64)
    if not len(places := np.flatnonzero(counts > 0)):
        return nothing
    stock = tuple(replace(stock, count=bins) for stock, bins in zip(instance.stock, mix.tolist(), strict=True))
    bulk = replace(instance, sizes=instance.sizes[places], counts=counts[places], stock=stock)
    *_, packing = greedy_packings(bulk, running)
    rooms = np.array([stock.size for stock in stock])
    allowed = (rooms @ mix - instance.total_size) // (2 * mix.sum())
    loads = np.add.reduceat(bulk.sizes[packing.size_index] * packing.copies, packing.starts[:-1])
    return joined(
        nothing, with_repeats(packing, packing.repeats * (rooms[packing.stock_index] - loads <= allowed)), places
    )
