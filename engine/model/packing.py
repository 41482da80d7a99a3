"""How an instance is packed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Ints, frozen_ints
from .instance import Instance
from .lines import Bins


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
    `range(starts[g], starts[g + 1])` every such bin holds `copies[e]` items of type `size_index[e]`.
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
        """Build the packing of `instance` that `patterns` spell out. Its types must differ in size."""
        listed = list(patterns)
        if listed and instance.rules and np.any(instance.sizes[:-1] == instance.sizes[1:]):
            raise ValueError("Several types have one size, so a pattern cannot name them; use Packing.from_bins.")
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

    @classmethod
    def from_bins(cls, groups: Iterable[Bins]) -> "Packing":
        """Build the packing of these bins, whose contents are by type. Their order is kept."""
        listed = list(groups)
        return cls(
            starts=np.cumsum([0, *(len(bins.contents) for bins in listed)]),
            size_index=frozen_ints([type_ for bins in listed for type_ in bins.contents]),
            copies=frozen_ints([copies for bins in listed for copies in bins.contents.values()]),
            repeats=frozen_ints([bins.repeats for bins in listed]),
            stock_index=frozen_ints([bins.stock for bins in listed]),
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
        """Return how many items of each type are packed."""
        placed = np.zeros(len(instance.sizes), np.int64)
        np.add.at(placed, self.size_index, self.copies * np.repeat(self.repeats, np.diff(self.starts)))
        return placed

    def groups(self) -> Iterator[Bins]:
        """Yield each group as it is stored, with its contents by type."""
        types, copies, starts = self.size_index.tolist(), self.copies.tolist(), self.starts.tolist()
        for group, (stock, repeats) in enumerate(zip(self.stock_index.tolist(), self.repeats.tolist(), strict=True)):
            contents: dict[int, int] = {}
            for entry in range(starts[group], starts[group + 1]):
                contents[types[entry]] = contents.get(types[entry], 0) + copies[entry]
            yield Bins(stock, repeats, contents)

    def by_type(self) -> tuple[Bins, ...]:
        """Return the distinct bins by type, largest item first, in the order in which each first appears."""
        merged: Counter[tuple[int, tuple[tuple[int, int], ...]]] = Counter()
        for stock, repeats, contents in self.groups():
            merged[stock, tuple(sorted(contents.items()))] += repeats
        return tuple(Bins(stock, repeats, dict(contents)) for (stock, contents), repeats in merged.items())

    def by_line(self, instance: Instance) -> tuple[Bins, ...]:
        """The same by the lines given to `Instance.from_lines`, from 0. Without such lines each type is one."""
        return self.by_type() if instance.lines is None else tuple(instance.lines.dealt(self.by_type()))

    def patterns(self, instance: Instance) -> tuple[Pattern, ...]:
        """Return the bins that differ in their sizes, with their counts, in the order in which each first appears."""
        sizes, copies, starts = instance.sizes[self.size_index].tolist(), self.copies.tolist(), self.starts.tolist()
        merged: Counter[tuple[int, tuple[tuple[int, int], ...]]] = Counter()
        for group, (stock, repeats) in enumerate(zip(self.stock_index.tolist(), self.repeats.tolist(), strict=True)):
            pieces: dict[int, int] = {}
            for entry in range(starts[group], starts[group + 1]):
                pieces[sizes[entry]] = pieces.get(sizes[entry], 0) + copies[entry]
            merged[stock, tuple(sorted(pieces.items(), reverse=True))] += repeats
        return tuple(Pattern(stock, count, pieces) for (stock, pieces), count in merged.items())
