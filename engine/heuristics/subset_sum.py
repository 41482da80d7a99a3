"""The fullest bin without search: a table of the sums that each suffix of the sizes can make."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ..jit import jit_lean
from ..model import Ints
from .groups import Groups, add_entry
from .remaining import Remaining, copies_that_fit

_MOST_SUMS = 2**23  # the table takes four bytes for each
_MOST_WORK = 100_000_000  # word operations for one bin, which is not interrupted: about a tenth of a second


class SumTable(NamedTuple):
    """`reached` has a bit for each sum. For those, `latest` is the last index from which the sizes can make it."""

    reached: NDArray[np.uint64]
    latest: NDArray[np.int32]


def new_table(sizes: Ints, counts: Ints, capacity: int) -> tuple[SumTable, int]:
    """Return a table and the work of filling it once; an empty one and 0 where it would be too large."""
    words = capacity // 64 + 1
    affordable = capacity <= _MOST_SUMS and len(sizes) * words <= _MOST_WORK
    work = _passes(sizes, counts, capacity) * words + capacity if affordable else 0
    if not 0 < work <= _MOST_WORK:
        words = work = 0
    return SumTable(np.empty(words, np.uint64), np.empty(64 * words, np.int32)), work


@jit_lean
def _passes(sizes: Ints, counts: Ints, capacity: int) -> int:
    passes = 0
    for index in range(len(sizes)):
        copies = copies_that_fit(sizes[index], counts[index], capacity)
        while copies:
            passes, copies = passes + 1, copies >> 1
    return passes


@jit_lean
def fill_by_table(items: Remaining, table: SumTable, room: int, groups: Groups) -> int:
    """Add to the open bin the subset that a depth-first search would end with, and return its slack.

    Of all the fullest subsets, that is the one with the most of the largest size, then of the next, and so on.
    """
    _tabulate(items, table, room)
    load = room
    while not _is_reached(table, load):
        load -= 1
    slack = room - load
    for index in range(len(items.sizes)):
        size = items.sizes[index]
        for copies in range(copies_that_fit(size, items.left[index], load), 0, -1):
            rest = load - copies * size
            if _is_reached(table, rest) and table.latest[rest] > index:
                add_entry(groups, index, copies)
                load = rest
                break
    return slack


@jit_lean
def _tabulate(items: Remaining, table: SumTable, room: int) -> None:
    """Add the sizes from the smallest up, each in bundles of 1, 2, 4, ... copies."""
    table.reached[:] = 0
    table.reached[0], table.latest[0] = 1, len(items.sizes)
    for index in range(len(items.sizes) - 1, -1, -1):
        copies, bundle = copies_that_fit(items.sizes[index], items.left[index], room), 1
        while copies:
            bundle = min(bundle, copies)
            _shift_in(table, room // 64, bundle * items.sizes[index], index)
            copies, bundle = copies - bundle, 2 * bundle


@jit_lean
def _shift_in(table: SumTable, last_word: int, shift: int, index: int) -> None:
    reached, one = table.reached, np.uint64(1)
    words, bits = shift >> 6, np.uint64(shift & 63)
    for word in range(last_word, words - 1, -1):
        shifted = reached[word - words] << bits
        if word > words:
            shifted |= reached[word - words - 1] >> one >> (np.uint64(63) - bits)
        new = shifted & ~reached[word]
        reached[word] |= new
        while new:
            table.latest[64 * word + np.int64(trailing_zeros(new))] = index  # type: ignore[call-arg]
            new &= new - one


@jit_lean
def _is_reached(table: SumTable, load: int) -> bool:
    return bool(table.reached[load >> 6] >> np.uint64(load & 63) & np.uint64(1))
