"""Whether the items fit in given bins, asked as an instance with no count on its main stock.

Let one stock that holds every item be unlimited at a price of one, and all other stock free. The items fit exactly
when that instance needs no more of it than there is. Asked so, the question gets every step of `auto`, and the
programme gathers all spare room in one bin, where a dive has it to the end. Under rules no one stock need hold every
item; then all stock is free, and the items fit exactly when they need no further bin at a price.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from operator import mul

import numpy as np

from ..model import Instance, Packing, Stock
from ..search import Search
from .effort import Effort, Step, StoppedError
from .incumbent import cutoff
from .packings.greedy import within_counts
from .parts import Part
from .programme.master import WarmStart
from .programme.safe_bound import INFEASIBLE

_MOST_TRIALS = 8  # at a time: each holds a tree
_IDLE_WORK = 2_000_000  # counted for a turn with no trial, so that such turns are few


class Trial(Part):
    """A search that ends once it knows whether `mix` bins of each stock hold the items. Stocks keep their numbers."""

    def __init__(
        self, instance: Instance, mix: Sequence[int], effort: Effort, seed: int, is_thorough: bool = False
    ) -> None:
        self.is_thorough = is_thorough  # its programmes are solved to the end
        rooms, numbers = [stock.size for stock in instance.stock], list(range(len(mix)))
        main = max(numbers, key=lambda k: (instance.fits(k).all(), mix[k] * rooms[k]))
        stock = [Stock(room, bins, 0) for room, bins in zip(rooms, mix, strict=True)]
        if instance.fits(main).all():
            self._on_hand, stock[main] = mix[main], Stock(rooms[main])
        else:
            extra = _holding_all(instance)
            self._on_hand, stock, numbers = 0, stock + [Stock(rooms[k]) for k in extra], numbers + extra
        self._numbers = np.array(numbers)
        asked = instance.part(instance.counts, stock, numbers)
        super().__init__(asked, effort, Packing.from_patterns(asked, []), INFEASIBLE, seed)

    def true_packing(self) -> Packing | None:
        """Return the best packing in the stocks of the instance that was given, whatever their counts."""
        return self.packing and replace(self.packing, stock_index=self._numbers[self.packing.stock_index])

    @property
    def fits(self) -> bool:
        """Whether the best packing needs no more than the mix."""
        return self.cost is not None and self.cost <= self._on_hand

    @property
    def is_short(self) -> bool:
        """Whether the items are proved not to fit."""
        return self.lower_bound > self._on_hand

    @property
    def proven(self) -> bool:
        """Whether the question is decided."""
        return self.fits or self.is_short


def _holding_all(instance: Instance) -> list[int]:
    """Return a few stocks of which one holds each item."""
    chosen: list[int] = []
    while not instance.fits(*chosen).all():
        chosen.append(max(range(len(instance.stock)), key=lambda stock: instance.fits(*chosen, stock).sum()))
    return chosen


@dataclass
class _Candidate:
    cost: int
    step: Step
    work: int = 0


class Trials:
    """Tries to fill the mixes that the tree comes upon. The cheapest gets the most time, since it would end the run."""

    def __init__(self, search: Search, effort: Effort, decide: Callable[[Trial, WarmStart], Step]) -> None:
        self._search, self._effort, self._decide = search, effort, decide
        self._candidates: list[_Candidate] = []

    def add(self, mix: Sequence[int], start: WarmStart) -> None:
        """Take a mix that holds the items by fractions, with the patterns that do so."""
        cost = sum(map(mul, mix, (stock.price for stock in self._search.instance.stock)))
        self._candidates.append(_Candidate(cost, self._try(mix, start)))
        self._candidates = sorted(self._candidates, key=lambda candidate: candidate.cost)[:_MOST_TRIALS]

    def work_off(self) -> Step:
        """Give the trials their turns, and offer what they find. It never ends by itself."""
        while True:
            self._candidates = [candidate for candidate in self._candidates if candidate.cost < cutoff(self._search)]
            if self._candidates:
                _, candidate = min(enumerate(self._candidates, 1), key=lambda pair: pair[1].work * pair[0] ** 2)
                before = self._effort.work
                if next(candidate.step, StopIteration) is StopIteration:
                    self._candidates.remove(candidate)
                candidate.work += self._effort.work - before
            else:
                self._effort.spend(_IDLE_WORK)
            yield

    def _try(self, mix: Sequence[int], start: WarmStart) -> Step:
        trial = Trial(self._search.instance, mix, self._effort, self._search.seed + sum(mix), is_thorough=True)
        with suppress(StoppedError):
            yield from self._decide(trial, start)
        if (packing := trial.true_packing()) is not None:
            self._search.offer_if_whole(within_counts(self._search.instance, packing))
