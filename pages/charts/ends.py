"""One piece from the side, for the questions on its ends: under a convention, with its length, and turned."""

import math
from collections.abc import Sequence
from html import escape

from engine.orders.angles import Measured, Tilts, Turn, turned

from .svg import INK, image, polygon
from .theme import colour

WIDTH, _MARGIN = 136, 8
_DEPTH, _SMALL_DEPTH = 30, 18
_MOST_SLANT = 45  # dots: a steep piece is drawn less deep, so that its cuts do not cross
_ROW = 28  # from one turned piece to the next

Corners = list[tuple[float, float]]  # bottom left, bottom right, top right, top left


def shape_picture(tilts: Tilts, angles: tuple[str, str], about: str) -> str:
    """Return a piece, with the list's text for each angle under its end."""
    corners = _corners(tilts, _MARGIN + _DEPTH / 2, _DEPTH)
    texts = _text(_MARGIN, 54, angles[0], "start") + _text(WIDTH - _MARGIN, 54, angles[1], "end")
    return _picture(polygon(corners, colour(0)) + texts, 62, about)


def length_picture(tilts: Tilts, measured: Measured, length: str, about: str) -> str:
    """Return a piece, with a dimension line between the places that its length is measured from."""
    corners = _corners(tilts, _MARGIN + _DEPTH / 2, _DEPTH)
    starts, ends = (corners[0], corners[3]), (corners[1], corners[2])
    (x0, y0), (x1, y1) = min(starts), max(ends)
    if measured == "centre":
        (x0, y0), (x1, y1) = (((one[0] + other[0]) / 2, (one[1] + other[1]) / 2) for one, other in (starts, ends))
    lines = f'<path d="M{x0} {y0}V52M{x1} {y1}V52M{x0} 47H{x1}" stroke="{colour(5)}" stroke-width="1.5" fill="none"/>'
    dots = "".join(f'<circle cx="{x}" cy="{y}" r="3" fill="{colour(5)}"/>' for x, y in ((x0, y0), (x1, y1)))
    return _picture(polygon(corners, colour(0)) + lines + dots + _text(WIDTH / 2, 63, length, "middle"), 70, about)


def turns_picture(tilts: Tilts, turns: Sequence[Turn], rows: int, about: str) -> str:
    """Return a piece in each turn, one under another. Its listed top is a thick line, and its listed start a dot."""
    drawn = []
    for row, turn in enumerate(turns):
        middle = _MARGIN + _SMALL_DEPTH / 2 + row * _ROW
        corners = _corners(turned(tilts, turn), middle, _SMALL_DEPTH)
        (x0, y), (x1, _) = corners[:2] if turn in ("roll", "spin") else corners[2:]
        dot = WIDTH * (0.7 if turn in ("swap", "spin") else 0.3)
        drawn.append(polygon(corners, colour(1 if row else 0)))
        drawn.append(f'<path d="M{x0} {y}H{x1}" stroke="{INK}" stroke-width="4"/>')
        drawn.append(f'<circle cx="{dot}" cy="{middle}" r="3" fill="{INK}"/>')
    return _picture("".join(drawn), _MARGIN + rows * _ROW, about)


def _corners(tilts: Tilts, middle: float, depth: float) -> Corners:
    slopes = [math.tan(math.radians(tilt)) for tilt in tilts]
    depth = min(depth, _MOST_SLANT / max(1, *map(abs, slopes)))
    left, right = (depth * slope for slope in slopes)
    top, bottom, start, end = middle - depth / 2, middle + depth / 2, _MARGIN, WIDTH - _MARGIN
    return [
        (start + max(0, -left), bottom),
        (end - max(0, -right), bottom),
        (end - max(0, right), top),
        (start + max(0, left), top),
    ]


def _text(x: float, y: float, text: str, anchor: str) -> str:
    style = f'font-family="sans-serif" font-size="13" fill="{INK}" text-anchor="{anchor}"'
    return f'<text x="{x}" y="{y}" {style}>{escape(text)}</text>'


def _picture(body: str, height: float, about: str) -> str:
    """An image cannot follow the page's theme, so it brings its own ground."""
    return image(f'<rect width="100%" height="100%" rx="6" fill="#f4f6f8"/>{body}', WIDTH, height, about)
