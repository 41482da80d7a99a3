"""Fleszar and Hindi's variable neighbourhood search: raise the sum of squared loads by moves and swaps.

Squared loads pass int64, so they are floats. Floats only rank the changes: integers decide whether
a change fits, and whether it gains.
"""

from collections.abc import Iterator

import numpy as np

from ..jit import jit_lean
from ..model import Ints
from ..rng import RandomState, below, shuffle
from .window import Assignment, move, reassign, used_bins

_SLICE_WORK = 3_000_000  # looks at a pair: about ten milliseconds
_ROUNDING = 1e-12  # a relative gain below this may be the floats' error


def shake_and_descend(assignment: Assignment, random: RandomState, shakes: int) -> Iterator[tuple[int, bool]]:
    """Make k random changes and descend. Keep a better result and reset k, else raise k, up to `shakes`.

    After each slice, yield the descents that it ended, and whether the assignment has just reached a new fewest bins.
    """
    best, fewest, best_score = assignment.bin_of.copy(), used_bins(assignment), _squared_loads(assignment)
    scratch, changes = np.empty(len(assignment.load), np.int64), 1
    while changes <= shakes:
        _shake(assignment, random, changes, scratch)
        while not _descend(assignment, scratch):
            yield 0, False
        bins, score = used_bins(assignment), _squared_loads(assignment)
        yield 1, bins < fewest
        if bins < fewest or score > best_score * (1 + _ROUNDING):
            best, fewest, best_score, changes = assignment.bin_of.copy(), bins, score, 1
        else:
            reassign(assignment, best)
            changes += 1


@jit_lean
def _squared_loads(assignment: Assignment) -> float:
    total = 0.0
    for load in assignment.load:
        total += float(load) * float(load)
    return total


@jit_lean
def _shake(assignment: Assignment, random: RandomState, changes: int, scratch: Ints) -> None:
    """Make up to `changes` random moves or swaps that fit, each for another item."""
    order = scratch[: len(assignment.sizes)]
    for item in range(len(order)):
        order[item] = item
    shuffle(random, order)
    for item in order:
        changes -= _change_at_random(assignment, random, item)
        if changes == 0:
            return


@jit_lean
def _change_at_random(assignment: Assignment, random: RandomState, item: int) -> bool:
    """Draw one of the item's moves and swaps by reservoir sampling, and make it. Return whether it had any."""
    capacity, sizes, bin_of, load = assignment
    home, options, target, partner = bin_of[item], 0, -1, -1
    for number in range(len(load)):
        if number != home and 0 < load[number] <= capacity - sizes[item]:
            options += 1
            if below(random, options) == 0:
                target = number
    for other, number in enumerate(bin_of):
        shift = sizes[item] - sizes[other]
        if number != home and shift != 0 and max(load[number] + shift, load[home] - shift) <= capacity:
            options += 1
            if below(random, options) == 0:
                target, partner = number, other
    if options:
        _change(assignment, item, target, partner)
    return options > 0


@jit_lean
def _descend(assignment: Assignment, scratch: Ints) -> bool:
    """Make the best change again and again, for one slice. Return whether none is left that gains."""
    work = 0
    while work < _SLICE_WORK:
        move_gain, moved, target, move_work = _best_move(assignment, scratch)
        swap_gain, larger, smaller, swap_work = _best_swap(assignment, scratch)
        if move_gain == 0 and swap_gain == 0:
            return True
        if move_gain >= swap_gain:
            move(assignment, moved, target)
        else:
            _change(assignment, larger, assignment.bin_of[smaller], smaller)
        work += move_work + swap_work
    return False


@jit_lean
def _best_move(assignment: Assignment, roomy: Ints) -> tuple[float, int, int, int]:
    """Return the best move's gain (0 if none gains), item and bin, and the work. Leaving a full bin never gains."""
    capacity, sizes, bin_of, load = assignment
    count = 0
    for number in range(len(load)):
        if 0 < load[number] <= capacity - sizes[-1]:
            roomy[count] = number
            count += 1
    best, best_item, best_target = 0.0, -1, -1
    for item, home in enumerate(bin_of):
        if load[home] < capacity:
            for target in roomy[:count]:
                if target != home and load[target] + sizes[item] <= capacity:
                    gain = _gain(sizes[item], load[home], load[target])
                    if gain > best:
                        best, best_item, best_target = gain, item, target
    return best, best_item, best_target, len(sizes) * (count + 1)


@jit_lean
def _best_swap(assignment: Assignment, loose: Ints) -> tuple[float, int, int, int]:
    """Return the best swap's gain (0 if none gains), larger and smaller item, and the work.

    The items are in order of size, so those that can take one's place lie right before it.
    """
    capacity, sizes, bin_of, load = assignment
    best, best_larger, best_smaller = 0.0, -1, -1
    count, larger_count, work = 0, 0, len(sizes)
    for smaller, target in enumerate(bin_of):
        if smaller and sizes[smaller] != sizes[smaller - 1]:
            larger_count = count
        if load[target] == capacity:
            continue
        for position in range(larger_count - 1, -1, -1):
            larger = loose[position]
            shift = sizes[larger] - sizes[smaller]
            if load[target] + shift > capacity:
                break
            gain = _gain(shift, load[bin_of[larger]], load[target])
            if gain > best and bin_of[larger] != target:
                best, best_larger, best_smaller = gain, larger, smaller
            work += 1
        loose[count] = smaller
        count += 1
    return best, best_larger, best_smaller, work


@jit_lean
def _gain(shift: int, source_load: int, target_load: int) -> float:
    """Return half the rise in the sum of squared loads when `shift` goes from one bin to another."""
    return float(shift) * float(target_load + shift - source_load)


@jit_lean
def _change(assignment: Assignment, item: int, target: int, partner: int) -> None:
    """Move `item` to `target`, and `partner`, unless it is -1, the other way."""
    if partner >= 0:
        move(assignment, partner, assignment.bin_of[item])
    move(assignment, item, target)
