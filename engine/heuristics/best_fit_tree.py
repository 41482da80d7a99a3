"""The fullest bin with room in O(log n): a B-tree of the open bins, ordered by free space.

With many distinct sizes, most bins end nearly full and are never wanted again, and they would push
the tree out of the cache. They wait unsorted on shelves, each for a narrow range of free space,
and enter the tree only when a search ends in that range.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import jit_lean
from ..model import Ints
from .cache_lines import aligned_zeros

_WIDTH = 16  # cells to a node: its keys are two cache lines, its values one
_UNUSED = 2**62  # the key of an empty cell, above any free space
_MOST_LEVELS = 16  # 8^16 insertions would be needed to fill them
_NEARLY_FULL = 64  # a bin is shelved with about this fraction of the capacity free, or less
_ITEMS_PER_SHELF = 4

_NEW_BIN, _SHELF = -1, -2  # the values of leaf cells that are no open bin
_FREE, _BELOW = range(2)  # the columns of `shelved`
_ROOT, _LEVELS, _NODES, _BINS = range(4)  # the cells of `tally`


class BestFitTree(NamedTuple):
    """A leaf's cell is a bin's free space and number; a higher cell is a node's largest key and number.

    One cell that is never removed stands for a new bin, so every search ends well, and a shelf with
    bins has a cell at the top of its range. Nodes split when they are full and go when they are
    empty. `path` holds the node and cell of each level, leaf first. Shelf `free space >> shift` is a
    linked list of bins, from `top` through `shelved`, that ends with -1.
    """

    keys: Ints
    values: NDArray[np.int32]
    path: Ints
    tally: Ints
    shift: int
    top: NDArray[np.int32]
    shelved: Ints


def new_best_fit_tree(items: int, capacity: int) -> BestFitTree:
    """Return a tree with no open bin, and room for the splits that two insertions for each item can cause."""
    nodes = 2 * items // (_WIDTH // 2 - 2) + _MOST_LEVELS
    keys, values = (aligned_zeros(nodes * _WIDTH, kind).reshape(nodes, _WIDTH) for kind in (np.int64, np.int32))
    keys[0] = _UNUSED
    keys[0, 0], values[0, 0] = capacity, _NEW_BIN
    path, tally = np.zeros((_MOST_LEVELS, 2), np.int64), np.array([0, 1, 1, 0], np.int64)
    shift = (capacity // _NEARLY_FULL * _ITEMS_PER_SHELF // items).bit_length()
    top = np.full(capacity // _NEARLY_FULL >> shift, -1, np.int32)
    return BestFitTree(keys, values, path, tally, shift, top, np.empty((items, 2), np.int64))


@jit_lean
def place_in_fullest(tree: BestFitTree, smallest: int, sizes: Ints, bin_of: Ints) -> None:
    """Put each item in the fullest bin with room. A bin with less than `smallest` free is forgotten."""
    for item, size in enumerate(sizes):
        free_space, number = _take_fullest(tree, size)
        if number == _NEW_BIN:
            number = tree.tally[_BINS]
            tree.tally[_BINS] += 1
        bin_of[item] = number
        if free_space - size >= smallest:
            _put_back(tree, free_space - size, number)


@jit_lean
def _take_fullest(tree: BestFitTree, size: int) -> tuple[int, int]:
    """Remove the fullest bin with room for `size`, and return its free space and number."""
    while True:
        leaf, cell = _find(tree, size)
        free_space, number = tree.keys[leaf, cell], int(tree.values[leaf, cell])
        shelf = free_space >> tree.shift
        if shelf < len(tree.top) and tree.top[shelf] >= 0:
            _clear_shelf(tree, shelf)
            continue
        if number != _NEW_BIN:
            _remove_found(tree)
        if number != _SHELF:
            return free_space, number


@jit_lean
def _put_back(tree: BestFitTree, free_space: int, number: int) -> None:
    shelf = free_space >> tree.shift
    if shelf < len(tree.top):
        below = tree.top[shelf]
        tree.shelved[number, _FREE], tree.shelved[number, _BELOW] = free_space, below
        tree.top[shelf] = number
        if below >= 0:
            return
        free_space, number = ((shelf + 1) << tree.shift) - 1, _SHELF
    _find(tree, free_space)
    _insert_before_found(tree, free_space, number)


@jit_lean
def _clear_shelf(tree: BestFitTree, shelf: int) -> None:
    while tree.top[shelf] >= 0:
        number = int(tree.top[shelf])
        _find(tree, tree.shelved[number, _FREE])
        _insert_before_found(tree, tree.shelved[number, _FREE], number)
        tree.top[shelf] = tree.shelved[number, _BELOW]


@jit_lean
def _find(tree: BestFitTree, key: int) -> tuple[int, int]:
    """Lay the path to the first cell with `key` or more, and return its leaf and place."""
    node = tree.tally[_ROOT]
    for level in range(tree.tally[_LEVELS] - 1, -1, -1):
        cell = _cells_below(tree, node, key)
        tree.path[level, 0], tree.path[level, 1] = node, cell
        node = tree.values[node, cell]
    return tree.path[0, 0], tree.path[0, 1]


@jit_lean
def _cells_below(tree: BestFitTree, node: int, key: int) -> int:
    count = 0
    for cell in range(_WIDTH):
        count += tree.keys[node, cell] < key
    return count


@jit_lean
def _remove_found(tree: BestFitTree) -> None:
    keys, values, path = tree.keys, tree.values, tree.path
    level = 0
    while keys[path[level, 0], 1] == _UNUSED:  # the node's only cell, so the node goes too
        level += 1
    node, cell = path[level, 0], path[level, 1]
    for moved in range(cell, _WIDTH - 1):
        keys[node, moved], values[node, moved] = keys[node, moved + 1], values[node, moved + 1]
    if keys[node, cell] == _UNUSED:  # the node has a new largest key
        largest = keys[node, cell - 1]
        for above in range(level + 1, tree.tally[_LEVELS]):
            node, cell = path[above, 0], path[above, 1]
            keys[node, cell] = largest
            if keys[node, cell + 1] != _UNUSED:
                break


@jit_lean
def _insert_before_found(tree: BestFitTree, key: int, value: int) -> None:
    """A node that fills up gives its lower half to a new one, which is inserted before it a level higher."""
    keys, values, half = tree.keys, tree.values, _WIDTH // 2
    for level in range(_MOST_LEVELS):
        node, cell = tree.path[level, 0], tree.path[level, 1]
        for moved in range(_WIDTH - 1, cell, -1):
            keys[node, moved], values[node, moved] = keys[node, moved - 1], values[node, moved - 1]
        keys[node, cell], values[node, cell] = key, value
        if keys[node, _WIDTH - 1] == _UNUSED:
            return
        if level == tree.tally[_LEVELS] - 1:
            root = _new_node(tree)
            keys[root, 0], values[root, 0] = keys[node, _WIDTH - 1], node
            tree.path[level + 1, 0], tree.path[level + 1, 1] = root, 0
            tree.tally[_ROOT], tree.tally[_LEVELS] = root, level + 2
        lower = _new_node(tree)
        for moved in range(half):
            keys[lower, moved], values[lower, moved] = keys[node, moved], values[node, moved]
            keys[node, moved], values[node, moved] = keys[node, half + moved], values[node, half + moved]
            keys[node, half + moved] = _UNUSED
        key, value = keys[lower, half - 1], lower


@jit_lean
def _new_node(tree: BestFitTree) -> int:
    node = tree.tally[_NODES]
    tree.tally[_NODES] += 1
    for cell in range(_WIDTH):
        tree.keys[node, cell] = _UNUSED
    return node
