"""All rules of an instance as one table, and the one test of "may this go in too?".

A *load* is a row of whole numbers: the amount of each measure, then bits for the labels that it carries, for the labels
that it shuns, and for its groups. An item is a load, and so is a bin's content, and so are two items joined: amounts
add up, and bits are united.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..jit import jit_lean


class Table(NamedTuple):
    """The load of one item of each type, and what a bin may hold."""

    loads: Ints  # [type, column]
    limits: Ints  # [stock, measure]; the first measure is the size
    label_words: int  # columns of the labels carried, and as many of those shunned
    group_starts: Ints  # the columns of each limit on groups run from its start to the next
    most_groups: Ints

    @property
    def amounts(self) -> Ints:
        """[type, measure]"""
        return self.loads[:, : self.limits.shape[1]]


class Columns:
    """Gathers a table's columns from the rules."""

    def __init__(self, sizes: Ints, rooms: list[int]) -> None:
        self._amounts, self._limits = [sizes], [rooms]
        self._carried: list[Ints] = []
        self._shunned: list[Ints] = []
        self._groups: list[Ints] = []
        self._most_groups: list[int] = []

    def add_measure(self, amounts: Ints, limits: list[int]) -> None:
        """A bin of each stock holds at most its limit of these amounts."""
        self._amounts.append(amounts)
        self._limits.append(limits)

    def add_labels(self, carried: Ints, shunned: Ints) -> None:
        """No item shares a bin with one that carries a label which it shuns. Shunning must be mutual."""
        self._carried.append(carried)
        self._shunned.append(shunned)

    def add_groups(self, groups: Ints, most: int) -> None:
        """The items of a bin have at most `most` of these bits between them."""
        self._groups.append(groups)
        self._most_groups.append(most)

    def table(self) -> Table:
        """Return the table."""
        loads = np.column_stack([*self._amounts, *self._carried, *self._shunned, *self._groups])
        words = sum(bits.shape[1] for bits in self._carried)
        starts = np.cumsum([len(self._amounts) + 2 * words, *(bits.shape[1] for bits in self._groups)])
        limits = np.array(self._limits, np.int64).T.copy()
        return Table(np.ascontiguousarray(loads), limits, words, starts, np.array(self._most_groups, np.int64))


def holders(table: Table) -> np.ndarray:
    """Return, for each type and stock, whether one such bin can take one such item."""
    holds = np.ones((len(table.loads), len(table.limits)), np.bool_)
    for amounts, limits in zip(table.amounts.T, table.limits.T, strict=True):
        holds &= amounts[:, None] <= limits
    for start, end, most in zip(table.group_starts, table.group_starts[1:], table.most_groups, strict=False):
        groups = np.unpackbits(table.loads[:, start:end].copy().view(np.uint8), axis=1).sum(axis=1)
        holds &= groups[:, None] <= most
    return holds


def load_of(table: Table, contents: Mapping[int, int]) -> Ints:
    """Return the load of so many copies of each type."""
    load = np.zeros(table.loads.shape[1], np.int64)
    for type_, copies in contents.items():
        join(table, load, table.loads[type_], copies, load)
    return load


def scarcities(table: Table, counts: Ints, bins: Ints) -> np.ndarray:
    """Return a weight for one step of each measure, to steer by: high where the items fill most of these bins."""
    room = np.maximum(bins.astype(np.float64) @ table.limits, 1.0)
    need = counts.astype(np.float64) @ table.amounts / room
    return (need / max(need.max(), 1e-300)) ** 4 * bins.sum() / room


@jit_lean
def may_join(table: Table, load: Ints, other: Ints, stock: int) -> bool:
    """Return whether one bin of `stock` may hold both loads, each of which keeps the rules on labels by itself."""
    for measure in range(table.limits.shape[1]):
        if load[measure] + other[measure] > table.limits[stock, measure]:
            return False
    return len(load) == table.limits.shape[1] or may_meet(table, load, other)


@jit_lean
def may_meet(table: Table, load: Ints, other: Ints) -> bool:
    """The same for a bin that has room for both."""
    first = table.limits.shape[1]
    for word in range(first, first + table.label_words):
        if load[word + table.label_words] & other[word]:
            return False
    for rule in range(len(table.most_groups)):
        groups = 0
        for word in range(table.group_starts[rule], table.group_starts[rule + 1]):
            bits = load[word] | other[word]
            while bits:
                bits &= bits - 1
                groups += 1
        if groups > table.most_groups[rule]:
            return False
    return True


@jit_lean
def join(table: Table, load: Ints, item: Ints, copies: int, target: Ints) -> None:
    """Write to `target`, which may be `load`, the load with one or more `copies` of `item` added."""
    measures = table.limits.shape[1]
    for measure in range(measures):
        target[measure] = load[measure] + copies * item[measure]
    for word in range(measures, len(load)):
        target[word] = load[word] | item[word]


@jit_lean
def copies_to_join(table: Table, load: Ints, item: Ints, stock: int, most: int) -> int:
    """Return how many items like one that `may_join` the load can be added, up to `most`."""
    if most == 1:
        return 1
    first = table.limits.shape[1]
    for word in range(first, first + table.label_words):
        if item[word + table.label_words] & item[word]:
            return 1
    for measure in range(first):
        free = table.limits[stock, measure] - load[measure]
        if most * item[measure] > free:
            most = free // item[measure]
    return most


@jit_lean
def count_copies(table: Table, counts: Ints, nothing: Ints, most: Ints) -> None:
    """Write to `most`, for each type and stock, how many of its `counts` one bin can take. `nothing` is a load of 0."""
    for type_, item in enumerate(table.loads):
        for stock in range(len(table.limits)):
            fits = may_join(table, nothing, item, stock)
            most[type_, stock] = copies_to_join(table, nothing, item, stock, counts[type_]) if fits else 0


@jit_lean
def empty(load: Ints) -> None:
    """Make `load` that of an empty bin."""
    for column in range(len(load)):
        load[column] = 0
