"""A packing laid out for looking at: its bins in order, page by page, and the spread of their slack."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from typing import Literal, NamedTuple

from ..decimals import decimal_text
from ..model import Instance
from ..result import Result
from ..rules.measures import Measure

Sorting = Literal["Least slack first", "Most slack first", "As packed"]

MAX_UNMERGED_BINS = 50_000  # beyond this, equal bins are always merged
_PAGE_SEGMENTS = 1000  # a browser draws and hovers over this many smoothly
_BIN_SEGMENTS = 100  # more than this in one bin would be thinner than the lines between them
_SLACK_BUCKETS = 20


class Gauge(NamedTuple):
    """One of an instance's measures. The first is the size."""

    name: str
    amounts: list[int]  # of each item type, in steps
    limits: tuple[int, ...]  # of each stock
    unit: Fraction

    @property
    def limit(self) -> int:
        """That of the largest bin."""
        return max(self.limits)

    def slack(self, column: "Column") -> int:
        """Return how much of it is free in one such bin."""
        return self.limits[column.stock] - self.total(column)

    def spell(self, steps: int) -> str:
        """Write an amount in the file's unit."""
        return decimal_text(steps * self.unit)

    def total(self, column: "Column") -> int:
        """Return how much of it one such bin holds."""
        return sum(self.amounts[type_] * copies for type_, copies in column.contents)


class Column(NamedTuple):
    """`count` equal bins, as one measure shows them."""

    count: int  # type: ignore[assignment]
    pieces: tuple[tuple[int, int], ...]  # each item type's amount and copies, largest first
    types: tuple[int, ...]  # of the pieces
    stock: int = 0

    @property
    def load(self) -> int:
        """The sum of the amounts in one such bin."""
        return sum(amount * copies for amount, copies in self.pieces)

    @property
    def contents(self) -> list[tuple[int, int]]:
        """Each item type and its copies."""
        return [(type_, copies) for type_, (_, copies) in zip(self.types, self.pieces, strict=True)]


class Segment(NamedTuple):
    """One block of a bin's picture: an item, or several that are too small to draw apart."""

    length: int
    items: int
    size: int | None  # of each of its items; None where they differ
    type: int | None = None  # likewise


def gauges(instance: Instance) -> list[Gauge]:
    """Return the measures of an instance. A stock with no limit on one is drawn as if it could take all there is."""
    further = [
        Gauge(
            rule.name,
            rule.amounts.tolist(),
            tuple(limit or max(1, int(rule.amounts @ instance.counts)) for limit in rule.limits),
            rule.unit,
        )
        for rule in instance.rules
        if isinstance(rule, Measure) and any(rule.limits)
    ]
    rooms = tuple(stock.size for stock in instance.stock)
    size = Gauge("Measure 1" if further else "Size", instance.sizes.tolist(), rooms, instance.unit)
    return [size, *further]


def arrange(result: Result, order: Sorting, merge: bool, measure: int = 0) -> list[Column]:
    """Return the bins in order, one by one or with equal ones merged."""
    gauge = gauges(result.instance)[measure]
    amounts, columns = gauge.amounts, []
    for stock, repeats, contents in result.packing.by_type():
        types = tuple(sorted(contents, key=lambda type_: -amounts[type_]))
        columns.append(Column(repeats, tuple((amounts[type_], contents[type_]) for type_ in types), types, stock))
    if order != "As packed":
        columns.sort(
            key=lambda column: (column.load - gauge.limits[column.stock], column.pieces),
            reverse=order == "Least slack first",
        )
    if merge or result.bins > MAX_UNMERGED_BINS:
        return columns
    return [column._replace(count=1) for column in columns for _ in range(column.count)]


def segments(column: Column) -> list[Segment]:
    """Return a bin's blocks, largest item first."""
    pieces = [(size, copies, type_) for (size, copies), type_ in zip(column.pieces, column.types, strict=True)]
    if sum(copies for _, copies, _ in pieces) <= _BIN_SEGMENTS:
        return [Segment(size, 1, size, type_) for size, copies, type_ in pieces for _ in range(copies)]
    blocks = [Segment(size * copies, copies, size, type_) for size, copies, type_ in pieces]
    if len(blocks) > _BIN_SEGMENTS:
        rest = blocks[_BIN_SEGMENTS - 1 :]
        blocks[_BIN_SEGMENTS - 1 :] = [Segment(sum(b.length for b in rest), sum(b.items for b in rest), None)]
    return blocks


def paginate(patterns: Sequence[Column]) -> list[range]:
    """Return the positions on each page. Any packing of up to 1,000 items is one page."""
    starts, drawn = [0], 0
    for position, pattern in enumerate(patterns):
        blocks = min(sum(copies for _, copies in pattern.pieces), _BIN_SEGMENTS)
        if drawn + blocks > _PAGE_SEGMENTS:
            starts.append(position)
            drawn = 0
        drawn += blocks
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(patterns)], strict=True)]


def slack_histogram(results: Sequence[Result], measure: int = 0) -> tuple[list[tuple[int, int]], list[list[int]]]:
    """Return ranges of slack as (least, most), and each result's bins in them. Full bins have a range to themselves."""
    tallies: list[Counter[int]] = []
    for result in results:
        tallies.append(Counter())
        gauge = gauges(result.instance)[measure]
        for column in arrange(result, "As packed", True, measure):
            tallies[-1][gauge.slack(column)] += column.count
    most = max(max(tally) for tally in tallies)
    round_widths = (step * 10**power for power in count() for step in (1, 2, 5))
    width = next(width for width in round_widths if width * _SLACK_BUCKETS >= most)
    ranges = [(0, 0), *((least, least + width - 1) for least in range(1, most + 1, width))]
    return ranges, [[sum(n for slack, n in tally.items() if a <= slack <= b) for a, b in ranges] for tally in tallies]
