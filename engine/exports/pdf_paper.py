"""Pages that are written from the top down, each with the same header."""

import io
from collections.abc import Sequence
from datetime import date

import segno
from reportlab.lib import pagesizes

from .pdf_text import draw, new_canvas, save, shorten, wrap

PAPER_SIZES = {"A4": pagesizes.A4, "Letter": pagesizes.LETTER}

_MARGIN = 40
_LONGEST_SETTINGS = 500  # letters: they may name materials, and a header must leave room on its page


class Paper:
    """A canvas with a cursor. `y` is the height down to which the page is written; text is never markup."""

    def __init__(self, paper_size: str, title: str, settings: str) -> None:
        page_width, self._height = PAPER_SIZES[paper_size]
        self.left, self.right, self.width = _MARGIN, page_width - _MARGIN, page_width - 2 * _MARGIN
        self.section = ""  # named at the top of the pages that it runs on to
        self.y = 0.0
        self.settings = settings  # at the top of each new page
        self._title = title
        self._file = io.BytesIO()
        self._canvas = new_canvas(self._file, (page_width, self._height), title)
        self._begin_page()

    def need(self, height: float) -> None:
        """Go to a new page unless this much is left."""
        if self.y - height < _MARGIN:
            self._canvas.showPage()
            self._begin_page()

    def text(self, x: float, y: float, text: str, size: float, bold: bool = False, align: str = "left") -> None:
        """Write one line, with its left end, "centre" or "right" end at `x`."""
        draw(self._canvas, x, y, text, size, bold, align)

    def paragraph(self, text: str, size: float, bold: bool = False, width: float | None = None) -> None:
        """Write wrapped text at the cursor."""
        for line in wrap(text, size, width or self.width, bold) if text else []:
            self.need(1.35 * size)
            self.y -= 1.35 * size
            self.text(self.left, self.y + 0.3 * size, line, size, bold)

    def warning(self, text: str, size: float) -> None:
        """Write a paragraph that cannot be missed: bold, with a black stripe beside it."""
        for line in wrap(text, size, self.width - 10, bold=True):
            self.need(1.35 * size)
            self.y -= 1.35 * size
            self.box(self.left, self.y, 3, 1.35 * size, grey=0)
            self.text(self.left + 10, self.y + 0.3 * size, line, size, bold=True)
        self.y -= 6

    def rule(self, width: float, strong: bool = False) -> None:
        """Draw a line at the cursor."""
        self._canvas.setStrokeGray(0 if strong else 0.7)
        self._canvas.line(self.left, self.y, self.left + width, self.y)
        self._canvas.setStrokeGray(0)

    def box(self, x: float, y: float, width: float, height: float, grey: float = 1) -> None:
        """Draw an outlined box, filled with a grey from 0 for black to 1 for white."""
        self._canvas.setFillGray(grey)
        self._canvas.rect(x, y, width, height, fill=1)
        self._canvas.setFillGray(0)

    def outline(self, corners: Sequence[tuple[float, float]]) -> None:
        """Draw a white shape with straight sides."""
        path = self._canvas.beginPath()
        path.moveTo(*corners[0])
        for corner in corners[1:]:
            path.lineTo(*corner)
        path.close()
        self._canvas.setFillGray(1)
        self._canvas.setLineJoin(1)  # round: a sharp point would reach into the next piece
        self._canvas.drawPath(path, fill=1)
        self._canvas.setFillGray(0)

    def qr_code(self, link: str, x: float, y: float, side: float) -> None:
        """Draw a link's QR code, which can be clicked too."""
        matrix = segno.make_qr(link, error="m").matrix
        dot, path = side / len(matrix), self._canvas.beginPath()
        for row, dots in enumerate(matrix, 1):
            for column in (column for column, is_dark in enumerate(dots) if is_dark):
                path.rect(x + column * dot, y + side - row * dot, dot, dot)
        self._canvas.drawPath(path, stroke=0, fill=1)
        self._canvas.linkURL(link, (x, y, x + side, y + side))

    def finish(self) -> bytes:
        """Return the file."""
        pages = self._canvas.getPageNumber()
        self._canvas.showPage()
        self._canvas.beginForm("pages")
        self.text(self.right - 36, _MARGIN / 2, f" of {pages}", 8)
        self._canvas.endForm()
        save(self._canvas)
        return self._file.getvalue()

    def _begin_page(self) -> None:
        self._canvas.setLineWidth(0.6)
        self.text(self.right - 36, _MARGIN / 2, f"Page {self._canvas.getPageNumber()}", 8, align="right")
        self.text(self.left, _MARGIN / 2, f"Binsight, {date.today().isoformat()}", 8)
        self._canvas.doForm("pages")
        self.y = self._height - _MARGIN + 6
        self.paragraph(shorten(self._title, 11, self.width, bold=True), 11, bold=True)
        self.paragraph(self.settings[:_LONGEST_SETTINGS], 8.5)
        self.y -= 3
        self.rule(self.width, strong=True)
        self.y -= 10
        if self.section:
            self.paragraph(shorten(self.section, 10, self.width - 80, bold=True) + ", continued", 10, bold=True)
