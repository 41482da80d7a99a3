"""The bins that a local search works on, item by item: all of them, or a sample where there are too many."""

from typing import NamedTuple

import numpy as np

from ..jit import jit_lean
from ..model import Instance, Ints, Packing
from .groups import assigned_groups, to_packing

WINDOW_ITEMS = 2_000  # a step of the search looks at every item of its window
_SAMPLED_BINS = 20_000  # from which a window's bins are chosen


class Assignment(NamedTuple):
    """Items in order of decreasing size, each one's bin, and each bin's load. A bin with no load is not used."""

    capacity: int
    sizes: Ints
    bin_of: Ints
    load: Ints


class Window(NamedTuple):
    """Some bins of a packing as an `Assignment`. `taken` says how many of each of the packing's groups they are."""

    packing: Packing
    taken: Ints
    size_index: Ints
    assignment: Assignment

    @property
    def bins_outside(self) -> int:
        """How many of the packing's bins the search leaves alone."""
        return self.packing.bins - int(self.taken.sum())

    def repacked(self, bin_of: Ints) -> Packing:
        """Return the whole packing, with the window's items in these bins."""
        inside = to_packing(assigned_groups(self.size_index, bin_of))
        if not self.bins_outside:
            return inside
        whole = self.packing
        kept, lengths = whole.repeats > self.taken, np.diff(whole.starts)
        entries = np.repeat(kept, lengths)
        return Packing(
            starts=np.cumsum(np.concatenate([[0], lengths[kept], np.diff(inside.starts)])),
            size_index=np.concatenate([whole.size_index[entries], inside.size_index]),
            copies=np.concatenate([whole.copies[entries], inside.copies]),
            repeats=np.concatenate([(whole.repeats - self.taken)[kept], inside.repeats]),
            stock_index=np.concatenate([whole.stock_index[kept], inside.stock_index]),
        )


def open_window(instance: Instance, packing: Packing, random: np.random.Generator) -> Window:
    """Return a window of `WINDOW_ITEMS` items at most."""
    if instance.item_count <= WINDOW_ITEMS:
        groups = np.repeat(np.arange(len(packing.repeats)), packing.repeats)
    else:
        groups = _sample_bins(instance, packing, random)
    owner, entries = _entries_of(packing, groups)
    size_index, bin_of = (np.repeat(values, packing.copies[entries]) for values in (packing.size_index[entries], owner))
    order = np.argsort(size_index, kind="stable")
    size_index, bin_of = size_index[order], bin_of[order]
    assignment = Assignment(instance.capacity, instance.sizes[size_index], bin_of, np.zeros(len(order) + 1, np.int64))
    np.add.at(assignment.load, bin_of, assignment.sizes)
    return Window(packing, np.bincount(groups, minlength=len(packing.repeats)), size_index, assignment)


def _sample_bins(instance: Instance, packing: Packing, random: np.random.Generator) -> Ints:
    """Return each chosen bin's group. The loosest bins give the slack, and as many random ones the variety."""
    bins = np.sort(random.choice(packing.bins, min(packing.bins, _SAMPLED_BINS), replace=False))
    groups = random.permutation(np.searchsorted(np.cumsum(packing.repeats), bins, side="right"))
    owner, entries = _entries_of(packing, groups)
    copies = packing.copies[entries]
    items, load = np.bincount(owner, copies), np.bincount(owner, copies * instance.sizes[packing.size_index[entries]])
    turn = np.minimum(np.argsort(np.argsort(load, kind="stable")), np.arange(len(groups)))
    chosen = np.argsort(turn, kind="stable")
    chosen = chosen[items[chosen] <= WINDOW_ITEMS // 2]
    return groups[chosen[np.cumsum(items[chosen]) <= WINDOW_ITEMS]]


def _entries_of(packing: Packing, groups: Ints) -> tuple[Ints, Ints]:
    """List the entries of `groups`: for each, its group's place in `groups`, and its own place in the packing."""
    lengths = packing.starts[groups + 1] - packing.starts[groups]
    owner = np.repeat(np.arange(len(groups)), lengths)
    return owner, np.arange(len(owner)) + (packing.starts[groups] - np.cumsum(lengths) + lengths)[owner]


@jit_lean
def move(assignment: Assignment, item: int, target: int) -> None:
    """Put `item` in the bin `target`."""
    assignment.load[assignment.bin_of[item]] -= assignment.sizes[item]
    assignment.load[target] += assignment.sizes[item]
    assignment.bin_of[item] = target


@jit_lean
def reassign(assignment: Assignment, bin_of: Ints) -> None:
    """Put every item in the bin that `bin_of` names."""
    for item, target in enumerate(bin_of):
        move(assignment, item, target)


@jit_lean
def used_bins(assignment: Assignment) -> int:
    """Return how many bins hold something."""
    bins = 0
    for load in assignment.load:
        bins += load > 0
    return bins
