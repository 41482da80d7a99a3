"""The steps that follow the first packing, and how they share the time."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import count

import numpy as np

from ..model import Packing
from ..search import Search
from .branching import Tree
from .diving import dive
from .effort import Effort, Step, StoppedError
from .incumbent import cutoff
from .local_search import local_search, suits_local_search
from .neighbourhoods import open_bins, open_groups
from .node import Node
from .parts import Part
from .relaxation import MOST_KINDS, Relaxation, Relaxer, start_from

_PART_KINDS = 150  # sizes in one neighbourhood of a long list
_PART_WORK = 5_000_000  # for the first of the parts; later ones get more


class Steps:
    """Improves the packing and the bound of one search. A `Part` is searched the same way, but has no parts."""

    def __init__(self, search: Search, effort: Effort) -> None:
        self._search, self._effort = search, effort
        self._instance = search.instance
        self._relaxer = Relaxer(search.instance, effort)
        self._random = np.random.default_rng(search.seed)

    def run(self) -> None:
        """Search until the packing is proved, or `StoppedError`."""
        kinds, effort = len(self._instance.sizes), self._effort
        assert self._search.packing is not None
        if suits_local_search(self._instance):
            local = self._local_search()
        else:
            local = self._sweep() if kinds > 2 * _PART_KINDS else iter(())
        # The local search goes first, for about as long as the linear programme would take.
        effort.take_turns([(local, 1)], math.inf if kinds > MOST_KINDS else (kinds**3 * 2 + 200 * kinds**2))
        root = self._relax_root(self._search.packing)
        effort.take_turns([(dive(self._search, self._relaxer, root), 1)])
        steps = [(self._branch(root), 1.0), (local, 0.15), (self._dive_again(root), 0.15)]
        if not suits_local_search(self._instance):
            steps.append((self._round_and_finish(root), 1.0))
        if not self._instance.is_plain:
            steps.append((self._repack_bins(), 0.5))
        effort.take_turns(steps)

    def _relax_root(self, columns: Packing | None) -> Relaxation:
        search = self._search
        root = self._relaxer.relax(Node.root(self._instance), start_from(columns), search.lower_bound, cutoff(search))
        search.raise_bound(root.bound, "linear programme", root.certificate)
        self._effort.spend(0)
        return root

    def _seed(self) -> int:
        return int(self._random.integers(2**62))

    def _local_search(self) -> Step:
        """Start afresh now and then, each time with more patience."""
        for attempt in count():
            until = 40 * 1.5**attempt
            for turn, _ in enumerate(local_search(self._search, self._effort, self._seed())):
                yield
                if turn > until + self._instance.item_count / 10:
                    break

    def _branch(self, root: Relaxation) -> Step:
        search = self._search
        tree = Tree(search, self._relaxer, root)
        while not tree.is_closed:
            relaxation = tree.step()
            search.iteration += 1
            search.raise_bound(tree.bound, "branching")
            yield
            if relaxation is not None and relaxation.node.is_undivided and not self._instance.is_plain:
                yield from dive(search, self._relaxer, relaxation)
        search.raise_bound(tree.bound, "branching")

    def _dive_again(self, root: Relaxation) -> Step:
        while True:
            yield from dive(self._search, self._relaxer, root, 0, self._random)
            yield

    def _round_and_finish(self, root: Relaxation) -> Step:
        """Keep most of the fractional solution's whole bins, and search the few items left in earnest."""
        for attempt in count():
            chance = 0.0 if attempt == 0 else self._random.random()
            whole = [b._replace(repeats=b.repeats - (self._random.random() < chance)) for b in root.whole_bins()]
            kept = root.node.fix(whole).packing()
            self._solve_part(kept, cutoff(self._search), lambda steps: steps.finish(_PART_WORK * (attempt + 2)))
            yield

    def _repack_bins(self) -> Step:
        """With several prices, a few bins packed anew often come cheaper."""
        for attempt in count():
            assert self._search.packing is not None
            kept = open_bins(
                self._instance, self._search.packing, int(self._random.integers(3, 12 + attempt // 10)), self._random
            )
            self._solve_part(kept, cutoff(self._search), lambda steps: steps.finish(_PART_WORK))
            yield

    def _sweep(self) -> Step:
        """Too many sizes for one programme: dive on a few hundred at a time. A packing as good as the last counts."""
        current = self._search.packing
        for attempt in count():
            assert current is not None
            kinds = min(_PART_KINDS + attempt // 8, MOST_KINDS // 2)
            kept = open_groups(self._instance, current, kinds, self._random)
            current = self._solve_part(kept, current.cost(self._instance) + 1, lambda s: s.finish(0)) or current
            yield

    def finish(self, work: float) -> None:
        """Search briefly: one dive, then branching and local search for about `work`."""
        root = self._relax_root(None)
        self._effort.take_turns([(dive(self._search, self._relaxer, root), 1)])
        steps = [(self._branch(root), 1.0)]
        if suits_local_search(self._instance):
            steps.append((self._local_search(), 1.0))
        self._effort.take_turns(steps, work)

    def _solve_part(self, kept: Packing, below: int, run: Callable[["Steps"], None]) -> Packing | None:
        part = Part(self._instance, self._effort, kept, below, self._seed())
        with suppress(StoppedError):
            if part.instance.item_count and part.running():
                run(Steps(part, part.effort))
        if (packing := part.whole_packing()) is not None:
            self._search.offer(packing)
        self._search.iteration += 1
        self._effort.spend(200_000 + 50 * len(kept.copies))
        return packing
