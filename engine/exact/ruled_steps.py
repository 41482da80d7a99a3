"""The steps for an instance with rules, and how they share the time."""

from ..search import Search
from .effort import Effort, Step
from .packings.diving import dive
from .packings.local_search import suits_local_search
from .programme.master import WarmStart
from .programme.relaxation import MOST_KINDS, start_from
from .steps import Steps
from .tree.purchases import has_several_prices
from .trial import Trials

_LOCAL_SHARE = 0.4
_FIRST_TRY = 20_000_000


class RuledSteps(Steps):
    """The local search and the programme take turns from the start, since either may be hopeless."""

    def _all_steps(self, start: WarmStart | None) -> Step:
        local = [(self._local_search(), _LOCAL_SHARE)] if suits_local_search(self._instance) else []
        local += self._fill_by_volume()
        yield from self._effort.in_turns(local, _FIRST_TRY)
        exact = [(self._by_programme(start), 1.0)] if len(self._instance.sizes) <= MOST_KINDS else []
        yield from self._effort.in_turns([*local, *exact])

    def _by_programme(self, start: WarmStart | None) -> Step:
        search, effort = self._search, self._effort
        root, patience = self.relax_root(start or start_from(search.packing)), 1
        while not root.is_final:
            yield
            patience *= 2
            root = self.relax_root(root.start, patience)
        yield from dive(search, self._relaxer, root)
        trials = Trials(search, effort, self._decide)
        steps = [(self._branch(root, trials), self._branching_share), (self._dive_again(root), 0.3)]
        if root.amounts.max(initial=0) >= 2:
            steps.append((self._round_and_finish(root), 0.4))
        if has_several_prices(self._instance):
            steps += [(trials.work_off(), 1.0), (self._repack_bins(), 0.2)]
        yield from effort.in_turns(steps)


def steps_for(search: Search, effort: Effort, branching_share: float = 1.0) -> Steps:
    """Return the steps that keep the instance's rules."""
    return (RuledSteps if search.instance.rules else Steps)(search, effort, branching_share)
