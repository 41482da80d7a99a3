"""A plain order of a few sizes has so few patterns that they can all be listed, with no kernel to compile first.

The linear programme over the list gives values for `safe_bound`, and the best pattern in the list is the ceiling. Every
pattern lies within a listed one, and no value is negative, so none is worth more. A dive usually meets that bound.
"""

from operator import mul

import numpy as np

from ..model import Bins, Floats, Ints
from ..result import Certificate
from ..search import Search
from .incumbent import offer_if_complete
from .node import Node
from .programme.safe_bound import safe_bound

_MOST_KINDS = 12
_MOST_PATTERNS = 2000  # about a millisecond; past this the kernels are quicker, once they are compiled
_MOST_PIVOTS = 200
_SCALE = 2**60  # over the most pieces in a bin, so that no pattern's value overflows
_TINY = 1e-9


def try_all_patterns(search: Search) -> None:
    """Raise the bound and offer a packing, if the instance is plain and small enough."""
    instance = search.instance
    if not instance.is_plain or len(instance.sizes) > _MOST_KINDS:
        return
    node = Node.root(instance)
    if (patterns := _fullest_patterns(node.sizes, node.counts, instance.capacity)) is None:
        return
    duals, amounts = _solve(patterns, node.counts)
    values = (np.clip(duals, 0, 1) * (_SCALE // patterns.sum(axis=1).max())).astype(np.int64).tolist()
    ceiling = int((patterns @ values).max())
    bound = safe_bound(node, sum(map(mul, values, node.counts.tolist())), [ceiling])
    search.raise_bound(bound, "linear programme", Certificate(tuple(values), (ceiling,)))
    while not search.proven:
        repeats = (amounts + _TINY).astype(np.int64)
        repeats[amounts.argmax()] = max(repeats.max(), 1)
        before, kinds = node, node.kinds.tolist()
        node = node.fix(
            Bins(0, int(repeats[row]), {k: n for k, n in zip(kinds, patterns[row].tolist(), strict=True) if n})
            for row in repeats.nonzero()[0]
        )
        if offer_if_complete(search, node) or not node.has_less_than(before):
            return
        patterns = np.minimum(patterns[:, before.places[node.kinds]], node.counts)
        amounts = _solve(patterns, node.counts)[1]


def _fullest_patterns(sizes: Ints, counts: Ints, capacity: int) -> Ints | None:
    """Return each mix of the larger sizes, topped up with the smallest; or None if there are too many."""
    patterns, free = np.zeros((1, 0), np.int64), np.array([capacity])
    for size, count in zip(sizes[:-1].tolist(), counts.tolist(), strict=False):
        options = np.minimum(free // size, count) + 1
        if options.sum() > _MOST_PATTERNS:
            return None
        parent = np.repeat(np.arange(len(free)), options)
        copies = np.arange(len(parent)) - (options.cumsum() - options)[parent]
        patterns, free = np.column_stack((patterns[parent], copies)), free[parent] - copies * size
    return np.column_stack((patterns, np.minimum(free // sizes[-1], counts[-1])))


def _solve(patterns: Ints, counts: Ints) -> tuple[Floats, Floats]:
    """Return the sizes' duals and the patterns' amounts, by the simplex method on max counts · y, patterns · y <= 1."""
    rows, kinds = patterns.shape
    tableau = np.block([[patterns, np.ones((rows, 1))], [-counts, 0]])
    basic, free = np.arange(kinds, kinds + rows), np.arange(kinds)  # the duals are numbered first, then the slacks
    for _ in range(_MOST_PIVOTS):
        column = tableau[-1, :-1].argmin()
        entering = tableau[:, column].copy()
        blocking = np.flatnonzero(entering[:-1] > _TINY)
        if entering[-1] > -_TINY or not len(blocking):
            break
        row = blocking[(tableau[blocking, -1] / entering[blocking]).argmin()]
        tableau[:, column], tableau[row, column] = 0, 1
        pivot_row = tableau[row] / entering[row]
        tableau -= np.outer(entering, pivot_row)
        tableau[row], basic[row], free[column] = pivot_row, free[column], basic[row]
    solution, costs = np.zeros((2, kinds + rows))
    solution[basic], costs[free] = tableau[:-1, -1], tableau[-1, :-1]
    return solution[:kinds], np.maximum(costs[kinds:], 0)
