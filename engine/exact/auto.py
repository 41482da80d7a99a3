"""The order in which `auto` tries its steps: from cheap to dear, until the packing meets the bound."""

from contextlib import suppress
from dataclasses import replace

from ..heuristics.decreasing import pack_best_fit_decreasing, pack_first_fit_decreasing
from ..heuristics.mbs import pack_minimum_slack
from ..model import Packing
from ..search import Search
from .effort import Effort, StoppedError
from .parts import Part
from .relaxation import MOST_KINDS, Relaxer
from .shortage import fuller_packings, placed_size
from .steps import Steps

_GREEDY_NODES = 2000  # of one bin's search in Minimum Bin Slack
_FEASIBILITY_WORK = 2e8  # for each second of the time limit, to learn whether the stock can hold everything


def auto(search: Search) -> None:
    """Find the best packing and prove it, or get as near as the time allows."""
    effort = Effort(search.running)
    with suppress(StoppedError):
        if search.instance.is_plain:
            _start_plain(search, effort)
        else:
            _start_mixed(search, effort)
        effort.spend(0)
        Steps(search, effort).run()


def _start_plain(search: Search, effort: Effort) -> None:
    search.offer(pack_best_fit_decreasing(search.instance, search.running))
    effort.spend(0)
    search.offer(pack_minimum_slack(search.instance, True, search.running, most_nodes=_GREEDY_NODES))


def _start_mixed(search: Search, effort: Effort) -> None:
    """Get a first packing in several or counted stock sizes; where they run out, of as much length as can be."""
    instance = search.instance
    fullest = pack_first_fit_decreasing(instance, search.running)
    try:
        if placed_size(instance, fullest) == instance.total_size or len(instance.sizes) > MOST_KINDS:
            return
        for packing in fuller_packings(instance, Relaxer(instance, effort), fullest, search.seed):
            fullest = max(fullest, packing, key=lambda packing: placed_size(instance, packing))
            if placed_size(instance, fullest) == instance.total_size:
                return
        _pack_all_if_possible(search, effort)
    finally:
        if search.packing is None:
            search.offer_partial(fullest)


def _pack_all_if_possible(search: Search, effort: Effort) -> None:
    """Search with every price at zero: any packing of all items ends it, and so does a proof that there is none."""
    free = replace(search.instance, stock=tuple(replace(stock, price=0) for stock in search.instance.stock))
    trial = Part(free, effort, Packing.from_patterns(free, []), cutoff=1, seed=search.seed)
    with suppress(StoppedError):
        Steps(trial, trial.effort).finish(_FEASIBILITY_WORK * search.time_limit)
    if trial.packing is not None:
        search.offer(trial.packing)
    elif not trial.proven:
        search.notes.append("The stock might just hold every item; a longer time limit could tell.")
