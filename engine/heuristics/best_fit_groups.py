"""Best Fit Decreasing on groups of equal bins.

Sizes only decrease, so the groups with room for the present size form a stack with the fullest on
top, and the others wait in a heap until the size has come down to their free space. One size
adds at most two groups, so the work depends on the number of sizes and not on their counts.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import jit_lean
from ..limits import MAX_ITEMS
from ..model import Instance, Ints
from .groups import Groups, add_entry, close_group, grown, has_room
from .remaining import reserve_groups

_SLICE_STEPS = 100_000  # groups made or stacked: a few tens of milliseconds at most
_HEAP_CHILDREN = 4  # their rows share a cache line

_PARENT, _SIZE_INDEX, _COPIES, _REPEATS = range(4)  # the columns of `nodes`
_FREE, _NODE = range(2)  # the columns of `stack` and `heap`
_NODES, _STACKED, _WAITING, _PLACED, _LARGE = range(5)  # the cells of `tally`


class _Bins(NamedTuple):
    """A node is a group of bins that hold what its parent's hold, and some copies of one more size.

    Node 0 is the empty bins. The nodes from 1 to `tally[_LARGE]` hold one item above half the
    capacity; they are in order of free space already, so they wait outside the heap.
    """

    nodes: NDArray[np.int32]  # no count is above MAX_ITEMS
    stack: Ints
    heap: Ints
    tally: Ints


def place_by_best_fit(instance: Instance, running: Callable[[], bool]) -> tuple[Groups, int]:
    """Return the bins, and how many sizes they hold: all, unless `running` turned false."""
    kinds = len(instance.sizes)
    stack, heap = (np.empty((2 * kinds + 2, 2), np.int64) for _ in range(2))
    bins = _Bins(np.empty((6 * kinds + 8, 4), np.int32), stack, heap, np.zeros(5, np.int64))
    _start(bins, instance.sizes, instance.counts, instance.capacity)
    while not _place_sizes(bins, instance.sizes, instance.counts, instance.capacity):
        if len(bins.nodes) < bins.tally[_NODES] + 2 * kinds + 2:
            bins = bins._replace(nodes=np.concatenate([bins.nodes, np.empty_like(bins.nodes)]))
        elif not running():
            break
    groups, node = reserve_groups(instance, 4 * kinds), 1
    while (node := _write_groups(bins.nodes, node, bins.tally[_NODES], kinds, groups)) < bins.tally[_NODES]:
        groups = grown(groups)
    return groups, int(bins.tally[_PLACED])


@jit_lean
def _start(bins: _Bins, sizes: Ints, counts: Ints, capacity: int) -> None:
    """Stack enough empty bins, and give each item above half the capacity its own."""
    bins.nodes[0, _REPEATS], bins.tally[_NODES] = MAX_ITEMS, 1
    _stack(bins, capacity, 0)
    large = 0
    while large < len(sizes) and 2 * sizes[large] > capacity:
        _split(bins, 0, large, 1, counts[large])
        large += 1
    bins.tally[_PLACED] = bins.tally[_LARGE] = large


@jit_lean
def _place_sizes(bins: _Bins, sizes: Ints, counts: Ints, capacity: int) -> bool:
    """Place sizes for one slice, or until the nodes may run out. Return whether all are placed."""
    tally = bins.tally
    last_node, steps = len(bins.nodes) - 2 * len(sizes) - 2, 0
    while tally[_PLACED] < len(sizes) and tally[_NODES] <= last_node and steps < _SLICE_STEPS:
        index, nodes_before = tally[_PLACED], tally[_NODES]
        if not _stack_emptiest(bins, sizes, capacity, sizes[index]):
            _place_size(bins, index, sizes[index], counts[index], sizes[-1])
            tally[_PLACED] += 1
        steps += max(1, tally[_NODES] - nodes_before)
    return tally[_PLACED] == len(sizes)


@jit_lean
def _stack_emptiest(bins: _Bins, sizes: Ints, capacity: int, size: int) -> bool:
    """Move the emptiest waiting group to the stack if it has room for `size`, and return whether it had."""
    tally = bins.tally
    beside_large = capacity - sizes[tally[_LARGE] - 1] if tally[_LARGE] else 0
    in_heap = bins.heap[0, _FREE] if tally[_WAITING] else 0
    if max(beside_large, in_heap) < size:
        return False
    if beside_large >= in_heap:
        _stack(bins, beside_large, tally[_LARGE])
        tally[_LARGE] -= 1
    else:
        _stack(bins, in_heap, bins.heap[0, _NODE])
        _drop_heap_top(bins)
    return True


@jit_lean
def _place_size(bins: _Bins, index: int, size: int, left: int, smallest: int) -> None:
    """Fill the bins on top of the stack, one after the other, with `left` items of one size."""
    while left:
        top = bins.tally[_STACKED] - 1
        free_space, parent = bins.stack[top, _FREE], bins.stack[top, _NODE]
        copies = repeats = 1
        if left > 1:
            copies = min(left, free_space // size)
            repeats = min(bins.nodes[parent, _REPEATS], left // copies)
        node = _split(bins, parent, index, copies, repeats)
        if bins.nodes[parent, _REPEATS] == 0:
            bins.tally[_STACKED] = top
        left -= copies * repeats
        free_space -= copies * size
        if free_space >= size:
            _stack(bins, free_space, node)
        elif free_space >= smallest:
            _wait(bins, free_space, node)


@jit_lean
def _split(bins: _Bins, parent: int, index: int, copies: int, repeats: int) -> int:
    """Add `copies` items to `repeats` of a group's bins, and return the new group that these form."""
    nodes, node = bins.nodes, bins.tally[_NODES]
    nodes[node, _PARENT], nodes[node, _SIZE_INDEX] = parent, index
    nodes[node, _COPIES], nodes[node, _REPEATS] = copies, repeats
    nodes[parent, _REPEATS] -= repeats
    bins.tally[_NODES] += 1
    return node


