"""The entry point of the search for few set-ups."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Event

from ..limits import DEFAULT_TIME_LIMIT
from ..model import Bins, Instance, Packing, Pattern
from ..result import Stop
from ..verify import verify
from .aims import Aim, Arrangement, Choice, SetupProgress
from .plans import Frontier, Judge, Plan
from .pool import bars_of
from .proof import Proof, quick_bound
from .recut import Recutter
from .ruled import RuledRecutter, cuts
from .run import Run
from .schedule import for_less_scrap, quickly, thoroughly, usual_work
from .sequence import in_cutting_order
from .twins import Twins

_MOST_PATTERNS = 1000  # that take part; twenty times as many in a thorough search


def arrange(
    instance: Instance,
    packing: Packing,
    aim: Aim | None = None,
    *,
    lower_bound: int = 0,
    seed: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    effort: float = 1.0,
    cancel: Event | None = None,
    on_progress: Callable[[SetupProgress], None] | None = None,
) -> Arrangement:
    """Cut the pieces of `packing` in a way that suits `aim`, at no more cost unless a set-up cost pays for it.

    `lower_bound` is a proved bound on the cost, and `effort` a share of the default aim's usual work. Work is counted,
    so the same seed gives the same plan unless the time limit or `cancel` ends the run.
    """
    aim, run = aim or Aim(), Run(seed, time_limit, cancel)
    if not packing.bins:
        nothing = Choice((), 0, 0, 0)
        return Arrangement(nothing, (nothing,), "proved", run.seconds)
    if instance.rules:
        return _under_rules(instance, packing, aim, run, effort, on_progress)
    patterns = packing.patterns(instance)
    run.keep_back(len(patterns))
    moving, fixed = _split(instance, aim, patterns)
    fixed_cost = sum(instance.stock[pattern.stock].price * pattern.count for pattern in fixed)
    if aim.cost_without_offcuts is not None:
        aim = replace(aim, cost_without_offcuts=aim.cost_without_offcuts - fixed_cost)
    judge = Judge(_part_of(instance, moving, fixed), aim, weighs_scrap=aim.thorough)
    frontier = Frontier(judge, judge.plan_of(moving))
    proof = Proof(frontier, lower_bound - fixed_cost, whole=not fixed)
    least = quick_bound(instance) if fixed else 0

    def bound(plan: Plan) -> int:
        return least if fixed else proof.bound(plan.cost)

    def report() -> None:
        if on_progress:
            best = frontier.best
            on_progress(SetupProgress(run.seconds, best.cost + fixed_cost, best.setups + len(fixed), bound(best)))

    def choice(plan: Plan) -> Choice:
        cut = Packing.from_patterns(instance, [*fixed, *plan.patterns])
        verify(instance, cut)
        patterns, setups = _in_order(cut.patterns(instance), judge.twins)
        return Choice(patterns, plan.cost + fixed_cost, setups, bound(plan))

    run.report = report
    if run.spend(0):
        quickly(run, frontier, proof, effort)
        if aim.thorough:
            thoroughly(run, frontier, proof)
        else:
            frontier = for_less_scrap(run, frontier, effort)
    trade = tuple(map(choice, frontier.trade))
    best = trade[frontier.trade.index(frontier.best)]
    proved = best.setups == best.setups_bound if aim.setup_cost is None else proof.settles_sum and not fixed
    report()
    return Arrangement(best, trade, "proved" if proved else run.interrupted or "finished", run.seconds)


def _under_rules(
    instance: Instance,
    packing: Packing,
    aim: Aim,
    run: Run,
    effort: float,
    on_progress: Callable[[SetupProgress], None] | None,
) -> Arrangement:
    """A set-up is then a pattern by type, and only the quick bound on set-ups is known."""
    groups, judge, least = packing.by_type(), Judge(instance, aim, weighs_scrap=aim.thorough), quick_bound(instance)
    run.keep_back(len(groups))
    frontier = Frontier(judge, judge.plan_of(cuts(groups, instance.sizes.tolist())))

    def report() -> None:
        if on_progress:
            on_progress(SetupProgress(run.seconds, frontier.best.cost, frontier.best.setups, least))

    def choice(plan: Plan) -> Choice:
        patterns, setups = _in_order(plan.patterns, judge.twins)
        ordered = tuple(Bins(stock, repeats, dict(pieces)) for stock, repeats, pieces in patterns)
        verify(instance, Packing.from_bins(ordered))
        return Choice((), plan.cost, setups, least, groups=ordered)

    run.report, recutter = report, RuledRecutter(run, frontier)
    work = usual_work(len(groups), effort)
    while run.spend(0) and (run.work < work or (aim.thorough and frontier.trade[0].setups > least)):
        recutter.step()
    trade = tuple(map(choice, frontier.trade))
    report()
    is_proved = aim.setup_cost is None and frontier.best.setups == least
    stop: Stop = "proved" if is_proved else run.interrupted or "finished"
    return Arrangement(trade[frontier.trade.index(frontier.best)], trade, stop, run.seconds)


def warm_up(thorough: bool = False) -> None:
    """Compile, or load, the kernels that a small order needs, or with `thorough` all of them."""
    instance = Instance.from_items([5, 4], 10, [2, 2])
    judge, run = Judge(instance, Aim()), Run(0, DEFAULT_TIME_LIMIT)
    plan = judge.plan_of([Pattern(0, 1, ((5, 2),)), Pattern(0, 1, ((4, 2),))])
    recutter = Recutter(run, Frontier(judge, plan), thorough)
    recutter.by_walk(plan, 2, 1)
    recutter.by_beam(plan, 2, 1, "filling")
    recutter.by_beam(plan, 2, 1, "guided")


def _in_order(patterns: Sequence[Pattern], twins: Twins) -> tuple[tuple[Pattern, ...], int]:
    """Return the patterns in cutting order, those of one set-up side by side, and how many set-ups they are."""
    setups = in_cutting_order(twins.joined(patterns))
    places = {(setup.stock, setup.pieces): place for place, setup in enumerate(setups)}
    return tuple(sorted(patterns, key=lambda p: (places[twins.first[p.stock], p.pieces], p.stock))), len(setups)


def _split(instance: Instance, aim: Aim, patterns: Sequence[Pattern]) -> tuple[Sequence[Pattern], Sequence[Pattern]]:
    """Return the patterns that take part, which are those on offcuts and the emptiest, and the others."""
    most = _MOST_PATTERNS * (20 if aim.thorough else 1)
    if len(patterns) <= most:
        return patterns, ()
    new = [not offcut for offcut in aim.offcuts] or [True] * len(instance.stock)
    ranked = sorted(patterns, key=lambda p: (new[p.stock], p.load - instance.stock[p.stock].size))
    return ranked[:most], ranked[most:]


def _part_of(instance: Instance, moving: Sequence[Pattern], fixed: Sequence[Pattern]) -> Instance:
    """Return the instance of the moving patterns' pieces, in the stock that the fixed ones leave."""
    if not fixed:
        return instance
    counts = Packing.from_patterns(instance, moving).placed(instance)
    used = bars_of(fixed)
    stock = tuple(
        kind if kind.count is None else replace(kind, count=kind.count - used[index])
        for index, kind in enumerate(instance.stock)
    )
    return instance.part(counts, stock)
