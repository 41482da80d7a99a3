"""The steps that follow the first packing, and how they share the time."""

from contextlib import suppress
from itertools import chain, count

import numpy as np

from ..model import Instance, Packing
from ..search import Search
from .apart import pack_sizes_apart
from .coarse import Grid
from .effort import Effort, Step, StoppedError
from .incumbent import cutoff
from .node import Node
from .packings.diving import dive
from .packings.greedy import completed, greedy_packings
from .packings.local_search import local_search, suits_local_search
from .packings.mixes import with_free_stock
from .packings.neighbourhoods import open_bins, open_groups
from .parts import Part
from .programme.master import WarmStart
from .programme.relaxation import MOST_KINDS, Relaxation, Relaxer, start_from, usual_work
from .programme.safe_bound import INFEASIBLE
from .tight.steps import tight_steps
from .tree.branching import Tree
from .tree.purchases import has_several_prices
from .tree.volume import cheapest_by_volume, fill_by_volume
from .trial import Trial, Trials

_LONG_LIST = 400  # sizes from which the linear programme takes long enough to try rougher ways first
_MOST_ROUGH_KINDS = 200_000  # past this, greedy packings leave nothing that those ways could save
_GRID_KINDS = (100, 250, 600)
_SWEEP_KINDS = 100  # in the first neighbourhoods of a long list; later ones grow
_SECOND_TRY = 10_000_000  # of the local search, once the programme has said that a better packing may exist
_VOLUME_SHARE = 3.0  # of filling the cheapest bins by volume, beside the local search's 1
_PART_WORK = 3_000_000
_TIGHT_WORK = 6_000_000_000  # where those steps apply at all, the programme seldom helps

# Shares of the time once the first dive has failed; branching has 1.
_LOCAL_SEARCH_SHARE = 0.05
_DIVING_SHARE = 0.07
_LONG_DIVING_SHARE = 0.5  # past `_QUICK_TREE` sizes, where the tree is slow to reach a packing
_QUICK_TREE = 200
_ROUNDING_SHARE = 0.4
_REPACKING_SHARE = 0.2
_TRIALS_SHARE = 2.0


