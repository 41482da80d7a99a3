"""The master programme of one node: a column for each pattern, and a row for each kind, stock limit, tally and cut."""

from collections.abc import Mapping
from itertools import accumulate, repeat
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ...model import Floats, Ints
from ..node import UNLIMITED, Join, Node
from .basis import COLUMNS, new_lp
from .columns import (
    COLUMNS_HELD,
    COLUMNS_KEPT,
    SHORTFALL_COST,
    Layout,
    add_fallbacks,
    add_patterns,
    bin_costs,
    export,
    inherit,
)
from .machine import NO_LIMIT, NO_MACHINE, Machine
from .pricing import Items, Patterns, Prices, integer_prices

_SHORT_LIST = 200  # sizes, up to which pricing is so quick that it pays to hand on
_FEW_COLUMNS = 3  # for each row, so that pivots are quicker
_ONE = np.ones(1)


class WarmStart(NamedTuple):
    """Patterns by kind, the `basic` ones first and most used first, and the rows' duals by label."""

    patterns: Patterns
    basic: int = 0
    duals: Mapping[int, float] = MappingProxyType({})
    join: Join = Join(-1, -1, -1)  # made since, so that patterns with both parts take the whole


class Master:
    """Builds the programme, takes new patterns, and reads the solution."""

    def __init__(self, node: Node, start: WarmStart, cost: Floats, shortfall_cost: Floats | None = None) -> None:
        self.node = node
        self.room = np.array([stock.size for stock in node.instance.stock])
        self.items = items_of(node)
        self.machine = _machine(node)
        self.cost = np.where(np.array(node.most) > 0, cost, np.inf)
        self._shortfall_cost = np.full(len(node.kinds), SHORTFALL_COST) if shortfall_cost is None else shortfall_cost
        self._labels: list[int] = node.kinds.tolist()
        rhs: list[float] = node.counts.tolist()
        self._sides: list[list[tuple[int, float]]] = [[] for _ in cost]  # each stock's (row, entry)
        for stock, (least, most) in enumerate(zip(node.least, node.most, strict=True)):
            for side, (binds, sign, limit) in enumerate(((least > 0, 1, least), (0 < most < UNLIMITED, -1, most))):
                if binds:
                    self._sides[stock].append((len(rhs), sign))
                    self._labels.append(-1 - 2 * stock - side)
                    rhs.append(sign * limit)
        self._first_tally_row = len(rhs)
        self._tally_scales = np.array([max(map(abs, tally.weights)) for tally in node.tallies.values()], np.float64)
        for (label, tally), scale in zip(node.tallies.items(), self._tally_scales.tolist(), strict=True):
            for stock, weight in enumerate(tally.weights):
                if weight and node.most[stock]:
                    self._sides[stock].append((len(rhs), weight / scale))
            self._labels.append(label)
            rhs.append(tally.least / scale)
        self._first_cut_row = len(rhs)
        self.cut_limits = [int(node.counts[self.items.cut_bits >> c & 1 > 0].sum()) // 2 for c in range(len(node.cuts))]
        self._labels += node.cuts
        self.rhs = np.array(rhs + [-limit for limit in self.cut_limits], np.float64)
        self._scale = 1  # of the last prices
        self._build(start)

    def _build(self, start: WarmStart) -> None:
        height, patterns = len(self.rhs), start.patterns
        most_columns = COLUMNS_HELD * height + 2 * len(patterns.stock) + 2 * len(self.cost) + 16
        widest = max(map(len, self._sides)) + len(self.node.cuts) + 1
        widest += int(np.count_nonzero(np.cumsum(self.node.sizes[::-1]) <= self.room.max()))
        hints = np.fromiter(map(start.duals.get, self._labels, repeat(0.0)), np.float64, height)
        if start.join.whole >= 0 and start.join.whole not in start.duals:
            parts = start.duals.get(start.join.first, 0.0) + start.duals.get(start.join.second, 0.0)
            hints[self.node.places[start.join.whole]] = parts
        self.lp = new_lp(self.rhs, hints, most_columns, most_columns * widest)
        stock_of = np.full(most_columns, -1)
        side_starts = np.array([0, *accumulate(map(len, self._sides))])
        side_rows = np.array([row for sides in self._sides for row, _ in sides], np.int64)
        side_entries = np.array([entry for sides in self._sides for _, entry in sides], np.float64)
        self._layout = Layout(
            self.items, self.cost, side_starts, side_rows, side_entries, self._first_cut_row, stock_of
        )
        holds = self.node.most_copies > 0 if self.node.instance.rules else self.node.sizes[:, None] <= self.room
        add_fallbacks(self.lp, self._layout, holds, self._shortfall_cost, self._first_tally_row)
        self._first_pattern = int(self.lp.counters[COLUMNS])
        inherit(self.lp, self._layout, patterns, start.basic, self.node.places, start.join)

    def add(self, patterns: Patterns) -> None:
        """Add patterns given by place, first dropping the worst old ones if there is no room."""
        add_patterns(self.lp, self._layout, patterns, self._first_pattern)

    def patterns(self) -> Patterns:
        """Return the patterns held, by place, of a programme whose only rows are the kinds."""
        starts = self.lp.starts[self._first_pattern : self.lp.counters[COLUMNS] + 1].astype(np.int64)
        kinds, copies = (array[starts[0] : starts[-1]].astype(np.int64) for array in (self.lp.rows, self.lp.entries))
        return Patterns(starts - starts[0], kinds, copies, np.zeros(len(starts) - 1, np.int64))

    def prices(self) -> tuple[Prices, Ints]:
        """Return the duals in whole numbers: those that pricing needs, and the tallies' on the same scale."""
        duals, stocks = self.lp.duals, len(self.cost)
        costs = bin_costs(duals, self._layout)
        if stocks > 1:
            tallies = duals[self._first_tally_row : self._first_cut_row] / self._tally_scales
            costs = np.concatenate((costs, tallies, _ONE))
        prices = integer_prices(self.items, duals[: len(self.node.kinds)], duals[self._first_cut_row :], costs)
        self._scale = prices.thresholds[-1]
        return Prices(prices.values, prices.penalties, prices.thresholds[:stocks]), prices.thresholds[stocks:-1]

    def surcharges(self, prices: Prices, ceilings: Ints) -> Floats:
        """Return about what one bin more, or fewer, of each stock would add to the cost, given the last `prices`."""
        limits = [sum(self.lp.duals[row] for row, _ in sides if row < self._first_tally_row) for sides in self._sides]
        return np.maximum(np.maximum(prices.thresholds - ceilings, 0) / self._scale + limits, 0)

    @property
    def objective(self) -> float:
        """The cost of the present solution."""
        return float(self.lp.duals @ self.rhs)

    def solution(self) -> tuple[WarmStart, Floats]:
        """Return a start for the next programme, and how often each of its basic patterns is used."""
        kept = (_FEW_COLUMNS if len(self.node.instance.sizes) <= _SHORT_LIST else COLUMNS_KEPT) * len(self.rhs)
        patterns, amounts = export(self.lp, self._layout.stock_of, self.rhs, self.node.kinds, self._first_pattern, kept)
        duals = np.where(self.lp.position[: len(self.rhs)] < 0, np.maximum(self.lp.duals, 1e-12), 0.0)
        return WarmStart(patterns, len(amounts), dict(zip(self._labels, duals.tolist(), strict=True))), amounts


def items_of(node: Node) -> Items:
    """Return what pricing needs to know of a node's kinds."""
    most, places = _most_in_a_bin(node), node.places.tolist()
    rival_counts, rivals = np.zeros(len(most) + 1, np.int64), []
    for place, kind in sorted((places[kind], kind) for kind in node.rivals if places[kind] >= 0):
        others = [places[rival] for rival in node.rivals[kind] if places[rival] >= 0 and rival != kind]
        rival_counts[place + 1] = len(others)
        rivals += others
        if kind in node.rivals[kind]:
            most[place] = 1
    cut_bits = [0] * (len(most) + 1)  # the last takes the kinds that are gone
    for number, cut in enumerate(node.cuts.values()):
        for kind in cut:
            cut_bits[places[kind]] |= 1 << number
    return Items(node.sizes, most, rival_counts.cumsum(), np.array(rivals, np.int64), np.array(cut_bits[:-1], np.int64))


def _most_in_a_bin(node: Node) -> Ints:
    if node.instance.rules:
        return node.most_copies.max(axis=1)
    most = np.minimum(node.counts, node.instance.capacity // node.sizes)
    if most_pieces := node.instance.binding_limits[0]:
        most = np.minimum(most, most_pieces // _pieces(node))
    return most


def _pieces(node: Node) -> Ints:
    return np.array([node.makeup(kind).pieces for kind in node.kinds.tolist()], np.int64)


def _machine(node: Node) -> Machine:
    if node.instance.rules or not node.instance.is_limited:
        return NO_MACHINE
    most_pieces, most_sizes = (limit or NO_LIMIT for limit in node.instance.binding_limits)
    parts = [node.makeup(kind).sizes for kind in node.kinds.tolist()]
    is_original = (node.kinds < len(node.instance.sizes)).astype(np.int64)
    return NO_MACHINE._replace(
        spare=np.array([most_pieces, most_sizes, most_sizes]),
        shares=np.array([_pieces(node), is_original]),
        part_starts=np.array([0, *accumulate(map(len, parts))]),
        parts=np.array([size for sizes in parts for size in sizes], np.int64),
        held=np.zeros(len(node.instance.sizes), np.int64),
    )
