"""Plans, how they are judged, and the best that are known."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..model import Instance, Pattern
from .aims import Aim, Measures
from .twins import Twins

Pieces = tuple[tuple[int, int], ...]

_TRADE_BARS = 5  # the trade goes this many of the dearest bars above the cheapest plan, or a tenth if that is more
_MERIT_STEPS = 10**9  # offcuts are judged in whole numbers, so that sums never drift


class Plan(NamedTuple):
    """How often each (stock, pieces) is cut, how many bars of each stock that takes, and the sums that judge it."""

    repeats: dict[tuple[int, Pieces], int]
    used: Counter[int]
    cost: int = 0
    setups: int = 0
    bought: int = 0  # the length of new stock
    rest_merit: int = 0
    spent: int = 0  # the length of all stock, less the rests that are kept: the pieces and the scrap
    offcut_merit: int = 0
    offcuts_cut: int = 0
    better_whole: int = 0  # the offcuts that are cut with no merit

    @property
    def patterns(self) -> list[Pattern]:
        """The distinct patterns with their counts."""
        return [Pattern(stock, count, pieces) for (stock, pieces), count in self.repeats.items()]


class Judge:
    """What an aim makes of an instance's plans."""

    def __init__(self, instance: Instance, aim: Aim, weighs_scrap: bool = False) -> None:
        """Offcuts that save nothing stay whole, unless it `weighs_scrap` and they leave less."""
        self.instance, self.aim, self._weighs_scrap = instance, aim, weighs_scrap
        self.offcuts = aim.offcuts or (False,) * len(instance.stock)
        self.setup_cost = aim.setup_cost or Fraction(0)
        self.twins = Twins(instance, aim.measures.lengths if aim.measures else ())
        sizes = tuple(kind.size for kind in instance.stock)
        self._measures = aim.measures or Measures(sizes, (0,) * len(sizes))
        self._rooms = [length - self._measures.trims + self._measures.kerf for length in self._measures.lengths]
        self._most_room = max(self._rooms)

    @property
    def keeps_rests(self) -> bool:
        """Whether any rest can be long enough to keep."""
        return any(self._measures.keep_up_to)

    def needs_offcuts(self, plan: Plan) -> bool:
        """Whether no plan is known that costs as little with new stock alone."""
        return self.aim.cost_without_offcuts is None or plan.cost < self.aim.cost_without_offcuts

    def spare(self, plan: Plan, stock: int) -> int:
        """Return how many more bars of a stock `plan` could take."""
        count = self.instance.stock[stock].count
        return (self.instance.item_count if count is None else count) - plan.used[stock]

    def offcut_merit(self, stock: int, load: int) -> int:
        """Return the worth of cutting `load` from an offcut: (load / length)^2 - (2 length / longest stock)^2.

        So it pays to cut an offcut if the share used is above twice its share of the longest stock: a short one is
        readily used up, and one of half a bar or more stays whole unless that costs.
        """
        if not self.offcuts[stock] or not load:
            return 0
        room = self._rooms[stock]
        return round(_MERIT_STEPS * ((load * self._measures.step / room) ** 2 - (2 * room / self._most_room) ** 2))

    def plan_of(self, patterns: Iterable[Pattern]) -> Plan:
        """Return the plan that cuts `patterns`."""
        return self.changed(Plan({}, Counter()), (), patterns)

    def changed(self, plan: Plan, removed: Iterable[Pattern], added: Iterable[Pattern]) -> Plan:
        """Return `plan` without the bars `removed` and with those `added`."""
        repeats, used, measures = plan.repeats.copy(), plan.used.copy(), self._measures
        cost, setups, bought, rest_merit, spent, offcut_merit, offcuts_cut, better_whole = plan[2:]
        for sign, patterns in ((-1, removed), (1, added)):
            for pattern in patterns:
                count, load, stock = sign * pattern.count, pattern.load, self.instance.stock[pattern.stock]
                setups += self._book(repeats, pattern, count)
                used[pattern.stock] += count
                cost += count * stock.price
                is_kept = load <= measures.keep_up_to[pattern.stock]
                spent += count * (load * measures.step + measures.trims if is_kept else measures.lengths[pattern.stock])
                if self.offcuts[pattern.stock]:
                    merit = self.offcut_merit(pattern.stock, load)
                    offcut_merit += count * merit
                    offcuts_cut += count
                    better_whole += count if merit <= 0 else 0
                else:
                    rest, extra = stock.size - load, self.instance.capacity if is_kept else 0
                    bought += count * stock.size
                    rest_merit += count * rest * (rest + extra)
        return Plan(repeats, used, cost, setups, bought, rest_merit, spent, offcut_merit, offcuts_cut, better_whole)

    def _book(self, repeats: dict[tuple[int, Pieces], int], pattern: Pattern, count: int) -> int:
        """Cut a pattern `count` more times, and return the change in set-ups."""
        key = pattern.stock, pattern.pieces
        before = repeats.get(key, 0)
        repeats[key] = after = before + count
        if not after:
            del repeats[key]
        twins = self.twins.lines[pattern.stock]
        if len(twins) > 1 and any((twin, pattern.pieces) in repeats for twin in twins if twin != pattern.stock):
            return 0
        return bool(after) - bool(before)

    def rank(self, plan: Plan) -> tuple[int, ...]:
        """Return what plans are sorted by, the best first."""
        offcuts, rests = self._offcut_rank(plan), (plan.bought, -plan.rest_merit)
        if not self.aim.thorough:
            return plan.cost, *offcuts, plan.setups, *rests
        total = plan.cost * self.setup_cost.denominator + plan.setups * self.setup_cost.numerator
        return total, plan.cost, plan.setups, *offcuts, *rests

    def _offcut_rank(self, plan: Plan) -> tuple[int, ...]:
        """Rank the use of offcuts among plans of one cost."""
        if self.needs_offcuts(plan):
            return (-plan.offcut_merit,)
        if self._weighs_scrap:
            return plan.better_whole, plan.spent, plan.offcuts_cut
        return (plan.offcuts_cut,)


class Frontier:
    """The best plan so far and, with a set-up cost, the `trade`: plans that no other beats in both cost and set-ups."""

    def __init__(self, judge: Judge, plan: Plan) -> None:
        self.judge, self.best, self.trade = judge, plan, [plan]

    def most_cost(self, setups: int) -> int:
        """Return the highest cost at which a plan with that many set-ups may be of interest."""
        if self.judge.aim.setup_cost is None:
            return self.best.cost
        cheapest = self.trade[0]
        dearest_bar = max(stock.price for stock in self.judge.instance.stock)
        shown = cheapest.cost + max(_TRADE_BARS * dearest_bar, cheapest.cost // 10)
        wanted = max(shown, self.best.cost + int(self.judge.setup_cost * (self.best.setups - setups)))
        return min([wanted, *(plan.cost for plan in self.trade if plan.setups <= setups)])

    def offer(self, plan: Plan) -> bool:
        """Keep `plan` if it is at least as good as what it would replace, and say whether it was kept."""
        rank = self.judge.rank
        if self.judge.aim.setup_cost is None:
            if rank(plan) > rank(self.best):
                return False
            self.trade = [plan]
        else:
            beaten = any(
                other.cost <= plan.cost and other.setups <= plan.setups and rank(other) < rank(plan)
                for other in self.trade
            )
            if beaten or plan.cost > self.most_cost(plan.setups):
                return False
            others = (other for other in self.trade if other.cost < plan.cost or other.setups < plan.setups)
            self.trade = sorted([plan, *others], key=lambda other: other.cost)
        self.best = min(self.trade, key=rank)
        return True
