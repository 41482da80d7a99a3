"""Which item types belong to which numbered sets: the labels of a conflict, or the groups of a limit."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Ints, frozen_ints
from ..errors import InputError

if TYPE_CHECKING:
    from ..model import Instance, Packing

MOST_BITS = 2**30  # types x sets of one rule: 128 MB in the table


@dataclass(frozen=True, eq=False)
class Members:
    """For each type, the numbers of its sets: none for a blank cell, several for items that were put together."""

    sets: tuple[tuple[int, ...], ...]

    @classmethod
    def of(cls, sets: "Iterable[Iterable[int]] | Members") -> "Members":
        """Take the numbers in any order."""
        return sets if isinstance(sets, Members) else cls(tuple(tuple(sorted(set(own))) for own in sets))

    @cached_property
    def numbers(self) -> Ints:
        """The sets of all types, one type after another."""
        return frozen_ints(list(chain.from_iterable(self.sets)), "The groups")

    @cached_property
    def types(self) -> Ints:
        """The type of each of `numbers`."""
        return np.repeat(np.arange(len(self.sets)), np.array(list(map(len, self.sets)), np.int64))

    @cached_property
    def used(self) -> Ints:
        """The numbers that some type has, increasing. Bits and totals go by the place in this list."""
        return np.unique(self.numbers)

    @cached_property
    def places(self) -> Ints:
        """The place in `used` of each of `numbers`."""
        return np.searchsorted(self.used, self.numbers)

    def check(self, types: int) -> None:
        """Raise `InputError` unless this is about so many types, and small enough."""
        if len(self.sets) != types:
            raise InputError(f"There are {types} sizes, but a rule has groups for {len(self.sets)}.")
        if max(types, len(self.used)) * len(self.used) > MOST_BITS:
            raise InputError(f"The number of different items times that of their groups may be {MOST_BITS:,} at most.")

    def part(self, types: Ints) -> "Members":
        """Return the sets of these types."""
        return Members(tuple(self.sets[type_] for type_ in types.tolist()))

    def bits(self) -> Ints:
        """Return a row of bits for each type."""
        return bit_rows(len(self.sets), len(self.used), self.types, self.places)

    def in_bins(self, packing: "Packing") -> tuple[Ints, Ints, Ints]:
        """Return a packing's group, a set's place and the items of that set in one such bin, wherever there are any."""
        starts = np.searchsorted(self.types, np.arange(len(self.sets) + 1))
        first, lengths = starts[packing.size_index], np.diff(starts)[packing.size_index]
        entries = np.repeat(np.arange(len(lengths)), lengths)
        places = self.places[first[entries] + np.arange(len(entries)) - (lengths.cumsum() - lengths)[entries]]
        groups = np.repeat(np.arange(len(packing.repeats)), np.diff(packing.starts))[entries]
        keys, key_of = np.unique(groups * len(self.used) + places, return_inverse=True)
        items = np.zeros(len(keys), np.int64)
        np.add.at(items, key_of, packing.copies[entries])
        return *np.divmod(keys, max(len(self.used), 1)), items

    def least_bins(self, instance: "Instance") -> Ints:
        """Return, for each set, how many bins its items need by their total of any one measure."""
        table = instance.table
        totals = np.zeros((len(self.used), table.limits.shape[1]), np.int64)
        np.add.at(totals, self.places, (table.amounts * instance.counts[:, None])[self.types])
        return np.maximum((-(-totals // np.maximum(table.limits.max(axis=0), 1))).max(axis=1), 1)

    def digest(self) -> bytes:
        """Return the content."""
        return repr(len(self.numbers)).encode() + np.concatenate((self.types, self.numbers)).astype("<i8").tobytes()


def bit_rows(height: int, width: int, rows: Ints, places: Ints) -> Ints:
    """Return `height` rows of `width` bits, in which the bit at each of these rows and places is set."""
    bits = np.zeros((height, -(-width // 64)), np.int64)
    np.bitwise_or.at(bits, (rows, places >> 6), 1 << (places & 63))
    return bits
