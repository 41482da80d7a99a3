"""A closed node's whole numbers as the lines of a proof, and duals for the bounds that the solver gets without any."""

import math
from collections.abc import Iterator
from dataclasses import replace
from operator import mul

import numpy as np

from ..exact.node import Node
from ..exact.programme.relaxation import Duals
from ..exact.programme.safe_bound import safe_bound
from ..limits import MAX_SIZE
from ..model import Instance, Ints

_ROUNDINGS = 10  # as many as the quick bounds try
_DIGITS = (3, 5, 7, 10, 13)  # of a ceiling; the first that closes the node is written
_POOLED_FROM = 400  # kinds; among fewer the checker's search is quick anyway


def line(word: str, *numbers: int) -> str:
    """Return one line of a proof."""
    return " ".join([word, *map(str, numbers)])


def closes(node: Node, duals: Duals, cost: int) -> bool:
    """Return whether the duals, if their ceilings are true, leave no packing below `cost` in the node."""
    counts = dict(zip(node.kinds.tolist(), node.counts.tolist(), strict=True))
    pairs = (sum(counts.get(kind, 0) for kind in cut) // 2 for cut in node.cuts.values())
    demand = sum(map(mul, duals.values, counts.values())) - sum(map(mul, duals.penalties, pairs))
    return safe_bound(node, demand, duals.ceilings, duals.multipliers) >= cost


def leaf_lines(node: Node, duals: Duals, cost: int) -> list[str]:
    """Return a leaf, in as few digits as close it."""
    duals = next((short for short in _shortened(duals) if closes(node, short, cost)), duals)
    values = zip(node.kinds.tolist(), duals.values, strict=True)
    cuts = zip(duals.penalties, node.cuts.values(), strict=False)
    tallies = zip(duals.multipliers, node.tallies.values(), strict=False)
    return [
        line("values", *(number for pair in values if pair[1] for number in pair)),
        *(line("cut", penalty, *sorted(cut)) for penalty, cut in cuts if penalty),
        *(line("weigh", times, tally.least, *tally.weights) for times, tally in tallies if times),
        line("leaf", *duals.ceilings),
    ]


def pooled(root: Node, values: list[int]) -> Node:
    """Return a long list with neighbours of one value shrunk to the smallest of them."""
    kept = np.flatnonzero(np.diff(values, append=0))
    if root.instance.rules or len(values) < _POOLED_FROM or len(kept) in (0, len(values)):
        return root
    counts = np.diff(root.counts.cumsum()[kept], prepend=0)
    return replace(root, kinds=root.kinds[kept], sizes=root.sizes[kept], counts=counts)


def quick_duals(root: Node) -> Iterator[Duals]:
    """Yield the values behind each bound of `engine.bounds`."""
    instance = root.instance
    yield Duals([1] * len(root.sizes), [], [instance.binding_limits[0] or instance.item_count] * len(root.most), [])
    for amounts, rooms in measures(instance):
        step = math.gcd(*amounts.tolist()) or 1
        usable = [room - room % step for room in rooms]
        yield Duals(amounts.tolist(), [], usable, [])
        if 0 < max(usable) <= MAX_SIZE:
            order = np.argsort(-amounts, kind="stable")
            for rounding in range(_ROUNDINGS + 1):
                values, whole = _threshold_values(amounts[order], root.counts[order], max(usable), rounding)
                yield Duals(values[np.argsort(order)].tolist(), [], [whole] * len(rooms), [])


def measures(instance: Instance) -> list[tuple[Ints, list[int]]]:
    """Return each measure's amounts and its room in each stock, the size first."""
    if not instance.rules:
        return [(instance.sizes, [stock.size for stock in instance.stock])]
    return list(zip(instance.table.amounts.T, instance.table.limits.T.tolist(), strict=True))


def lone_duals(node: Node, cost: int) -> Duals:
    """Return the duals of a node where no two items can share a bin.

    The items, largest first, take the cheapest bins. One is worth the dearest bin that it or a smaller one takes.
    """
    stocks, left, paid = node.instance.stock, list(node.most), []
    for size, count in zip(node.sizes.tolist(), node.counts.tolist(), strict=True):
        dearest = 0
        for price, stock in sorted((kind.price, stock) for stock, kind in enumerate(stocks) if kind.size >= size):
            if bins := min(count, left[stock]):
                dearest, count, left[stock] = price, count - bins, left[stock] - bins
        paid.append(cost if count else dearest)
    values = np.maximum.accumulate(paid[::-1])[::-1] if paid else np.zeros(0, np.int64)
    return Duals(values.tolist(), [], [int(values[node.sizes <= stock.size].max(initial=0)) for stock in stocks], [])


def _threshold_values(sizes: Ints, counts: Ints, capacity: int, rounding: int) -> tuple[Ints, int]:
    """Return Fekete and Schepers' values at the best threshold, and a whole bin's. See `bounds.threshold_bound`."""
    values, whole = sizes, capacity
    if rounding:
        parts, rest = np.divmod(sizes * (rounding + 1), capacity)
        values, whole = parts * (rounding + (rest > 0)), rounding * (rounding + 1)
    thresholds = np.append(np.minimum(sizes, (capacity + 1) // 2), 0)
    large = np.searchsorted(-sizes, thresholds - capacity)
    counted = np.searchsorted(-sizes, -thresholds, side="right")
    items, worth = np.append(0, counts.cumsum()), np.append(0, (counts * values).cumsum())
    best = np.argmax(items[large] * whole + worth[counted] - worth[large])
    places = np.arange(len(sizes))
    return np.where(places < large[best], whole, values * (places < counted[best])), whole


def _shortened(duals: Duals) -> Iterator[Duals]:
    """Yield the duals divided by ever smaller numbers. Values round down and penalties up, so ceilings stay true."""
    for digits in _DIGITS:
        if (by := max(duals.ceilings) // 10**digits) > 1:
            values, ceilings, multipliers = (
                [n // by for n in ns] for ns in (duals.values, duals.ceilings, duals.multipliers)
            )
            yield Duals(values, [-(-penalty // by) for penalty in duals.penalties], ceilings, multipliers)
