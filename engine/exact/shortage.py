"""Counted stock that may not hold everything: pack it all if that can be done, else as much length as possible."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..bounds import is_short
from ..model import Bins, Instance, Packing
from ..rules.table import copies_to_join, load_of, may_join
from ..search import Search
from .effort import Effort, StoppedError
from .node import Node
from .packings.diving import bins_to_fix
from .packings.greedy import completed, greedy_packings, within_counts
from .parts import joined
from .programme.relaxation import MOST_KINDS, Relaxer, start_from
from .ruled_steps import steps_for
from .trial import Trial

_DIVES = 6


def place_all_that_fits(search: Search, effort: Effort) -> None:
    """Give the search its first packing: of every item, or else of as much length as can be found."""
    instance, partial = search.instance, []

    def consider(packing: Packing) -> None:
        if np.array_equal(packing.placed(instance), instance.counts):
            search.offer(packing)
        else:
            partial.append(packing)

    def fullest() -> Packing:
        return max(partial, key=lambda packing: _placed(instance, packing))

    is_decided = is_short(instance)
    with suppress(StoppedError):
        for packing in greedy_packings(instance, search.running):
            consider(packing)
            effort.spend(0)
            if search.packing is not None:
                return
        if search.packing is None:
            consider(completed(instance, fullest()))
        if search.packing is None and not is_decided:
            packing, is_decided = _decide(instance, effort, search.seed)
            consider(packing)
        if search.packing is None and len(instance.sizes) <= MOST_KINDS:
            for packing in _fuller_packings(instance, Relaxer(instance, effort), fullest(), search.seed):
                consider(packing)
    if search.packing is None:
        consider(_topped_up(instance, fullest()) if len(instance.sizes) <= MOST_KINDS else fullest())
    if search.packing is None:
        search.offer_partial(fullest(), is_decided)


def _decide(instance: Instance, effort: Effort, seed: int) -> tuple[Packing, bool]:
    """Search until it is known whether all fits; return the fullest packing from that, and whether it cannot.

    Only the items that fit no unlimited stock are in question.
    """
    is_at_stake = ~instance.fits(*(number for number, stock in enumerate(instance.stock) if stock.count is None))
    places, at_stake = np.flatnonzero(is_at_stake), instance.part(np.where(is_at_stake, instance.counts, 0))
    trial = Trial(at_stake, [stock.count or 0 for stock in instance.stock], effort, seed)
    with suppress(StoppedError):
        for packing in greedy_packings(trial.instance, trial.running):
            trial.offer_if_whole(packing)
            trial.effort.spend(0)
        steps_for(trial, trial.effort).run()
    fullest = trial.true_packing()
    assert fullest is not None
    found = joined(Packing.from_bins([]), fullest, places)
    return completed(instance, within_counts(instance, found)), trial.is_short


def _fuller_packings(instance: Instance, relaxer: Relaxer, first: Packing, seed: int) -> Iterator[Packing]:
    """Yield partial packings from dives on the programme that leaves the least total size out."""
    root = relaxer.relax_shortage(Node.root(instance), start_from(first))
    random = np.random.default_rng(seed)
    for attempt in range(_DIVES):
        relaxation, node = root, root.node
        while chosen := bins_to_fix(relaxation, random if attempt else None):
            node, before = node.fix(chosen), node
            if not len(node.kinds) or not node.has_less_than(before):
                break
            relaxation = relaxer.relax_shortage(node, relaxation.start)
        yield _topped_up(instance, node.packing())


def _placed(instance: Instance, packing: Packing) -> tuple[int, int]:
    """Return the total size of the items in `packing`, and how many of them have none."""
    placed = packing.placed(instance)
    return int(placed @ instance.sizes), int(placed[instance.sizes == 0].sum())


def _topped_up(instance: Instance, packing: Packing) -> Packing:
    """Put items that were left out, largest first, wherever a bin still has room."""
    groups, sizes = list(packing.by_type()), instance.sizes.tolist()
    rests = [instance.stock[bins.stock].size - sum(sizes[t] * n for t, n in bins.contents.items()) for bins in groups]
    for type_, left in enumerate((instance.counts - packing.placed(instance)).tolist()):
        size = sizes[type_]
        while left and (
            places := [p for p, rest in enumerate(rests) if rest >= size and _spare(instance, groups[p], type_)]
        ):
            place = max(places, key=rests.__getitem__)
            group, rest = groups[place], rests[place]
            copies = min(left, rest // size if size else left, _spare(instance, group, type_))
            bins = min(group.repeats, left // copies)
            groups[place] = Bins(group.stock, bins, Counter(group.contents) + Counter({type_: copies}))
            rests[place], left = rest - copies * size, left - bins * copies
            if bins < group.repeats:
                groups.append(group._replace(repeats=group.repeats - bins))
                rests.append(rest)
    packing = Packing.from_bins(groups)
    return completed(instance, packing) if instance.rules else packing  # items of no size may have got no bin


def _spare(instance: Instance, bins: Bins, type_: int) -> int:
    """Return how many more items of a type the rules, or the machine's limits, allow in a bin."""
    if instance.rules:
        table, load = instance.table, load_of(instance.table, bins.contents)
        if not may_join(table, load, table.loads[type_], bins.stock):
            return 0
        if instance.mitres:  # one at a time
            return int(instance.mitres.holds(instance, Counter(bins.contents) + Counter([type_]), bins.stock))
        return copies_to_join(table, load, table.loads[type_], bins.stock, instance.counts[type_])
    if instance.most_sizes and len({type_, *bins.contents}) > instance.most_sizes:
        return 0
    return (instance.most_pieces or instance.item_count) - sum(bins.contents.values())
