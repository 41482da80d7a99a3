"""Where more can be bought than is on hand: the least to buy comes first, and then the least value cut.

One search settles both. A line of stock becomes two: its bars on hand at their price, and any number of others at
`weight` times that. The weight makes the least difference in a purchase outweigh all that is on hand, so a plan's
ranked cost is `weight * purchase + value from the rack`.
"""

import math
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..decimals import common_step
from ..limits import MAX_PRICE, MAX_TOTAL
from .order import ZERO, Order, Supply
from .plan import CutPattern, MaterialPlan, Piece, Tag
from .unfolding import tagged_places


class Source(NamedTuple):
    """Where the bars of one line of stock come from."""

    supply: Supply
    on_hand: int
    to_buy: int

    @property
    def cost(self) -> Fraction:
        """The price of those to buy, in what the material's cost counts."""
        return self.to_buy * (self.supply.price or ZERO)


def sources(order: Order, part: MaterialPlan) -> list[Source]:
    """Return each stock that a material's plan cuts, with how many of its bars are on hand and how many are not."""
    counted = Counter[Supply]()
    for supply, count in _with_counts(order, part.material):
        if not supply.offcut:
            counted[line_of(supply)] += count
    used = Counter[Supply]()
    for supply, bars in part.stock_used:
        used[line_of(supply)] += bars
    on_hand = {line: bars if line.offcut else min(bars, counted[line]) for line, bars in used.items()}
    return [Source(line, on_hand[line], bars - on_hand[line]) for line, bars in used.items()]


def purchase_cost(order: Order, part: MaterialPlan) -> Fraction:
    """Return the price of all that has to be bought for a material."""
    return sum((source.cost for source in sources(order, part)), ZERO)


def run_out(order: Order, part: MaterialPlan) -> list[Supply]:
    """Return the sizes whose count has made a plan leave pieces out, as more of them cannot be bought."""
    short = [left.size for left in part.unplaced if left.reason == "out of stock"]
    if not short:
        return []
    needed = min(short) + order.settings.saw_for(part.material).trims
    stock = order.stock_for(part.material)
    return [each for each in stock if not each.offcut and each.ceiling is not None and each.size >= needed]


