"""A plan bar by bar, in cutting order: for ticks, labels and the saw file.

A bar's number follows from the stored plan alone, so a stored tick means the same bar in every release.
Nothing is listed before it is asked for, since a plan can have a billion pieces.
"""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise, repeat
from typing import NamedTuple

from ..errors import InputError
from ..readers.items import Item
from .angles import Lie
from .numbering import BarNumbers
from .plan import CutPattern, Piece, Plan, Tag


class Cut(NamedTuple):
    """`copies` pieces side by side in one bar, with the same size and tag."""

    size: Fraction
    copies: int
    tag: Tag


class Bar(NamedTuple):
    """One bar. Its stock, its rest and whether that is kept are in `pattern`."""

    number: int  # from 1, through the whole plan and its revisions
    material: str
    pattern_number: int  # as in `Plan.numbered`
    pattern: CutPattern
    cuts: tuple[Cut, ...]

    def pieces(self) -> Iterator[Cut]:
        """Yield a cut once for each of its pieces. A piece's place in this order is stable too."""
        for cut in self.cuts:
            yield from repeat(cut, cut.copies)

    @property
    def lies(self) -> list[Lie]:
        """How each of `cuts` lies, in a mitred material; in any other there are none."""
        return [piece.lie for piece in self.pattern.pieces if piece.lie]

    def items(self) -> list[Item]:
        """Return the pieces as rows of a list, to be planned again."""
        return [
            Item(size, copies, tag.label, self.material, 0, tag.order, tag.carried) for size, copies, tag in self.cuts
        ]


def each_bar(plan: Plan, start: int = 1) -> Iterator[Bar]:
    """Yield the bars from number `start` on."""
    for index in range(bisect_right(plan.runs, start, key=lambda pair: pair[0].stop), len(plan.runs)):
        run, position = plan.runs[index]
        yield from _bars(plan, position, range(max(start, run.start), run.stop))


def bar_at(plan: Plan, number: int) -> Bar:
    """Return one bar, without passing those before it."""
    bar = next(each_bar(plan, number), None)
    if bar is None or bar.number != number:
        raise InputError(f"This plan has no bar {number}.")
    return bar


def bar_numbers(plan: Plan, pattern_number: int) -> BarNumbers:
    """Return the numbers of a pattern's bars."""
    return plan.bars_by_pattern[pattern_number]


def alike_bars(plan: Plan, among: BarNumbers) -> Iterator[tuple[Bar, range]]:
    """Yield, pattern by pattern, the runs of these bars that have the same tags too, each with its first bar."""
    others = plan.bars.without(among).runs
    for position, (_, _, pattern) in enumerate(plan.numbered):
        bars, breaks = plan.numbers[position].bars, {0}
        for piece in pattern.pieces:
            for end in _ends(piece):  # a tag may run out inside a bar
                breaks |= {end // piece.copies, -(-end // piece.copies)}
        near = slice(*(bisect_right(others, end, key=lambda run: run.start) for end in (bars.first, bars.last)))
        passed_over = BarNumbers(others[max(0, near.start - 1) : near.stop])
        for start, stop in pairwise(sorted(breaks)):
            for run in bars.part(start, stop).without(passed_over).runs:
                yield next(_bars(plan, position, run)), run


def _bars(plan: Plan, position: int, run: range) -> Iterator[Bar]:
    """Yield a run of the bars of the pattern at one position in `Plan.numbered`."""
    pattern_number, part, pattern = plan.numbered[position]
    ends = [_ends(piece) for piece in pattern.pieces]
    for bar, number in enumerate(run, plan.numbers[position].bars.count_below(run.start)):
        cuts = (cut for piece, end in zip(pattern.pieces, ends, strict=True) for cut in _cuts(piece, end, bar))
        yield Bar(number, part.material, pattern_number, pattern, tuple(cuts))


def _ends(piece: Piece) -> list[int]:
    return list(accumulate(quantity for _, quantity in piece.tags))


def _cuts(piece: Piece, ends: list[int], bar: int) -> Iterator[Cut]:
    """The tags of a place are given out bar after bar; `ends` are the running sums of their numbers."""
    given, last = bar * piece.copies, (bar + 1) * piece.copies
    index = bisect_right(ends, given)
    while given < last:
        copies = min(ends[index], last) - given
        yield Cut(piece.size, copies, piece.tags[index][0])
        given, index = given + copies, index + 1
