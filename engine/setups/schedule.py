"""Which steps are taken, and for how long."""

from .beam.cutter import Manner
from .offcuts import sort_out
from .plans import Frontier, Judge
from .proof import Proof
from .recut import Recutter
from .run import Run

_WORK_PER_PATTERN = 4_000_000  # of the default aim
_MOST_WORK = 200_000_000
_GUIDED_FROM = 24  # patterns, and ten times as many pieces: smaller orders do without, and so compile less
_SMALL = 12  # sizes, up to which a proof is likely; up to twice as many it is worth a try
_WHOLE_STEPS = 3  # with which the default aim begins
_FOR_RESTS = 0.3  # the share of its work that goes into small pools, which gather the waste
_SPARING_TRIES = 6
_MORE_SETUPS = 12  # than the best plan has, among which a better use of offcuts is sought
_SMALL_STEP = 1_000_000  # of work, in a thorough search


def usual_work(setups: int, effort: float) -> int:
    """Return the default aim's work on a plan of so many set-ups."""
    return int(effort * min(_MOST_WORK, _WORK_PER_PATTERN * setups))


def quickly(run: Run, frontier: Frontier, proof: Proof, effort: float) -> None:
    """Do the default aim's counted share of work."""
    setups = frontier.best.setups
    work = usual_work(setups, effort)
    has_offcuts, proving = _weighs_offcuts(frontier), _proving(frontier)
    if has_offcuts:
        sort_out(run, frontier, _MOST_WORK)
    proof.advance(run, int(work * max(0.01, proving / 10)))
    if proof.complete and _polished(run, frontier, proof, work // 10):
        return
    may_guide = setups >= _GUIDED_FROM and frontier.judge.instance.item_count >= 10 * _GUIDED_FROM
    recutter = Recutter(run, frontier, may_guide)
    if has_offcuts:
        _spare_long_offcuts(run, frontier, recutter, int(effort * _MOST_WORK / 2))
        sort_out(run, frontier, work // 2)
    _recut(run, frontier, proof, recutter, work, 250 if may_guide else 1000)
    if has_offcuts:
        sort_out(run, frontier, work // 2)
    if not proof.complete:
        proof.advance(run, int(proving * effort * _MOST_WORK / 3))
    if proof.complete:
        _polished(run, frontier, proof, work // 5)


def thoroughly(run: Run, frontier: Frontier, proof: Proof) -> None:
    """Search until the run is interrupted or all is proved. Beams widen with the work done, and small steps follow."""
    judge, recutter, draw = frontier.judge, Recutter(run, frontier, may_guide=True), run.random
    exchanges = 0.6 if judge.aim.setup_cost is not None else 0.2 if len(judge.instance.stock) > 1 else 0.0
    while not run.interrupted and not proof.complete:
        before = run.work
        plan = frontier.best if draw.random() < 0.4 else draw.choice(frontier.trade)
        if draw.random() < 0.2:
            patterns, share = len(plan.repeats), run.between(0.02, 0.3)
        else:
            patterns, share = draw.randint(12, 36), run.between(0.004, 0.04)
        work = int(share * run.work / len(frontier.trade))
        recutter.by_beam(
            plan, patterns, work, "guided" if draw.random() < 0.85 else "filling", draw.random() < exchanges
        )
        until = run.work + (run.work - before) // 10
        while run.work < until and not run.interrupted:
            plan = draw.choice([frontier.best, *frontier.trade])
            if draw.random() < 0.5:
                recutter.by_walk(plan, draw.randint(2, 5), 2 * _SMALL_STEP)
            else:
                manner: Manner = "thrifty" if draw.random() < 0.6 else "filling"
                recutter.by_beam(plan, draw.randint(2, 12), _SMALL_STEP, manner, draw.random() < exchanges)
        proof.advance(run, int(_proving(frontier) * (run.work - before)))
    if not run.interrupted:
        _polished(run, frontier, proof, _MOST_WORK // 5)


def for_less_scrap(run: Run, frontier: Frontier, effort: float) -> Frontier:
    """Cut offcuts that save nothing, if that leaves less scrap than the plan that was made without them."""
    if frontier.judge.needs_offcuts(frontier.best) or not frontier.judge.keeps_rests:
        return frontier
    judge, work = Judge(frontier.judge.instance, frontier.judge.aim, weighs_scrap=True), int(effort * _MOST_WORK)
    thrifty = Frontier(judge, frontier.best)
    sort_out(run, thrifty, work // 2)
    if len(judge.instance.sizes) <= _SMALL:
        Proof(thrifty, 0, whole=True).polish(run, work // 3, _more_setups(judge))
    return thrifty if thrifty.best.offcuts_cut else frontier


def _weighs_offcuts(frontier: Frontier) -> bool:
    """Whether there is a choice among offcuts: the default aim first plans without those that save nothing."""
    judge = frontier.judge
    return any(judge.offcuts) and (judge.aim.thorough or judge.needs_offcuts(frontier.best))


def _spare_long_offcuts(run: Run, frontier: Frontier, recutter: Recutter, work: int) -> None:
    """Try a few times to do without each offcut that is better left whole, the longest first."""
    judge, until = frontier.judge, run.work + work
    cut = (pattern for pattern in frontier.best.patterns if judge.offcut_merit(pattern.stock, pattern.load) < 0)
    for offcut in sorted({pattern.stock for pattern in cut}, key=lambda index: -judge.instance.stock[index].size):
        failures = 0
        while frontier.best.used[offcut] and failures < _SPARING_TRIES and run.work < until and not run.interrupted:
            before = frontier.best
            if not recutter.sparing(before, offcut, work // 16, "guided" if failures % 2 else "filling"):
                break
            failures += frontier.best.used[offcut] >= before.used[offcut]


def _recut(run: Run, frontier: Frontier, proof: Proof, recutter: Recutter, work: int, parts: int) -> None:
    """Cut the whole plan anew, then large pools of it, then small ones. A large pool gets one of `parts` a pattern."""
    instance, draw, until = frontier.judge.instance, run.random, run.work + work
    step = 0
    while run.work < until and not run.interrupted:
        plan, exchange = frontier.best, len(instance.stock) > 1 and step >= _WHOLE_STEPS and draw.random() < 0.3
        if run.work < until - _FOR_RESTS * work and not proof.complete:
            patterns = len(plan.repeats) if step < _WHOLE_STEPS else int(run.between(6, 40))
            share = min(patterns, 50) / parts
            recutter.by_beam(plan, patterns, int(share * work), "filling" if step % 3 == 1 else "guided", exchange)
        else:
            recutter.by_beam(plan, draw.randint(2, 12), int(run.between(0.002, 0.015) * work), "thrifty", exchange)
        step += 1


def _proving(frontier: Frontier) -> float:
    """Return the work that the proof gets, for each unit of other work."""
    sizes = len(frontier.judge.instance.sizes)
    return 1.0 if sizes <= _SMALL else 0.15 if sizes <= 2 * _SMALL else 0.01


def _polished(run: Run, frontier: Frontier, proof: Proof, work: int) -> bool:
    """Settle offcuts and rests among all plans with the fewest set-ups, or with more where offcuts come first."""
    judge = frontier.judge
    if judge.aim.thorough or not _weighs_offcuts(frontier):
        return proof.polish(run, work, 0)
    return proof.polish(run, 4 * work, _more_setups(judge))


def _more_setups(judge: Judge) -> int:
    return min(judge.instance.item_count, _MORE_SETUPS)
