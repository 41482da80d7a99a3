"""Keep some bins, and solve the rest as an instance of its own."""

from dataclasses import replace

import numpy as np

from ..model import Instance, Ints, Packing
from ..search import Search
from .effort import Effort
from .packings.mixes import mix_of


class Part(Search):
    """A search for the items that `kept` leaves out. Only packings that bring the total below `cutoff` count."""

    def __init__(self, whole: Instance, effort: Effort, kept: Packing, cutoff: int, seed: int) -> None:
        self._kept = kept
        rest, self._places = rest_of(whole, kept)
        super().__init__(rest, seed, np.inf)
        self.cost = cutoff - kept.cost(whole)
        self.effort = Effort(self, effort)

    @property
    def proven(self) -> bool:
        """Whether nothing cheaper is left to find."""
        return self.cost is not None and self.cost <= self.lower_bound

    def whole_packing(self) -> Packing | None:
        """Return the kept bins together with the best ones found, if any were."""
        return self.packing and joined(self._kept, self.packing, self._places)


def rest_of(whole: Instance, kept: Packing) -> tuple[Instance, Ints]:
    """Return the items and the stock that `kept` leaves, and the places of those sizes in `whole`."""
    left = whole.counts - kept.placed(whole)
    stock = tuple(
        stock if stock.count is None or not bins else replace(stock, count=stock.count - bins)
        for stock, bins in zip(whole.stock, mix_of(whole, kept).tolist(), strict=True)
    )
    return whole.part(left, stock), np.flatnonzero(left)


def joined(kept: Packing, found: Packing, places: Ints) -> Packing:
    """Return the bins of both packings; `found` numbers its sizes by their position in `places`."""
    return Packing(
        np.concatenate((kept.starts, found.starts[1:] + kept.starts[-1])),
        np.concatenate((kept.size_index, places[found.size_index])),
        np.concatenate((kept.copies, found.copies)),
        np.concatenate((kept.repeats, found.repeats)),
        np.concatenate((kept.stock_index, found.stock_index)),
    )


def with_repeats(packing: Packing, repeats: Ints) -> Packing:
    """Return the same groups with other repeats; those with none go."""
    lengths, stays = np.diff(packing.starts), repeats > 0
    entries = np.repeat(stays, lengths)
    starts = np.concatenate(([0], lengths[stays].cumsum()))
    return Packing(
        starts, packing.size_index[entries], packing.copies[entries], repeats[stays], packing.stock_index[stays]
    )
