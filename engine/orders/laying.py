"""A mitred material's patterns: the order of each bar's pieces, how each is turned, and where it lies."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from ..model import Bins
from ..rules.mitres import Mitres, Row, between, extra_of
from .angles import Lie
from .folding import Folded
from .order import Saw, Supply
from .plan import CutPattern, Piece
from .slants import Pose

_TURNING_WORK = 300_000_000  # shared by all of a plan's patterns, to find their fewest turns: under a second
_MOST_TO_TURN_BACK = 60  # pieces in a bar, since each is tried against the whole of it


class Layer:
    """Lays out the bars of one material. Lengths are whole numbers of `1 / scale`, far quicker than fractions."""

    def __init__(self, folded: Folded, saw: Saw, patterns: int, places_pieces: bool = True) -> None:
        assert folded.slanted and folded.instance.mitres and folded.instance.lines
        self._folded, self._slanted, self._saw = folded, folded.slanted, saw
        types = folded.instance.lines.types
        self._by_line = folded.instance.mitres.part(types, ())  # it finds the order that the solver found
        self._sizes: list[int] = folded.instance.sizes[types].tolist()
        self._places_pieces = places_pieces  # if not, a pattern has only its stock, its bars and its load
        self._work = _TURNING_WORK // max(patterns, 1)
        lengths = [folded.instance.unit, self._slanted.grain, saw.kerf, saw.trim]
        self._scale = math.lcm(*(length.denominator for length in lengths))
        self._step, self._grain, self._kerf, self._trim = (int(length * self._scale) for length in lengths)

    @cached_property
    def _listed(self) -> Mitres:
        return Mitres([list(poses) for poses in self._slanted.poses], as_listed=True)

    def pattern(self, bins: Bins, supply: Supply) -> CutPattern:
        """Return the pattern of some bins by line, in bars of `supply`."""
        saw, step = self._saw, self._folded.instance.unit
        if not self._places_pieces:
            return CutPattern(supply, bins.repeats, (), self.load(bins.contents), Fraction(0), False)
        free = saw.room(supply) - step * sum(self._sizes[line] * copies for line, copies in bins.contents.items())
        row = self._row(bins.contents, free // step)
        rest = self._rest(row, free)
        if saw.keep is not None and free - saw.kerf >= saw.keep:  # a rest to keep is worth more than a turn
            shortest = self._row(bins.contents, 0, free // step)
            if (longer := self._rest(shortest, free)) > rest and longer >= saw.keep:
                row, rest = shortest, longer
        pieces = tuple(self._pieces(row, bins.repeats))
        load = self.load(bins.contents)
        return CutPattern(supply, bins.repeats, pieces, load, rest, saw.keep is not None and 0 < rest >= saw.keep)

    def load(self, contents: Mapping[int, int]) -> Fraction:
        """Return the sum of the centre lines of so many pieces of each line."""
        parcels, slants = self._folded.parcels, self._slanted.slants
        centres = (
            copies * (self._whole(parcels[line].pieces[0][0]) + slants[line].to_centre * self._grain)
            for line, copies in contents.items()
        )
        return Fraction(sum(centres), self._scale)

    def _whole(self, size: Fraction) -> int:
        return size.numerator * self._scale // size.denominator

    def _rest(self, row: Row, free: Fraction) -> Fraction:
        """Return what is left past the last piece's point and its cut: the rest's length to its own short point."""
        taken = extra_of(row) + row[-1][1][1].width
        return max(Fraction(0), free - Fraction(taken * self._step + self._kerf, self._scale))

    def _row(self, contents: Mapping[int, int], wanted: int, spare: int | None = None) -> Row:
        """Return the order with the fewest turns and an extra within `wanted`; or else a short one within `spare`."""
        spare = wanted if spare is None else spare
        row = self._listed.with_fewest_turns(contents, wanted, self._work)
        if row is not None and extra_of(row) <= spare:
            return row
        row = self._by_line.row(contents, spare)
        return self._turned_back(row, max(wanted, extra_of(row)))

    def _turned_back(self, row: Row, spare: int) -> Row:
        """Lay as listed each piece of a long row that can be, where it is."""
        for place, (line, way) in enumerate(row if len(row) <= _MOST_TO_TURN_BACK else ()):
            listed = next(iter(self._slanted.poses[line]))
            if listed != way and extra_of(unturned := [*row[:place], (line, listed), *row[place + 1 :]]) <= spare:
                row = unturned
        return row

    def _pieces(self, row: Row, bars: int) -> Iterable[Piece]:
        place, before, last_way = self._trim, None, None
        for line, way in row:
            (size, _, tag), slant = self._folded.parcels[line].pieces[0], self._slanted.slants[line]
            pose = self._slanted.poses[line][way]
            if last_way:
                gap = between(last_way[1], way[0]) - abs(last_way[1].offset) - abs(way[0].offset)
                place += gap * self._step + self._kerf
            point = place + self._whole(size) + slant.to_overall * self._grain
            start, end = (2 * offset * self._grain for offset in pose.offsets)
            edges = place + max(0, -start), point - max(0, end), place + max(0, start), point - max(0, -end)
            x0, x1, y0, y1 = (Fraction(edge, self._scale) for edge in edges)
            lie = Lie(pose.turn, pose.tilts, (x0, x1), (y0, y1), slant.depth, _share_a_cut(before, pose))
            yield Piece(size, 1, ((tag, bars),), lie)
            place, before, last_way = point, pose, way


def _share_a_cut(before: Pose | None, pose: Pose) -> bool:
    if before is None or before.way[1] != pose.way[0] or before.offsets[1] != pose.offsets[0]:
        return False
    is_square = not pose.offsets[0] and not pose.way[0].width and not pose.tilts[0]
    return is_square or (before.nesting[1] and pose.nesting[0])
