"""The order in which `auto` tries its steps: from cheap to dear, until the packing meets the bound."""

from contextlib import suppress
from dataclasses import replace

from ..model import Instance
from ..race import racing
from ..search import Search
from .effort import Effort, StoppedError
from .few_sizes import try_all_patterns
from .packings.greedy import greedy_packings
from .ruled_steps import steps_for
from .shortage import place_all_that_fits

_RACERS_BRANCHING = 0.2  # a racer's tree would repeat the leader's, so it mostly looks for packings


def auto(search: Search) -> None:
    """Find the best packing and prove it, or get as near as the time allows."""
    effort = Effort(search)
    with suppress(StoppedError):
        is_counted = any(stock.count is not None for stock in search.instance.stock)
        if is_counted:
            place_all_that_fits(search, effort)
            effort.spend(0)
        instance = search.instance
        try:
            search.instance = _without_idle_counts(instance, search.cost or 0)
            for number, packing in enumerate(greedy_packings(search.instance, search.running)):
                (search.offer_if_whole if is_counted else search.offer)(packing)
                effort.spend(0)
                if number == 0:
                    try_all_patterns(search)
                    effort.spend(0)
            with racing(search, _race):
                steps_for(search, effort).run()
        finally:
            search.instance = instance


def _race(racer: Search) -> None:
    with suppress(StoppedError):
        steps_for(racer, Effort(racer), _RACERS_BRANCHING).run()


def _without_idle_counts(instance: Instance, cost: int) -> Instance:
    """Drop each count that no packing cheaper than `cost` can break."""
    stock = tuple(
        replace(s, count=None) if s.count and ((s.count + 1) * s.price >= cost or s.count >= instance.item_count) else s
        for s in instance.stock
    )
    return instance if stock == instance.stock else replace(instance, stock=stock)
