"""The first packings. Where counted stock runs out, they leave items out."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...heuristics.decreasing import pack_best_fit_decreasing, pack_first_fit_decreasing
from ...heuristics.mbs import pack_minimum_slack
from ...heuristics.ruled_fit import pack_by_rules
from ...model import Instance, Packing, Stock
from ...rules.table import scarcities
from ..parts import joined, rest_of, with_repeats
from .dealing import pack_by_dealing

_GREEDY_NODES = 2000  # of one bin's search in Minimum Bin Slack
_MAIN_STOCK = 10  # counted stock is worth Minimum Bin Slack if it holds one part in this many of what is left


def greedy_packings(instance: Instance, running: Callable[[], bool]) -> Iterator[Packing]:
    """Yield a few packings, the quickest first. One stock is packed as if it had no count, and then cut to it."""
    if instance.rules:
        yield from _ruled_packings(instance, running)
        return
    if len(instance.stock) == 1 and not instance.is_limited:
        plain = instance if instance.is_plain else replace(instance, stock=(Stock(instance.capacity),))
        yield within_counts(instance, pack_best_fit_decreasing(plain, running))
        yield within_counts(instance, pack_minimum_slack(plain, True, running, most_nodes=_GREEDY_NODES))
        return
    yield pack_first_fit_decreasing(instance)
    if (dealt := pack_by_dealing(instance)) is not None:
        yield within_counts(instance, dealt)
    if len(instance.stock) > 1:
        yield _cheapest_first(instance, running)


def _ruled_packings(instance: Instance, running: Callable[[], bool]) -> Iterator[Packing]:
    """First Fit Decreasing in the roomiest stock; then in the cheapest for its room."""
    yield pack_by_rules(instance, running)
    if len(instance.stock) > 1:
        rooms = instance.table.limits @ scarcities(
            instance.table, instance.counts, np.ones(len(instance.stock), np.int64)
        )
        rates = np.array([stock.price for stock in instance.stock]) / np.maximum(rooms, 1e-30)
        yield pack_by_rules(instance, running, np.argsort(rates, kind="stable").tolist())


def completed(instance: Instance, packing: Packing) -> Packing:
    """Add the items that `packing` leaves out by First Fit Decreasing, as far as the stock lasts."""
    rest, places = rest_of(instance, packing)
    return joined(packing, pack_first_fit_decreasing(rest), places) if len(places) else packing


def within_counts(instance: Instance, packing: Packing) -> Packing:
    """Leave out the emptiest bins of each stock that is used more often than its count allows."""
    repeats = packing.repeats
    for number, stock in enumerate(instance.stock):
        if stock.count is not None and repeats[packing.stock_index == number].sum() > stock.count:
            loads = np.add.reduceat(instance.sizes[packing.size_index] * packing.copies, packing.starts[:-1])
            groups = np.flatnonzero(packing.stock_index == number)
            groups, repeats = groups[np.argsort(-loads[groups], kind="stable")], repeats.copy()
            repeats[groups] = np.diff(np.minimum(repeats[groups].cumsum(), stock.count), prepend=0)
    return packing if repeats is packing.repeats else with_repeats(packing, repeats)


def _cheapest_first(instance: Instance, running: Callable[[], bool]) -> Packing:
    """Fill each stock in turn, the cheapest for its length first."""
    packing, left = Packing.from_patterns(instance, []), instance.counts.copy()
    for number, stock in sorted(enumerate(instance.stock), key=lambda pair: Fraction(pair[1].price, pair[1].size)):
        places = np.flatnonzero((left > 0) & (instance.sizes <= stock.size))
        if not running():
            return completed(instance, packing)
        if len(places) and stock.count != 0:
            part = replace(instance, sizes=instance.sizes[places], counts=left[places], stock=(stock,))
            if stock.count is None or _MAIN_STOCK * stock.count * stock.size > part.total_size:
                found = max(greedy_packings(part, running), key=lambda p: (p.placed(part) @ part.sizes, -p.bins))
            else:
                found = pack_first_fit_decreasing(part)
            left[places] -= found.placed(part)
            packing = joined(packing, replace(found, stock_index=found.stock_index + number), places)
    return packing
