"""The plan for one material: the cheapest packing, arranged to be fit to cut, all within one time limit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from threading import Event

from ..jit import solving_clock
from ..model import Instance, Packing
from ..readers.values.numerals import exact_sum
from ..result import Progress, Result
from ..runs.results import ResultCache, Run
from ..setups import Aim, Arrangement, Choice, SetupProgress, arrange
from ..solve import solve
from .apart import plan_apart, plan_unnested
from .buying import Ranking
from .folding import Folded
from .order import ZERO, Order
from .plan import Apart, CutPattern, MaterialPlan, RuleOfThumb, Unplaced
from .ties import Start, has_free_stock, in_own_prices, least_stock, measures_of, without_offcuts
from .unfolding import unfold, unfold_any, unfold_parcels

Report = Callable[[Progress | SetupProgress], None]

_ARRANGING_SECONDS = 0.3  # kept back from the search for the least cost, but never more than a quarter of the limit
_SIDE_SHARE = 0.1  # of the limit, kept back for each side question, such as the orders apart
_FREE_SHARE = 0.7  # of the time that is left, for the least stock of a plan that costs nothing
_FULLY_ARRANGED = 20  # materials of one order; more of them share that much work
_UNNESTED_SECONDS = 0.3  # at most, to say what nesting saves; the rule of thumb is the least that it gets
_MOST_UNNESTED_ROWS = 10_000  # more take longer than that to fold again
_LAYING_SECONDS = 0.00006  # for each mitred row, to find the places of its pieces
_MOMENT = 0.001  # seconds: a solve needs a limit above zero


class MaterialSearch:
    """One material on its way to a plan. With `arranged` off it stops at the method's own packing."""

    def __init__(self, order: Order, material: str, folded: Folded, arranged: bool, cancel: Event | None) -> None:
        self.order, self.material, self.folded, self.cancel = order, material, folded, cancel
        self.settings, self.saw = order.settings, order.settings.saw_for(material)
        self.thorough = arranged and (self.settings.fewest_setups or self.settings.setup_cost is not None)
        # Who names a method, and asks for no more, wants to see that method's packing.
        self.arranges = self.thorough or (arranged and self.settings.method == "auto")
        self.compares = arranged and self.settings.together and len({i.order for i in order.materials[material]}) > 1
        self.nests = arranged and bool(folded.slanted and self.settings.angles and self.settings.angles.nests)
        self.nests &= len(folded.parcels) <= _MOST_UNNESTED_ROWS
        self._started = solving_clock()

    @property
    def seconds(self) -> float:
        """Solving time so far."""
        return solving_clock() - self._started

    def plan(
        self, set_aside: Sequence[Unplaced], cache: ResultCache | None, report: Report | None, race: int
    ) -> MaterialPlan:
        """Search, and return the plan."""
        result = self._cheapest(cache, report, race)
        bound, bound_by, notes = self._bound(result)
        apart = plan_apart(self.order, self.material, self._side_seconds(), self.cancel) if self.compares else None
        found = self._arranged(result, report) if self.arranges and result.bins else self._as_found(result)
        unnested = self._unnested() if self.nests else None
        seconds = self.seconds
        common = MaterialPlan(
            material=self.material,
            patterns=(),
            unplaced=tuple(set_aside),
            cost_kind=self.order.priced_stock(self.material)[1],
            cost=ZERO,
            lower_bound=bound * self.folded.price_step,
            rule_of_thumb=self._rule_of_thumb(),
            bound_by=bound_by,
            stop=result.stop,
            seconds=seconds,
            notes=(*self._price_notes(), *result.notes, *notes),
            undecided=result.undecided or bool(result.unplaced and self.folded.generous),
            apart=apart,
            unnested=unnested,
        )
        trade = [self._spelled(choice, found, result, common) for choice in found.trade]
        best = trade[found.trade.index(found.best)]
        return best if self.settings.setup_cost is None else replace(best, trade=tuple(trade))

    def _cheapest(self, cache: ResultCache | None, report: Report | None, race: int) -> Result:
        """Find the least cost. Its share of the limit is fixed beforehand, since it is part of the cache's key."""
        settings, limit = self.settings, self.settings.time_limit
        has_ties = self.arranges and (has_free_stock(self.folded) or any(line.offcut for line in self.folded.stock))
        side = limit * _SIDE_SHARE * sum([self.compares, bool(self.folded.generous), has_ties])
        side += min(limit * _SIDE_SHARE, 2 * _UNNESTED_SECONDS) if self.nests else 0
        side += min(limit / 3, _LAYING_SECONDS * len(self.folded.parcels)) if self.folded.slanted else 0
        usual = limit - side - self.arranges * min(_ARRANGING_SECONDS, limit / 4)
        run = Run(self.folded.instance, settings.method, settings.parameters, settings.seed, usual, race)
        result = cache.load([run])[0] if cache else None
        if result is None and self.thorough:
            run = replace(run, time_limit=(limit - side) / 2)
            result = cache.load([run])[0] if cache else None
        if result is None:
            result = run.solve(self.cancel, report)
            if cache:
                cache.save([(run, result)])
        if not self.thorough:  # a cached result counts as it did when it was found, so that the same plan follows
            self._started = solving_clock() - result.seconds
        return result

    def _unnested(self) -> Apart | None:
        return plan_unnested(self.order, self.material, min(self._side_seconds(), _UNNESTED_SECONDS), self.cancel)

    def _side_seconds(self) -> float:
        """At least a side question's own share, and up to twice that where the search has left time."""
        share, left = self.settings.time_limit * _SIDE_SHARE, self.settings.time_limit - self.seconds
        return max(_MOMENT, min(2 * share, max(share, left / 3), left))

    def _bound(self, result: Result) -> tuple[int, str, tuple[str, ...]]:
        """Return a bound that holds for the stock as it is, its argument, and what it covers."""
        if not self.folded.generous:
            return result.lower_bound, result.bound_by, ()
        bound, bound_by = 0, "no cost is below zero"
        if result.cost:
            generous = replace(result.instance, stock=self.folded.generous)
            method = "auto" if self.settings.method == "auto" else "ffd"
            above = solve(generous, method, time_limit=self._side_seconds(), cancel=self.cancel)
            if not above.unplaced:
                bound, bound_by = above.lower_bound, above.bound_by
        offcuts = [lines for lines in self.folded.lines if lines[0].offcut]
        lengths = len({line.size for lines in offcuts for line in lines})
        note = (
            f"{self.material or 'The stock'} has offcuts of {lengths:,} lengths, so near lengths were planned as the "
            f"shortest of them, in {len(offcuts)} groups. The bound holds for all of them at their true lengths."
        )
        return bound, bound_by, (note,)

    def _as_found(self, result: Result) -> Arrangement:
        stock = self.folded.stock
        if result.instance.rules:
            groups = sorted(result.packing.by_type(), key=lambda bins: (not stock[bins.stock].offcut, bins.stock))
            by_type = Choice((), result.cost, len(groups), 0, groups=tuple(groups))
            return Arrangement(by_type, (by_type,), "finished", 0.0)
        patterns = sorted(result.patterns, key=lambda p: (not stock[p.stock].offcut, -p.count, -p.load))
        as_found = Choice(tuple(patterns), result.cost, len(patterns), 0)
        return Arrangement(as_found, (as_found,), "finished", 0.0)

    def _solved(self, instance: Instance, seconds: float) -> Result:
        """Solve the material under other prices, or with less stock."""
        settings = self.settings
        return Run(instance, settings.method, settings.parameters, settings.seed, seconds).solve(self.cancel, None)

    def _start(self, result: Result, setup_cost: Fraction | None) -> tuple[Start, int | None]:
        """Return the packing to arrange, and the cost of a plan without offcuts if one is known."""
        seconds = self._side_seconds()
        if not result.cost:  # then the least stock is the main question
            seconds = max(seconds, (self.settings.time_limit - self.seconds) * _FREE_SHARE)
        start = least_stock(result, self.folded, lambda instance: self._solved(instance, seconds), setup_cost)
        only_new = without_offcuts(
            start, self.folded, lambda instance: self._solved(instance, self._side_seconds()), setup_cost is not None
        )
        if only_new is None:
            return start, None
        return only_new if only_new.cost <= start.cost else start, only_new.cost

    def _arranged(self, result: Result, report: Report | None) -> Arrangement:
        folded, settings = self.folded, self.settings
        setup_cost = None if settings.setup_cost is None else settings.setup_cost / folded.price_step
        start, cost_without_offcuts = self._start(result, setup_cost)
        aim = Aim(
            settings.fewest_setups,
            setup_cost and setup_cost * start.weight,
            tuple(supply.offcut for supply in folded.stock),
            measures_of(folded, self.saw),
            cost_without_offcuts,
        )
        before = self.seconds

        def tell(progress: SetupProgress) -> None:
            if report:
                report(progress._replace(seconds=before + progress.seconds, cost=progress.cost // start.weight))

        found = arrange(
            start.instance,
            start.packing,
            aim,
            lower_bound=start.lower_bound,
            seed=settings.seed,
            time_limit=settings.time_limit - before,
            effort=min(1, _FULLY_ARRANGED / len(self.order.materials)),
            cancel=self.cancel,
            on_progress=tell,
        )
        return in_own_prices(found, start.weight)

    def _spelled(self, choice: Choice, found: Arrangement, result: Result, common: MaterialPlan) -> MaterialPlan:
        """Return one of the arranged plans in the user's sizes, with only those claims that hold for it."""
        folded, step = self.folded, self.folded.price_step
        patterns, left_over = self._unfolded(choice, result.instance)
        cost = exact_sum((p.stock.price or ZERO, p.bars) for p in patterns) if folded.generous else choice.cost * step
        # Unless near lengths were grouped, the solver's set-ups are the plan's.
        counts_alike = all(lines[0].size == lines[-1].size for lines in folded.lines) and not folded.parcels
        least = min(1, len(patterns)) if folded.parcels else _fewest_conceivable(result.instance)
        stop = found.stop if self.thorough and result.stop == "proved" else result.stop
        return replace(
            common,
            patterns=patterns,
            unplaced=(*common.unplaced, *left_over),
            cost=cost,
            stop="proved"
            if cost == common.lower_bound and not common.undecided
            else stop.replace("proved", "finished"),
            setups_bound=max(least, choice.setups_bound if counts_alike else 0),
            premium=(choice.cost - found.trade[0].cost) * step,
            sum_proven=bool(self.settings.setup_cost and counts_alike and choice is found.best and stop == "proved"),
        )

    def _unfolded(self, choice: Choice, instance: Instance) -> tuple[tuple[CutPattern, ...], list[Unplaced]]:
        if not self.folded.parcels:
            return unfold(choice.patterns, self.folded, self.saw)
        if choice.groups and instance.lines:
            return unfold_parcels(instance.lines.dealt(choice.groups), self.folded, self.saw)
        return unfold_any(instance, Packing.from_patterns(instance, choice.patterns), self.folded, self.saw)

    def _rule_of_thumb(self) -> RuleOfThumb:
        folded, stock = self.folded, self.folded.stock
        result = solve(folded.instance, "ffd")
        load = result.instance.total_size * folded.instance.unit - result.instance.item_count * self.saw.kerf
        packing = result.packing
        if folded.parcels:  # one of them may take several cuts
            load = exact_sum(
                (each.load, each.bars)
                for each in unfold_any(result.instance, packing, folded, self.saw, for_sums=True)[0]
            )
        used = [
            (supply, int(packing.repeats[packing.stock_index == place].sum())) for place, supply in enumerate(stock)
        ]
        bought = exact_sum((supply.size, bars) for supply, bars in used if not supply.offcut)
        cost = result.cost * folded.price_step
        if (ranking := Ranking(self.order, self.material)).is_needed:
            cost = exact_sum((ranking.own(supply).price or ZERO, bars) for supply, bars in used)
        return RuleOfThumb(cost, result.bins, load, bought)

    def _price_notes(self) -> list[str]:
        priced = {supply.price is not None for supply in self.order.stock_for(self.material) if not supply.offcut}
        return ["Some stock has no price, so its size counts as its price."] if len(priced) > 1 else []


def _fewest_conceivable(instance: Instance) -> int:
    """Each size is in some pattern, and a pattern holds one bar's length of sizes, within the machine's limits."""
    sizes = len(instance.sizes)
    if not sizes:
        return 0
    in_one = min(instance.most_pieces or sizes, instance.most_sizes or sizes)
    return max(-(-int(instance.sizes.sum()) // instance.capacity), -(-sizes // in_one))
