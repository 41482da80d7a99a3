"""How few set-ups a plan can have: a quick bound for any order, and a complete search for a small one."""

from dataclasses import replace

import numpy as np

from ..bounds import lower_bound
from ..model import Instance, Stock
from .plans import Frontier
from .run import Run
from .walk import Walk

_MOST_COLUMNS = 200  # of sizes and stocks together, beyond which a walk would get nowhere


def quick_bound(instance: Instance) -> int:
    """Every size stands in some pattern, so there are at least as many as the bins that hold one piece of each."""
    if instance.rules:
        stock = tuple(Stock(kind.size) for kind in instance.stock)
        return lower_bound(instance.part(np.ones_like(instance.counts), stock))[0]
    most = min(instance.most_pieces or len(instance.sizes), instance.most_sizes or len(instance.sizes)) or None
    one_each = np.ones(len(instance.sizes), np.int64)
    stock = (Stock(instance.capacity),)
    return lower_bound(replace(instance, counts=one_each, stock=stock, most_pieces=most, most_sizes=None))[0]


class Proof:
    """Finds the cheapest plan of interest with one set-up, then with two, and so on, while it is given work."""

    def __init__(self, frontier: Frontier, least_cost: int, whole: bool) -> None:
        """`whole` says that the frontier's plans cut all of its instance."""
        self._frontier, self._instance = frontier, frontier.judge.instance
        self._least_cost = max(least_cost, lower_bound(self._instance)[0])
        self._fewest = quick_bound(self._instance)
        self._floors: list[int] = []  # the least that a plan can cost with at most `_fewest` set-ups, one more, ...
        self._walk: Walk | None = None
        self.possible = whole and len(self._instance.sizes) + len(self._instance.stock) <= _MOST_COLUMNS

    def bound(self, cost: int) -> int:
        """Return how many set-ups every plan has that costs `cost` or less."""
        beyond = (more + 1 for more, floor in enumerate(self._floors) if floor > cost)
        return self._fewest + max(beyond, default=0)

    @property
    def complete(self) -> bool:
        """Whether the best plan is proved, and with it the whole trade."""
        frontier, setups = self._frontier, self._fewest + len(self._floors)
        if setups < frontier.trade[0].setups:
            return False
        if frontier.judge.aim.setup_cost is None:
            return True
        return frontier.trade[0].cost <= self._least_cost or setups > self._instance.item_count

    @property
    def settles_sum(self) -> bool:
        """Whether no plan has a lower sum of its cost and its set-ups' cost than the best."""
        best, each = self._frontier.best, self._frontier.judge.setup_cost
        if best.setups > self.bound(best.cost):
            return False
        floors = self._floors if self.complete else [*self._floors, 0]
        sums = (max(floor, self._least_cost) + each * (self._fewest + more) for more, floor in enumerate(floors))
        return all(total >= best.cost + each * best.setups for total in sums)

    def advance(self, run: Run, work: int) -> None:
        """Go on for about `work`."""
        until, frontier = run.work + work, self._frontier
        while self.possible and not self.complete and run.work < until and not run.interrupted:
            setups = self._fewest + len(self._floors)
            walk = self._walk = self._walk or self._new_walk(setups, self._wanted(setups))
            walk.lower(self._wanted(setups))
            if walk.most_cost >= self._least_cost:
                for patterns in walk.plans(run, until - run.work):
                    plan = frontier.judge.plan_of(patterns)
                    frontier.offer(plan)
                    walk.lower(plan.cost - 1)
                    if walk.most_cost < self._least_cost:
                        break
            if walk.ended or walk.most_cost < self._least_cost:
                self._floors.append(walk.most_cost + 1)
                self._walk = None

    def polish(self, run: Run, work: int, more_setups: int) -> bool:
        """Try all plans that cost no more than the best, with up to `more_setups` more. Say whether `work` sufficed."""
        if not self.possible:
            return False
        best = self._frontier.best
        walk = self._new_walk(best.setups + more_setups, best.cost)
        for patterns in walk.plans(run, work):
            self._frontier.offer(self._frontier.judge.plan_of(patterns))
        return walk.ended

    def _wanted(self, setups: int) -> int:
        """Return the highest cost at which a plan with that many set-ups is news."""
        known = [plan.cost - 1 for plan in self._frontier.trade if plan.setups <= setups]
        return min([self._frontier.most_cost(setups), *known])

    def _new_walk(self, setups: int, most_cost: int) -> Walk:
        instance, judge = self._instance, self._frontier.judge
        pieces = dict(zip(instance.sizes.tolist(), instance.counts.tolist(), strict=True))
        bars = {stock: judge.spare(judge.plan_of([]), stock) for stock in range(len(instance.stock))}
        return Walk(instance, pieces, bars, setups, most_cost, judge.twins)
