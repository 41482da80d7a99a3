"""Column generation: solve a node's linear programme, as far as its bound needs."""

import math
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

import numpy as np

from ...model import Bins, Floats, Instance, Ints, Packing
from ...result import Certificate
from ..effort import SLICE, Effort
from ..node import UNLIMITED, Node
from .basis import WORK
from .machine import layer_counts, with_tables
from .master import Master, WarmStart
from .pricing import Patterns, Prices, find_patterns
from .ruled_pricing import RuledPricer
from .safe_bound import safe_bound
from .sequence_pricing import SequencePricer
from .simplex import optimise
from .sparse import LEAST_KINDS, SparseMaster

MOST_KINDS = 1200  # rows of one programme: a pivot costs their square
WHOLE = 1e-6  # how near to a whole number an amount counts as one; this steers, and never proves
_FIRST_TABLE_WIDTH = 1024
_MOST_TABLE_CELLS = 2**24  # 128 MB
_SMALL_TABLE = 2**21  # cells at a grain of 1; such a table is made finer even if the search finds some patterns,
_FEW_PATTERNS = 5  # but fewer than one for this many kinds
_SEARCH_STEP = 4  # the work of one step of the pricing search
_MOST_SEARCH_STEPS = 16_000_000  # in one call, which must not delay a cancel
_MARGIN = 1e-3  # of a bin: more than the nudges of the simplex method can move an objective
_ROUND_WORK, _NODE_WORK = 30_000, 200_000  # what Python itself spends


class Duals(NamedTuple):
    """The whole numbers from which `safe_bound` got a node's bound, each list in the order of the node's own."""

    values: list[int]  # of the kinds
    penalties: list[int]  # of the cuts
    ceilings: list[int]  # of the stocks
    multipliers: list[int]  # of the tallies


@dataclass(frozen=True, eq=False)
class Relaxation:
    """A node's fractional solution, and its proved bound on the total cost."""

    node: Node
    bound: int
    duals: Duals | None  # None where the bound is the one that the node came with
    is_final: bool  # False: the work allowed ran out first
    start: WarmStart
    amounts: Floats  # of the first patterns in `start`, decreasing
    surcharges: Floats  # about what one bin more, or fewer, of each stock adds to the cost; this only steers

    @property
    def certificate(self) -> Certificate | None:
        """The certificate of a root's bound."""
        return self.duals and Certificate(tuple(self.duals.values), tuple(self.duals.ceilings))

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
        used = np.zeros(len(self.node.most))
        np.add.at(used, self.start.patterns.stock[: len(self.amounts)], self.amounts)
        return used

    def mix(self) -> Ints:
        """Return the nearest whole numbers to `stock_used`."""
        return np.rint(self.stock_used()).astype(np.int64)


def start_from(packing: Packing | None) -> WarmStart:
    """Return a first set of columns for the root."""
    if packing is None:
        return WarmStart(Patterns(np.zeros(1, np.int64), *np.zeros((3, 0), np.int64)))
    arrays = packing.starts, packing.size_index, packing.copies, packing.stock_index
    return WarmStart(Patterns(*(array.copy() for array in arrays)))


def usual_work(node: Node) -> int:
    """Return work that is ample for most programmes of this size. Those that need more are in their long tail."""
    return 15_000_000 + 20 * len(node.kinds) ** 3


