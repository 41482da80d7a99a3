"""Under rules, is any bin worth more than its ceiling? Every pattern is tried that the tables leave possible.

The search goes depth first, and adds one kind at a time to a batch of partly filled bins.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .ends import Bars, Piece
from .loads import Limits
from .patterns import Candidate
from .tables import MOST_ROOM, Items, Table, blend
from .text import RefusedError, require

_MOST_KINDS, _MOST_COPIES = 10_000, 2_000_000  # of one search, which bound its memory
_MOST_WORTH = 2**62  # of all values and penalties, so that nothing overflows
_BATCH_CELLS = 2**17  # bins in a batch x ways to add to one
_MOST_CELLS = 2**25  # of all tables
_MOST_TABLED_GROUPS = 16  # in a bin; the tables ignore a higher limit
# The tables' width and the steps allowed: first coarse tables, which are quickly made, then fine ones.
_ATTEMPTS = ((2**10, 10_000_000), (2**17, 3_000_000_000))
_BATCH_STEPS = 10_000  # what a batch costs, however small
_FINER = 16  # the width of the table for slanted ends, against that of the others
_ORDER_STEPS = 2000  # what it costs to look for one bin's order
_MOST_SPLITS = 5  # on labels, inside one another
_LEAST_SPARED = 5  # kinds that each side of such a split must lose


def exceeds(candidates: list[Candidate], limits: Limits, stock: int, ceiling: int) -> bool:
    """Return whether a pattern in a bin of this stock is worth more than the ceiling."""
    rooms = {measure: room for measure, room in enumerate(limits.rooms[stock]) if room is not None}
    fitted = (c._replace(copies=_most_copies(c, rooms)) for c in candidates if c.value > 0)
    useful = [c for c in fitted if c.copies]  # a bin is worth no less without the others
    if sum(c.copies * c.value for c in useful) <= ceiling:
        return False
    for measure, room in rooms.items():
        if room and all(c.value * room <= ceiling * c.kind.load.amounts[measure] for c in useful):
            return False
    cases = filter(None, _cases(useful, _MOST_SPLITS))
    return any(_Search(case, rooms, limits.most_groups).exceeds(ceiling, limits.bars, stock) for case in cases)


def _most_copies(candidate: Candidate, rooms: dict[int, int]) -> int:
    load = candidate.kind.load
    most = candidate.copies if load.labels.isdisjoint(load.shunned) else 1
    return min([most, *(room // load.amounts[measure] for measure, room in rooms.items() if load.amounts[measure])])


def _cases(kinds: list[Candidate], splits: int) -> Iterator[list[Candidate]]:
    """Yield sets of kinds, one of which has all of any bin's. The tables know no conflicts, so this sharpens them.

    Either no item in a bin has a certain label; or one has, and then each item has it or does not shun it.
    """
    loads = [c.kind.load for c in kinds]
    carriers = Counter(label for load in loads for label in load.labels)
    spared = {
        label: min(count, sum(label in load.shunned and label not in load.labels for load in loads))
        for label, count in carriers.items()
        if count >= _LEAST_SPARED
    }
    if not splits or max(spared.values(), default=0) < _LEAST_SPARED:
        yield kinds
        return
    label = max(spared, key=lambda label: spared[label])
    yield from _cases([c for c in kinds if label not in c.kind.load.labels], splits - 1)
    yield from _cases([c for c in kinds if label in c.kind.load.labels or label not in c.kind.load.shunned], splits - 1)


class _Bins(NamedTuple):
    """Partly filled bins, a row for each."""

    worth: np.ndarray
    free: np.ndarray  # of each measure
    groups_left: np.ndarray  # under each limit on groups
    held: np.ndarray  # whether it has each group
    odd: np.ndarray  # whether it has an odd number of each cut's items
    open: np.ndarray  # whether each kind comes after its last one, and may meet all that it has
    taken: np.ndarray  # its kinds and their copies, in turn; kept only where the ends are slanted


class _Search:
    """The patterns of some kinds in one stock."""

    def __init__(self, kinds: list[Candidate], rooms: dict[int, int], most_groups: tuple[int, ...]) -> None:
        require(len(kinds) <= _MOST_KINDS and sum(c.copies for c in kinds) <= _MOST_COPIES, "it has too many items")
        require(max(rooms.values()) <= MOST_ROOM, "its limits are too large")
        require(
            sum(c.copies * (c.value + sum(c.cuts.values())) for c in kinds) < _MOST_WORTH, "its values are too large"
        )
        self._most_groups = np.array([min(most, _MOST_WORTH) for most in most_groups], np.int64)
        tabled = [rule for rule, most in enumerate(most_groups) if most <= _MOST_TABLED_GROUPS]
        self._tabled = min(tabled, key=lambda rule: most_groups[rule], default=None)

        # Kinds with many conflicts come first, so that the tables of the later ones are nearly exact.
        meets, blocks = _may_meet(kinds), _blocks(kinds, self._tabled)
        order = np.lexsort((-np.array([c.value for c in kinds]), meets.sum(axis=1), blocks))
        kinds = [kinds[place] for place in order]
        self._pieces = [c.kind.load.pieces for c in kinds]
        self._follows = np.triu(meets[np.ix_(order, order)], 1)
        self._items = Items(np.array([c.value for c in kinds]), np.array([c.copies for c in kinds]), blocks[order])
        self._amounts = np.array([[c.kind.load.amounts[measure] for measure in rooms] for c in kinds], np.int64)
        self._rooms = np.array([*rooms.values()], np.int64)
        if len(rooms) > 1:
            weights = blend(self._items, self._amounts, self._rooms)
            self._amounts = np.column_stack((self._amounts @ weights, self._amounts))
            self._rooms = np.append(self._rooms @ weights, self._rooms)
        self._groups = _group_numbers(kinds, len(most_groups))
        penalties = {cut: penalty for c in kinds for cut, penalty in c.cuts.items()}
        self._penalties = np.array([*penalties.values()], np.int64)
        self._in_cuts = np.array([[cut in c.cuts for cut in penalties] for c in kinds], np.bool_)

    def exceeds(self, ceiling: int, bars: Bars | None, stock: int) -> bool:
        """Return whether a pattern is worth more than the ceiling."""
        most_groups = 0 if self._tabled is None else int(self._most_groups[self._tabled])
        rows = self._amounts.size * (most_groups + 1)
        for width, steps in _ATTEMPTS:
            valued = list(zip(self._pieces, self._items.values.tolist(), strict=True))
            if bars and (most := bars.most_value(stock, valued, _FINER * width)) is not None and most <= ceiling:
                return False
            tables = [
                Table(self._items, amounts, room, most_groups, min(width, _MOST_CELLS // rows + 1))
                for amounts, room in zip(self._amounts.T, self._rooms.tolist(), strict=True)
            ]
            stack = [iter([self._empty_bin()])]
            while stack and steps > 0:
                if (bins := next(stack[-1], None)) is None:
                    stack.pop()
                elif self._has_one_that_fits(bins.taken[bins.worth > ceiling], bars, stock):
                    return True
                else:
                    steps -= _ORDER_STEPS * int(np.count_nonzero(bins.worth > ceiling))
                    bins = _Bins._make(column[bins.worth <= ceiling] for column in bins)  # the others are too long
                    stack.append(self._fuller(bins, tables, ceiling))
                    steps -= _BATCH_STEPS + len(bins.worth) * int(self._items.copies.sum())
            if not stack:
                return False
        raise RefusedError("the search for a pattern is too long")

    def _has_one_that_fits(self, taken: np.ndarray, bars: Bars | None, stock: int) -> bool:
        if not bars:
            return len(taken) > 0
        for row in taken.tolist():
            pieces: Counter[Piece] = Counter()
            for kind, copies in zip(row[::2], row[1::2], strict=True):
                pieces.update(self._pieces[kind] * copies)
            if bars.holds(stock, pieces):
                return True
        return False

    def _empty_bin(self) -> _Bins:
        held = np.zeros((1, max((int(numbers.max()) for numbers in self._groups), default=0) + 1), np.bool_)
        held[:, 0] = True
        odd, is_open = np.zeros_like(self._in_cuts[:1]), np.ones_like(self._follows[:1])
        taken = np.zeros((1, 0), np.int64)
        return _Bins(np.zeros(1, np.int64), self._rooms[None], self._most_groups[None], held, odd, is_open, taken)

    def _fuller(self, bins: _Bins, tables: list[Table], ceiling: int) -> Iterator[_Bins]:
        """Yield in batches each of these bins with one more kind, where the tables let it pass the ceiling."""
        rows, kinds, copies, groups_left = self._additions(bins)
        worth = bins.worth[rows] + copies * self._items.values[kinds]
        tabled = np.zeros_like(rows) if self._tabled is None else groups_left[:, self._tabled]
        kept = np.arange(len(rows))
        for measure, table in enumerate(tables):
            room = bins.free[rows[kept], measure] - copies[kept] * self._amounts[kinds[kept], measure]
            gain = table.gain(kinds[kept], tabled[kept], np.maximum(room, 0))
            kept = kept[(room >= 0) & (worth[kept] + gain > ceiling)]
        rows, kinds, copies, groups_left, worth = (array[kept] for array in (rows, kinds, copies, groups_left, worth))

        batch = _BATCH_CELLS // int(self._items.copies.sum()) + 1
        for start in range(0, len(rows), batch):
            part = slice(start, start + batch)
            row, kind, times = rows[part], kinds[part], copies[part, None]
            in_cuts = bins.odd[row] + times * self._in_cuts[kind]
            held = bins.held[row]
            for numbers in self._groups:
                held[np.arange(len(row))[:, None], numbers[kind]] = True
            yield _Bins(
                worth[part] - in_cuts // 2 @ self._penalties,
                bins.free[row] - times * self._amounts[kind],
                groups_left[part],
                held,
                in_cuts % 2 == 1,
                bins.open[row] & self._follows[kind],
                np.column_stack((bins.taken[row], kind, times)) if self._pieces[0] else bins.taken[row],
            )

    def _additions(self, bins: _Bins) -> tuple[np.ndarray, ...]:
        """Return a bin's row, a kind, its copies and the groups then left, wherever groups and conflicts allow."""
        rows, kinds = np.nonzero(bins.open & (self._amounts[:, 0] <= bins.free[:, :1]))
        groups_left = bins.groups_left[rows]
        for rule, numbers in enumerate(self._groups):
            groups_left[:, rule] -= (~bins.held[rows[:, None], numbers[kinds]]).sum(axis=1)
        most = self._items.copies[kinds] * (groups_left >= 0).all(axis=1)
        each = np.repeat(np.arange(len(rows)), most)
        return rows[each], kinds[each], np.arange(len(each)) - (most.cumsum() - most)[each] + 1, groups_left[each]


