"""The first bin with room in O(log n): a tree of the most free space, with one cache line to a node."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..jit import jit_lean
from ..model import Ints
from .cache_lines import aligned_zeros

_CHILDREN = 8


class FirstFitTree(NamedTuple):
    """Level `k` begins at `most_free[starts[k]]`. The last has a cell for each bin, the others one for eight below."""

    most_free: Ints
    starts: Ints


def new_first_fit_tree(bins: int, capacity: int) -> FirstFitTree:
    """Return a tree over at least `bins` empty bins."""
    nodes = [-(-bins // _CHILDREN)]
    while nodes[-1] > 1:
        nodes.append(-(-nodes[-1] // _CHILDREN))
    starts = _CHILDREN * np.cumsum([0, *reversed(nodes)])
    most_free = aligned_zeros(starts[-1], np.int64)
    most_free[:] = capacity
    return FirstFitTree(most_free, starts[:-1])


@jit_lean
def place_in_first(tree: FirstFitTree, sizes: Ints, bin_of: Ints) -> None:
    """Put each item in the first bin with room."""
    most_free, starts = tree
    for item, size in enumerate(sizes):
        cell = 0
        for start in starts:
            cell = _CHILDREN * cell + _first_with_room(most_free, start + _CHILDREN * cell, size)
        bin_of[item] = cell
        most_free[starts[-1] + cell] -= size
        for level in range(len(starts) - 1, 0, -1):
            cell //= _CHILDREN
            most = _most(most_free, starts[level] + _CHILDREN * cell)
            if most_free[starts[level - 1] + cell] == most:
                break
            most_free[starts[level - 1] + cell] = most


@jit_lean
def _first_with_room(most_free: Ints, node: int, size: int) -> int:
    with_room = 0
    for child in range(_CHILDREN):
        with_room |= (most_free[np.uint64(node + child)] >= size) << child
    return trailing_zeros(with_room)  # type: ignore[call-arg]


@jit_lean
def _most(most_free: Ints, node: int) -> int:
    most = 0
    for child in range(_CHILDREN):
        most = max(most, most_free[np.uint64(node + child)])
    return most
