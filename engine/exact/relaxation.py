"""Column generation: solve a node's linear programme, as far as its bound needs."""

import math
from dataclasses import dataclass
from operator import mul

import numpy as np

from ..model import Floats, Instance, Ints, Packing
from ..result import Certificate
from .effort import SLICE, Effort
from .master import Master, WarmStart
from .node import Bins, Node
from .pricing import Patterns, Prices, find_patterns, integer_prices
from .safe_bound import safe_bound
from .simplex import WORK, optimise

MOST_KINDS = 1200  # rows of one programme: a pivot costs their square
WHOLE = 1e-6  # how near to a whole number an amount counts as one; this steers, and never proves
_FIRST_TABLE_WIDTH = 1024
_MOST_TABLE_CELLS = 2**24  # 128 MB
_SEARCH_STEP = 4  # the work of one step of the pricing search
_MOST_SEARCH_STEPS = 16_000_000  # in one call, which must not delay a cancel
_ROUND_WORK, _NODE_WORK = 30_000, 200_000  # what Python itself spends


@dataclass(frozen=True, eq=False)
class Relaxation:
    """A node's fractional solution, and its proved bound on the total cost."""

    node: Node
    bound: int
    certificate: Certificate | None
    objective: float  # the fractional solution's total cost
    start: WarmStart
    amounts: Floats  # of the first patterns in `start`, decreasing

    def bins(self, pattern: int, repeats: int) -> Bins:
        """Return `repeats` bins of one of the solution's patterns."""
        patterns = self.start.patterns
        span = slice(patterns.starts[pattern], patterns.starts[pattern + 1])
        contents = dict(zip(patterns.kinds[span].tolist(), patterns.copies[span].tolist(), strict=True))
        return Bins(int(patterns.stock[pattern]), repeats, contents)

    def whole_bins(self, reserve: int = 0) -> list[Bins]:
        """Return each pattern as often as it is wholly used, less `reserve`."""
        repeats = (self.amounts + WHOLE).astype(np.int64) - reserve
        return [self.bins(pattern, times) for pattern, times in enumerate(repeats[repeats > 0].tolist())]

    def stock_used(self) -> Floats:
        """Return how many bins of each stock the solution buys."""
        return np.bincount(self.start.patterns.stock[: len(self.amounts)], self.amounts, len(self.node.most))


def start_from(packing: Packing | None) -> WarmStart:
    """Return a first set of columns for the root."""
    if packing is None:
        return WarmStart(Patterns(np.zeros(1, np.int64), *np.zeros((3, 0), np.int64)))
    arrays = packing.starts, packing.size_index, packing.copies, packing.stock_index
    return WarmStart(Patterns(*(array.copy() for array in arrays)))


class Relaxer:
    """Solves the nodes of one instance. It remembers how fine a pricing table they need."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.effort = effort
        prices = [stock.price for stock in instance.stock]
        self.price_step = math.gcd(*prices) or 1
        self._dearest = max(*prices, 1)
        self._cost = np.array(prices) / self._dearest
        self._capacity = instance.capacity
        self._grain = self._capacity // _FIRST_TABLE_WIDTH + 1
        self._space = np.empty(0, np.int64)

    def relax(self, node: Node, start: WarmStart, bound: int, cutoff: int) -> Relaxation:
        """Raise `bound` as far as the programme allows. Stop at `cutoff`, or at a solution that shows it cannot rise."""
        master = Master(node, start, self._cost)
        certificate = None
        while True:
            self._optimise(master)
            objective = node.spent + master.objective * self._dearest
            if objective <= bound + WHOLE * self.price_step:
                break
            prices, ceilings, patterns = self._price(master)
            if objective > bound and self._estimate(master, prices, ceilings) > bound:
                values, bin_values = prices.values.tolist(), ceilings.tolist()
                demand = sum(map(mul, values, node.counts.tolist()))
                demand -= sum(map(mul, prices.penalties.tolist(), master.cut_limits))
                if (proved := safe_bound(node, demand, bin_values)) > bound:
                    bound, certificate = proved, Certificate(tuple(values), tuple(bin_values))
            if bound >= cutoff or not len(patterns.stock):
                break
            master.add(patterns)
        self.effort.spend(_NODE_WORK)
        return Relaxation(node, bound, certificate, objective, *master.solution())

    def relax_shortage(self, node: Node, start: WarmStart) -> Relaxation:
        """Solve for the least total size that is left out, whatever the stock costs. This bounds nothing."""
        master = Master(node, start, np.zeros_like(self._cost), node.sizes / self._capacity)
        while True:
            self._optimise(master)
            patterns = self._price(master)[2]
            if not len(patterns.stock):
                return Relaxation(node, 0, None, master.objective * self._capacity, *master.solution())
            master.add(patterns)

    def _optimise(self, master: Master) -> None:
        done = False
        while not done:
            master.lp.counters[WORK] = 0
            done = optimise(master.lp, SLICE)
            self.effort.spend(master.lp.counters[WORK] + _ROUND_WORK)

    def _price(self, master: Master) -> tuple[Prices, Ints, Patterns]:
        """Price once, with a finer table for as long as the search, not the table, is what takes the time."""
        prices = integer_prices(master.items, *master.duals())
        rows = len(prices.values) + 2
        finest = self._capacity * rows // _MOST_TABLE_CELLS + 1
        steps = 0
        while True:
            self._grain = max(self._grain, finest)
            cells = rows * (self._capacity // self._grain + 1)
            if len(self._space) < cells:
                self._space = np.empty(cells, np.int64)
            steps = min(max(8 * steps, cells // 2 + 50_000), _MOST_SEARCH_STEPS)
            patterns, ceilings, complete, taken = find_patterns(
                master.items, prices, master.room, self._grain, self._space, steps
            )
            self.effort.spend(cells // 2 + taken * _SEARCH_STEP)
            if complete or len(patterns.stock) or steps == _MOST_SEARCH_STEPS:
                return prices, ceilings, patterns
            self._grain = self._grain // 4 or 1

    def _estimate(self, master: Master, prices: Prices, ceilings: Ints) -> float:
        """Return about what `safe_bound` would give before rounding, or more, to spare calls that cannot help."""
        if len(ceilings) > 1 or master.node.most[0] < 2**62 or not ceilings[0]:
            return math.inf
        share = prices.thresholds[0] / ceilings[0]
        return master.node.spent + master.objective * self._dearest * share
