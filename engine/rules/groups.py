"""At most so many groups in a bin, such as customers or windows."""

from collections.abc import Iterable, Sequence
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


class Groups(Rule):
    """The numbers of each item type's groups, of which a bin holds `most` at most. A type may be in none."""

    title = "a limit on the groups in a bin"
    members: Members
    most: int
    name: str

    def __init__(self, groups: Iterable[Iterable[int]] | Members, most: int, name: str = "") -> None:
        if not isinstance(most, Integral) or not 1 <= int(most) <= MAX_ITEMS:
            raise InputError(f"The most groups in a bin must be from 1 to {MAX_ITEMS:,}, not {most}.")
        self.members: Members = Members.of(groups)
        self.most: int = int(most)
        self.name: str = name

    def check(self, types: int, stocks: int) -> None:
        self.members.check(types)

    def part(self, types: Ints, stocks: Sequence[int]) -> "Groups":
        return Groups(self.members.part(types), self.most, self.name)

    def traits(self) -> Sequence[tuple[int, ...]]:
        return self.members.sets

    def binds(self, instance: "Instance") -> bool:
        return len(self.members.used) > self.most

    def fault(self, instance: "Instance", packing: "Packing") -> str | None:
        bins, _, _ = self.members.in_bins(packing)
        return "a bin holds too many groups" if np.bincount(bins).max(initial=0) > self.most else None

    def digest(self, instance: "Instance") -> bytes:
        return f"groups({self.most})".encode() + self.members.digest()

    def compile(self, instance: "Instance", columns: Columns) -> None:
        columns.add_groups(self.members.bits(), self.most)

    def least_bins(self, instance: "Instance") -> list[tuple[int, str]]:
        """Each group lies in as many bins as it needs alone, and a bin serves `most` of them."""
        return [(-(-int(self.members.least_bins(instance).sum()) // self.most), "group count")]
