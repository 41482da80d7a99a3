"""The steps for mitred ends. Only the programme's pricing knows the order of a bar's pieces, so all are built on it."""

from contextlib import suppress

import numpy as np

from ..model import Packing
from .effort import Step, StoppedError
from .packings.diving import dive
from .packings.greedy import completed, greedy_packings
from .parts import joined, rest_of
from .programme.master import WarmStart
from .programme.relaxation import MOST_KINDS, start_from
from .programme.safe_bound import INFEASIBLE
from .steps import Steps
from .tree.purchases import has_several_prices
from .trial import Trials

_MANY_TYPES = 200  # from which the programme is slow, so that a few bars at a time are repacked beside it
_SLICE_TYPES = 100  # enough to fill bars well, and few enough for a quick dive
_OFFERS = 6  # on the way through the slices, each with the rest by First Fit

# Shares of the time; the programme has 1, and within that, so has branching.
_SWEEP_SHARE = 0.5
_DIVING_SHARE = 0.5
_ROUNDING_SHARE = 0.5
_REPACKING_SHARE = 0.5
_TRIALS_SHARE = 1.0


class MitredSteps(Steps):
    """Dives, the tree, and parts of the best packing cut anew."""

    def _all_steps(self, start: WarmStart | None) -> Step:
        types = len(self._instance.sizes)
        self._fill_by_volume()  # for its bound alone
        if types > _MANY_TYPES:
            yield from self._in_slices()
        steps = [(self._by_programme(start), 1.0)] if types <= MOST_KINDS else []
        if types > _MANY_TYPES and self._search.packing is not None:
            steps.append((self._sweep(), _SWEEP_SHARE))
        yield from self._effort.in_turns(steps)

    def _in_slices(self) -> Step:
        """Deal a long list into short ones at random, and dive on each. That loses about a bar for each of them."""
        instance, done = self._instance, Packing.from_bins([])
        slices = -(-len(instance.sizes) // _SLICE_TYPES)
        slice_of = self._random.permutation(len(instance.sizes)) % slices
        for number in range(slices):
            rest, places = rest_of(instance, done)
            is_in = slice_of[places] == number
            part = self._part(rest.part(np.where(is_in, rest.counts, 0)), None, INFEASIBLE)
            with suppress(StoppedError):
                for packing in greedy_packings(part.instance, part.running):
                    part.offer_if_whole(packing)
                steps = MitredSteps(part, part.effort)
                for _ in dive(part, steps._relaxer, steps.relax_root(start_from(part.packing))):
                    pass
            if part.packing is None:
                return
            done = joined(done, part.packing, places[is_in])
            if (slices - 1 - number) % (slices // _OFFERS + 1) == 0 or not self._search.running():
                self._search.offer_if_whole(completed(instance, done))
            self._effort.spend(0)
            yield

    def _by_programme(self, start: WarmStart | None) -> Step:
        search, patience = self._search, 1
        root = self.relax_root(start or start_from(search.packing))
        yield from dive(search, self._relaxer, root)
        while not root.is_final:
            patience *= 2
            root = self.relax_root(root.start, patience)
            yield from dive(search, self._relaxer, root)
            yield
        trials = Trials(search, self._effort, self._decide)
        steps = [(self._branch(root, trials), self._branching_share), (self._dive_again(root), _DIVING_SHARE)]
        if root.amounts.max(initial=0) >= 2:
            steps.append((self._round_and_finish(root), _ROUNDING_SHARE))
        if has_several_prices(self._instance):
            steps.append((trials.work_off(), _TRIALS_SHARE))
        if search.packing is not None:
            steps.append((self._repack_bins(), _REPACKING_SHARE))
        yield from self._effort.in_turns(steps)