class Ranking:
    """One material's stock at the prices that it is planned with, and the way back to its own."""

    def __init__(self, order: Order, material: str) -> None:
        self._order, self._material = order, material
        self._pieces = sum(item.quantity for item in order.materials[material])
        self._lines = [(supply, min(count, self._pieces)) for supply, count in _with_counts(order, material)]
        self._is_wanted = any(supply.buy_more for supply, _ in self._lines)

    @property
    def is_needed(self) -> bool:
        """Whether the plan has to be searched for under ranked prices."""
        return self._is_wanted and not self._agrees_with_cost

    @property
    def buys_least(self) -> bool:
        """Whether the best plan has the least to buy."""
        return self._is_wanted or self._agrees_with_cost

    @cached_property
    def stock(self) -> tuple[Supply, ...]:
        """The stock to plan with."""
        if not self.is_needed:
            return tuple(supply for supply, _ in self._lines)
        return tuple(ranked for ranked, _ in self._twins())

    def own(self, supply: Supply) -> Supply:
        """Return a line of `stock` as the order has it."""
        return self._own[line_of(supply)] if self.is_needed else supply

    def own_bound(self, bound: Fraction) -> Fraction:
        """Return a bound on the order's own cost, for one on the ranked cost: no price is more than weighted."""
        return math.ceil(bound / (self._weight * self._step)) * self._step if self.is_needed else bound

    def undone(self, part: MaterialPlan) -> MaterialPlan:
        """Return a plan for `stock` in the order's own prices. Its bound is for the plans that buy as little."""
        if not self.is_needed:
            return part
        trade = tuple(map(self.undone, part.trade))
        patterns = _joined((each._replace(stock=self.own(each.stock)) for each in part.patterns), self._order.has_rules)
        cost = sum(((each.stock.price or ZERO) * each.bars for each in patterns), ZERO)
        own = replace(part, patterns=patterns, cost=cost, trade=trade, sum_proven=False)
        purchase, weight, step = purchase_cost(self._order, own), self._weight, self._step
        least = min(purchase, max(0, math.ceil((part.lower_bound - self._value_on_hand) / (weight * step))) * step)
        bound = least
        if purchase == least:
            bound += max(ZERO, part.lower_bound - weight * purchase)
        # A premium of the weight or more is for bars that are bought besides.
        premium = part.premium if part.premium < weight * step else round(part.premium / (weight * step)) * step
        stop = part.stop if bound == cost else part.stop.replace("proved", "finished")
        return replace(own, lower_bound=bound, purchase_gap=purchase - least, premium=premium, stop=stop)

    @cached_property
    def _agrees_with_cost(self) -> bool:
        """With one size that costs anything, or nothing to choose between, the cheapest plan buys the least."""
        costly = [supply for supply, _ in self._lines if supply.price]
        return len(costly) <= 1 or not self._value_on_hand or all(supply.count is not None for supply in costly)

    @cached_property
    def _value_on_hand(self) -> Fraction:
        """The most that any plan can take from the rack: it has no more bars than pieces."""
        value, left = ZERO, self._pieces
        for price, count in sorted(((supply.price or ZERO, count) for supply, count in self._lines), reverse=True):
            value += price * min(count, left)
            left -= min(count, left)
        return value

    @cached_property
    def _step(self) -> Fraction:
        return common_step(supply.price or ZERO for supply, _ in self._lines)

    @cached_property
    def _weight(self) -> int:
        """Where the solver's largest price holds it lower, the bound still holds, but may not be reached."""
        dearest = max(supply.price or ZERO for supply, _ in self._lines) / self._step
        allowed = min(MAX_PRICE, MAX_TOTAL // self._pieces) // dearest
        return max(1, min(self._value_on_hand // self._step + 1, allowed))

    @cached_property
    def _own(self) -> dict[Supply, Supply]:
        return {line_of(ranked): own._replace(material="") for ranked, own in self._twins()}

    def _twins(self) -> Iterator[tuple[Supply, Supply]]:
        """Yield each line to plan with, and the line that it stands for."""
        for supply, on_hand in self._lines:
            if supply.count is not None:
                yield supply, supply
                continue
            if on_hand:
                yield supply._replace(count=on_hand), supply
            if on_hand < self._pieces:
                yield supply._replace(price=self._weight * (supply.price or ZERO)), supply


def _with_counts(order: Order, material: str) -> Iterator[tuple[Supply, int]]:
    """Yield each line of a material's priced stock, and how many of it are on hand."""
    for priced, given in zip(order.priced_stock(material)[0], order.stock_for(material), strict=True):
        yield priced, given.count or 0


def line_of(supply: Supply) -> Supply:
    """Return what tells a line of one material's stock from the others."""
    return supply._replace(count=None, material="", buy_more=False, rate=None)


def _joined(patterns: Iterable[CutPattern], has_rules: bool) -> tuple[CutPattern, ...]:
    """Make one pattern of bars that are cut alike, whether they are on hand or bought."""
    alike: dict[object, list[CutPattern]] = {}
    for pattern in patterns:
        places = tuple((each.size, each.copies, each.tags[0][0], each.lie) for each in pattern.pieces)
        held = places if _has_places(pattern, has_rules) else frozenset(_copies(pattern).items())
        alike.setdefault((pattern._replace(bars=0, pieces=()), held), []).append(pattern)
    return tuple(same[0] if len(same) == 1 else _as_one(same, has_rules) for same in alike.values())


def _has_places(pattern: CutPattern, has_rules: bool) -> bool:
    """Under rules, and with mitres, each place in a pattern has one tag, and pieces of one size cannot be swapped."""
    return has_rules or pattern.pieces[0].lie is not None


def _as_one(alike: list[CutPattern], has_rules: bool) -> CutPattern:
    bars, first = sum(pattern.bars for pattern in alike), alike[0]
    if _has_places(first, has_rules):
        pieces = [each._replace(tags=((each.tags[0][0], each.copies * bars),)) for each in first.pieces]
        return first._replace(bars=bars, pieces=tuple(pieces))
    tags = {size: Counter[Tag]() for size in _copies(first)}
    for piece in (piece for pattern in alike for piece in pattern.pieces):
        for tag, quantity in piece.tags:
            tags[piece.size][tag] += quantity
    places: list[Piece] = []
    for size, copies in _copies(first).items():
        places += tagged_places(size, deque(tags[size].items()), copies, bars)
    return first._replace(bars=bars, pieces=tuple(places))


def _copies(pattern: CutPattern) -> Counter[Fraction]:
    copies = Counter[Fraction]()
    for piece in pattern.pieces:
        copies[piece.size] += piece.copies
    return copies