@jit_lean
def _stack(bins: _Bins, free_space: int, node: int) -> None:
    _set_row(bins.stack, bins.tally[_STACKED], free_space, node)
    bins.tally[_STACKED] += 1


@jit_lean
def _wait(bins: _Bins, free_space: int, node: int) -> None:
    bins.tally[_WAITING] += 1
    _sift_up(bins.heap, bins.tally[_WAITING] - 1, free_space, node)


@jit_lean
def _drop_heap_top(bins: _Bins) -> None:
    """Move the hole down to a leaf, and the last row into it, which mostly belongs there."""
    bins.tally[_WAITING] -= 1
    heap, last, hole = bins.heap, bins.tally[_WAITING], 0
    while _HEAP_CHILDREN * hole + 1 < last:
        first = _HEAP_CHILDREN * hole + 1
        child, most = first, heap[first, _FREE]
        for offset in range(1, _HEAP_CHILDREN):
            other = min(first + offset, last - 1)
            child += (other - child) * (heap[other, _FREE] > most)
            most = max(most, heap[other, _FREE])
        _set_row(heap, hole, most, heap[child, _NODE])
        hole = child
    _sift_up(heap, hole, heap[last, _FREE], heap[last, _NODE])


@jit_lean
def _sift_up(heap: Ints, hole: int, free_space: int, node: int) -> None:
    while hole:
        above = (hole - 1) // _HEAP_CHILDREN
        if heap[above, _FREE] >= free_space:
            break
        _set_row(heap, hole, heap[above, _FREE], heap[above, _NODE])
        hole = above
    _set_row(heap, hole, free_space, node)


@jit_lean
def _set_row(rows: Ints, row: int, free_space: int, node: int) -> None:
    rows[row, _FREE], rows[row, _NODE] = free_space, node


@jit_lean
def _write_groups(nodes: NDArray[np.int32], start: int, end: int, kinds: int, groups: Groups) -> int:
    """Spell out the nodes that still have bins. Return `end`, or the node at which `groups` must grow."""
    for node in range(start, end):
        if nodes[node, _REPEATS]:
            if not has_room(groups, kinds):
                return node
            part = node
            while part:
                add_entry(groups, nodes[part, _SIZE_INDEX], nodes[part, _COPIES])
                part = nodes[part, _PARENT]
            close_group(groups, nodes[node, _REPEATS], 0)
    return end
