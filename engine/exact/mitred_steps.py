"""The steps for mitred ends. Only the programme's pricing knows the order of a bar's pieces, so all are built on it."""

from .effort import Step
from .packings.diving import dive
from .programme.master import WarmStart
from .programme.relaxation import MOST_KINDS, start_from
from .steps import Steps
from .tree.purchases import has_several_prices
from .trial import Trials

_MANY_TYPES = 200  # from which the programme is slow, so that a few bars at a time are repacked beside it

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
        steps = [(self._by_programme(start), 1.0)] if types <= MOST_KINDS else []
        if types > _MANY_TYPES and self._search.packing is not None:
            steps.append((self._sweep(), _SWEEP_SHARE))
        yield from self._effort.in_turns(steps)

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
