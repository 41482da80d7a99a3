"""How an instance is packed."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Ints, frozen_ints
from .instance import Instance


class Pattern(NamedTuple):
    """`count` equal bins of `instance.stock[stock]`, each with these (size, copies), largest first, in steps."""

    stock: int
    count: int  # type: ignore[assignment]
    pieces: tuple[tuple[int, int], ...]

    @property
    def load(self) -> int:
        """The sum of the sizes in one such bin."""
        return sum(size * copies for size, copies in self.pieces)


@dataclass(frozen=True, eq=False)
class Packing:
    """Groups of equal bins, as flat arrays, so that a million bins cost no Python objects.

    Group `g` is `repeats[g]` bins of `instance.stock[stock_index[g]]`. For each entry `e` in
    `range(starts[g], starts[g + 1])` every such bin holds `copies[e]` items of `instance.sizes[size_index[e]]`.
    """

    starts: Ints
    size_index: Ints
    copies: Ints
    repeats: Ints
    stock_index: Ints

    def __post_init__(self) -> None:
        for name in ("starts", "size_index", "copies", "repeats", "stock_index"):
            object.__setattr__(self, name, frozen_ints(getattr(self, name), f"A packing's {name}"))
        if not len(self.starts) - 1 == len(self.repeats) == len(self.stock_index):
            raise ValueError("A packing needs one start, one repeat and one stock for each group, and a last start.")
        if self.starts[0] != 0 or not self.starts[-1] == len(self.size_index) == len(self.copies):
            raise ValueError("A packing's starts must span its entries.")

    @classmethod
    def from_patterns(cls, instance: Instance, patterns: Iterable[Pattern]) -> "Packing":
        """Build the packing of `instance` that `patterns` spell out."""
        listed = list(patterns)
        sizes = np.array([size for pattern in listed for size, _ in pattern.pieces], np.int64)
        if not np.isin(sizes, instance.sizes).all():
            raise ValueError("A pattern holds a size that the instance lacks.")
        return cls(
            starts=np.cumsum([0, *(len(pattern.pieces) for pattern in listed)]),
            size_index=np.searchsorted(-instance.sizes, -sizes),
            copies=frozen_ints([copies for pattern in listed for _, copies in pattern.pieces]),
            repeats=frozen_ints([pattern.count for pattern in listed]),
            stock_index=frozen_ints([pattern.stock for pattern in listed]),
        )

    @cached_property
    def bins(self) -> int:
        """How many bins are used."""
        return int(self.repeats.sum())

    def cost(self, instance: Instance) -> int:
        """Return the sum of the bins' prices."""
        if len(instance.stock) == 1:
            return self.bins * instance.stock[0].price
        return int(np.array([stock.price for stock in instance.stock])[self.stock_index] @ self.repeats)

    def placed(self, instance: Instance) -> Ints:
        """Return how many items of each size are packed."""
        placed = np.zeros(len(instance.sizes), np.int64)
        np.add.at(placed, self.size_index, self.copies * np.repeat(self.repeats, np.diff(self.starts)))
        return placed

    def patterns(self, instance: Instance) -> tuple[Pattern, ...]:
        """Return the distinct bins with their counts, in the order in which each first appears."""
        sizes, copies, starts = instance.sizes[self.size_index].tolist(), self.copies.tolist(), self.starts.tolist()
        merged: Counter[tuple[int, tuple[tuple[int, int], ...]]] = Counter()
        for group, (stock, repeats) in enumerate(zip(self.stock_index.tolist(), self.repeats.tolist(), strict=True)):
            pieces: dict[int, int] = {}
            for entry in range(starts[group], starts[group + 1]):
                pieces[sizes[entry]] = pieces.get(sizes[entry], 0) + copies[entry]
            merged[stock, tuple(sorted(pieces.items(), reverse=True))] += repeats
        return tuple(Pattern(stock, count, pieces) for (stock, pieces), count in merged.items())
