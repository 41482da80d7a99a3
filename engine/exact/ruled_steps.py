"""The steps for an instance with rules, and how they share the time."""

from functools import cached_property

import numpy as np

from ..search import Search
from .cover.steps import by_shares, cover_items
from .effort import Effort, Step
from .mitred_steps import MitredSteps
from .packings.diving import dive
from .packings.local_search import local_search, suits_local_search
from .parts import Part
from .programme.master import WarmStart
from .programme.relaxation import MOST_KINDS, Relaxation, Relaxer, start_from, usual_work
from .programme.safe_bound import INFEASIBLE
from .steps import Steps
from .tree.purchases import has_several_prices
from .trial import Trials
from .unlinked import solve_unlinked, unlinked_parts

_FIRST_TRY = 300_000  # of the local search alone, for each type
_MOST_FIRST_TRY = 300_000_000
_MANY_TYPES = 400  # from which the programme is slow, so that a few bins at a time are repacked
_FIRST_PATIENCE = 0.3  # with the root's programme, before the other steps get a turn

# Shares of the time, beside the programme's 1.
_LOCAL_SHARE = 0.4
_COVER_SHARE = 2.0
_UNLINKED_SHARE = 4.0

# Shares of the programme's time once the first dive has failed; branching has 1.
_DIVING_SHARE = 1.0
_ROUNDING_SHARE = 0.4
_REPACKING_SHARE = 0.2
_TRIALS_SHARE = 1.0
_LATE_COVER_SHARE = 0.3


class RuledSteps(Steps):
    """The local search and the programme take turns from the start, since either may be hopeless."""

    def _all_steps(self, start: WarmStart | None) -> Step:
        instance, effort = self._instance, self._effort
        steps = [(self._local_search(), _LOCAL_SHARE)] if suits_local_search(instance) else []
        if not steps and len(instance.sizes) > _MANY_TYPES and self._search.packing is not None:
            steps.append((self._sweep(), _LOCAL_SHARE))
        if len(parts := unlinked_parts(instance)) > 1:
            unlinked = solve_unlinked(self._search, effort, parts, _steps_of)
            if all(stock.count is None for stock in instance.stock):
                yield from unlinked
            steps.append((unlinked, _UNLINKED_SHARE))
        steps += [(step, _LOCAL_SHARE) for step, _ in self._fill_by_volume()]
        yield from effort.in_turns(steps, min(_FIRST_TRY * len(instance.sizes), _MOST_FIRST_TRY))
        if self._counts_bins:
            bins = self._search.lower_bound // instance.stock[0].price
            covering = cover_items(self._search, effort, bins, by_shares(instance, bins))
            yield from effort.in_turns([(covering, 1.0)], _MOST_FIRST_TRY / 3)
            steps.append((covering, _COVER_SHARE))
        if len(instance.sizes) <= MOST_KINDS:
            steps.append((self._by_programme(start), 1.0))
        yield from effort.in_turns(steps)

    @property
    def _counts_bins(self) -> bool:
        """Whether the cost is just the number of bins of one stock."""
        stock = self._instance.stock
        return len(stock) == 1 and stock[0].count is None and stock[0].price > 0

    @cached_property
    def _thorough(self) -> Relaxer:
        return Relaxer(self._instance, self._effort, is_thorough=True)

    def _local_search(self) -> Step:
        return local_search(self._search, self._effort, self._seed())

    def _by_programme(self, start: WarmStart | None) -> Step:
        search, patience = self._search, _FIRST_PATIENCE
        root = self.relax_root(start or start_from(search.packing), patience)
        while not root.is_final:
            yield
            patience *= 1.5
            root = self.relax_root(root.start, patience)
        yield from dive(search, self._relaxer, root)
        trials = Trials(search, self._effort, self._decide)
        steps = [(self._branch(root, trials), self._branching_share), (self._dive_thoroughly(root), _DIVING_SHARE)]
        if root.amounts.max(initial=0) >= 2:
            steps.append((self._round_and_finish(root), _ROUNDING_SHARE))
        if has_several_prices(self._instance):
            steps.append((trials.work_off(), _TRIALS_SHARE))
        if self._counts_bins:
            steps.append((self._cover_by_duals(root), _LATE_COVER_SHARE))
        elif search.packing is not None:
            steps.append((self._repack_bins(), _REPACKING_SHARE))
        yield from self._effort.in_turns(steps)

    def _solved_to_the_end(self, root: Relaxation) -> Relaxation:
        return self._thorough.relax(root.node, root.start, root.bound, INFEASIBLE, usual_work(root.node))

    def _dive_thoroughly(self, root: Relaxation) -> Step:
        """A programme that stops at its bound spends all spare room at once. These dives keep it for the last bins."""
        top = self._solved_to_the_end(root)
        yield from dive(self._search, self._thorough, top)
        while True:
            yield from dive(self._search, self._thorough, top, self._random)
            yield

    def _cover_by_duals(self, root: Relaxation) -> Step:
        """List the patterns whose reduced cost is within the gap."""
        search, solved = self._search, self._solved_to_the_end(root)
        worths = np.array([solved.start.duals[type_] for type_ in range(len(self._instance.sizes))])
        yield from cover_items(search, self._effort, search.lower_bound // self._instance.stock[0].price, worths)


def _steps_of(part: Part) -> Step:
    yield from RuledSteps(part, part.effort)._all_steps(None)


def steps_for(search: Search, effort: Effort, branching_share: float = 1.0) -> Steps:
    """Return the steps that keep the instance's rules."""
    if search.instance.mitres:
        return MitredSteps(search, effort, branching_share)
    return (RuledSteps if search.instance.rules else Steps)(search, effort, branching_share)