class Relaxer:
    """Solves the nodes of one instance. It remembers how fine a pricing table they need.

    A thorough one goes on to the optimum even where the bound cannot rise, so that its patterns waste the least.
    """

    def __init__(self, instance: Instance, effort: Effort, is_thorough: bool = False) -> None:
        self._effort, self._is_thorough = effort, is_thorough
        prices = [stock.price for stock in instance.stock]
        self._price_step = math.gcd(*prices) or 1
        self._dearest = max(*prices, 1)
        self._cost = np.array(prices) / self._dearest
        self._capacity = instance.capacity
        self._grain = self._capacity // _FIRST_TABLE_WIDTH + 1
        self._space = np.empty(0, np.int64)
        self._ruled = RuledPricer(instance.table, effort) if instance.rules else None
        self._mitred = SequencePricer(instance.mitres, effort) if instance.mitres else None

    def relax(self, node: Node, start: WarmStart, bound: int, cutoff: int, work: float = math.inf) -> Relaxation:
        """Raise `bound` until it meets `cutoff`, a solution shows that it cannot rise, or about `work` is spent."""
        master, best, until = Master(node, start, self._cost), None, self._effort.work + work
        priced = None
        while True:
            enough = bound - self._is_thorough * self._price_step
            self._optimise(master, (enough - node.spent) / self._dearest)
            objective = node.spent + master.objective * self._dearest
            is_final = objective <= enough + WHOLE * self._price_step
            if is_final or self._effort.work > until:
                break
            prices, multipliers = master.prices()
            ceilings, patterns = self._price(master, prices, until)
            priced = prices, ceilings
            if self._estimate(master, prices, ceilings) > bound:
                duals = Duals(
                    prices.values.tolist(), prices.penalties.tolist(), ceilings.tolist(), multipliers.tolist()
                )
                demand = sum(map(mul, duals.values, node.counts.tolist()))
                demand -= sum(map(mul, duals.penalties, master.cut_limits))
                if (proved := safe_bound(node, demand, duals.ceilings, duals.multipliers)) > bound:
                    bound, best = proved, duals
            if bound >= cutoff or not len(patterns.stock):
                is_final = bound >= cutoff or self._effort.work <= until
                break
            master.add(patterns)
        self._effort.spend(_NODE_WORK)
        surcharges = master.surcharges(*priced) if priced and len(self._cost) > 1 else 0 * self._cost
        return Relaxation(node, bound, best, is_final, *master.solution(), surcharges * self._dearest)

    def head_start(self, root: Node, start: WarmStart, bound: int, cutoff: int) -> WarmStart:
        """Return a start near the root's optimum where HiGHS is the quicker way there, else `start` itself."""
        if len(root.kinds) < LEAST_KINDS or root.most != (UNLIMITED,) or start.basic:
            return start
        try:
            sparse = SparseMaster(root.counts, self._effort.spend)
        except ImportError:
            return start
        master, until = Master(root, start, self._cost), self._effort.work + usual_work(root)
        sparse.add(master.patterns())
        while (duals := sparse.optimise()) is not None:
            master.lp.duals[:] = duals
            prices = master.prices()[0]
            ceilings, patterns = self._price(master, prices, until)
            is_settled = (
                master.objective * self._dearest <= bound
                or self._estimate(master, prices, ceilings) > cutoff - self._dearest
            )
            entries = slice(patterns.starts[-1])
            worth = np.add.reduceat(duals[patterns.kinds[entries]] * patterns.copies[entries], patterns.starts[:-1])
            if is_settled or self._effort.work > until or worth.max(initial=0) < 1 + WHOLE:
                return sparse.solution()
            sparse.add(patterns)
        return start

    def relax_shortage(self, node: Node, start: WarmStart) -> Relaxation:
        """Solve for the least total size that is left out, whatever the stock costs. This bounds nothing."""
        master = Master(node, start, np.zeros_like(self._cost), node.sizes / self._capacity)
        until = self._effort.work + usual_work(node)
        while True:
            self._optimise(master, 0.0)
            if self._effort.work > until or not len(
                (patterns := self._price(master, master.prices()[0], until)[1]).stock
            ):
                return Relaxation(node, 0, None, True, *master.solution(), 0 * self._cost)
            master.add(patterns)

    def _optimise(self, master: Master, enough: float) -> None:
        done = False
        while not done:
            master.lp.counters[WORK] = 0
            done = optimise(master.lp, SLICE, enough)
            self._effort.spend(master.lp.counters[WORK] + _ROUND_WORK)

    def _price(self, master: Master, prices: Prices, until: float) -> tuple[Ints, Patterns]:
        """Price once, with a finer table for as long as the search, not the table, is what takes the time."""
        if self._mitred:
            return self._mitred.price(master.node, master.items, prices, until, self._enough(master, prices))
        if self._ruled:
            node = master.node
            return self._ruled.price(
                node.table, master.items, node.most_copies, prices, until, self._enough(master, prices)
            )
        items, machine = master.items, master.machine
        rows, layers = len(prices.values) + 2, sum(layer_counts(machine))
        finest = self._capacity * rows * (1 + layers) // _MOST_TABLE_CELLS + 1
        steps = 0
        while True:
            self._grain = max(self._grain, finest)
            width = self._capacity // self._grain + 1
            cells = rows * (1 + layers) * width
            if len(self._space) < cells:
                self._space = np.empty(cells, np.int64)
            if layers:
                space = self._space[rows * width :]
                machine = with_tables(machine, items.sizes, items.most, prices.values, self._grain, width, space)
            steps = min(max(8 * steps, cells // 2 + 50_000), _MOST_SEARCH_STEPS)
            patterns, ceilings, complete, taken = find_patterns(
                items, machine, prices, master.room, self._grain, self._space, steps
            )
            self._effort.spend(cells // 2 + taken * _SEARCH_STEP)
            if complete or steps == _MOST_SEARCH_STEPS or self._effort.work > until:
                return ceilings, patterns
            is_small = cells * self._grain < _SMALL_TABLE
            if not len(patterns.stock) or (is_small and _FEW_PATTERNS * len(patterns.stock) < rows):
                self._grain = self._grain // 4 or 1
            if len(patterns.stock):
                return ceilings, patterns

    def _enough(self, master: Master, prices: Prices) -> int:
        """Return a ceiling under which the present objective, rounded up, is a bound; 0 unless it just counts bins."""
        bins = master.objective
        if master.node.most != (UNLIMITED,) or self._is_thorough or bins < 2:
            return 0
        return int(prices.thresholds[0] * bins / math.ceil(bins - 1 - _MARGIN) * (1 - _MARGIN / bins / 2))

    def _estimate(self, master: Master, prices: Prices, ceilings: Ints) -> float:
        """Return about what `safe_bound` would give before rounding, or more, to spare calls that cannot help."""
        if len(ceilings) > 1 or master.node.most[0] < UNLIMITED or not ceilings[0]:
            return math.inf
        share = prices.thresholds[0] / ceilings[0]
        return master.node.spent + master.objective * self._dearest * share
