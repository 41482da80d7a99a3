"""Fleszar and Hindi's perturbation: build a new bin around a badly placed item, again and again."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Ints
from ..rng import RandomState, below, shuffle
from .window import Assignment, move, used_bins

_SLICE_WORK = 3_000_000  # looks at an item: about ten milliseconds
_MOST_LOOKS = 100_000  # in the search for one bin, after which the fullest so far is taken


class _Scratch(NamedTuple):
    """`order` lists the items by their bins' slack. The other arrays are by position in it, or by depth."""

    order: Ints
    listed_size: Ints
    same_before: Ints  # the last earlier position with the same size, or -1
    kind: Ints  # by item: the first item of its size
    last_seen: Ints  # by kind
    path: Ints
    best_path: Ints


def perturb(assignment: Assignment, random: RandomState, patience: int) -> Iterator[tuple[int, bool]]:
    """Change `assignment` until `patience` steps in a row bring no new fewest bins. Every step is accepted.

    After each slice, yield its steps, and whether the assignment has just reached a new fewest.
    """
    items = len(assignment.sizes)
    order = np.argsort(assignment.load[assignment.bin_of], kind="stable")
    kind = np.searchsorted(-assignment.sizes, -assignment.sizes)
    listed_size, same_before, last_seen, path, best_path = np.empty((5, items), np.int64)
    scratch = _Scratch(order, listed_size, same_before, kind, last_seen, path, best_path)
    fewest, idle = used_bins(assignment), 0
    while idle < patience:
        steps, bins = _take_steps(assignment, random, scratch, fewest, patience - idle)
        idle = 0 if bins < fewest else idle + steps
        yield steps, bins < fewest
        fewest = min(fewest, bins)


@jit_lean
def _take_steps(
    assignment: Assignment, random: RandomState, scratch: _Scratch, fewest: int, most: int
) -> tuple[int, int]:
    """Take `most` steps, or fewer if the slice ends or the bins fall below `fewest`. Return the steps and the bins."""
    steps, work, bins = 0, 0, fewest
    while steps < most and work < _SLICE_WORK and bins >= fewest:
        seed = _draw_by_slack(assignment, random)
        work += _order_by_slack(assignment, random, scratch.order)
        _list_sizes(assignment, scratch, seed)
        depth, looks = _fullest_subset(scratch, assignment.capacity - assignment.sizes[seed], assignment.sizes[-1])
        new_bin = 0
        while assignment.load[new_bin]:
            new_bin += 1
        move(assignment, seed, new_bin)
        for step in range(depth):
            move(assignment, scratch.order[scratch.best_path[step]], new_bin)
        steps, work, bins = steps + 1, work + looks, used_bins(assignment)
    return steps, bins


@jit_lean
def _draw_by_slack(assignment: Assignment, random: RandomState) -> int:
    """Return an item, with a probability proportional to its bin's slack."""
    total = 0
    for number in assignment.bin_of:
        total += assignment.capacity - assignment.load[number]
    ticket = below(random, total)
    for item, number in enumerate(assignment.bin_of):
        ticket -= assignment.capacity - assignment.load[number]
        if ticket < 0:
            return item
    return 0


@jit_lean
def _order_by_slack(assignment: Assignment, random: RandomState, order: Ints) -> int:
    """Sort by insertion, as a step changes few bins, and shuffle the ties. Return the work."""
    load, bin_of, work = assignment.load, assignment.bin_of, 4 * len(order)
    for position in range(1, len(order)):
        item, hole = order[position], position
        while hole and load[bin_of[order[hole - 1]]] > load[bin_of[item]]:
            order[hole] = order[hole - 1]
            hole -= 1
        order[hole] = item
        work += position - hole
    first = 0
    for end in range(1, len(order) + 1):
        if end == len(order) or load[bin_of[order[end]]] != load[bin_of[order[first]]]:
            shuffle(random, order[first:end])
            first = end
    return work


@jit_lean
def _list_sizes(assignment: Assignment, scratch: _Scratch, seed: int) -> None:
    """Lay out the list for the search. The seed is in the bin already, so it is listed as too large to fit."""
    scratch.last_seen[:] = -1
    for position, item in enumerate(scratch.order):
        scratch.listed_size[position] = assignment.sizes[item]
        scratch.same_before[position] = scratch.last_seen[scratch.kind[item]]
        if item == seed:
            scratch.listed_size[position] = assignment.capacity
        else:
            scratch.last_seen[scratch.kind[item]] = position


@jit_lean
def _fullest_subset(scratch: _Scratch, room: int, smallest: int) -> tuple[int, int]:
    """Leave in `best_path` the list's first subset with the least slack. Return its length, and the work."""
    sizes, path = scratch.listed_size, scratch.path
    least_slack, free_space = room, room
    best_depth, depth, position, looks = 0, 0, 0, 0
    while least_slack and looks < _MOST_LOOKS:
        level_start, begun = path[depth - 1] + 1 if depth else 0, position
        end = len(sizes) if free_space >= smallest else position
        while position < end and (sizes[position] > free_space or scratch.same_before[position] >= level_start):
            position += 1
        looks += position - begun + 1
        if position < end:
            path[depth] = position
            free_space -= sizes[position]
            depth += 1
            if free_space < least_slack:
                least_slack, best_depth = free_space, depth
                for step in range(depth):
                    scratch.best_path[step] = path[step]
        elif depth:
            depth -= 1
            position = path[depth]
            free_space += sizes[position]
        else:
            break
        position += 1
    return best_depth, looks
