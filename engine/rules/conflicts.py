"""Items that may not share a bin. They carry labels, so food apart from chemicals is one pair, however many items."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Ints, frozen_ints
from ..errors import InputError
from .members import Members, bit_rows
from .rule import Rule
from .table import Columns

if TYPE_CHECKING:
    from ..model import Instance, Packing

_MOST_COUNTED = 4  # labels that are apart from themselves and also become a measure, which bounds and pricing can weigh


class Conflicts(Rule):
    """The numbers of each item type's labels, and the pairs of labels that are kept `apart`.

    For a pair (a, b), no bin holds one item with a and another with b. So (a, a) allows one such item in a bin.
    """

    title = "items apart"

    def __init__(
        self, labels: Iterable[Iterable[int]] | Members, apart: Sequence[tuple[int, int]] | Ints, name: str = ""
    ) -> None:
        self.members, self.name, pairs = Members.of(labels), name, np.asarray(apart)
        if pairs.size and pairs.shape[1:] != (2,):
            raise InputError("The labels that are kept apart must be given in pairs.")
        pairs = frozen_ints(pairs.ravel(), "The labels that are kept apart").reshape(-1, 2)
        used = self.members.used
        pairs = np.searchsorted(used, pairs[np.isin(pairs, used).all(axis=1)])
        keys = np.unique(pairs.min(axis=1) * len(used) + pairs.max(axis=1))
        self._pairs = np.column_stack(np.divmod(keys, max(len(used), 1)))  # by place in `used`

    @property
    def apart(self) -> Ints:
        """The pairs of which both labels are in use: each once, the lower number first, in order."""
        return self.members.used[self._pairs]

    @cached_property
    def _shunned(self) -> Ints:
        """For each label, the bits of those that it is kept apart from."""
        labels = len(self.members.used)
        return bit_rows(labels, labels, self._pairs.ravel(), self._pairs[:, ::-1].ravel())

    def check(self, types: int, stocks: int) -> None:
        self.members.check(types)

    def part(self, types: Ints, stocks: Sequence[int]) -> "Conflicts":
        return Conflicts(self.members.part(types), self.apart, self.name)

    def traits(self) -> list[tuple[int, ...]]:
        named = set(np.unique(self.apart).tolist())
        return [tuple(label for label in own if label in named) for own in self.members.sets]

    def binds(self, instance: "Instance") -> bool:
        return len(self._pairs) > 0

    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        shunned_by: list[set[int]] = [set() for _ in self.members.used]
        for first, second in self._pairs.tolist():
            shunned_by[first].add(second)
            shunned_by[second].add(first)
        labels: list[list[int]] = [[] for _ in self.members.sets]
        for type_, place in zip(self.members.types.tolist(), self.members.places.tolist(), strict=True):
            labels[type_].append(place)
        for bins in packing.groups():
            met: set[int] = set()
            for type_, copies in bins.contents.items():
                for _ in range(min(copies, 2)):
                    if not all(shunned_by[label].isdisjoint(met) for label in labels[type_]):
                        return "a bin holds items that must be kept apart"
                    met.update(labels[type_])
        return None

    def digest(self, instance: "Instance") -> bytes:
        return f"conflicts({len(self._pairs)})".encode() + self.apart.astype("<i8").tobytes() + self.members.digest()

    def compile(self, instance: "Instance", columns: Columns) -> None:
        members, carried = self.members, self.members.bits()
        shunned = np.zeros_like(carried)
        np.bitwise_or.at(shunned, members.types, self._shunned[members.places])
        columns.add_labels(carried, shunned)
        items = np.bincount(members.places, instance.counts[members.types])
        loners = self._pairs[self._pairs[:, 0] == self._pairs[:, 1], 0]
        for place in loners[np.argsort(-items[loners], kind="stable")[:_MOST_COUNTED]]:
            amounts = np.bincount(members.types[members.places == place], minlength=len(carried))
            columns.add_measure(amounts, [1] * len(instance.stock))

    def least_bins(self, instance: "Instance") -> list[tuple[int, str]]:
        """The items of two labels that are kept apart lie in different bins, unless some item has both."""
        carried, (first, second) = self.members.bits(), self._pairs.T
        bins = self.members.least_bins(instance)
        best = int(np.argmax(np.where(first == second, 0, bins[first] + bins[second])))
        has_first, has_second = (carried[:, place >> 6] >> (place & 63) & 1 for place in self._pairs[best])
        return [] if np.any(has_first & has_second) else [(int(bins[first[best]] + bins[second[best]]), "kept apart")]
