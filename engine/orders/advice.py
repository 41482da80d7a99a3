"""Which stock size should I buy? One material is planned again for each candidate, as its only stock to buy."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from threading import Event
from typing import NamedTuple

from ..errors import InputError
from ..messages import say
from .bin_rules import Limits
from .order import ZERO, Order, Supply
from .planner import plan_material

MAX_CANDIDATES = 24  # each is a search of its own, and a bar in the chart
_SUGGESTED = 12
_SECONDS = 1.0  # for each candidate
_ROUND_INCHES = (1, 2, 6, 12, 24, 48, 120)


class Candidate(NamedTuple):
    """What the list takes in one stock size. `cost` is None without prices."""

    size: Fraction
    bars: int
    bought: Fraction  # the sum of those bars' sizes
    waste: Fraction  # the share of all stock, offcuts on hand included, that ends up in no piece
    cost: Fraction | None
    estimated: bool  # the price is in proportion to that of the nearest priced size
    unplaced: int
    proven: bool


def suggest_sizes(order: Order, material: str) -> list[Fraction]:
    """Return the material's own stock sizes, and round sizes about them that hold its longest piece."""
    own = sorted({supply.size for supply in order.stock_for(material) if not supply.offcut})[-8:]
    needed = max(item.size for item in order.materials[material]) + order.settings.saw_for(material).trims
    largest = max([*own, needed])
    least, most = max(needed, largest / 2), largest * 3 / 2
    step = _round_step((most - least) / _SUGGESTED, order.notation.unit)
    return sorted({*own, *(step * times for times in range(math.ceil(least / step), most // step + 1))})


def compare_sizes(
    order: Order, material: str, stock: Sequence[Supply], cancel: Event | None = None
) -> Iterator[Candidate]:
    """Yield a candidate for each size in `stock`, smallest first. Offcuts on hand are used in each, at no cost."""
    if not 1 <= len(stock) <= MAX_CANDIDATES:
        raise InputError(f"Choose 1 to {MAX_CANDIDATES} sizes to compare.")
    if shared_limits(order, material) is None:
        raise InputError(say("Sizes cannot be compared where each stock has limits of its own."))
    own = order.stock_for(material)
    offcuts = [supply._replace(material=material, price=None) for supply in own if supply.offcut]
    prices = _lowest_prices(own) | _lowest_prices(stock)
    item_list = replace(order.item_list, items=tuple(order.materials[material]))
    for size in sorted({supply.size for supply in stock}):
        if cancel is not None and cancel.is_set():
            return
        price = _price(size, prices)
        settings = replace(
            order.settings,
            stock=(Supply(size, limits=shared_limits(order, material) or ()), *offcuts),
            time_limit=_SECONDS,
            together=False,
        )
        part = plan_material(Order(item_list, settings), material, cancel=cancel, tidying=False)
        bars, waste = part.totals.bars - part.totals.offcuts_used, 1 - part.totals.used
        cost, estimated = (None, False) if price is None else (bars * price, size not in prices)
        yield Candidate(size, bars, bars * size, waste, cost, estimated, part.totals.unplaced, part.proven)


def shared_limits(order: Order, material: str) -> Limits | None:
    """Return the further limits that any other size would have too; None where the stocks differ in them."""
    limits = {supply.limits for supply in order.stock_for(material) if not supply.offcut}
    return None if len(limits) > 1 else next(iter(limits), ())


def best_candidate(candidates: Sequence[Candidate]) -> Candidate | None:
    """Return the cheapest of those that hold every piece. Of equals, a real price wins, then the least stock."""
    whole = [candidate for candidate in candidates if not candidate.unplaced]
    return min(whole, key=lambda c: (round(c.cost or ZERO, 2), c.estimated, c.bought, c.bars), default=None)


def _lowest_prices(stock: Sequence[Supply]) -> dict[Fraction, Fraction]:
    priced = [(supply.size, supply.price) for supply in stock if supply.price is not None and not supply.offcut]
    return dict(sorted(priced, reverse=True))


def _price(size: Fraction, prices: dict[Fraction, Fraction]) -> Fraction | None:
    """Return a size's own price, or that of the nearest priced size in proportion."""
    nearest = min(prices, key=lambda priced: abs(priced - size), default=None)
    return nearest and prices[nearest] * size / nearest


def _round_step(least: Fraction, unit: str) -> Fraction:
    """Return the first round number from `least` up: 1, 2 or 5 times a power of ten, or for inches, parts of feet."""
    power = Fraction(10) ** math.floor(math.log10(least))
    steps = [*(_ROUND_INCHES if unit == "in" and least > 1 else ()), power, 2 * power, 5 * power, 10 * power]
    return Fraction(next(step for step in steps if step >= least))
