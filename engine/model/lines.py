"""The lines that a caller listed, and the way between them and an instance's item types."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..rules.rule import Rule


class Bins(NamedTuple):
    """`repeats` equal bins of one stock, with so many copies of each type, or of each line, in order."""

    stock: int
    repeats: int
    contents: Mapping[int, int]


class Lines(NamedTuple):
    """For each line, from 0: its item type, or -1 where the instance has none of it; and its count."""

    types: Ints
    counts: Ints

    def part(self, kept: Ints, types: int) -> "Lines":
        """Return the same lines for an instance that has only the `kept` of all `types`."""
        numbers = np.full(types + 1, -1)  # the last is for lines that were gone before
        numbers[kept] = np.arange(len(kept))
        return Lines(numbers[self.types], self.counts)

    def dealt(self, groups: Iterable[Bins]) -> Iterator[Bins]:
        """Give each item of these bins a line of its type, the earliest first. Bins with other lines are parted."""
        left = self.counts.tolist()
        waiting: dict[int, deque[int]] = {}
        for line, type_ in enumerate(self.types.tolist()):
            waiting.setdefault(type_, deque()).append(line)
        for stock, bins, contents in groups:
            while bins:
                repeats = max(min(bins, *(left[waiting[type_][0]] // n for type_, n in contents.items())), 1)
                by_line = {}
                for type_, wanted in contents.items():
                    while wanted:
                        line = waiting[type_][0]
                        by_line[line] = copies = min(wanted, left[line])
                        wanted, left[line] = wanted - copies, left[line] - repeats * copies
                        if not left[line]:
                            waiting[type_].popleft()
                yield Bins(stock, repeats, by_line)
                bins -= repeats


def into_types(sizes: Ints, rules: Sequence[Rule]) -> tuple[Ints, Ints]:
    """Return one line of each type, by decreasing size, and each line's type. The lines' order plays no part."""
    keys = list(zip(sizes.tolist(), *(rule.traits() for rule in rules), strict=True))
    line_of = {key: line for line, key in enumerate(keys)}
    type_of = {key: type_ for type_, key in enumerate(sorted(line_of, reverse=True))}
    return np.array([line_of[key] for key in type_of], np.int64), np.array([type_of[key] for key in keys], np.int64)
