"""What each bar of a plan saves. It is counted when the bar is cut, so the figures claim no more than was cut."""

from fractions import Fraction
from typing import NamedTuple

from ..orders.order import ZERO, Order
from ..orders.plan import CutPattern, MaterialPlan


class Worth(NamedTuple):
    """One bar's part in the figures. The sums of money are None where its material lacks a price."""

    saved: float  # new stock, against the rule of thumb
    saved_money: float | None
    reused_money: float | None  # an offcut's pieces at the lowest price of new stock, less the offcut's own price


class Savings:
    """What a material's newly planned bars save against the rule of thumb is shared among them by their load."""

    def __init__(self, order: Order, part: MaterialPlan) -> None:
        rule, load = part.rule_of_thumb, sum(pattern.load * pattern.bars for pattern in part.patterns[part.kept :])
        self._stock = self._money = ZERO
        if rule.bought is not None and rule.load == part.totals.load and load:
            self._stock, self._money = (rule.bought - part.totals.bought) / load, (rule.cost - part.cost) / load
        self._has_prices = part.cost_kind == "price"
        self._unpriced = order.unpriced.get(part.material, [])
        new = (each for each in order.stock_for(part.material) if not each.offcut)
        self._new_price = min((each.price / each.size for each in new if each.price is not None), default=ZERO)

    def price(self, pattern: CutPattern) -> Fraction | None:
        """Return the price of one of a pattern's bars, if that is money."""
        return pattern.stock.price if self._has_prices and pattern.stock.size not in self._unpriced else None

    def of(self, pattern: CutPattern) -> Worth:
        """Return the worth of one of a pattern's bars."""
        saved = float(self._stock * pattern.load)
        if not self._has_prices or self._unpriced:
            return Worth(saved, None, None)
        reused = ZERO
        if pattern.stock.offcut:
            reused = max(ZERO, pattern.load * self._new_price - (pattern.stock.price or ZERO))
        return Worth(saved, float(self._money * pattern.load), float(reused))
