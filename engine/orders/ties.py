"""Where plans tie in cost: free stock is not wasted, and offcuts that save nothing are not cut up."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..bounds import is_short, lower_bound
from ..limits import MAX_PRICE, MAX_TOTAL
from ..model import Instance, Packing
from ..result import Result
from ..setups import Arrangement, Measures
from .folding import Folded
from .order import Saw

Solver = Callable[[Instance], Result]


class Start(NamedTuple):
    """A packing to arrange, and a bound on its cost. `cost // weight` is the cost in the order's own prices."""

    instance: Instance
    packing: Packing
    lower_bound: int
    weight: int = 1

    @property
    def cost(self) -> int:
        """The packing's cost in the instance's prices."""
        return self.packing.cost(self.instance)


def has_free_stock(folded: Folded) -> bool:
    """Whether some new stock has a price of 0, so that the cost does not say how much is cut."""
    return any(not supply.price and not supply.offcut for supply in folded.stock)


def least_stock(result: Result, folded: Folded, solver: Solver, setup_cost: Fraction | None = None) -> Start:
    """Where new stock is free, search again for the least new stock at the same cost.

    A bar is priced at `weight * price + length`. The weight is above any plan's length, so money still comes first,
    down to the fraction of a price's step that a `setup_cost` may be.
    """
    instance = result.instance
    as_found = Start(instance, result.packing, result.lower_bound)
    if not has_free_stock(folded) or not result.bins:
        return as_found
    lengths = _whole([Fraction(0) if supply.offcut else supply.size for supply in folded.stock])
    weight = (instance.item_count * max(lengths) + 1) * Fraction(setup_cost or 0).denominator
    prices = [weight * kind.price + length for kind, length in zip(instance.stock, lengths, strict=True)]
    if max(prices) > min(MAX_PRICE, MAX_TOTAL // instance.item_count):
        return as_found
    stock = tuple(replace(kind, price=price) for kind, price in zip(instance.stock, prices, strict=True))
    start = Start(replace(instance, stock=stock), result.packing, weight * result.lower_bound, weight)
    found = solver(start.instance)
    if found.unplaced:
        return start
    packing = found.packing if found.cost < start.cost else start.packing
    return start._replace(packing=packing, lower_bound=max(start.lower_bound, found.lower_bound))


def in_own_prices(found: Arrangement, weight: int) -> Arrangement:
    """Undo the prices of `least_stock`. Of the plans that then cost the same, one stays in the trade.

    Their bounds on set-ups are dropped: those hold for no more stock, and more of it may cost nothing.
    """
    if weight == 1:
        return found
    by_cost = {choice.cost // weight: choice for choice in (*found.trade, found.best)}
    trade = {cost: choice._replace(cost=cost, setups_bound=0) for cost, choice in by_cost.items()}
    return found._replace(best=trade[found.best.cost // weight], trade=tuple(trade.values()))


def without_offcuts(start: Start, folded: Folded, solver: Solver, at_any_cost: bool) -> Start | None:
    """Return a cheapest plan found from new stock alone. Unless `at_any_cost`, none is sought that must cost more."""
    instance, new = start.instance, [place for place, supply in enumerate(folded.stock) if not supply.offcut]
    if len(new) in (0, len(instance.stock)):
        return None
    if set(start.packing.stock_index.tolist()) <= set(new):
        return start
    if not instance.fits(*new).all():
        return None
    only_new = instance.part(instance.counts, [instance.stock[place] for place in new], new)
    if is_short(only_new) or (not at_any_cost and lower_bound(only_new)[0] > start.cost):
        return None
    found = solver(only_new)
    if found.unplaced:
        return None
    groups = (bins._replace(stock=new[bins.stock]) for bins in found.packing.by_type())
    return start._replace(packing=Packing.from_bins(groups))


def measures_of(folded: Folded, saw: Saw) -> Measures:
    """Return what the instance's whole steps leave out: the true lengths, and which rests are kept."""
    unit = folded.instance.unit
    step, trims, kerf, *lengths = _whole([unit, saw.trims, saw.kerf, *(supply.size for supply in folded.stock)])
    if saw.keep is None:
        keep_up_to = [0] * len(lengths)
    else:
        keep_up_to = [max(0, (saw.room(supply) - saw.kerf - saw.keep) // unit) for supply in folded.stock]
    return Measures(tuple(lengths), tuple(keep_up_to), step, trims, kerf)


def _whole(lengths: list[Fraction]) -> list[int]:
    """Return the least whole numbers in the same proportions."""
    scale = math.lcm(*(length.denominator for length in lengths))
    scaled = [int(length * scale) for length in lengths]
    common = math.gcd(*scaled)
    return [length // common for length in scaled]