class Steps:
    """Improves the packing and the bound of one search. Each private method that returns a `Step` is one way to."""

    def __init__(self, search: Search, effort: Effort, branching_share: float = 1.0) -> None:
        self._search, self._effort, self._branching_share = search, effort, branching_share
        self._instance = search.instance
        self._relaxer = Relaxer(search.instance, effort, is_thorough=isinstance(search, Trial) and search.is_thorough)
        self._random = np.random.default_rng(search.seed)
        self._floor = INFEASIBLE  # the bound before whole bins raised it; stopping at theirs would blunt the splits

    def run(self) -> None:
        """Search until the packing is proved or the run is stopped; either raises `StoppedError`."""
        self._effort.take_turns([(self._all_steps(None), 1.0)])

    def _all_steps(self, start: WarmStart | None) -> Step:
        search, kinds, effort = self._search, len(self._instance.sizes), self._effort
        if self._instance.binding_limits[1] == 1:
            yield from pack_sizes_apart(search, self._solve_alone)
        local = [self._local_search()] if suits_local_search(self._instance) else []
        if _LONG_LIST < kinds <= _MOST_ROUGH_KINDS:
            local.append(chain(self._use_grids(), self._sweep()))
        tight = tight_steps(search, effort, self._solve_rest)
        alone = [*tight, *self._fill_by_volume(), *((step, 1.0) for step in local)]
        if kinds > MOST_KINDS:
            yield from effort.in_turns(alone)
            return
        yield from effort.in_turns(alone, 2 * kinds**3 + 400 * kinds**2)  # about what the linear programme will take
        yield from effort.in_turns(tight, _TIGHT_WORK)
        root = self.relax_root(start or start_from(search.packing))
        yield from effort.in_turns(alone, _SECOND_TRY)
        yield from dive(search, self._relaxer, root)
        patience = 1
        while not root.is_final:
            patience *= 3
            root = self.relax_root(root.start, patience)
            yield from dive(search, self._relaxer, root)
        trials = Trials(search, effort, self._decide)
        diving = _LONG_DIVING_SHARE if kinds > _QUICK_TREE else _DIVING_SHARE
        steps = [(self._branch(root, trials), self._branching_share), (self._dive_again(root), diving), *tight]
        steps += [(step, _LOCAL_SEARCH_SHARE) for step in local]
        if root.amounts.max(initial=0) >= 2:
            steps.append((self._round_and_finish(root), _ROUNDING_SHARE))
        if not self._instance.is_plain:
            steps.append((self._repack_bins(), _REPACKING_SHARE))
        if has_several_prices(self._instance):
            steps.append((trials.work_off(), _TRIALS_SHARE))
        yield from effort.in_turns(steps)

    def run_briefly(self, work: float) -> None:
        """Dive once, then branch and search locally for about `work`."""
        root = self.relax_root(start_from(None))
        self._effort.take_turns([(dive(self._search, self._relaxer, root), 1.0)])
        steps = [(self._branch(root), 1.0)]
        if suits_local_search(self._instance):
            steps.append((self._local_search(), 1.0))
        self._effort.take_turns(steps, work)

    def relax_root(self, start: WarmStart, patience: float = 1) -> Relaxation:
        """Raise the bound to that of the linear programme."""
        search, node = self._search, Node.root(self._instance)
        bound = min(search.lower_bound, self._floor)
        start = self._relaxer.head_start(node, start, bound, cutoff(search))
        root = self._relaxer.relax(node, start, bound, cutoff(search), patience * usual_work(node))
        search.raise_bound(root.bound, "linear programme", root.certificate)
        self._effort.spend(0)
        return root

    def _fill_by_volume(self) -> list[tuple[Step, float]]:
        """Raise the bound to the cheapest whole bins that are large enough; return the step that tries to fill them."""
        search = self._search
        if not has_several_prices(self._instance):
            return []
        self._floor = search.lower_bound
        mix = cheapest_by_volume(search, self._relaxer)
        self._effort.spend(0)
        return [] if mix is None else [(fill_by_volume(search, self._effort, mix, self._seed()), _VOLUME_SHARE)]

    def _decide(self, trial: Trial, start: WarmStart) -> Step:
        for packing in greedy_packings(trial.instance, trial.running):
            trial.offer_if_whole(packing)
        return type(self)(trial, trial.effort)._all_steps(start)

    def _local_search(self) -> Step:
        """Start afresh now and then, each time with more patience."""
        for attempt in count():
            slices = 40 * 1.5**attempt + self._instance.item_count / 10
            for turn, _ in enumerate(local_search(self._search, self._effort, self._seed())):
                yield
                if turn > slices:
                    break

    def _branch(self, root: Relaxation, trials: Trials | None = None) -> Step:
        """Work off the tree, and dive wherever it has settled how many bins of each stock to buy."""
        search, mixes = self._search, set()
        tree = Tree(search, self._relaxer, root)
        while not tree.is_closed:
            relaxation = tree.step()
            search.raise_bound(tree.bound, "branching")
            yield
            if relaxation is None or not relaxation.node.is_undivided or not has_several_prices(self._instance):
                continue
            mix = tuple(with_free_stock(self._instance, relaxation.mix()).tolist())
            if mix not in mixes:
                mixes.add(mix)
                yield from dive(search, self._relaxer, relaxation)
                if trials:
                    trials.add(mix, relaxation.start)
        search.raise_bound(tree.bound, "branching")

    def _dive_again(self, root: Relaxation) -> Step:
        while True:
            yield from dive(self._search, self._relaxer, root, self._random)
            yield

    def _round_and_finish(self, root: Relaxation) -> Step:
        """Keep most of the fractional solution's whole bins, and search the few items left in earnest."""
        for attempt in count():
            chance = self._random.random() if attempt else 0.0
            whole = [b._replace(repeats=b.repeats - (self._random.random() < chance)) for b in root.whole_bins()]
            self._solve_rest(root.node.fix(whole).packing(), cutoff(self._search), _PART_WORK * (attempt + 2))
            yield

    def _repack_bins(self) -> Step:
        """With several prices, a few bins packed anew often come cheaper."""
        for attempt in count():
            assert self._search.packing is not None
            bins = int(self._random.integers(3, 12 + attempt // 10))
            kept = open_bins(self._instance, self._search.packing, bins, self._random)
            self._solve_rest(kept, cutoff(self._search), _PART_WORK)
            yield

    def _use_grids(self) -> Step:
        """Pack, and bound, ever finer roundings of a long list."""
        for kinds in (kinds for kinds in _GRID_KINDS if 1.5 * kinds < len(self._instance.sizes)):
            grid = Grid(self._instance, kinds, up=True)
            part = self._part(grid.instance, None, cutoff(self._search))
            with suppress(StoppedError):
                type(self)(part, part.effort).run_briefly(0)
            if part.packing is not None:
                self._search.offer_if_whole(
                    completed(self._instance, grid.true_packing(part.packing, self._effort.spend))
                )
            yield
            grid = Grid(self._instance, kinds, up=False)
            part = self._part(grid.instance, None, cutoff(self._search))
            part.lower_bound = self._search.lower_bound
            with suppress(StoppedError):
                if part.instance.item_count:
                    type(self)(part, part.effort).relax_root(start_from(None), patience=3)
            if part.certificate is not None:
                self._search.raise_bound(part.lower_bound, "linear programme", grid.true_certificate(part.certificate))
            yield

    def _sweep(self) -> Step:
        """Dive on a few of a long list's sizes at a time, moving on to any packing that is no worse."""
        current = self._search.packing
        for attempt in count():
            assert current is not None and self._search.packing is not None
            if cutoff(self._search) < current.cost(self._instance):
                current = self._search.packing
            kept = open_groups(self._instance, current, min(_SWEEP_KINDS + attempt // 4, _LONG_LIST), self._random)
            current = self._solve_rest(kept, cutoff(self._search) + 1, 0).whole_packing() or current
            yield

    def _solve_rest(self, kept: Packing, below: int, work: float) -> Part:
        """Look for a packing that has the bins in `kept` and costs less than `below`; offer it; return the search."""
        part = self._part(self._instance, kept, below)
        with suppress(StoppedError):
            if 0 < len(part.instance.sizes) <= MOST_KINDS and part.running():
                type(self)(part, part.effort).run_briefly(work)
        if (packing := part.whole_packing()) is not None:
            self._search.offer(packing)
        self._effort.spend(200_000 + 50 * len(kept.copies))
        return part

    def _solve_alone(self, instance: Instance) -> Part:
        part = self._part(instance, None, INFEASIBLE)
        with suppress(StoppedError):
            for packing in greedy_packings(instance, part.running):
                part.offer_if_whole(packing)
            part.effort.spend(200_000)
            type(self)(part, part.effort).run_briefly(10 * _PART_WORK)
        return part

    def _part(self, instance: Instance, kept: Packing | None, below: int) -> Part:
        return Part(instance, self._effort, kept or Packing.from_patterns(instance, []), below, self._seed())

    def _seed(self) -> int:
        return int(self._random.integers(2**62))
