"""The outlines of a mitred pattern's pieces, and the angle of each cut. The page and the PDF draw from this.

On a bar of six metres a true slope is a few dots wide. So the pieces are drawn as if they were deeper, and give up
what length that takes. Ends that share a cut still meet in one line, and no others overlap.
"""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..messages import Message, say
from ..orders.angles import Lie
from ..orders.plan import CutPattern, Piece
from .mitre_words import angle_text
from .spelling import Spelling

TURNED = "↻"
_DRAWN_DEPTH = 1 / 40  # of the longest bar
_GIVEN_UP = 1 / 4  # of a piece's short edge, at each end at most


class Shape(NamedTuple):
    """One piece. Its edges start and end at shares of the bar."""

    piece: Piece
    bottom: tuple[float, float]
    top: tuple[float, float]
    start_angle: str  # "" where the piece before it shows their one cut
    end_angle: str
    shares_end: bool

    @property
    def middle(self) -> tuple[float, float]:
        """Where its centre line starts and ends."""
        return (self.bottom[0] + self.top[0]) / 2, (self.bottom[1] + self.top[1]) / 2

    @property
    def corners(self) -> list[tuple[float, int]]:
        """Its outline, with 0 for the bottom edge and 1 for the top."""
        return [(self.bottom[0], 0), (self.bottom[1], 0), (self.top[1], 1), (self.top[0], 1)]


class _End(NamedTuple):
    middle: float
    lean: float  # from the middle to the top edge

    @classmethod
    def of(cls, lie: Lie, side: int) -> "_End":
        return cls(float(lie.top[side] + lie.bottom[side]) / 2, float(lie.top[side] - lie.bottom[side]) / 2)


def shapes(pattern: CutPattern, longest: Fraction, words: Spelling) -> list[Shape]:
    """Return the pieces from the bar's front end; none where the material is not mitred."""
    lies = [piece.lie for piece in pattern.pieces if piece.lie]
    if not lies:
        return []
    factor, bar = _enlargement(lies, longest), float(pattern.stock.size)
    starts, ends = [_End.of(lie, 0) for lie in lies], [_End.of(lie, 1) for lie in lies]
    drawn = [_enlarged(starts[0], factor, abs(starts[0].lean))]
    for end, start, lie in zip(ends, starts[1:], lies[1:], strict=False):
        if lie.shares_cut:
            drawn += [_End((end.middle + start.middle) / 2, factor * start.lean)] * 2
        else:
            apart = abs(end.lean - start.lean) / 2
            drawn += [_enlarged(end, factor, -apart), _enlarged(start, factor, apart)]
    drawn.append(_enlarged(ends[-1], factor, -abs(ends[-1].lean)))

    shared = [after.shares_cut for _, after in pairwise(lies)] + [False]
    found = []
    for piece, lie, start, end, shares_end in zip(pattern.pieces, lies, drawn[::2], drawn[1::2], shared, strict=True):
        bottom = (start.middle - start.lean) / bar, (end.middle - end.lean) / bar
        top = (start.middle + start.lean) / bar, (end.middle + end.lean) / bar
        first, last = (_cut_angle(tilt, words) for tilt in lie.tilts)
        found.append(Shape(piece, bottom, top, "" if lie.shares_cut else first, last, shares_end))
    return found


def how_shapes_read() -> Message:
    """Return the key to the drawings."""
    return say(
        "The front end is on the left, and slopes are enlarged. Each cut has its angle; {mark} marks a turned piece.",
        mark=TURNED,
    )


def marked(text: str, piece: Piece) -> str:
    """Return a piece's text, with the mark if it is turned."""
    return f"{TURNED} {text}" if piece.lie and piece.lie.turn != "none" else text


def _enlargement(lies: list[Lie], longest: Fraction) -> float:
    slant = float(max(abs(top - bottom) for lie in lies for top, bottom in zip(lie.top, lie.bottom, strict=True)))
    if not slant:
        return 1
    shortest = float(min(end - start for lie in lies for start, end in (lie.top, lie.bottom)))
    wanted = _DRAWN_DEPTH * float(longest / max(lie.depth for lie in lies))
    return max(1, min(wanted, 1 + _GIVEN_UP * shortest / slant))


def _enlarged(end: _End, factor: float, way_back: float) -> _End:
    return _End(end.middle + (factor - 1) * way_back, factor * end.lean)


def _cut_angle(tilt: Fraction, words: Spelling) -> str:
    """The drawing shows which way a cut leans, so its angle has no sign."""
    angles = words.order.settings.angles
    return angle_text(angles.square - abs(tilt) if angles and angles.square else abs(tilt), words)
