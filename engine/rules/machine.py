"""A machine's limits on the pieces and the distinct sizes in one bin.

They need no item types, so an instance with no other rule keeps them in the kernels of the plain problem. Beside other
rules, the pieces are a measure and the sizes are groups.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Ints
from ..errors import InputError
from ..limits import MAX_ITEMS
from .members import Members
from .rule import Rule
from .table import Columns

if TYPE_CHECKING:
    from ..model import Instance, Packing


@dataclass(frozen=True)
class MachineLimits(Rule):
    """None is no limit."""

    most_pieces: int | None = None
    most_sizes: int | None = None

    title = "a limit on the pieces or sizes in a bin"

    def __post_init__(self) -> None:
        for name, what in (("most_pieces", "pieces"), ("most_sizes", "sizes")):
            if (value := getattr(self, name)) is not None:
                if not isinstance(value, Integral) or not 1 <= int(value) <= MAX_ITEMS:
                    raise InputError(f"The most {what} in a bin must be from 1 to {MAX_ITEMS:,}, not {value}.")
                object.__setattr__(self, name, int(value))

    def binding(self, instance: "Instance") -> tuple[int | None, int | None]:
        """Return both limits, each None unless some bin that keeps all else might break it."""
        pieces, sizes = self.most_pieces, self.most_sizes
        if pieces is None and sizes is None:
            return None, None
        rising, counts = instance.sizes[::-1], instance.counts[::-1]
        if sizes is not None and (
            sizes >= min(len(rising), pieces or MAX_ITEMS) or rising[: sizes + 1].sum() > instance.capacity
        ):
            sizes = None
        if pieces is not None:
            smallest = np.diff(np.minimum(np.cumsum(counts), pieces + 1), prepend=0)
            if pieces >= instance.item_count or smallest @ rising > instance.capacity:
                pieces = None
        return pieces, sizes

    def check(self, types: int, stocks: int) -> None:
        """The limits suit any instance."""

    def part(self, types: Ints, stocks: Sequence[int]) -> "MachineLimits":
        return self

    def traits(self) -> Sequence[tuple[int, ...]]:
        return ()

    def binds(self, instance: "Instance") -> bool:
        return instance.binding_limits != (None, None)

    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        """A group may list one size twice."""
        if self.most_pieces and np.add.reduceat(packing.copies, packing.starts[:-1]).max() > self.most_pieces:
            return "a bin holds more pieces than the machine's limit"
        if self.most_sizes and (entries := np.diff(packing.starts)).max() > self.most_sizes:
            types, size_of = len(instance.sizes), _size_numbers(instance)
            distinct = np.unique(np.repeat(np.arange(len(entries)), entries) * types + size_of[packing.size_index])
            if np.bincount(distinct // types).max() > self.most_sizes:
                return "a bin holds more sizes than the machine's limit"
        return None

    def digest(self, instance: "Instance") -> bytes:
        return repr(instance.binding_limits).encode() if self.binds(instance) else b""

    def compile(self, instance: "Instance", columns: Columns) -> None:
        pieces, sizes = instance.binding_limits
        if pieces:
            columns.add_measure(np.ones_like(instance.sizes), [pieces] * len(instance.stock))
        if sizes:
            members = Members.of((number,) for number in _size_numbers(instance).tolist())
            members.check(len(instance.sizes))
            columns.add_groups(members.bits(), sizes)

    def least_bins(self, instance: "Instance") -> list[tuple[int, str]]:
        pieces, sizes = instance.binding_limits
        bounds = [(-(-instance.item_count // pieces), "piece count")] if pieces else []
        if sizes == 1 and not instance.rules:
            copies = np.minimum(instance.capacity // instance.sizes, pieces or instance.item_count)
            bounds.append((int((-(-instance.counts // copies)).sum()), "one size to a bin"))
        return bounds


def _size_numbers(instance: "Instance") -> Ints:
    """Number the distinct sizes from 0, and return each type's."""
    return np.cumsum(np.diff(instance.sizes, prepend=instance.sizes[0]) != 0)
