"""Whether `2,400` is 2400 or 2.4: by the list's other numbers, or by several hints that agree, or by asking."""

import re
from collections import Counter
from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

from ...errors import InputError
from ..files.table import Stored
from .measures import Size, readings
from .numerals import Mark

Readings = tuple[Size | None, Size | None]

_USUAL_MARK = {"comma": ".", "semicolon": ","}  # beside each separator
_FINE_UNITS = ("mm", "g", "ml")  # nobody gives three decimals of these
_MOST_THOUSANDS = 20  # of a fine unit: few pieces are longer than 20 m
_MIDWAY = 1000**0.5  # between the two readings, by ratio
_COARSE_UNITS = ("m", "km", "in", "ft", "t", "m³")


class Evidence(NamedTuple):
    """How many cells can only have a decimal point, and how many only a decimal comma."""

    points: int
    commas: int

    @property
    def mark(self) -> Mark | None:
        """The mark that all of them have."""
        return None if bool(self.points) == bool(self.commas) else "." if self.points else ","


def evidence_of(cells: Iterable[tuple[str, Readings]]) -> Evidence:
    """Count the cells that have one reading. A workbook's own numbers say nothing of how its text is written."""
    tally = Counter(pair[0] is None for text, pair in cells if None in pair and not isinstance(text, Stored))
    return Evidence(tally[False], tally[True])


def evidence_in(texts: Iterable[str]) -> Evidence:
    """Count likewise among cells that have not been read."""
    cells = []
    for text in texts:
        try:
            cells += [(text, readings(text))] if "." in text or "," in text else []
        except InputError:
            continue
    return evidence_of(cells)


def is_ambiguous(text: str, pair: Readings) -> bool:
    """Whether a cell has two readings."""
    return pair[0] is not pair[1] and None not in pair and pair[0] != pair[1] and not isinstance(text, Stored)


def mark_by_hints(cells: dict[str, Readings], separator: str, unit: str) -> Mark | None:
    """Return the mark where the separator, the unit and the other sizes point one way, and none the other."""
    doubtful = [text for text, pair in cells.items() if is_ambiguous(text, pair)]
    signs = {sign for text in doubtful for sign in re.findall(r"\d([.,])\d", text)}
    if len(signs) != 1:
        return None
    sign: Mark = "." if "." in signs else ","
    unit = next((size.unit for size in cells[doubtful[0]] if size and size.unit), unit)
    small = median(float(min(size.value for size in cells[text] if size)) for text in doubtful)
    sure = [pair[0] for text, pair in cells.items() if not is_ambiguous(text, pair)]
    others = [float(size.value) for size in sure if size and size.value and size.unit in ("", unit)]
    is_nearer_small = bool(others) and median(others) < _MIDWAY * small
    is_fine = unit in _FINE_UNITS and small < _MOST_THOUSANDS
    usual = _USUAL_MARK.get(separator)
    for_decimals = [usual == sign, unit in _COARSE_UNITS or (unit == "mm" and small >= 100), is_nearer_small]
    for_thousands = [usual not in (None, sign), is_fine, bool(others) and not is_nearer_small]
    is_ordinary = sign == "." and (usual == "." or unit in ("in", "ft"))  # as programs write numbers
    are_eighths = all(re.search(r"\.(?:125|375|625|875)", text) for text in doubtful)
    if is_ordinary and not is_fine and (are_eighths or not for_thousands[2]):
        return sign
    if not any(for_thousands) and sum(for_decimals) >= 2:
        return sign
    if not others and all(sign + "000" in text for text in doubtful):
        return None  # whole numbers that are written with three decimals look just so
    return ("," if sign == "." else ".") if not any(for_decimals) and sum(for_thousands) >= 2 else None
