"""The non-blank lines of a benchmark file, and the numbers in them."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from ..decimals import exact
from ..errors import InputError
from ..limits import MAX_DIGITS, MAX_ITEMS
from ..messages import say
from .files.decoding import wide_encoding
from .files.table import quoted

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)

_PADDING = ' \t\r\n\f\v\xa0\u200b\ufeff\x1a"'  # with stray byte-order marks, DOS's end of file, and quotes
_TRAILING = _PADDING + ",;"  # a spreadsheet's empty cells; in front, a comma could be a decimal mark


class Rows:
    """A cursor over the non-blank lines. Line numbers are worked out only for a fault, so long files read fast."""

    def __init__(self, data: bytes) -> None:
        self.taken = 0
        self._data = data
        self._rows = filter(None, self._lines())

    def take(self) -> str:
        """Return the next row, or "" at the end."""
        row = next(self._rows, "")
        self.taken += bool(row)
        return row

    def tally(self, most: int | None = None) -> Counter[str]:
        """Take up to `most` rows, and return how often each occurs, in the order in which they first do."""
        rows = Counter(islice(self._rows, most))
        self.taken += rows.total()
        return rows

    def find(self, row: str, after: int) -> int:
        """Return the position, from 1, of the first such row beyond position `after`."""
        later = enumerate(islice(filter(None, self._lines()), after, None), after + 1)
        return next(position for position, text in later if text == row)

    def at(self, position: int) -> str:
        """Return the row at a position, or "" beyond the end."""
        return next(islice(filter(None, self._lines()), position - 1, None), "")

    def line(self, position: int) -> int:
        """Return the line on which the row at a position stands."""
        numbers = (number for number, text in enumerate(self._lines(), 1) if text)
        return next(islice(numbers, max(position - 1, 0), None), 1)

    def _lines(self) -> Iterator[str]:
        encoding = wide_encoding(self._data) or "utf-8"
        text = io.TextIOWrapper(io.BytesIO(self._data), encoding, errors="replace", newline=None)
        return (line.rstrip(_TRAILING).lstrip(_PADDING) for line in text)


def positive(text: str) -> int | Fraction:
    """Return `text` as an exact number above zero."""
    if not NUMBER.fullmatch(text):
        raise InputError(
            say("{text} is not a number. Write decimals with a point, and no thousands mark.", text=quoted(text))
        )
    value = int(text) if text.isdigit() and len(text) <= MAX_DIGITS else exact(text, "A number")
    if value <= 0:
        raise InputError(say("A number here must be above zero, not {text}.", text=text))
    return value.numerator if value.denominator == 1 else value


def whole(text: str) -> int:
    """Return `text` as a count."""
    value = positive(text)
    if not isinstance(value, int) or value > MAX_ITEMS:
        raise InputError(say("A count must be a whole number, {most} at most, not {text}.", most=MAX_ITEMS, text=text))
    return value
