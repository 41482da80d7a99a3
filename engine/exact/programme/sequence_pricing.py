"""Pricing for mitred ends. The table by sequence is quick and nearly exact; the search settles what it leaves open."""

import numpy as np

from ...model import Ints
from ...rules.mitres import Mitres
from ...rules.sequences import MOST_PIECES, MOST_WAYS, WORK, new_bench
from ..effort import Effort
from ..node import Node
from .pricing import Items, Patterns, Prices
from .sequence_search import MEMORY_COLUMNS, Hunt, fill_knapsacks, hunt_patterns
from .sequence_table import END, KIND, SIZE, START, VALUE, Finishes, Stocked, fill_finishes, walk_finishes

_FIRST_WIDTH = 2048  # cells of the table by sequence
_MOST_TABLE_WORK = 40_000_000
_MOST_CELLS = 2**21
_KNAPSACK_WIDTH = 2048
_MOST_WALKS = 150  # in one call
_MOST_PATTERNS = 100
_REMEMBERED_BAGS = 2**14
_CALL_WORK = 200_000  # what Python itself spends
_QUICK_WORK = 500_000
_MOST_WORK = 32_000_000  # in one search, which must not delay a cancel


class SequencePricer:
    """Prices the nodes of one instance. It remembers how fine a table they need, and the orders of some bags."""

    def __init__(self, mitres: Mitres, effort: Effort) -> None:
        self._shapes, self._effort = mitres.shapes, effort
        self._bench, self._width = new_bench(), _FIRST_WIDTH
        self._memory = np.zeros((_REMEMBERED_BAGS, MEMORY_COLUMNS), np.int64)

    def price(self, node: Node, items: Items, prices: Prices, until: float, enough: int) -> tuple[Ints, Patterns]:
        """Return for each stock a value that no pattern exceeds, and some patterns that beat their threshold.

        A ceiling of `enough` would serve the caller as well as the threshold.
        """
        most = np.minimum(node.most_copies, items.most[:, None])
        kinds = np.flatnonzero((prices.values > 0) & most.any(axis=1))
        if not len(kinds):
            return np.zeros_like(prices.thresholds), _no_patterns(0, 0)
        self._effort.spend(_CALL_WORK)
        moves, wanted = self._moves(node, kinds, prices.values), np.maximum(prices.thresholds, enough)
        ceilings, hunt, work = np.where(prices.thresholds < 0, 0, 2**62), None, _QUICK_WORK
        is_done = np.zeros((len(ceilings), len(kinds)), np.int64)
        is_table_new = True
        while True:
            if is_table_new:
                found = self._by_table(node, moves, most, prices, ceilings)
            if len(found.stock) or np.all(ceilings <= np.maximum(wanted, 0)):
                return ceilings, found
            hunt = hunt or self._new_hunt(node, kinds, most, prices, ceilings)
            found = self._by_search(hunt, items, prices, ceilings, is_done, work)
            is_last = work == _MOST_WORK or self._effort.work > until
            if len(found.stock) or np.all(ceilings <= np.maximum(wanted, 0)) or is_last:
                return ceilings, found
            work, is_table_new = min(8 * work, _MOST_WORK), self._widest(moves) > self._width
            if is_table_new:
                self._width *= 4

    def _moves(self, node: Node, kinds: Ints, values: Ints) -> Ints:
        """Return a row for each way of each piece. A joined item's value is shared among its pieces, by their sizes."""
        instance = node.instance
        assert instance.mitres is not None
        rows = []
        for place, kind, size, value in zip(
            *(a.tolist() for a in (kinds, node.kinds[kinds], node.sizes[kinds], values[kinds])), strict=True
        ):
            for type_ in node.types(kind):
                own = int(instance.sizes[type_])
                rows.append((place, own, -(-value * own // size), instance.mitres.shape_of[type_]))
        pieces = np.array(rows, np.int64)
        piece, way = np.nonzero(np.arange(MOST_WAYS) < self._shapes.way_counts[pieces[:, -1], None])
        return np.column_stack((pieces[piece, :-1], self._shapes.ways[pieces[piece, -1], way]))

    def _widest(self, moves: Ints) -> int:
        ends = len(np.unique(moves[:, START:])) + 1
        return min(_MOST_TABLE_WORK // (len(moves) + ends * ends), _MOST_CELLS // ends)

    def _by_table(self, node: Node, moves: Ints, most: Ints, prices: Prices, ceilings: Ints) -> Patterns:
        """Lower the ceilings, and return the patterns that walks find. Too large a table is left out."""
        rooms, widest = node.table.limits[:, 0], self._widest(moves)
        # A power of two, like the checker's, so that its finer table confirms what this one shows.
        wanted = (int(rooms.max()) // max(min(self._width, widest), 1)).bit_length()
        grain = 1 << min(wanted, int(moves[:, SIZE].min()).bit_length() - 1)
        if (width := int(rooms.max()) // grain + 1) > widest + 1:
            return _no_patterns(0, 0)
        ends, places = np.unique(np.append(0, moves[:, START:]), return_inverse=True)
        shift = (
            int(rooms.max()) // grain // int(moves[:, SIZE].min() // grain)
        ).bit_length()  # so that no sum overflows
        moves = np.column_stack((moves[:, :VALUE], (moves[:, VALUE] >> shift) + 1, places[1:].reshape(-1, 2)))
        best, opening = np.empty((2, len(ends), width), np.int64)
        finishes = Finishes(moves, ends, best, opening, grain)
        work = width * (len(moves) + len(ends) ** 2) // 2
        fill_finishes(self._shapes, finishes, 0)
        self._effort.spend(work)
        np.minimum(ceilings, np.minimum(finishes.best[0, rooms // grain], 2**62 >> shift) << shift, out=ceilings)
        is_plain = not (node.rivals or node.cuts or node.makeups)  # a walk minds no branch and no cut
        if not is_plain or np.all(ceilings <= np.maximum(prices.thresholds, 0)):
            return _no_patterns(0, 0)
        fill_finishes(self._shapes, finishes, grain - 1)
        self._effort.spend(work)
        return self._walked(node, finishes, most, prices.thresholds, shift)

    def _walked(self, node: Node, finishes: Finishes, most: Ints, thresholds: Ints, shift: int) -> Patterns:
        assert node.instance.mitres is not None
        moves, table = finishes.moves, node.table
        # Each value was rounded up by less than one, and no bar has more pieces than two to the `shift`.
        needed = (thresholds >> shift) + (1 << shift)
        left = (
            table.limits[:, 0]
            - (moves[:, SIZE] + np.abs(self._shapes.offsets[finishes.ends[moves[:, START]]]))[:, None]
        )
        finish = finishes.best[moves[:, END, None], np.maximum(left, 0) // finishes.grain]
        promise = moves[:, VALUE, None] + finish - needed
        move, stock = np.nonzero((left >= 0) & (thresholds >= 0) & (most[moves[:, KIND]] > 0) & (promise > 0))
        starts = np.column_stack((move, stock))[np.argsort(-promise[move, stock], kind="stable")[:_MOST_WALKS]]
        held, uses = np.zeros((2, len(most)), np.int64)
        shape_of = node.instance.mitres.shape_of[node.kinds]
        stocked = Stocked(shape_of, most, held, uses, np.zeros(table.loads.shape[1], np.int64))
        found = _no_patterns(min(len(most), _MOST_PATTERNS), len(most))
        return self._kept(
            found, walk_finishes(table, self._shapes, self._bench, finishes, stocked, starts, needed, found)
        )

    def _new_hunt(self, node: Node, kinds: Ints, most: Ints, prices: Prices, ceilings: Ints) -> Hunt:
        """Return the search's tables, and lower the ceilings by them."""
        assert node.instance.mitres is not None
        table, count = node.table, len(kinds)
        pieces = [node.types(kind) for kind in node.kinds.tolist()]
        largest = table.limits.max(axis=0)
        width = max(min(_KNAPSACK_WIDTH, 2 * _MOST_CELLS // (len(largest) * (count + 2))), 2)
        shifts = np.array([(room // width).bit_length() for room in largest.tolist()])
        most = most[kinds].max(axis=1)
        depth = min(int(most.sum()), MOST_PIECES, int(largest[0] // node.sizes[kinds[-1]])) + 2
        hunt = Hunt(
            table=table._replace(loads=table.loads[kinds]),
            kinds=kinds,
            sizes=node.sizes[kinds],
            most=most,
            piece_starts=np.cumsum([0, *map(len, pieces)]),
            piece_shapes=node.instance.mitres.shape_of[[type_ for types in pieces for type_ in types]],
            best=np.empty((len(largest), count + 2, int((largest >> shifts).max()) + 1), np.int64),
            shifts=shifts,
            loads=np.zeros((depth, table.loads.shape[1]), np.int64),
            path=np.zeros((depth, 3), np.int64),
            held=np.zeros(count, np.int64),
            blocked=np.zeros(len(node.kinds), np.int64),
            memory=self._memory,
        )
        fill_knapsacks(hunt, prices.values)
        self._effort.spend(hunt.best.size)
        np.minimum(ceilings, hunt.best[np.arange(len(shifts)), 0, table.limits >> shifts].min(axis=1), out=ceilings)
        return hunt

    def _by_search(
        self, hunt: Hunt, items: Items, prices: Prices, ceilings: Ints, is_done: Ints, work: int
    ) -> Patterns:
        """Return the patterns of the first stock that has some. One that is proved to have none gets its ceiling."""
        best = np.empty(len(hunt.path), np.int64)
        for stock in np.flatnonzero(ceilings > np.maximum(prices.thresholds, 0)).tolist():
            found = _no_patterns(min(len(hunt.kinds), _MOST_PATTERNS), len(hunt.kinds))
            arguments = hunt, self._shapes, self._bench, items, prices, stock, work, is_done[stock], best, found
            found = self._kept(found, hunt_patterns(*arguments))
            if len(found.stock):
                return found
            if is_done[stock].all():
                ceilings[stock] = prices.thresholds[stock]
        return _no_patterns(0, 0)

    def _kept(self, found: Patterns, count: int) -> Patterns:
        """Return the patterns that a kernel wrote, and count its work."""
        work, self._bench.counters[WORK] = self._bench.counters[WORK], 0
        self._effort.spend(work)
        return found._replace(starts=found.starts[: count + 1], stock=found.stock[:count])


def _no_patterns(patterns: int, kinds: int) -> Patterns:
    entries = (patterns + 1) * (kinds + 1)
    return Patterns(np.zeros(patterns + 1, np.int64), *(np.empty(n, np.int64) for n in (entries, entries, patterns)))