def _may_meet(kinds: list[Candidate]) -> np.ndarray:
    """Return, for each two kinds, whether neither a conflict nor a branch keeps them apart."""
    carriers: dict[int, list[int]] = {}
    for place, c in enumerate(kinds):
        for label in c.kind.load.labels:
            carriers.setdefault(label, []).append(place)
    place_of, meets = {c.label: place for place, c in enumerate(kinds)}, np.ones((len(kinds), len(kinds)), np.bool_)
    for row, c in zip(meets, kinds, strict=True):
        row[[place for label in c.kind.load.shunned for place in carriers.get(label, ())]] = False
        row[[place_of[rival] for rival in c.kind.rivals if rival in place_of]] = False
    return meets


def _blocks(kinds: list[Candidate], rule: int | None) -> np.ndarray:
    """Return for each kind the rank of its highest group under this rule, or 0 if it has none."""
    groups = [frozenset() if rule is None else c.kind.load.groups[rule] for c in kinds]
    rank = {group: rank for rank, group in enumerate(sorted(frozenset().union(*groups)), 1)}
    return np.array([max((rank[group] for group in own), default=0) for own in groups])


def _group_numbers(kinds: list[Candidate], rules: int) -> list[np.ndarray]:
    """Return for each rule a row of each kind's groups, numbered from 1 across all rules, and filled up with 0."""
    numbers: dict[tuple[int, int], int] = {}
    arrays = []
    for rule in range(rules):
        groups = [c.kind.load.groups[rule] for c in kinds]
        array = np.zeros((len(kinds), max(1, *map(len, groups))), np.int64)
        for row, own in zip(array, groups, strict=True):
            row[: len(own)] = [numbers.setdefault((rule, group), len(numbers) + 1) for group in own]
        arrays.append(array)
    return arrays
