"""One bar on paper, to scale: the pieces white, scrap dark, a rest to keep light, and a back trim black."""

from fractions import Fraction

from ..orders.order import Saw
from ..orders.plan import CutPattern, Piece
from .drawing import blocks, clamp_share, rest_span
from .pdf_paper import Paper
from .pdf_text import measure, shorten
from .shapes import Shape, marked, shapes
from .wording import Wording

_HEIGHT = 22
_ANGLES_HEIGHT = 10  # of the row under a mitred bar
_ANGLE_TYPE = 7


def bar_height(pattern: CutPattern) -> int:
    """Return the height of a pattern's drawing."""
    return _HEIGHT + _ANGLES_HEIGHT if pattern.pieces[0].lie else _HEIGHT


def draw_bar(paper: Paper, pattern: CutPattern, width: float, longest: Fraction, saw: Saw, words: Wording) -> None:
    """Draw a bar under the cursor, and move that down."""
    paper.y -= _HEIGHT
    paper.box(paper.left, paper.y, width, _HEIGHT, grey=0.55 if words.cuts else 0.85)
    if clamp := clamp_share(pattern, saw) * width:
        paper.box(paper.left + width - clamp, paper.y, clamp, _HEIGHT, grey=0)
    if pattern.reusable:
        start, share = rest_span(pattern, saw)
        paper.box(paper.left + start * width, paper.y, share * width, _HEIGHT, grey=0.88)
        if share * width > measure("keep", 8) + 4:
            paper.text(paper.left + (start + share / 2) * width, paper.y + 8, "keep", 8, align="centre")
    mitred = shapes(pattern, longest, words)
    for shape in mitred:
        _shape(paper, shape, width, words)
    for block in () if mitred else blocks(pattern, saw, longest):
        x, room = paper.left + block.start * width, block.width * width
        paper.box(x, paper.y, room, _HEIGHT, grey=1)
        size = words.size(block.piece.size, with_unit=False)
        _name(paper, x, room, f"{words.count(block.copies)} × {size}" if block.copies > 1 else size, block.piece, words)
    paper.y -= bar_height(pattern) - _HEIGHT


def _shape(paper: Paper, shape: Shape, width: float, words: Wording) -> None:
    """A piece that is too narrow for its angles has them only in its line under the drawing."""
    paper.outline([(paper.left + x * width, paper.y + y * _HEIGHT) for x, y in shape.corners])
    start, end = (paper.left + x * width for x in shape.middle)
    size = marked(words.size(shape.piece.size, with_unit=False), shape.piece)
    _name(paper, start, end - start, size, shape.piece, words)
    if measure(f"{shape.start_angle or shape.end_angle} {shape.end_angle}", _ANGLE_TYPE) + 2 < end - start:
        under = paper.y - _ANGLE_TYPE - 1
        paper.text(start + 1, under, shape.start_angle, _ANGLE_TYPE)
        paper.text(end - 1, under, shape.end_angle, _ANGLE_TYPE, align="centre" if shape.shares_end else "right")


def _name(paper: Paper, x: float, room: float, size: str, piece: Piece, words: Wording) -> None:
    if measure(size, 8, bold=True) < room - 2:
        label = shorten(words.labels(piece, brief=True), 7, room - 3) if room > 22 else ""
        paper.text(x + room / 2, paper.y + (12.5 if label else 8), size, 8, bold=True, align="centre")
        paper.text(x + room / 2, paper.y + 3.5, label, 7, align="centre")
    else:
        paper.text(x + room / 2, paper.y + 8, marked("", piece).strip(), 8, align="centre")
