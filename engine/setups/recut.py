"""One step of the large neighbourhood search: pool some of a plan's patterns, and cut their pieces anew."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable

from ..model import Pattern
from .beam.cutter import Cutter, Manner
from .plans import Frontier, Judge, Plan
from .pool import bars_of, pieces_of
from .run import Run
from .walk import Walk

_MOST_SIZES = 220  # of a pool; one pattern alone may bring twice as many
_MOST_STOCKS = 6  # of a pool
_MOST_RIVALS = 150  # patterns from which a pool's are drawn
_STEP_WORK = 80_000  # in Python, for a step and for each plan that it offers


class Recutter:
    """Improves the plans of a frontier, a step at a time."""

    def __init__(self, run: Run, frontier: Frontier, may_guide: bool) -> None:
        self._run, self._frontier, self._judge = run, frontier, frontier.judge
        self._cutter, stock = Cutter(run, self._judge.instance, may_guide), self._judge.instance.stock
        new = (index for index in range(len(stock)) if not self._judge.offcuts[index])
        self._new_stock = sorted(new, key=lambda index: (stock[index].price, stock[index].size))

    def by_beam(self, plan: Plan, patterns: int, work: int, manner: Manner, exchange: bool = False) -> None:
        """Cut about that many patterns anew, in about `work`. With `exchange` the bars may be others."""
        pooled = self._draw(plan, patterns)
        pieces, bars = pieces_of(pooled), bars_of(pooled)
        if exchange:
            self._exchange(plan, bars, sum(size * count for size, count in pieces.items()), len(pooled))
        if len(pieces) <= 2 * _MOST_SIZES:
            for way in self._ways(pieces, bars, pooled, len(pooled), work, manner):
                self._offer(plan, pooled, way)

    def sparing(self, plan: Plan, offcut: int, work: int, manner: Manner) -> bool:
        """Try to leave one more of an offcut whole, with the help of shorter ones. False if the room is too small."""
        judge, stock = self._judge, self._judge.instance.stock
        by_waste = sorted(plan.patterns, key=lambda p: (p.stock != offcut, p.count * (p.load - stock[p.stock].size)))
        pooled = _within_limits(by_waste[:_MOST_RIVALS], 2 * _MOST_STOCKS)
        pieces, bars = pieces_of(pooled), bars_of(pooled) - Counter([offcut])
        shorter = (index for index, kind in enumerate(stock) if kind.size < stock[offcut].size and not kind.price)
        spare = (index for index in shorter if judge.offcuts[index] and judge.spare(plan, index))
        bars.update(heapq.nlargest(_MOST_STOCKS, spare, key=lambda index: stock[index].size))
        self._run.spend(_STEP_WORK + 2500 * (plan.setups + len(stock)))
        length = sum(size * count for size, count in pieces.items())
        if sum(stock[index].size * count for index, count in bars.items()) < length or len(pieces) > 2 * _MOST_SIZES:
            return False
        for way in self._ways(pieces, bars, pooled, 2 * len(pooled) + len(bars), work, manner):
            self._offer(plan, pooled, way)
        return True

    def by_walk(self, plan: Plan, patterns: int, work: int) -> None:
        """Try every way to cut a few patterns anew, in as many or fewer and from any of a few stocks."""
        run, judge = self._run, self._judge
        pooled = self._draw(plan, patterns)
        others = run.random.sample(range(len(judge.instance.stock)), min(2, len(judge.instance.stock)))
        bars = {stock: judge.spare(plan, stock) for stock in (*(pattern.stock for pattern in pooled), *others)}
        for pattern in pooled:
            bars[pattern.stock] += pattern.count
        fewer = len(pooled) > 1 and run.random.random() < 0.5
        cost = sum(judge.instance.stock[pattern.stock].price * pattern.count for pattern in pooled)
        most_cost = cost + self._frontier.most_cost(plan.setups - fewer) - plan.cost
        walk = Walk(judge.instance, pieces_of(pooled), bars, len(pooled) - fewer, most_cost, judge.twins)
        for way in walk.plans(run, work):
            self._offer(plan, pooled, way)
            if fewer:
                walk.lower(sum(judge.instance.stock[pattern.stock].price * pattern.count for pattern in way) - 1)

    def _ways(
        self, pieces: Counter[int], bars: Counter[int], known: list[Pattern], most: int, work: int, manner: Manner
    ) -> list[list[Pattern]]:
        """Ask the beam, to which twins are one stock."""
        twins = self._judge.twins
        ways = self._cutter.ways(pieces, twins.joined_bars(bars), twins.joined(known), most, work, manner)
        return [twins.spread(way, bars) for way in ways]

    def _draw(self, plan: Plan, wanted: int) -> list[Pattern]:
        """Draw patterns, the rare ones sooner, and those that share a size with the first.

        A pool often begins with the longest rest, and another that this might take in.
        """
        draw, judge = self._run.random, self._judge
        keys = list(plan.repeats)
        rivals = keys if len(keys) <= max(wanted, _MOST_RIVALS) else draw.sample(keys, max(wanted, _MOST_RIVALS))
        self._run.spend(_STEP_WORK + 2500 * len(rivals) + 30 * len(keys))
        patterns = [Pattern(key[0], plan.repeats[key], key[1]) for key in rivals]
        leaders = [draw.choice(patterns)]
        if draw.random() < 0.7:
            roomy = sorted(patterns, key=lambda p: p.count * (p.load - judge.instance.stock[p.stock].size))
            leaders = [roomy[int(self._run.between(1, len(roomy) + 0.99)) - 1], roomy[0]][: 1 + (draw.random() < 0.7)]
        shared, rarity = {size for size, _ in leaders[0].pieces}, draw.random() * 1.5
        shun_offcuts = not judge.aim.thorough and draw.random() < 0.7

        def delay(pattern: Pattern) -> float:
            if pattern in leaders:
                return -1.0
            if shun_offcuts and judge.offcuts[pattern.stock]:
                return math.inf
            kin = any(size in shared for size, _ in pattern.pieces)
            return float(draw.expovariate(3 if kin else 1) * pattern.count**rarity)

        soonest = heapq.nsmallest(wanted, ((delay(pattern), at) for at, pattern in enumerate(patterns)))
        return _within_limits((patterns[at] for time, at in soonest if time < math.inf), _MOST_STOCKS)

    def _exchange(self, plan: Plan, bars: Counter[int], length: int, patterns: int) -> None:
        """Give some of the pool's bars back, and take others for the money or, to save set-ups, for more."""
        run, judge, stock = self._run, self._judge, self._judge.instance.stock
        to_spend = self._frontier.most_cost(max(1, plan.setups - (patterns + 2) // 3)) - plan.cost
        for _ in range(12):
            old, new = run.random.choice(list(bars)), run.random.randrange(len(stock))
            given = run.random.choice([0, 1, bars[old], int(run.between(1, bars[old] + 1))])
            money = given * stock[old].price
            if to_spend > 0 and run.random.random() < 0.8:
                money += int(run.between(min(to_spend, stock[new].price + 1), to_spend + 1))
            taken = money // stock[new].price if stock[new].price else run.random.randint(0, 2)
            taken = min(taken - (run.random.random() < 0.2), judge.spare(plan, new) + given * (old == new))
            changed = bars - Counter({old: given}) + Counter({new: max(0, taken)})
            if changed != bars and sum(stock[index].size * count for index, count in changed.items()) >= length:
                bars.clear()
                bars.update(changed)
                return

    def _offer(self, plan: Plan, pooled: list[Pattern], way: list[Pattern]) -> None:
        self._run.spend(_STEP_WORK // 2 + 40 * plan.setups)
        changed = self._judge.changed(plan, pooled, way)
        if len(self._new_stock) > 1:
            for pattern in way:
                changed = _restocked(self._judge, changed, pattern, self._new_stock)
        self._frontier.offer(changed)


def _within_limits(patterns: Iterable[Pattern], most_stocks: int) -> list[Pattern]:
    """Return the first patterns that make a pool of few enough sizes and stocks."""
    pooled, sizes, stocks = [], set[int](), set[int]()
    for pattern in patterns:
        if len(sizes) < _MOST_SIZES and (pattern.stock in stocks or len(stocks) < most_stocks):
            pooled.append(pattern)
            sizes.update(size for size, _ in pattern.pieces)
            stocks.add(pattern.stock)
    return pooled


def _restocked(judge: Judge, plan: Plan, pattern: Pattern, new_stock: list[int]) -> Plan:
    """Cut a pattern from the cheapest, and then shortest, new stock that holds it and has the bars."""
    load = pattern.load
    for stock in [] if judge.offcuts[pattern.stock] else new_stock:
        if stock == pattern.stock:
            break
        if judge.instance.stock[stock].size >= load and judge.spare(plan, stock) >= pattern.count:
            return judge.changed(plan, [pattern], [pattern._replace(stock=stock)])
    return plan
