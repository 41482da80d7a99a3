"""Minimum Bin Slack (Gupta and Ho) and MBS′ (Fleszar and Hindi), on sizes with counts.

Each bin takes the first subset, in depth-first order, that leaves the least slack. That subset
stays the first while its items last, so equal bins are built once. Taking items away never lowers
the least slack, so a search may stop at the slack of the bin before.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..bounds import common_divisor
from ..jit import jit_lean
from ..model import Instance, Ints, Packing, frozen_ints
from ..search import Search
from .decreasing import finish_by_first_fit
from .groups import Groups, add_entry, grown, has_room, to_packing
from .remaining import Remaining, all_items, close_repeated, copies_that_fit, largest_left, reserve_groups
from .subset_sum import SumTable, fill_by_table, new_table

MOST_NODES = 200_000  # of one bin's search where no table is affordable: a few milliseconds
_SLICE_NODES = 200_000
_WORDS_PER_NODE = 16  # a search node costs about as much as this many of the table's word operations
_FINISHING_SLICES = 10  # of First Fit Decreasing after a stop, before Next Fit takes over

_FLOOR, _FLOOR_OF, _SPENT, _NODES, _CUT_SHORT = range(5)  # the cells of `tally`


class _Scratch(NamedTuple):
    """One bin's search. The sizes from index i on can add `tail[i]` to a bin at most.

    `tally` holds a slack that no bin can beat, the forced size for which that holds, how many of the
    smallest sizes are spent, the nodes visited in this slice, and the bins whose search was cut short.
    """

    path_index: Ints
    path_copies: Ints
    tail: Ints
    tally: Ints


def mbs(search: Search) -> None:
    """Pack by Minimum Bin Slack."""
    search.offer(pack_minimum_slack(search.instance, False, search.running, search.notes))


def mbs_prime(search: Search) -> None:
    """Pack by Minimum Bin Slack, with the largest remaining item in each bin."""
    search.offer(pack_minimum_slack(search.instance, True, search.running, search.notes))


def pack_minimum_slack(
    instance: Instance,
    largest_first: bool,
    running: Callable[[], bool],
    notes: list[str] | None = None,
    most_nodes: int = MOST_NODES,
) -> Packing:
    """Pack an instance with one unlimited stock by MBS, or by MBS′ if `largest_first`.

    A search that grows long gives way to a subset-sum table, or, where that is too large, ends
    after `most_nodes`. First Fit takes over when `running` turns false. `notes` is told of both.
    """
    notes = [] if notes is None else notes
    items, capacity, kinds = all_items(instance), instance.capacity, len(instance.sizes)
    if (divisor := common_divisor(items.sizes)) > 1:
        items, capacity = items._replace(sizes=frozen_ints(items.sizes // divisor)), capacity // divisor
    table, table_work = new_table(items.sizes, instance.counts, capacity)
    nodes = min(most_nodes, table_work // _WORDS_PER_NODE + kinds) if table_work else most_nodes
    path_index, path_copies = np.empty((2, kinds), np.int64)
    scratch = _Scratch(path_index, path_copies, np.full(kinds + 1, capacity), np.zeros(5, np.int64))
    groups, stopped = reserve_groups(instance, 4 * kinds + 64), False
    while not stopped and not _fill_bins(items, capacity, largest_first, nodes, table, table_work, scratch, groups):
        if has_room(groups, kinds + 1):
            stopped = not running()
        else:
            groups = grown(groups)
    if cut_short := scratch.tally[_CUT_SHORT]:
        notes.append(
            f"The search for the least slack was cut short after {most_nodes:,} steps in {cut_short:,} of the bins, "
            f"so those may not be the fullest possible."
        )
    if not stopped:
        return to_packing(groups)
    notes.append("The run was stopped early, so the remaining items went to First Fit Decreasing.")
    slices = iter(range(_FINISHING_SLICES, 0, -1))
    items = items._replace(sizes=instance.sizes)
    return finish_by_first_fit(instance, items, groups, lambda: next(slices, 0) > 0, notes)


@jit_lean
def _fill_bins(
    items: Remaining,
    capacity: int,
    largest_first: bool,
    most_nodes: int,
    table: SumTable,
    table_work: int,
    scratch: _Scratch,
    groups: Groups,
) -> bool:
    """Fill bins for one slice, or until `groups` must grow. Return whether all items are packed."""
    tally, kinds = scratch.tally, len(items.sizes)
    tally[_NODES] = 0
    while True:
        largest = largest_left(items, 0, capacity)
        if largest == kinds or tally[_NODES] >= _SLICE_NODES or not has_room(groups, kinds + 1):
            return largest == kinds
        while items.left[-1 - tally[_SPENT]] == 0:
            tally[_SPENT] += 1
        first_entry, room = groups.used[1], capacity
        if largest_first:
            room -= items.sizes[largest]
            items.left[largest] -= 1
            if tally[_FLOOR_OF] != largest:
                tally[_FLOOR], tally[_FLOOR_OF] = 0, largest
        exact = _fill_by_search(items, room, most_nodes, scratch, groups)
        if not exact and table_work:
            groups.used[1] = first_entry
            tally[_FLOOR], exact = fill_by_table(items, table, room, groups), True
            tally[_NODES] += table_work // _WORDS_PER_NODE
        if largest_first:
            items.left[largest] += 1
            if groups.used[1] > first_entry and groups.size_index[first_entry] == largest:
                groups.copies[first_entry] += 1
            else:
                add_entry(groups, largest, 1)
        repeats = close_repeated(items, groups, 2**62, 0)
        if not exact:
            tally[_CUT_SHORT] += repeats


@jit_lean
def _fill_by_search(items: Remaining, room: int, most_nodes: int, scratch: _Scratch, groups: Groups) -> bool:
    """Put the fullest subset found in the open bin, and return whether none is fuller."""
    sizes, left, kinds = items.sizes, items.left, len(items.sizes)
    path_index, path_copies, tail, tally = scratch
    first_entry, least_slack, free_space = groups.used[1], room, room
    smallest, index = sizes[-1 - tally[_SPENT]], largest_left(items, 0, room)
    depth, nodes = 0, 0
    saved = 0  # the open bin already holds the first `saved` steps of the path
    refresh_at = kinds // 8  # by then, summing the tails costs no more than the search has
    while True:
        while (
            index < kinds and free_space - _most_to_add(free_space, sizes[index], smallest, tail[index]) < least_slack
        ):
            copies = copies_that_fit(sizes[index], left[index], free_space)
            if copies:
                path_index[depth], path_copies[depth] = index, copies
                free_space -= copies * sizes[index]
                depth += 1
            index = largest_left(items, index + 1, free_space)
            nodes += 1
        if free_space < least_slack:
            least_slack, groups.used[1] = free_space, first_entry + saved
            for step in range(saved, depth):
                add_entry(groups, path_index[step], path_copies[step])
            saved = depth
        nodes += 1
        exact = least_slack <= tally[_FLOOR] or depth == 0
        if exact or nodes >= most_nodes:
            break
        if nodes >= refresh_at:
            _sum_tails(items, tail)
            refresh_at = 2**62
        last = path_index[depth - 1]
        saved, start = min(saved, depth - 1), last + 1
        free_space += sizes[last]
        path_copies[depth - 1] -= 1
        if free_space - tail[start] >= least_slack:  # and still fewer copies would do no better
            free_space += path_copies[depth - 1] * sizes[last]
            path_copies[depth - 1] = 0
        if path_copies[depth - 1] == 0:
            depth -= 1
        index = largest_left(items, start, free_space - smallest)  # one smaller item alone would fill less
    tally[_NODES] += nodes
    if exact:
        tally[_FLOOR] = least_slack
    return exact


@jit_lean
def _most_to_add(free_space: int, largest: int, smallest: int, tail: int) -> int:
    """Bound what items from `smallest` to `largest` can add to a bin: by their total, and by how few of them fit."""
    if free_space >= 4 * smallest:
        return tail
    return min(tail, largest * (1 + (free_space >= 2 * smallest) + (free_space >= 3 * smallest)))


@jit_lean
def _sum_tails(items: Remaining, tail: Ints) -> None:
    total, tail[-1] = 0, 0
    for index in range(len(items.sizes) - 1, -1, -1):
        total += items.left[index] * items.sizes[index]
        tail[index] = total
