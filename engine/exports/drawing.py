"""Where the pieces of a pattern lie along its bar. The page and the PDF draw from this."""

from fractions import Fraction
from typing import NamedTuple

from ..orders.order import Saw
from ..orders.plan import CutPattern, Piece

_FINEST = 1 / 120  # of the longest bar: narrower pieces are drawn as one block with their copies


class Block(NamedTuple):
    """`copies` pieces side by side. Start and width are shares of the bar."""

    start: float
    width: float
    piece: Piece
    copies: int


def blocks(pattern: CutPattern, saw: Saw, longest: Fraction) -> list[Block]:
    """Return the pieces from the left, after the trim and with a cut between each two."""
    bar, kerf = float(pattern.stock.size), float(saw.kerf)
    drawn, position = [], float(saw.trim)
    for piece in pattern.pieces:
        size = float(piece.size)
        for copies in [piece.copies] if size < _FINEST * longest else [1] * piece.copies:
            width = copies * (size + kerf) - kerf
            drawn.append(Block(position / bar, width / bar, piece, copies))
            position += width + kerf
    return drawn


def clamp_share(pattern: CutPattern, saw: Saw) -> float:
    """Return the share of the bar, at its end, that is a back trim. One that is like the front's is not told apart."""
    return min(1.0, float(saw.back / pattern.stock.size)) if saw.back != saw.trim else 0


def rest_span(pattern: CutPattern, saw: Saw) -> tuple[float, float]:
    """Return the start and the width of the rest, as shares of the bar."""
    bar = pattern.stock.size
    return float((bar - saw.back - pattern.rest) / bar), float(pattern.rest / bar)
